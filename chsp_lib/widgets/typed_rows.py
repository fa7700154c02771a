"""A line as the editor's rows of typed text, and back."""

from collections.abc import Iterable
from dataclasses import replace

from ..files import cells, table
from ..line import Line, located

COLUMNS = (*table.COLUMNS, "capacity", "in use")
TypedRows = tuple[tuple[str, ...], ...]


def rows_of(line: Line) -> TypedRows:
    """No rows where a table cannot hold the routes."""
    if table.what_it_cannot_hold(line):
        return ()
    rows = []
    for op in line.operations:
        tank = op.tanks[0]
        times = line.positions[tank] if line.positions else None, op.min or None, op.max, op.move
        counts = (str(places.get(tank, "")) for places in (line.capacity, line.in_use))
        rows.append((line.tank_name(tank), *map(cells.write_time, times), *counts))
    return tuple(rows)


def _tanks(typed: Iterable[str], base: Line) -> list[tuple[str, int | None]]:
    """Each tank's name, and its number in `base`. The tanks keep their order, so that schedules still fit."""
    old = [base.tank_name(tank) for tank in range(len(base.travel))]
    written, visited = table.spellings(typed), {op.tank for op in base.operations}
    known = table.spellings(old)
    new = [name for key, name in written.items() if key not in known]
    tanks: list[tuple[str, int | None]] = []
    for tank, name in enumerate(old):
        if table.tank_key(name) in written or tank not in visited or base.positions is None:
            tanks.append((written.get(table.tank_key(name), name), tank))
        elif new:  # a renamed tank
            tanks.append((new.pop(0), tank))
    return tanks + [(name, None) for name in new if base.positions]


def line_of(rows: TypedRows, base: Line) -> Line:
    """The edited line. What the table does not show is taken from `base`."""
    if rows == rows_of(base):
        return base
    records = [dict(zip(COLUMNS, map(str.strip, row))) for row in rows]
    names, before = zip(*_tanks((record["tank"] for record in records), base))
    route = table.RouteReader(names, base.unit, needs_positions=bool(base.positions))
    for index, record in enumerate(records):
        with located(f"operation {index}"):
            route.read(record)
    places = {
        tank: base.positions[old] for tank, old in enumerate(before) if base.positions and old is not None
    }
    return base.replace(
        parts=[replace(base.parts[0], operations=tuple(route.operations))],
        positions=[(places | route.positions)[tank] for tank in range(len(names))]
        if base.positions
        else None,
        tank_names=table.unless_numbers(names),
        capacity=dict.fromkeys(route.in_use, 1) | route.capacity,  # a blank is one place, whatever is in use
        in_use=route.in_use,
    )
