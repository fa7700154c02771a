"""A plating line: its tanks, the routes of its parts and its limits (Horváth, §2)."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from types import EllipsisType, MappingProxyType
from typing import Any

from .errors import InputError, brief, located, unknown
from .times import Number, duration, exact, show, upper_limit, whole

MOST_OPERATIONS = 200
MOST_TANKS = 200
MOST_CAPACITY = 50


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple | range)


def _each_time(value: Any, change: Any) -> Any:
    """Apply a function to a time, or to every time in nested lists."""
    return tuple(_each_time(item, change) for item in value) if _is_list(value) else change(value)


@dataclass(frozen=True)
class Operation:
    """A stay in a tank, and the loaded move that ends it.

    A tuple as `tank` lists duplicated tanks. The move out of or into such a group is one time for
    all, or one per tank; between two groups it is one time, or a matrix [from][to].
    """

    tank: int | tuple[int, ...]
    min: Fraction = Fraction(0)
    max: Fraction | None = None
    move: Any = None

    def __post_init__(self) -> None:
        put = partial(object.__setattr__, self)
        given: Any = self.tank
        tanks = tuple(whole(tank, "tank") for tank in (given if _is_list(given) else [given]))
        if not tanks or len(set(tanks)) < len(tanks):
            raise InputError("a list of duplicated tanks must name one tank or more, each once")
        put("tank", tanks if len(tanks) > 1 else tanks[0])
        put("min", duration(0 if self.min is None else self.min, "min"))
        put("max", upper_limit(self.max, "max"))
        if self.max is not None and self.min > self.max:
            raise InputError(f"min {show(self.min)} is above max {show(self.max)}")
        if self.move is not None:
            put("move", _each_time(self.move, lambda time: duration(time, "move")))

    @property
    def tanks(self) -> tuple[int, ...]:
        return self.tank if isinstance(self.tank, tuple) else (self.tank,)


@dataclass(frozen=True)
class Part:
    """A part type: its route from loading to unloading, and how many enter in each cycle."""

    operations: tuple[Operation, ...]
    name: str = ""
    count: int = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "operations", tuple(self.operations))
        object.__setattr__(self, "count", whole(self.count, "count", 1, MOST_OPERATIONS))
        if len(self.operations) < 3:
            raise InputError("a route needs three operations or more: loading, a soak and unloading")

    def move_time(self, index: int, source: int, target: int) -> Fraction:
        """How long move `index` takes between two given tanks."""
        time = self.operations[index].move
        for operation, tank in (self.operations[index], source), (self.operations[index + 1], target):
            if len(operation.tanks) > 1 and isinstance(time, tuple):
                if len(time) != len(operation.tanks):
                    raise InputError(f"move lists {len(time)} times for {len(operation.tanks)} tanks")
                time = time[operation.tanks.index(tank)]
        if isinstance(time, tuple):
            raise InputError("move is a list, but there are no duplicated tanks for it to range over")
        return time


@dataclass(frozen=True, repr=False)
class Line:
    """An immutable, validated line. Get one from `load` or `Line.from_route`."""

    parts: tuple[Part, ...]
    positions: tuple[Fraction, ...] | None = None
    travel_matrix: tuple[tuple[Fraction, ...], ...] | None = None
    associated: bool = False
    carriers: int | None = None
    capacity: Mapping[int, int] = field(default_factory=dict, hash=False)
    in_use: Mapping[int, int] = field(default_factory=dict, hash=False)
    name: str = "line"
    source: str = ""
    tank_names: tuple[str, ...] = ()
    unit: str = "s"

    @staticmethod
    def from_route(
        route: Sequence[Any],
        positions: Sequence[Number],
        windows: Sequence[tuple[Number, Number | None]],
        moves: Sequence[Any],
        **settings: Any,
    ) -> Line:
        """A line for one part type: n + 2 tanks to visit, n soak windows (min, max) and n + 1 moves."""
        if not len(route) == len(windows) + 2 == len(moves) + 1:
            raise InputError(
                f"a route of {len(route)} tanks needs {len(route) - 2} windows and {len(route) - 1} moves, "
                f"not {len(windows)} and {len(moves)}"
            )
        operations = []
        rows: Any = zip(route, [(0, None), *windows, (0, None)], [*moves, None])
        for index, (tank, (least, most), move) in enumerate(rows):
            with located(f"operation {index}"):
                operations.append(Operation(tank, least, most, move))
        places: Any = tuple(positions)
        return Line((Part(tuple(operations)),), places, **settings)

    @property
    def operations(self) -> tuple[Operation, ...]:
        """The route of the only part type."""
        if len(self.parts) > 1:
            raise InputError(f"{self.name} has {len(self.parts)} part types; use line.parts[k].operations")
        return self.parts[0].operations

    @cached_property
    def travel(self) -> tuple[tuple[Fraction, ...], ...]:
        """Empty travel times, [from tank][to tank]."""
        places = self.positions or ()
        return self.travel_matrix or tuple(tuple(abs(a - b) for b in places) for a in places)

    @property
    def least_degree(self) -> int:
        """The shortest pattern that uses every duplicated tank equally often."""
        sizes = [(len(op.tanks), part.count) for part in self.parts for op in part.operations]
        return math.lcm(*(size // math.gcd(size, count) for size, count in sizes))

    def tank_name(self, tank: int) -> str:
        named = 0 <= tank < len(self.tank_names) and self.tank_names[tank]
        return named or str(tank)

    def replace(self, **changes: Any) -> Line:
        """The same line with other settings, as in `line.replace(associated=True, carriers=3)`."""
        names = [item.name for item in dataclasses.fields(self)]
        for name in changes.keys() - names:
            raise unknown("setting", name, names)
        return dataclasses.replace(self, **changes)

    def with_soak(
        self,
        index: int,
        *,
        min: Number | EllipsisType = ...,
        max: Number | None | EllipsisType = ...,
        move: Any = ...,
        part: int = 0,
    ) -> Line:
        """Change one operation. Operation 0 is loading, and the last one is unloading."""
        part = whole(part, "part", 0, len(self.parts) - 1)
        operations = list(self.parts[part].operations)
        index = whole(index, "the operation", 0, len(operations) - 1)
        changes: Any = {k: v for k, v in (("min", min), ("max", max), ("move", move)) if v is not ...}
        with located(f"operation {index}"):
            operations[index] = dataclasses.replace(operations[index], **changes)
        changed = dataclasses.replace(self.parts[part], operations=tuple(operations))
        return self.replace(parts=(*self.parts[:part], changed, *self.parts[part + 1 :]))

    def with_speed(self, factor: Number) -> Line:
        """A hoist that is `factor` times as fast, loaded and empty."""
        speed = exact(factor, "the speed factor")
        if speed <= 0:
            raise InputError(f"the speed factor must be above 0, not {show(speed)}")

        def faster(times: Any) -> Any:
            return times and _each_time(times, lambda time: time / speed)

        parts = [
            Part(tuple(dataclasses.replace(op, move=faster(op.move)) for op in p.operations), p.name, p.count)
            for p in self.parts
        ]
        return self.replace(
            parts=parts, positions=faster(self.positions), travel_matrix=faster(self.travel_matrix)
        )

    def with_capacity(self, tank: int, capacity: int, in_use: int | None = None) -> Line:
        """Let a tank hold several carriers. Without `in_use`, the solver chooses how many."""
        fixed = {other: number for other, number in self.in_use.items() if other != tank}
        if in_use is not None:
            fixed[tank] = in_use
        return self.replace(capacity={**self.capacity, tank: capacity}, in_use=fixed)

    def __repr__(self) -> str:
        soaks = " + ".join(str(len(part.operations) - 2) for part in self.parts)
        stations = "associated" if self.associated else "dissociated"
        return f"<Line {self.name}: {soaks} soaks, {len(self.travel)} tanks, {stations} stations>"

    def __reduce__(self) -> tuple[Any, ...]:
        # Read-only mappings cannot be pickled or copied.
        values = (getattr(self, item.name) for item in dataclasses.fields(self))
        return Line, tuple(dict(value) if isinstance(value, Mapping) else value for value in values)

    def __post_init__(self) -> None:
        put = partial(object.__setattr__, self)
        put("parts", tuple(self.parts))
        size = sum(len(part.operations) for part in self.parts)
        if not 0 < size <= MOST_OPERATIONS:
            raise InputError(f"the line has {size} operations; we accept 3 to {MOST_OPERATIONS}")
        positions, matrix = _read_track(self.positions, self.travel_matrix)
        put("positions", positions)
        put("travel_matrix", matrix)
        if not isinstance(self.associated, bool):
            raise InputError(f"associated must be true or false, not {brief(self.associated)}")
        if self.carriers is not None:
            put("carriers", whole(self.carriers, "carriers", 1))
        put("tank_names", tuple(self.tank_names))
        if self.tank_names and len(self.tank_names) != len(self.travel):
            raise InputError(f"tank_names has {len(self.tank_names)} names for {len(self.travel)} tanks")
        in_use = _read_counts(self, self.in_use, "in_use")
        put("in_use", MappingProxyType(in_use))
        put("capacity", MappingProxyType(in_use | _read_counts(self, self.capacity, "capacity")))
        _check_routes(self)
        _check_capacities(self)


def _read_track(positions: Any, matrix: Any) -> tuple[Any, Any]:
    if (positions is None) == (matrix is None):
        raise InputError("give either positions or travel (the matrix of empty travel times), and not both")
    key, given = ("positions", positions) if matrix is None else ("travel", matrix)
    if not _is_list(given) or not 0 < len(given) <= MOST_TANKS:
        raise InputError(f"{key} must be a list with one entry per tank, for up to {MOST_TANKS} tanks")
    if matrix is None:
        places = tuple(exact(place, f"the position of tank {tank}") for tank, place in enumerate(positions))
        duration(max(places) - min(places), "the length of the track")
        return places, None
    rows = []
    for a, row in enumerate(matrix):
        if not _is_list(row) or len(row) != len(matrix):
            found = f"has {len(row)}" if _is_list(row) else "is not a list"
            raise InputError(f"travel must be square: row {a} needs {len(matrix)} entries, but {found}")
        rows.append(tuple(duration(time, f"travel from tank {a} to tank {b}") for b, time in enumerate(row)))
        if rows[a][a]:
            raise InputError(f"travel from tank {a} to itself must be 0, not {show(rows[a][a])}")
    return None, tuple(rows)


def _known_tank(line: Line, tank: int) -> int:
    if tank >= len(line.travel):
        raise InputError(f"unknown tank {brief(tank)}; the line has tanks 0 to {len(line.travel) - 1}")
    return tank


def _read_counts(line: Line, counts: Any, key: str) -> dict[int, int]:
    if not isinstance(counts, Mapping):
        raise InputError(f'{key} must map tanks to numbers, as in {{"2": 3}}')
    with located(key):
        return {
            _known_tank(line, whole(tank, "a tank")): whole(number, f"tank {tank}", 1, MOST_CAPACITY)
            for tank, number in counts.items()
        }


def _stations(line: Line) -> set[int]:
    return {tank for part in line.parts for end in (0, -1) for tank in part.operations[end].tanks}


def _check_routes(line: Line) -> None:
    stations = _stations(line)
    steps = [(k, part, i) for k, part in enumerate(line.parts) for i in range(len(part.operations))]
    # Every tank must be known before any trip between tanks is looked up.
    for check in _check_stay, _check_move:
        for k, part, index in steps:
            with located(f"part {part.name or k}, " * (len(line.parts) > 1) + f"operation {index}"):
                check(line, part, index, stations)
    ends = {(part.operations[0].tank, part.operations[-1].tank) for part in line.parts}
    if line.associated and len(ends) > 1:
        raise InputError("with associated stations, all part types must start alike and end alike")


def _check_stay(line: Line, part: Part, index: int, stations: set[int]) -> None:
    tanks = [_known_tank(line, tank) for tank in part.operations[index].tanks]
    if index in (0, len(part.operations) - 1):
        if len(tanks) > 1:
            raise InputError("a load or unload station cannot be duplicated")
    elif clash := stations.intersection(tanks):
        raise InputError(
            f"tank {line.tank_name(min(clash))} is a load or unload station, so nothing soaks in it"
        )


def _check_move(line: Line, part: Part, index: int, stations: set[int]) -> None:
    operation = part.operations[index]
    if index == len(part.operations) - 1:
        if operation.move:
            raise InputError(
                "the last operation is unloading and has no move; is the unload station missing?"
            )
        return
    if operation.move is None:
        raise InputError("move is missing: give the time of the loaded trip to the next operation")
    # A benchmark cut short keeps its last move's time: philu_mini's takes 22 s, the empty trip 24 s.
    exempt = line.positions is None and index == len(part.operations) - 2
    for source in operation.tanks:
        for target in part.operations[index + 1].tanks:
            time, empty = part.move_time(index, source, target), line.travel[source][target]
            if time < empty and not exempt:
                raise InputError(
                    f"move {show(time)} is shorter than the empty trip from tank {line.tank_name(source)} "
                    f"to tank {line.tank_name(target)}, which takes {show(empty)}"
                )
            if not time:
                raise InputError("move must be above 0, as lifting and lowering take time")


def _check_capacities(line: Line) -> None:
    for tank, capacity in line.capacity.items():
        name = f"tank {line.tank_name(tank)}"
        if tank in _stations(line) and capacity > 1:
            raise InputError(f"capacity: {name} is a load or unload station, not a soaking tank")
        if line.in_use.get(tank, 1) > capacity:
            raise InputError(f"in_use: {name} holds {capacity}, so {line.in_use[tank]} cannot be in use")
        users = sum(tank in op.tanks for part in line.parts for op in part.operations[1:-1])
        if line.in_use.get(tank, 1) > 1 and users != 1:
            raise InputError(f"in_use: {name} must serve exactly one operation, but serves {users}")
