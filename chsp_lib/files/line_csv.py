"""A line as a spreadsheet: one row per operation, with columns tank, position, min, max and move."""

import csv
import io
import re

from ..line import InputError, Line, Part, brief, located, show, unknown
from ..line.route import check_size
from . import cells
from .table import COLUMNS, TIMES, RouteReader, spellings, tank_key, unless_numbers, what_it_cannot_hold

ALIASES = {"minimum": "min", "maximum": "max", "pos": "position"}
REMARKS = re.compile("notes?|comments?|remarks?|description|step|operation|no|id|#|index|unnamed")
Row = tuple[int, list[str]]


def _heading(cell: str) -> tuple[str, str]:
    """The column's name and its unit: "Min soak (s)" gives min and s."""
    words = re.findall(r"[^\W_]+|#", cell.lower())
    words = words[:1] + [word for word in words[1:] if word not in ("time", "soak", "name", "in")]
    return (ALIASES.get(words[0], words[0]), " ".join(words[1:])) if words else ("", "")


def _find_table(text: str) -> tuple[str, Row, list[Row]]:
    """The delimiter, the header and the rows below it. Titles above the header are passed over."""
    best: tuple[int, str, Row, list[Row]] = (1, "", (0, []), [])
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [
                (reader.line_num, [cell.strip() for cell in row]) for row in reader if "".join(row).strip()
            ]
        except csv.Error as error:
            raise InputError(f"row {reader.line_num}: not readable as CSV ({error})") from None
        for k, row in enumerate(rows[:100]):
            score = len({_heading(cell)[0] for cell in row[1]}.intersection(COLUMNS))
            if score > best[0]:
                best = score, delimiter, row, rows[k + 1 :]
    if not best[1]:
        raise InputError(f"no header row with the columns {', '.join(COLUMNS)}")
    return best[1:]


def _columns(header: list[str]) -> tuple[dict[str, int], dict[str, int]]:
    """Where each column stands, and the seconds in the unit that it states."""
    places, units = {}, {}
    for place, cell in enumerate(header):
        name, unit = _heading(cell)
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
    delimiter, (header_row, header), rows = _find_table(text)
    with located(f"row {header_row}"):
        places, units = _columns(header)
    # A remark, a repeated header or a closing total is no operation.
    rows = [
        (n, row) for n, row in rows if row != header and not (row[0].startswith("#") and not any(row[1:]))
    ]
    if rows and tank_key("".join(rows[-1][1][places["tank"] :][:1])) in ("total", "totals", "sum"):
        rows.pop()
    check_size(len(rows))
    records = [{key: "".join(row[place : place + 1]) for key, place in places.items()} for _, row in rows]
    times = [record.get(key, "") for record in records for key in TIMES]
    # One unit throughout is kept; a mix is turned into seconds.
    stated = {*units.values(), *filter(None, (cells.split_unit(cell)[1] for cell in times))}
    unit = {1: "s", 60: "min", 3600: "h"}[min(units.values()) if units and len(stated) == 1 else 1]
    written, names = _tank_names([record["tank"] for record in records])
    route = RouteReader(names, unit, cells.decimal_mark(times, delimiter), units)
    headed = {0, *(place for place, cell in enumerate(header) if cell)}
    for index, ((number, row), record, tank) in enumerate(zip(rows, records, written)):
        with located(f"row {number} (operation {index})"):
            if any(cell for place, cell in enumerate(row) if place not in headed):
                raise InputError("there are more cells than columns; is a decimal comma splitting a number?")
            route.read(record | {"tank": tank})
    track = tuple(route.positions[tank] for tank in range(len(names)))
    return Line(
        (Part(tuple(route.operations)),), track, name=name, tank_names=unless_numbers(names), unit=unit
    )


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
    return cells.table(rows)
