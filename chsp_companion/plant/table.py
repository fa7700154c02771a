"""A route as a table of text with one row per operation, whether it was typed or uploaded."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from chsp_lib.files.names import tank_key
from chsp_lib.line import InputError, Line, Operation, brief, duration, located, printable, whole
from chsp_lib.line.route import MoveTime
from chsp_lib.line.validation import MOST_CAPACITY

from . import cells, twins
from .hoist import Hoist, Working

TIMES = ("position", "min", "max", "move")
COLUMNS = ("tank", *TIMES, "capacity", "in use")
Record = Mapping[str, str]  # a row's cells, by column


def spellings(names: Iterable[str]) -> dict[str, str]:
    """Each tank's key with its first spelling, in the order of the rows."""
    found: dict[str, str] = {}
    for name in names:
        found.setdefault(tank_key(name), unicodedata.normalize("NFC", printable(name)))
    return found


@dataclass
class RouteReader:
    """Gathers the operations, the positions and the capacities."""

    records: Sequence[Record]
    unit: str
    place: Callable[[int, str], str]  # what to call a cell, given its operation and its column
    mark: str | None = None  # the decimal mark, if it is known
    column_units: Mapping[str, str] = field(default_factory=dict)
    hoist: Hoist | None = None  # if the positions are lengths
    operations: list[Operation] = field(default_factory=list)
    positions: dict[int, Fraction] = field(default_factory=dict)
    capacity: dict[int, int] = field(default_factory=dict)
    in_use: dict[int, int] = field(default_factory=dict)
    workings: list[Working] = field(default_factory=list)

    @cached_property
    def stops(self) -> list[list[tuple[str, str]]]:
        """The tanks of each row: their names, and the text of their positions."""
        stops: list[list[tuple[str, str]]] = []
        known: dict[str, list[tuple[str, str]]] = {}
        for index, record in enumerate(self.records):
            name, position = record["tank"], record.get("position", "")
            with located(self.place(index, "position")):
                # A tank that comes again need not repeat its position, and neither need twins.
                stops.append((not position and known.get(tank_key(name))) or twins.split(name, position))
            known.setdefault(tank_key(name), stops[-1])
        return stops

    def doubts(self) -> list[str]:
        """Rows that look like twins, and are read as one tank."""
        return [
            f"{self.place(index, 'tank')}: {twins.doubt(*row[0])}"
            for index, row in list(enumerate(self.stops))[1:-1]
            if len(row) == 1 and "/" in row[0][0].strip("/") and row[0][0].lower() != "n/a" and row[0][1]
        ]

    def read(self, names: Sequence[str], needs_positions: bool = True) -> None:
        """`names` numbers the tanks."""
        self.names, self._keys = names, [tank_key(name) for name in names]
        route = [
            [self._tank(index, *stop, needs_positions) for stop in row]
            for index, row in enumerate(self.stops)
        ]
        for index, tanks in enumerate(route):
            least, most = (self._time(index, column) for column in ("min", "max"))
            with located(self.place(index, "tank")):
                Operation(tuple(tanks))
            move = self._move(index, tanks, route[index + 1] if index + 1 < len(route) else [])
            with located(self.place(index, "min")):
                self.operations.append(Operation(tuple(tanks), least or Fraction(0), most, move))

    def tanks(self) -> dict[str, Any]:
        """The line's settings for its tanks. These have no names if they are simply 0, 1, 2, ..."""
        numbered = all(name == str(tank) for tank, name in enumerate(self.names))
        capacity = dict.fromkeys(self.in_use, 1) | self.capacity  # a blank is one place, whatever is in use
        return {"tank_names": () if numbered else self.names, "capacity": capacity, "in_use": self.in_use}

    def _tank(self, index: int, name: str, position: str, needs_position: bool) -> int:
        with located(self.place(index, "tank")):
            if not name:
                raise InputError("tank is missing")
            if tank_key(name) not in self._keys:
                raise InputError(f"the travel matrix has no tank {brief(name)}")
        tank = self._keys.index(tank_key(name))
        with located(self.place(index, "position")):
            if cells.is_blank(position, "position"):
                if needs_position and tank not in self.positions:
                    raise InputError(f"the position of tank {brief(name)} is missing")
            else:
                time = self.hoist.position(position) if self.hoist else self._read(position, "position")
                if time is not None and self.positions.setdefault(tank, time) != time:
                    above = next(
                        text for row in self.stops for other, text in row if tank_key(other) == tank_key(name)
                    )
                    raise InputError(f"tank {brief(name)} is at {position} here, but at {above} above")
        for column, counts in ("capacity", self.capacity), ("in use", self.in_use):
            if not cells.is_blank(cell := self.records[index].get(column, ""), column):
                with located(self.place(index, column)):
                    count = whole(cells.without_noun(cell), column, 1, MOST_CAPACITY)
                    if counts.setdefault(tank, count) != count:
                        raise InputError(
                            f"{column} of tank {brief(name)} is {count} here, but {counts[tank]} above"
                        )
        return tank

    def _move(self, index: int, sources: list[int], targets: list[int]) -> MoveTime:
        cell, drip = self.records[index].get("move", ""), self._time(index, "drip")
        with located(self.place(index, "move"), unless_located=True):
            if self.hoist and targets and cells.is_blank(cell, "move"):
                return self._worked_out(self.hoist, index, sources, targets, drip or Fraction(0))
            if drip and targets and not cells.is_blank(cell, "move"):
                raise InputError(
                    "is the drip part of this move or not? Give the whole move, or only the drip"
                )
            if "/" not in cell or cells.is_blank(cell, "move") or max(len(sources), len(targets)) == 1:
                return self._duration(cell, "move")
            if twins.is_fraction(cell):
                spaced = cell.replace("/", twins.JOIN)
                raise InputError(
                    f"move {cell} is ambiguous beside twin baths; write '{spaced}' for two moves, or decimals"
                )
            if sorted((len(sources), len(targets))) != [1, len(twins.pieces(cell))]:
                raise InputError(
                    f"move {brief(cell)} must be one time, or one for each twin at one end of it"
                )
            return tuple(self._duration(piece, "move") for piece in twins.pieces(cell))

    def _worked_out(
        self, hoist: Hoist, index: int, sources: list[int], targets: list[int], drip: Fraction
    ) -> MoveTime:
        def total(a: int, b: int) -> Fraction:
            trip = abs(self.positions[a] - self.positions[b])
            self.workings.append(hoist.working(index, self.names[a], self.names[b], trip, drip))
            return self.workings[-1].total

        times = [[total(a, b) for b in targets] for a in sources]
        by_source = [tuple(row) if len(row) > 1 else row[0] for row in times]
        return tuple(by_source) if len(by_source) > 1 else by_source[0]

    def _time(self, index: int, column: str) -> Fraction | None:
        with located(self.place(index, column)):
            return self._duration(self.records[index].get(column, ""), column)

    def _duration(self, cell: str, column: str) -> Fraction | None:
        return None if (time := self._read(cell, column)) is None else duration(time, column)

    def _read(self, cell: str, column: str) -> Fraction | None:
        return cells.read_time(cell, column, self.mark, self.unit, self.column_units.get(column))


def headings(line: Line, columns: Iterable[str]) -> list[str]:
    return [f"{column} ({line.unit})" if column in TIMES else column for column in columns]


def rows_of(line: Line, write: Callable[[Fraction | None], str] = cells.write_time) -> list[dict[str, str]]:
    """The cells that `RouteReader` reads as this route."""
    rows = []
    for op in line.operations:
        times: dict[str, Sequence[Any]] = {
            "position": [line.positions[tank] for tank in op.tanks] if line.positions else [],
            "min": [op.min or None],
            "max": [op.max],
            "move": op.move if isinstance(op.move, tuple) else [op.move],
        }
        counts = {"capacity": line.capacity, "in use": line.in_use}
        rows.append(
            {"tank": twins.JOIN.join(map(line.tank_name, op.tanks))}
            | {column: twins.JOIN.join(map(write, each)) for column, each in times.items()}
            | {column: str(places.get(op.tanks[0], "")) for column, places in counts.items()}
        )
    return rows


def what_it_cannot_hold(line: Line) -> str | None:
    if len(line.parts) > 1:
        return "part types"
    if len(spellings(map(line.tank_name, range(len(line.travel))))) < len(line.travel):
        return "two tanks of one name"
    if any(len(op.tanks) > 1 for op in line.operations):
        return None if _twins_come_back(line) else "these duplicated tanks"
    return None


def _twins_come_back(line: Line) -> bool:
    """They do not with a travel matrix, a matrix of moves, or a slash that could mean two things."""
    if any(isinstance(op.move, tuple) and isinstance(op.move[0], tuple) for op in line.operations):
        return False
    try:
        route = RouteReader(rows_of(line), line.unit, lambda *_: "")
        route.read([line.tank_name(tank) for tank in range(len(line.travel))])
    except InputError:
        return False
    return (tuple(route.operations), route.capacity, route.in_use) == (
        line.operations,
        line.capacity,
        line.in_use,
    )
