"""Search small random lines for one on which two models disagree, and shrink it."""

import time
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

from chsp_lib import Formulation, InputError, Line, Result, Unsupported, solve
from chsp_lib.formulations.own_rows import NO_ROWS
from chsp_lib.line import MOST_OPERATIONS, as_names, duration, expect, plural, whole

from .random_lines import small_line
from .shrinking import shrink

Contender = Formulation | str | None | Mapping[str, Any] | Callable[[Line], Result]

# Plain lines come first, so that a counterexample has no feature that it does not need.
PLAIN_LINES = 40
LEAST_SECONDS = 2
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
    cut_short: bool = False  # the time ran out before all the lines that were asked for had been tried

    def __bool__(self) -> bool:
        return self.line is not None

    def __repr__(self) -> str:
        if self.line is None:
            lines = f"{self.tried} {plural('line', self.tried)}"
            if self.cut_short:
                lines = f"the {lines} tried before the time ran out"
            return f"No counterexample among {lines}. That is evidence, not a proof."
        return (
            f"The search found a counterexample at its try number {self.tried}. Shrunk, "
            f"it gives:\n{self.first!r}\n{self.second!r}"
        )


def solver_for(contender: Contender, time_limit: float | None = None) -> Callable[[Line], Result]:
    if callable(contender):
        return contender
    if isinstance(contender, Mapping):
        options: dict[str, Any] = {"time_limit": time_limit}
        return partial(solve, **options | {str(key): value for key, value in contender.items()})
    return partial(solve, formulation=contender, time_limit=time_limit)


def disagree(first: Result, second: Result) -> bool:
    for result in first, second:
        expect(result, Result, "a function that returns a Result")
    if first.violations or second.violations:
        return True
    return first.settled and second.settled and first.cycle_time != second.cycle_time


def candidates(
    seed: int = 0, features: Collection[str] | None = None, soaks: int | None = None
) -> Iterator[Line]:
    for k in count():
        kind = features if features is not None else () if k < PLAIN_LINES else KINDS[k % len(KINDS)]
        usual = 5 + k % 2 if "shared" in kind else 2 + k % 4 % 3
        yield small_line(1_000_000 * seed + k, soaks or usual, kind)


def find_counterexample(
    first: Contender,
    second: Contender = None,
    *,
    features: Collection[str] | None = None,
    soaks: int | None = None,
    lines: int = 2000,
    time_limit: float = 30,
    seed: int = 0,
) -> Finding:
    """Look for a line on which two contenders differ, or the checker objects to either.

    A contender is a formulation or its name, None for the true optimum, a dict of arguments for `solve`,
    or a function from a line to a Result. `features` restricts the search to lines that have these,
    from shared, capacity, in_use, carriers, loading and associated; by default it tries a mix.
    It tries up to `lines` lines, each with this many `soaks`; by default, two to six.
    """
    lines, seed = whole(lines, "lines"), whole(seed, "the seed")
    soaks = None if soaks is None else whole(soaks, "soaks", 1, MOST_OPERATIONS - 2)
    features = None if features is None else as_names(features, "features")
    deadline, tried = time.perf_counter() + float(duration(time_limit, "the time limit")), 0
    refusal: InputError | None = None

    def results(line: Line) -> tuple[Result, Result]:
        # A large line must not hold up the search, and a small one is seen through even at the deadline.
        seconds = max(deadline - time.perf_counter(), LEAST_SECONDS)
        return solver_for(first, seconds)(line), solver_for(second, seconds)(line)

    for attempt, line in enumerate(candidates(seed, features, soaks)):
        if tried >= lines or time.perf_counter() > deadline:
            break
        if refusal and not tried and attempt > 2 * PLAIN_LINES:
            raise refusal
        try:
            answers = results(line)
        except Unsupported as error:
            refusal = error
            continue
        except LookupError:  # the reader's own row names a move that this line does not have
            refusal = Unsupported("your rows name a move or an operation that none of these small lines has")
            continue
        if disagree(*answers):
            line = shrink(line, lambda simpler: disagree(*results(simpler)), deadline)
            line = line.replace(name="counterexample")
            return Finding(tried + 1, line, solver_for(first)(line), solver_for(second)(line))
        if any(NO_ROWS in result.notes for result in answers):  # such a line tries nothing
            refusal = InputError(NO_ROWS)
        elif all(result.settled for result in answers):
            tried += 1
    if refusal and not tried and not isinstance(refusal, Unsupported):
        raise refusal
    return Finding(tried, cut_short=tried < lines)
