"""A plating line: its tanks, the routes of its parts and its limits (Horváth, §2)."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from types import EllipsisType, MappingProxyType
from typing import Any, Self, cast

from . import validation
from .errors import InputError, as_list, brief, expect, located, printable, require_known
from .route import MOST_OPERATIONS, MoveTime, Operation, Part, check_stops, each_time
from .times import Number, exact, show, whole
from .validation import Travel


@dataclass(frozen=True, repr=False)
class Line:
    """An immutable, validated line. Get one from `load` or `Line.from_route`."""

    parts: tuple[Part, ...]
    positions: tuple[Fraction, ...] | None = None
    travel_matrix: Travel | None = None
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
        route: Sequence[int | Sequence[int]],
        positions: Sequence[Number] | None,
        windows: Sequence[tuple[Number, Number | None]],
        moves: Sequence[MoveTime],
        travel: Sequence[Sequence[Number]] | None = None,
        **settings: Any,
    ) -> "Line":
        """A line for one part type: n + 2 tanks to visit, n soak windows (min, max) and n + 1 moves.

        Give the tanks' `positions`, or None and the matrix `travel[from tank][to tank]`.
        """
        route, windows, moves = as_list(route, "route"), as_list(windows, "windows"), as_list(moves, "moves")
        require_known("setting", settings, [item.name for item in dataclasses.fields(Line)][2:])
        if not len(route) == len(windows) + 2 == len(moves) + 1:
            raise InputError(
                f"a route of {len(route)} tanks needs {len(route) - 2} windows and {len(route) - 1} moves, "
                f"not {len(windows)} and {len(moves)}"
            )
        operations = []
        rows: Any = zip(route, [(0, None), *windows, (0, None)], [*moves, None])
        for index, (tank, window, move) in enumerate(rows):
            with located(f"operation {index}"):
                if len(ends := as_list(window, "its window")) != 2:
                    raise InputError(f"its window must be (min, max), not {brief(window)}; None is no limit")
                least, most = ends
                operations.append(Operation(tank, least, most, move))
        if travel is not None and settings.setdefault("travel_matrix", travel) is not travel:
            raise InputError("travel and travel_matrix are one setting; give only travel")
        return Line((Part(tuple(operations)),), cast(Any, positions), **settings)

    @property
    def operations(self) -> tuple[Operation, ...]:
        """The route of the only part type."""
        if len(self.parts) > 1:
            raise InputError(f"{self.name} has {len(self.parts)} part types; use line.parts[k].operations")
        return self.parts[0].operations

    @cached_property
    def travel(self) -> Travel:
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

    def part_name(self, part: int) -> str:
        """Its name, or its number where that would not tell it from another part."""
        names = [each.name for each in self.parts]
        return names[part] if names[part] and names.count(names[part]) == 1 else str(part)

    def replace(self, **changes: Any) -> Self:
        """The same line with other settings, as in `line.replace(associated=True, carriers=3)`."""
        require_known("setting", changes, [item.name for item in dataclasses.fields(self)])
        is_the_same = all(value is getattr(self, name) for name, value in changes.items())
        return self if is_the_same else dataclasses.replace(self, **changes)

    def with_soak(
        self,
        index: int,
        *,
        min: Number | EllipsisType = ...,
        max: Number | None | EllipsisType = ...,
        move: MoveTime = ...,
        part: int = 0,
    ) -> Self:
        """Change one operation. Operation 0 is loading, and the last one is unloading."""
        part = whole(part, "part", 0, len(self.parts) - 1)
        operations = list(self.parts[part].operations)
        index = whole(index, "the operation", 0, len(operations) - 1)
        changes: Any = {k: v for k, v in (("min", min), ("max", max), ("move", move)) if v is not ...}
        with located(f"operation {index}"):
            operations[index] = dataclasses.replace(operations[index], **changes)
        changed = dataclasses.replace(self.parts[part], operations=tuple(operations))
        return self.replace(parts=(*self.parts[:part], changed, *self.parts[part + 1 :]))

    def with_speed(self, factor: Number) -> Self:
        """A hoist that is `factor` times as fast, loaded and empty."""
        speed = exact(factor, "the speed factor")
        if speed <= 0:
            raise InputError(f"the speed factor must be above 0, not {show(speed)}")

        def faster(times: MoveTime) -> MoveTime:
            return times and each_time(times, lambda time: time / speed)

        parts = [
            Part(tuple(dataclasses.replace(op, move=faster(op.move)) for op in p.operations), p.name, p.count)
            for p in self.parts
        ]
        return self.replace(
            parts=parts, positions=faster(self.positions), travel_matrix=faster(self.travel_matrix)
        )

    def with_capacity(self, tank: int, capacity: int, in_use: int | None = None) -> Self:
        """Let a tank hold several carriers. Without `in_use`, the solver chooses how many."""
        tank = whole(tank, "the tank")
        fixed = {other: number for other, number in self.in_use.items() if other != tank}
        if in_use is not None:
            fixed[tank] = in_use
        return self.replace(capacity={**self.capacity, tank: capacity}, in_use=fixed)

    def __repr__(self) -> str:
        soaks = " + ".join(str(len(part.operations) - 2) for part in self.parts)
        stations = "associated" if self.associated else "dissociated"
        return f"<Line {self.name}: {soaks} soaks, {len(self.travel)} tanks, {stations} stations>"

    def __reduce__(self) -> tuple[type, tuple]:
        # Read-only mappings cannot be pickled or copied.
        values = (getattr(self, item.name) for item in dataclasses.fields(self))
        return Line, tuple(dict(value) if isinstance(value, Mapping) else value for value in values)

    def __post_init__(self) -> None:
        put = partial(object.__setattr__, self)
        put("parts", tuple(as_list(self.parts, "parts", Part, "a list of Parts")))
        put("tank_names", tuple(map(printable, as_list(self.tank_names, "tank_names"))))
        put("name", printable(self.name))
        put("unit", printable(self.unit))
        put("source", "" if self.source is None else str(self.source))
        size = sum(len(part.operations) for part in self.parts)
        if not 0 < size <= MOST_OPERATIONS:
            raise InputError(f"the line has {size} operations; we accept 3 to {MOST_OPERATIONS}")
        check_stops(sum(len(op.tanks) for part in self.parts for op in part.operations))
        if (self.positions is None) == (self.travel_matrix is None):
            raise InputError(
                "give either positions or travel (the matrix of empty travel times), and not both"
            )
        if self.travel_matrix is None:
            put("positions", validation.read_positions(self.positions))
        else:
            put("travel_matrix", validation.read_travel(self.travel_matrix))
        if not isinstance(self.associated, bool):
            raise InputError(f"associated must be true or false, not {brief(self.associated)}")
        if self.carriers is not None:
            put("carriers", whole(self.carriers, "carriers", 1))
        if self.tank_names and len(self.tank_names) != len(self.travel):
            raise InputError(f"tank_names has {len(self.tank_names)} names for {len(self.travel)} tanks")
        in_use = validation.read_counts(self.in_use, "in_use", self.travel)
        capacity = in_use | validation.read_counts(self.capacity, "capacity", self.travel)
        put("in_use", MappingProxyType(in_use))
        put("capacity", MappingProxyType(capacity))
        validation.check_routes(self.parts, self.travel, self.tank_name, by_matrix=self.positions is None)
        ends = {(part.operations[0].tank, part.operations[-1].tank) for part in self.parts}
        if self.associated and len(ends) > 1:
            raise InputError("with associated stations, all part types must start alike and end alike")
        for tank, room in capacity.items():
            validation.check_capacity(self.parts, tank, self.tank_name(tank), room, in_use.get(tank, 1))


def expect_line(line: object) -> None:
    expect(line, Line, 'a Line, such as load("ex1") or result.line')
