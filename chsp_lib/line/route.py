"""The route of a part type: the tanks that it visits, its soak windows and its moves (Horváth, §2)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, TypeGuard

from .errors import InputError, as_list, printable
from .times import duration, show, upper_limit, whole

MOST_OPERATIONS = 200
MOST_STOPS = 400
MoveTime = Any  # a time; next to duplicated tanks also a list of times, or a matrix


def is_list(value: object) -> TypeGuard[Sequence]:
    return isinstance(value, list | tuple | range)


def each_time(value: MoveTime, change: Callable[[Fraction], Fraction], depth: int = 2) -> MoveTime:
    """Apply a function to a time, or to every time in a list or a matrix."""
    if is_list(value) and depth:
        return tuple(each_time(item, change, depth - 1) for item in value)
    return change(value)


def check_size(count: int, most: int = MOST_OPERATIONS, said: str = "the line has {} operations") -> None:
    if count > most:
        raise InputError(f"{said.format(count)}; we accept up to {most}")


# Every twin is checked against every twin before it.
check_stops = partial(check_size, most=MOST_STOPS, said="the operations list {} tanks in all")


@dataclass(frozen=True)
class Operation:
    """A stay in a tank, and the loaded move that ends it.

    A tuple as `tank` lists duplicated tanks. The move out of or into such a group is one time for
    all, or one per tank; between two groups it is one time, or a matrix [from][to].
    """

    tank: int | tuple[int, ...]
    min: Fraction = Fraction(0)
    max: Fraction | None = None
    move: MoveTime = None

    def __post_init__(self) -> None:
        put = partial(object.__setattr__, self)
        given = self.tank if is_list(self.tank) else [self.tank]
        tanks = tuple(whole(tank, "tank") for tank in given)
        if not tanks or len(set(tanks)) < len(tanks):
            raise InputError("a list of duplicated tanks must name one tank or more, each once")
        put("tank", tanks if len(tanks) > 1 else tanks[0])
        put("min", duration(0 if self.min is None else self.min, "min"))
        put("max", upper_limit(self.max, "max"))
        if self.max is not None and self.min > self.max:
            raise InputError(f"min {show(self.min)} is above max {show(self.max)}")
        if self.move is not None:
            put("move", each_time(self.move, lambda time: duration(time, "move")))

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
        put = partial(object.__setattr__, self)
        put("operations", tuple(as_list(self.operations, "operations", Operation, "a list of Operations")))
        put("name", printable(self.name or ""))
        put("count", whole(self.count, "count", 1, MOST_OPERATIONS))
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
