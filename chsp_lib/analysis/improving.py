"""Which changes to a line would shorten its cycle."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..line import InputError, Line, Number, duration, show
from ..line.validation import MOST_CAPACITY
from ..rules.wording import operation_name
from ..solving import Result, solve


class Improvement(NamedTuple):
    change: str
    result: Result
    saving: Fraction | None  # None where the line had no schedule before


def _changes(line: Line, share: Fraction) -> Iterator[tuple[str, Line]]:
    percent = f"{show(100 * share)}%"
    yield f"a hoist {percent} faster", line.with_speed(1 + share)
    if line.carriers:
        yield "one more carrier", line.replace(carriers=line.carriers + 1)
    if line.associated:
        yield "separate load and unload stations", line.replace(associated=False)
    for k, part in enumerate(line.parts):
        for i, op in enumerate(part.operations):
            if op.min or op.max:
                wider = line.with_soak(
                    i, part=k, min=op.min * (1 - share), max=op.max and op.max * (1 + share)
                )
                yield f"limits {percent} wider on {operation_name(line, k, i, 'operation')}", wider
    for tank in sorted({tank for part in line.parts for op in part.operations[1:-1] for tank in op.tanks}):
        if (room := line.capacity.get(tank, 1)) < MOST_CAPACITY:
            fixed = line.in_use.get(tank)
            yield (
                f"one more place in tank {line.tank_name(tank)}",
                line.with_capacity(tank, room + 1, fixed and fixed + 1),
            )


def improvements(
    line: Line, *, share: Number = "1/10", degree: int | None = None, time_limit: float | None = 10
) -> list[Improvement]:
    """Solve the line again after each of a list of changes, and rank those that help, best first.

    Windows widen, and the hoist speeds up, by `share`. The time limit is for each solve.
    """
    fraction = duration(share, "share")
    if not 0 < fraction <= 1:
        raise InputError(f"share must be above 0 and at most 1, not {show(fraction)}")
    before, found = solve(line, degree=degree, time_limit=time_limit), []
    if before.status in ("feasible", "unknown"):
        raise InputError(
            f"{line.name} was not solved within {time_limit} s, so no saving can be told; raise time_limit"
        )
    for change, changed in _changes(line, fraction):
        after = solve(changed, degree=degree, time_limit=time_limit)
        if after.cycle_time and (before.cycle_time is None or after.cycle_time < before.cycle_time):
            found.append(
                Improvement(change, after, before.cycle_time and before.cycle_time - after.cycle_time)
            )
    return sorted(found, key=lambda item: item.result.cycle_time or 0)
