"""A line as rows of typed text, and back."""

from fractions import Fraction
from typing import Any

from ..errors import InputError, brief, located
from ..files import cells
from ..line import Line, Operation, Part
from ..times import show, whole

COLUMNS = ("tank", "position", "min", "max", "move", "capacity")
Rows = tuple[tuple[str, ...], ...]


def rows_of(line: Line) -> Rows:
    """No rows where a table cannot hold the routes."""
    names = [line.tank_name(tank) for tank in range(len(line.travel))]
    route = line.parts[0].operations
    if len(line.parts) > 1 or len(set(names)) < len(names) or any(len(op.tanks) > 1 for op in route):
        return ()
    rows = []
    for op in route:
        tank = op.tanks[0]
        times = line.positions[tank] if line.positions else None, op.min or None, op.max, op.move
        rows.append(
            (
                names[tank],
                *("" if time is None else show(time) for time in times),
                str(line.capacity.get(tank, "")),
            )
        )
    return tuple(rows)


def _time(text: str, what: str, unit: str) -> Any:
    if cells.is_blank(text, what):
        return None
    number, stated = cells.split_unit(text)
    if stated and unit not in cells.SECONDS_IN:
        raise InputError(f"{what} must be a plain number of {unit}, not {brief(text)}")
    return cells.read_number(number, what, None if "," in text else ".") * Fraction(
        stated or 1, cells.SECONDS_IN[unit] if stated else 1
    )


def line_of(rows: Rows, base: Line) -> Line:
    """The edited line. What the table does not show is taken from `base`."""
    if rows == rows_of(base):
        return base
    old = [base.tank_name(tank) for tank in range(len(base.travel))]
    names = list(dict.fromkeys(row[0].strip() for row in rows)) if base.positions else old
    operations, places, capacity = [], dict[int, Fraction](), dict[int, int]()
    for index, row in enumerate(rows):
        name, position, least, most, move, room = (text.strip() for text in row)
        with located(f"operation {index}"):
            if not name or name not in names:
                raise InputError(
                    f"the travel matrix has no tank {brief(name)}" if name else "the tank has no name"
                )
            tank = names.index(name)
            given = {
                "position": (places, _time(position, "position", base.unit)),
                "capacity": (capacity, whole(room, "capacity", 1) if room else None),
            }
            for what, (known, value) in given.items():
                if value is not None and known.setdefault(tank, value) != value:  # type: ignore[attr-defined]
                    raise InputError(f"tank {name} has another {what} in an earlier row")
            if base.positions and tank not in places:
                raise InputError("position is missing")
            times = (
                _time(text, what, base.unit) for text, what in ((least, "min"), (most, "max"), (move, "move"))
            )
            operations.append(Operation(tank, *times))
    return base.replace(
        parts=[Part(tuple(operations), base.parts[0].name, base.parts[0].count)],
        positions=[places[tank] for tank in range(len(names))] if base.positions else None,
        tank_names=() if names == [str(tank) for tank in range(len(names))] else names,
        capacity=capacity,
        in_use={names.index(old[tank]): number for tank, number in base.in_use.items() if old[tank] in names},
    )
