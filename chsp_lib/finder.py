"""Search small random lines for one on which two models disagree, and shrink it."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import count
from typing import Any

from .errors import InputError, Unsupported
from .line import Line, Part
from .random_lines import small_line
from .result import Result
from .solving import solve
from .times import exact

Contender = str | None | Mapping[str, Any] | Callable[[Line], Result]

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
    return (
        partial(solve, **contender)
        if isinstance(contender, Mapping)
        else partial(solve, formulation=contender)
    )


def disagree(first: Result, second: Result) -> bool:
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

    A contender is a formulation's name, None for the true optimum, a dict of arguments for `solve`,
    or a function from a line to a Result. `features` restricts the search to lines that have these,
    from shared, capacity, in_use, carriers, loading and associated; by default it tries a mix.
    """
    solvers = solver_for(first), solver_for(second)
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


def shrink(line: Line, fails: Callable[[Line], bool], deadline: float = float("inf")) -> Line:
    """Simplify a failing line until no single step keeps it failing: fewer tanks, then smaller numbers."""
    passed: set[Line] = set()

    def still_fails(step: Callable[[Line], Line]) -> bool:
        nonlocal line
        with suppress(InputError, LookupError):
            simpler = step(line)
            if simpler != line and simpler not in passed and time.perf_counter() < deadline:
                if fails(simpler):
                    line = simpler
                    return True
                passed.add(simpler)
        return False

    while True:
        before = line
        for step in _steps(line):
            while still_fails(step):
                pass
        if line == before:
            return line


def _steps(line: Line) -> Iterator[Callable[[Line], Line]]:
    size = len(line.operations)
    yield lambda now: now.replace(carriers=None)
    yield lambda now: now.replace(associated=False)
    yield lambda now: now.replace(in_use={})
    yield lambda now: now.replace(capacity={}, in_use={})
    yield lambda now: now.replace(capacity={tank: max(1, room - 1) for tank, room in now.capacity.items()})
    for width in 2, 1:
        yield from (partial(_without, i, width) for i in reversed(range(1, size - width)))
    yield lambda now: _rerouted(
        now, [*now.operations[:-1], replace(now.operations[-1], tank=now.operations[0].tank)]
    )
    yield from (partial(_open, i) for i in range(size))
    yield _halved
    for share in Fraction(1), Fraction(1, 2), Fraction(0):
        for i in range(size):
            yield from (
                partial(_lowered, i, keys, share) for keys in (("min", "max"), ("min",), ("max",), ("move",))
            )
    yield from (partial(_closer, tank) for tank in range(1, len(line.travel)))


def _rerouted(line: Line, operations: list[Any], places: Any = None) -> Line:
    """A line over the tanks that this route still uses, with no move shorter than its trip."""
    places = places or line.positions
    used = sorted({op.tank for op in operations})
    route = [
        replace(
            op,
            tank=used.index(op.tank),
            move=following and max(op.move, abs(places[op.tank] - places[following.tank]), 1),
        )
        for op, following in zip(operations, [*operations[1:], None])
    ]
    if any(a.tank == b.tank for a, b in zip(route, route[1:])):
        return line
    capacity, in_use = (
        {used.index(t): k for t, k in table.items() if t in used} for table in (line.capacity, line.in_use)
    )
    return line.replace(
        parts=[Part(tuple(route))], positions=[places[t] for t in used], capacity=capacity, in_use=in_use
    )


def _without(i: int, width: int, line: Line) -> Line:
    operations = line.operations
    return (
        _rerouted(line, [*operations[:i], *operations[i + width :]]) if i + width < len(operations) else line
    )


def _open(i: int, line: Line) -> Line:
    return line.with_soak(i, max=None)


def _halved(line: Line) -> Line:
    halves = [
        replace(op, **{key: time // 2 for key in ("min", "max", "move") if (time := getattr(op, key))})
        for op in line.operations
    ]
    places = [max(tank, place // 2) for tank, place in enumerate(line.positions or ())]
    return _rerouted(line, halves, places)


def _lowered(i: int, keys: tuple[str, ...], share: Fraction, line: Line) -> Line:
    values = {key: getattr(line.operations[i], key) for key in keys}
    if None in values.values():
        return line
    cut = max(1, int(share * values[keys[0]]))
    return line.with_soak(i, **{key: value - cut for key, value in values.items()})


def _closer(tank: int, line: Line) -> Line:
    places = list(line.positions or ())
    if places[tank] - places[tank - 1] <= 1:
        return line
    return line.replace(positions=[place - (k >= tank) for k, place in enumerate(places)])
