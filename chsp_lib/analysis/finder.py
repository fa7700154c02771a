"""Search small random lines for one on which two models disagree, and shrink it."""

import time
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

from ..formulations import Formulation
from ..line import Line, Unsupported, as_names, exact, expect, whole
from ..line.random_lines import small_line
from ..solving import Result, solve
from .shrinking import shrink

Contender = Formulation | str | None | Mapping[str, Any] | Callable[[Line], Result]

# Plain lines come first, so that a counterexample has no feature that it does not need.
PLAIN_LINES = 40
KINDS = (
    *((), ("shared",), ("capacity",), ("shared",), ("loading",)),
    *(("shared",), ("loading", "associated"), ("in_use",), ("capacity", "carriers")),
)


@dataclass(frozen=True, repr=False)
class Finding:
    """A line on which the two results differ or one cannot run; `line` is None if none was found."""

    tried: int
    line: Line | None = None
    first: Result | None = None
    second: Result | None = None

    def __bool__(self) -> bool:
        return self.line is not None

    def __repr__(self) -> str:
        if self.line is None:
            return f"No counterexample among {self.tried} lines. That is evidence, not a proof."
        return (
            f"Line {self.tried} of the search is a counterexample. Shrunk, "
            f"it gives:\n{self.first!r}\n{self.second!r}"
        )


def solver_for(contender: Contender) -> Callable[[Line], Result]:
    if callable(contender):
        return contender
    if isinstance(contender, Mapping):
        return partial(solve, **{str(name): value for name, value in contender.items()})
    return partial(solve, formulation=contender)


def disagree(first: Result, second: Result) -> bool:
    for result in first, second:
        expect(result, Result, "a function that returns a Result")
    if first.violations or second.violations:
        return True
    settled = {first.status, second.status} <= {"optimal", "infeasible"}
    return settled and first.cycle_time != second.cycle_time


def candidates(seed: int = 0, features: Collection[str] | None = None) -> Iterator[Line]:
    for k in count():
        kind = features if features is not None else () if k < PLAIN_LINES else KINDS[k % len(KINDS)]
        soaks = 5 + k % 2 if "shared" in kind else 2 + k % 4 % 3
        yield small_line(1_000_000 * seed + k, soaks, kind)


def find_counterexample(
    first: Contender,
    second: Contender = None,
    *,
    features: Collection[str] | None = None,
    lines: int = 2000,
    time_limit: float = 30,
    seed: int = 0,
) -> Finding:
    """Look for a line on which two contenders differ, or the checker objects to either.

    A contender is a formulation or its name, None for the true optimum, a dict of arguments for `solve`,
    or a function from a line to a Result. `features` restricts the search to lines that have these,
    from shared, capacity, in_use, carriers, loading and associated; by default it tries a mix.
    """
    solvers = solver_for(first), solver_for(second)
    lines, seed = whole(lines, "lines"), whole(seed, "the seed")
    features = None if features is None else as_names(features, "features")
    deadline, tried, refusal = time.perf_counter() + float(exact(time_limit, "the time limit")), 0, None

    def fails(line: Line) -> bool:
        return disagree(solvers[0](line), solvers[1](line))

    for attempt, line in enumerate(candidates(seed, features)):
        if tried >= lines or time.perf_counter() > deadline:
            break
        if refusal and not tried and attempt > 2 * PLAIN_LINES:
            raise refusal
        try:
            found = fails(line)
        except Unsupported as error:
            refusal = error
            continue
        except LookupError:  # the reader's own row names a move that this line does not have
            refusal = Unsupported("your rows name a move or an operation that none of these small lines has")
            continue
        tried += 1
        if found:
            line = shrink(line, fails, deadline).replace(name="counterexample")
            return Finding(tried, line, solvers[0](line), solvers[1](line))
    return Finding(tried)
