"""Which changes to a line would shorten its cycle."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from chsp_lib.line import InputError, Line, Number, duration, expect_line, show
from chsp_lib.line.cycle import unfold
from chsp_lib.line.times import LONGEST_TIME
from chsp_lib.rules import operation_name
from chsp_lib.solving import Result, solve


class Improvement(NamedTuple):
    change: str
    result: Result
    saving: Fraction | None  # None where the line had no schedule before


def _changes(line: Line, share: Fraction) -> Iterator[tuple[str, Callable[[], Line]]]:
    percent = f"{show(100 * share)}%"
    yield f"a hoist {percent} faster", partial(line.with_speed, 1 + share)
    if line.carriers:
        yield "one more carrier", partial(line.replace, carriers=line.carriers + 1)
    if line.associated:
        yield "separate load and unload stations", partial(line.replace, associated=False)
    for k, part in enumerate(line.parts):
        for i, op in enumerate(part.operations):
            if op.min or op.max:
                most = op.max and min(op.max * (1 + share), Fraction(LONGEST_TIME))
                wider = partial(line.with_soak, i, part=k, min=op.min * (1 - share), max=most)
                yield f"limits {percent} wider on {operation_name(line, k, i, 'operation')}", wider
    for tank in sorted({tank for part in line.parts for op in part.operations[1:-1] for tank in op.tanks}):
        room, fixed = line.capacity.get(tank, 1), line.in_use.get(tank)
        larger = partial(line.with_capacity, tank, room + 1, fixed and fixed + 1)
        yield f"one more place in tank {line.tank_name(tank)}", larger


def changed_lines(line: Line, share: Fraction, degree: int | None) -> list[tuple[str, Line]]:
    """Each change in words, with the line that it makes; those that make no valid line are left out."""
    found = []
    for change, make in _changes(line, share):
        with suppress(InputError):
            found.append((change, unfold(make(), degree).line))
    return found


def ranked(before: Result, trials: Iterable[tuple[str, Result]]) -> list[Improvement]:
    """The changes that help, best first."""
    found = [
        Improvement(change, after, before.cycle_time and before.cycle_time - after.cycle_time)
        for change, after in trials
        if after.cycle_time and (before.cycle_time is None or after.cycle_time < before.cycle_time)
    ]
    return sorted(found, key=lambda item: item.result.cycle_time or 0)


def improvements(
    line: Line, *, share: Number = "1/10", degree: int | None = None, time_limit: float | None = 10
) -> list[Improvement]:
    """Solve the line again after each of a list of changes, and rank those that help, best first.

    Windows widen, and the hoist speeds up, by `share`. The time limit is for each solve.
    """
    fraction = duration(share, "share")
    if not 0 < fraction <= 1:
        raise InputError(f"share must be above 0 and at most 1, not {show(fraction)}")
    expect_line(line)
    before = solve(line, degree=degree, time_limit=time_limit)
    if before.status in ("feasible", "unknown"):
        raise InputError(
            f"{line.name} was not solved within {time_limit} s, so no saving can be told; raise time_limit"
        )
    trials = changed_lines(line, fraction, degree)
    return ranked(
        before, ((change, solve(each, degree=degree, time_limit=time_limit)) for change, each in trials)
    )
