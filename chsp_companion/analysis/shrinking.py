"""Make a counterexample small."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from chsp_lib.line import InputError, Line, Operation, Part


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
    yield from (partial(Line.with_soak, index=i, max=None) for i in range(size))
    yield _halved
    for share in Fraction(1), Fraction(1, 2), Fraction(0):
        for i in range(size):
            yield from (
                partial(_lowered, i, keys, share) for keys in (("min", "max"), ("min",), ("max",), ("move",))
            )
    yield from (partial(_closer, tank) for tank in range(1, len(line.travel)))


def _rerouted(line: Line, operations: list[Operation], places: Sequence = ()) -> Line:
    """A line over the tanks that this route still uses, with no move shorter than its trip."""
    places = places or line.positions or ()
    used = sorted({op.tanks[0] for op in operations})
    route = [
        replace(
            op,
            tank=used.index(op.tanks[0]),
            move=following and max(op.move, abs(places[op.tanks[0]] - places[following.tanks[0]]), 1),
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
