"""Read a line from a sheet: one row per operation, and above them the settings of the whole line."""

import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

from chsp_lib.files.names import tank_key
from chsp_lib.line import MOST_OPERATIONS, InputError, Line, Part, brief, located, rounded, unknown
from chsp_lib.line.route import check_size
from chsp_lib.line.validation import RoutePlace

from . import cells, settings, sheet, table, twins
from .hoist import METRES_IN, Hoist, Working
from .sheet import Grid, Sheet
from .table import RouteReader, spellings, unless_numbers
from .workbooks import ROWS as LAST_ROW

COLUMNS = (*table.COLUMNS, "drip")
TIMES = (*table.TIMES, "drip")
REMARKS = re.compile("notes?|comments?|remarks?|description|step|operation|no|id|#|index|unnamed")
SETTINGS_SHEET = re.compile("setting|hoist|parameter", re.IGNORECASE)


class Reading(NamedTuple):
    line: Line
    workings: Sequence[Working] = ()  # of the moves that we computed
    hoist: Hoist | None = None

    def how(self) -> tuple[str, list[list[str]]]:
        """A sentence on how lengths became times, and a table of the computed moves, header first."""
        if self.hoist is None:
            return "The file gives its positions and moves as times, so nothing was computed.", []
        empty = rounded(self.hoist.speed("empty"), 3)
        speeds = f"The empty hoist runs at {empty} m/s, which turns each position into a time."
        if not self.workings:
            return speeds, []
        loaded = rounded(self.hoist.speed("loaded"), 3)
        header = [
            "move",
            "from",
            "to",
            "distance (m)",
            *(f"{name} (s)" for name in (*Working._fields[4:], "total")),
        ]
        rows = [[str(w.move), w.source, w.target, *map(rounded, (*w[3:], w.total))] for w in self.workings]
        return (
            f"{speeds} A move is lift + drip + travel + lower, where travel is the distance at {loaded} m/s.",
            [header, *rows],
        )


def _columns(found: Sheet) -> tuple[dict[str, int], dict[str, str]]:
    """Where each column stands, and the unit that it states."""
    places, units = dict[str, int](), {}
    for place, cell in enumerate(found.header):
        name, unit = sheet.heading(cell)
        if not name or REMARKS.fullmatch(name) or _merged_with_last(found, place):
            continue
        with located(found.grid.cell(found.header_row, place)):
            if name not in COLUMNS:
                raise unknown("column", cell, [*COLUMNS, "note"])
            if places.setdefault(name, place) != place:
                raise InputError(f"there are two columns for {name}")
            if name in TIMES and (unit := unit or _unit_above(found, place)):
                lengths = METRES_IN if name == "position" else ()
                if unit not in (*cells.SECONDS_IN, *cells.CLOCKS, *lengths):
                    more = ", or in m, cm, mm or ft" if lengths else ""
                    raise InputError(f"column {brief(cell)} must be in s, min or h{more}")
                units[name] = unit
    with located(found.grid.cell(found.header_row, None)):
        for name in "tank", "position":
            if name not in places:
                raise InputError(f"the column {name} is missing")
        unstated = [name for name in TIMES if name in places and name not in units]
        if unstated and any(cells.SECONDS_IN.get(unit, 1) > 1 for unit in units.values()):
            raise InputError(
                f"some columns are not in seconds, so {unstated[0]} needs a unit too, "
                f"as in '{unstated[0]} (s)'"
            )
    return places, units


def _merged_with_last(found: Sheet, place: int) -> bool:
    rows = [found.header, *(row for _, row in found.rows)]
    return bool(found.grid.name and place and all(row[place] in (row[place - 1], "") for row in rows))


def _unit_above(found: Sheet, place: int) -> str:
    """A heading such as "Soak (min)" may be merged over two columns."""
    number, row = found.above[-1] if found.grid.name and found.above else (0, [])
    if number != found.header_row - 1 or not row or row.count(row[place]) < 2:
        return ""
    stated = re.search(r"[(\[](.*)[)\]]$", row[place])
    return " ".join(re.findall(r"\w+", stated[1].lower())) if stated else ""


def _is_footnote(row: list[str], table_rows: list[sheet.Row]) -> bool:
    """One long text alone, unless it names a tank that the route comes back to."""
    known = {tank_key(cell) for _, above in table_rows for cell in above}
    texts = set(filter(None, row))
    return len(texts) == 1 and len(text := texts.pop()) > 20 and tank_key(text) not in known


def _split_off_settings(found: Sheet, grids: Sequence[Grid]) -> tuple[Sheet, dict[str, settings.Setting]]:
    """They stand above the table, on a sheet of their own, or below it after an empty row, among notes."""
    rows, given = found.rows, [settings.setting_in(found.grid, row) for row in found.above]
    for k in range(1, len(rows)):
        if rows[k][0] > rows[k - 1][0] + 1:
            below = [settings.setting_in(found.grid, row) for row in rows[k:]]
            notes = [_is_footnote(row, rows[:k]) for _, row in rows[k:]]
            if all(setting or note for setting, note in zip(below, notes)):
                rows, given = rows[:k], given + below
                break
    for grid in grids:
        if grid is not found.grid and SETTINGS_SHEET.search(grid.name):
            given += [settings.setting_in(grid, row) for row in grid.rows]
    return found._replace(rows=rows), settings.by_name(given)


def read(grids: Sequence[Grid], name: str) -> Reading:
    whole_table = sheet.find_table(grids, COLUMNS, needed=("tank", "position"))
    if whole_table is None:
        raise InputError("no header row with the columns tank, position, min, max and move")
    if whole_table.grid.name and whole_table.grid.rows[-1][0] >= LAST_ROW:
        raise InputError(f"the table runs on to row {LAST_ROW}; we accept up to {MOST_OPERATIONS} operations")
    found, given = _split_off_settings(whole_table, grids)
    places, units = _columns(found)
    records = [sheet.record(row, places) for _, row in found.rows]
    if _ends_in_a_total(records):
        records.pop()
    check_size(len(records))
    for number, row in found.rows[: len(records)]:
        sheet.check_width(found, number, row)

    def place(index: int, column: str) -> str:
        return f"{found.grid.cell(found.rows[index][0], places.get(column))} (operation {index})"

    times = [piece for record in records for key in TIMES for piece in twins.pieces(record.get(key, ""))]
    mark = found.grid.decimal_mark(times + [setting.value.split()[0] for setting in given.values()])
    with located(found.grid.cell(found.header_row, places["position"])):
        hoist = _hoist(given, places, units, records, mark)
    unit = "s" if hoist else _unit(units, times)
    route = RouteReader(_with_plain_names(records), unit, place, mark, units, hoist)
    names = list(spellings(name for row in route.stops for name, _ in row).values())
    route.read(sorted(names, key=int) if all(re.fullmatch(r"\d{1,9}", name) for name in names) else names)
    try:
        line = Line(
            (Part(tuple(route.operations)),),
            tuple(route.positions[tank] for tank in range(len(names))),
            name=name,
            tank_names=unless_numbers(route.names),
            unit=unit,
            capacity=dict.fromkeys(route.in_use, 1) | route.capacity,
            in_use=route.in_use,
        ).replace(**settings.of_line(given))
    except InputError as error:
        if not isinstance(error.place, RoutePlace):
            raise
        raise InputError(f"{place(error.place.operation, error.place.field)}: {error.cause}") from None
    for doubt in route.doubts():
        warnings.warn(doubt, stacklevel=2)
    return Reading(line, route.workings, hoist)


def _hoist(
    given: dict[str, settings.Setting],
    places: dict[str, int],
    units: dict[str, str],
    records: list[dict[str, str]],
    mark: str | None,
) -> Hoist | None:
    """The hoist's measures, if the positions are lengths."""
    in_cells = {re.sub(r".*\d\s*", "", record["position"].lower()) for record in records} - {""}
    unit = units.get("position") or (in_cells.pop() if len(in_cells) == 1 else "")
    if unit in METRES_IN:
        hoist = Hoist(given, unit, mark)
        hoist.speed("empty")
        return hoist
    say_so = "if the positions are lengths, say so, as in 'position (m)'"
    if "move" not in places:
        raise InputError(f"the column move is missing. We can compute the moves {say_so}")
    if not unit and any("speed" in name for name in given):
        warnings.warn(f"the sheet gives a speed, but we took its positions for times; {say_so}", stacklevel=2)
    return None


def _unit(units: dict[str, str], times: list[str]) -> str:
    """One unit throughout is kept; a mix is turned into seconds."""
    in_header = {cells.SECONDS_IN.get(unit, 1) for unit in units.values()}
    stated = in_header | set(filter(None, (cells.split_unit(cell)[1] for cell in times)))
    return {1: "s", 60: "min", 3600: "h"}[min(stated) if in_header and len(stated) == 1 else 1]


def _ends_in_a_total(records: list[dict[str, str]]) -> bool:
    """A station may be called Total too, but then a move leads to it, and none away."""
    if len(records) < 2 or tank_key(records[-1]["tank"]) not in ("total", "totals", "sum"):
        return False
    moves = [record.get("move", "") for record in records[-2:]]
    return [move == "0" or cells.is_blank(move, "move") for move in moves] != [False, True]


def _with_plain_names(records: list[dict[str, str]]) -> list[dict[str, str]]:
    """Tanks that are all numbered go by their numbers, however a spreadsheet has written those."""
    numbered = all(re.fullmatch(r"\d{1,9}([.,]0+)?", record["tank"]) for record in records)

    def plain(name: str) -> str:
        return str(int(re.split("[.,]", name)[0])) if numbered else cells.from_text(name)

    return [record | {"tank": plain(record["tank"])} for record in records]
