"""A route as a table of text with one row per operation, whether it was typed or uploaded."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from ..line import InputError, Line, Operation, brief, show, whole
from . import cells

TIMES = ("position", "min", "max", "move")
COLUMNS = ("tank", *TIMES)
Record = Mapping[str, str]  # a row's cells, by column


def tank_key(name: str) -> str:
    """Spellings of one name must meet, or a shared tank would silently become two."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def spellings(names: Iterable[str]) -> dict[str, str]:
    """Each tank's key with its first spelling, in the order of the rows."""
    found: dict[str, str] = {}
    for name in names:
        found.setdefault(tank_key(name), unicodedata.normalize("NFC", name))
    return found


def unless_numbers(names: Sequence[str]) -> tuple[str, ...]:
    """The tanks' names, or none if they are simply 0, 1, 2, ..."""
    return () if all(name == str(tank) for tank, name in enumerate(names)) else tuple(names)


@dataclass
class RouteReader:
    """Takes the rows one by one, and gathers the operations, the positions and the capacities."""

    names: Sequence[str]  # by tank
    unit: str
    mark: str | None = None  # the decimal mark, if it is known
    column_units: Mapping[str, int] = field(default_factory=dict)
    needs_positions: bool = True
    operations: list[Operation] = field(default_factory=list)
    positions: dict[int, Fraction] = field(default_factory=dict)
    capacity: dict[int, int] = field(default_factory=dict)
    in_use: dict[int, int] = field(default_factory=dict)

    @cached_property
    def _keys(self) -> list[str]:
        return [tank_key(name) for name in self.names]

    def read(self, record: Record) -> None:
        name = record["tank"]
        if not name:
            raise InputError("tank is missing")
        if tank_key(name) not in self._keys:
            raise InputError(f"the travel matrix has no tank {brief(name)}")
        tank, position = self._keys.index(tank_key(name)), self._time(record, "position")
        if position is None and self.needs_positions and tank not in self.positions:
            raise InputError(f"the position of tank {brief(name)} is missing")
        if position is not None and self.positions.setdefault(tank, position) != position:
            raise InputError(
                f"tank {brief(name)} is at {show(position)} here, but at {show(self.positions[tank])} above"
            )
        for column, counts in ("capacity", self.capacity), ("in use", self.in_use):
            if record.get(column):
                count = whole(record[column], column, 1)
                if counts.setdefault(tank, count) != count:
                    raise InputError(
                        f"{column} of tank {brief(name)} is {count} here, but {counts[tank]} above"
                    )
        least, most, move = (self._time(record, column) for column in ("min", "max", "move"))
        self.operations.append(Operation(tank, least or Fraction(0), most, move))

    def _time(self, record: Record, column: str) -> Fraction | None:
        return cells.read_time(
            record.get(column, ""), column, self.mark, self.unit, self.column_units.get(column)
        )


def what_it_cannot_hold(line: Line) -> str | None:
    if len(line.parts) > 1 or any(len(op.tanks) > 1 for op in line.operations):
        return "part types or duplicated tanks"
    if len(spellings(map(line.tank_name, range(len(line.travel))))) < len(line.travel):
        return "two tanks of one name"
    return None
