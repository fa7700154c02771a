"""A line as a spreadsheet: one row per operation, with columns tank, position, min, max and move."""

import re

from ..line import InputError, Line, Part, brief, located, show, unknown
from ..line.route import check_size
from . import cells, sheet
from .table import COLUMNS, TIMES, RouteReader, spellings, tank_key, unless_numbers, what_it_cannot_hold

REMARKS = re.compile("notes?|comments?|remarks?|description|step|operation|no|id|#|index|unnamed")


def _columns(header: list[str]) -> tuple[dict[str, int], dict[str, int]]:
    """Where each column stands, and the seconds in the unit that it states."""
    places, units = {}, {}
    for place, cell in enumerate(header):
        name, unit = sheet.heading(cell)
        if not name or REMARKS.fullmatch(name):
            continue
        if name not in COLUMNS:
            raise unknown("column", cell, [*COLUMNS, "note"])
        if name in places:
            raise InputError(f"there are two columns for {name}")
        places[name] = place
        if name in TIMES and unit and unit not in ("mm ss", "m ss"):
            if unit not in cells.SECONDS_IN:
                raise InputError(
                    f"column {brief(cell)} must be in s, min or h; "
                    "a position is the travel time from a fixed point"
                )
            units[name] = cells.SECONDS_IN[unit]
    for name in "tank", "position", "move":
        if name not in places:
            raise InputError(f"the column {name} is missing")
    unstated = [name for name in TIMES if name in places and name not in units]
    if unstated and set(units.values()) - {1}:
        raise InputError(
            f"some columns are not in seconds, so {unstated[0]} needs a unit too, as in '{unstated[0]} (s)'"
        )
    return places, units


def from_text(text: str, name: str) -> Line:
    found = sheet.find_table(text, COLUMNS)
    if found is None:
        raise InputError(f"no header row with the columns {', '.join(COLUMNS)}")
    delimiter, header_row, header, rows = found
    with located(f"row {header_row}"):
        places, units = _columns(header)
    records = [sheet.record(row, places) for _, row in rows]
    if _ends_in_a_total(records):
        records.pop()
    check_size(len(records))
    times = [record.get(key, "") for record in records for key in TIMES]
    # One unit throughout is kept; a mix is turned into seconds.
    stated = {*units.values(), *filter(None, (cells.split_unit(cell)[1] for cell in times))}
    unit = {1: "s", 60: "min", 3600: "h"}[min(units.values()) if units and len(stated) == 1 else 1]
    written, names = _tank_names([record["tank"] for record in records])
    route = RouteReader(names, unit, cells.decimal_mark(times, delimiter), units)
    for index, ((number, row), record, tank) in enumerate(zip(rows, records, written)):
        with located(f"row {number} (operation {index})"):
            sheet.check_width(row, header)
            route.read(record | {"tank": tank})
    track = tuple(route.positions[tank] for tank in range(len(names)))
    return Line(
        (Part(tuple(route.operations)),), track, name=name, tank_names=unless_numbers(names), unit=unit
    )


def _ends_in_a_total(records: list[dict[str, str]]) -> bool:
    """A station may be called Total too, but then a move leads to it, and none away."""
    if len(records) < 2 or tank_key(records[-1]["tank"]) not in ("total", "totals", "sum"):
        return False
    no_move = [record["move"] == "0" or cells.is_blank(record["move"], "move") for record in records[-2:]]
    return no_move != [False, True]


def _tank_names(column: list[str]) -> tuple[list[str], list[str]]:
    """The name in each row, and the name of each tank. Numbered tanks go by their numbers."""
    if all(re.fullmatch(r"\d{1,9}([.,]0+)?", cell) for cell in column):
        written = [str(int(re.split("[.,]", cell)[0])) for cell in column]
        return written, sorted(set(written), key=int)
    written = [cells.from_text(cell) for cell in column]
    return written, list(spellings(written).values())


def to_text(line: Line) -> str:
    settings = {
        "a travel matrix": line.positions is None,
        "part types or duplicated tanks": line.parts[0].count > 1,
        "associated stations": line.associated,
        "a carrier limit": line.carriers,
        "capacities": any(number > 1 for number in line.capacity.values()),
        f"the unit {line.unit!r}": line.unit not in cells.SECONDS_IN,
    }
    lost = what_it_cannot_hold(line) or next((name for name, present in settings.items() if present), None)
    if lost:
        raise InputError(f"a spreadsheet cannot hold {lost}; save this line as .json")
    rows: list[list[str]] = [["tank", *(f"{column} ({line.unit})" for column in TIMES)]]
    for op in line.operations:
        times = (line.positions or ())[op.tanks[0]], op.min, op.max, op.move
        rows.append(
            [cells.as_text(line.tank_name(op.tanks[0])), *("" if t is None else show(t) for t in times)]
        )
    text = cells.table(rows)
    try:
        comes_back = _essence(from_text(text.lstrip("\ufeff"), line.name)) == _essence(line)
    except InputError:
        comes_back = False
    if not comes_back:  # as with the names 1 and 01
        raise InputError("a spreadsheet would not tell these tanks' names apart; save this line as .json")
    return text


def _essence(line: Line) -> list[tuple]:
    """The route, however its tanks are numbered."""
    tanks = [op.tank for op in line.operations]
    return [(tanks.index(op.tank), op.min, op.max, op.move) for op in line.operations]
