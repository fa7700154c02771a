"""Read a line from a sheet: one row per operation, and above them the settings of the whole line."""

import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

from chsp_lib.files.names import tank_key
from chsp_lib.line import MOST_OPERATIONS, InputError, Line, Part, located, plural, rounded
from chsp_lib.line.route import check_size, check_stops
from chsp_lib.line.validation import RoutePlace

from . import cells, columns, settings, sheet, twins
from .columns import COLUMNS, TIMES
from .hoist import Hoist, Working
from .sheet import Grid
from .table import RouteReader, headings, rows_of, spellings

SHOWN = ("tank", "position", "min", "max", "move", "capacity")
LONGEST_CELL = 1000  # letters, where a time or a count belongs


class Reading(NamedTuple):
    line: Line
    workings: Sequence[Working] = ()  # of the moves that we computed
    hoist: Hoist | None = None
    from_sheet: bool = False

    def times(self) -> tuple[str, list[list[str]]]:
        """A sentence and a table, header first, by which to tell whether we read the sheet right."""
        line, records = self.line, rows_of(self.line, lambda time: "" if time is None else rounded(time, 6))
        stations = "one associated station" if line.associated else "dissociated stations"
        carriers = (
            f"at most {line.carriers} {plural('carrier', line.carriers)}"
            if line.carriers
            else "any number of carriers"
        )
        rows = [headings(line, SHOWN), *([record[column] for column in SHOWN] for record in records)]
        return f"We read these times from the sheet, with {stations} and {carriers}.", rows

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


def read(grids: Sequence[Grid], name: str) -> Reading:
    whole_table = sheet.find_table(grids, COLUMNS, needed=("tank", "position"))
    if whole_table is None:
        raise InputError("no header row with the columns tank, position, min, max and move")
    if len(whole_table.rows) > sheet.ROWS or (
        whole_table.grid.name and whole_table.grid.rows[-1][0] >= sheet.ROWS
    ):
        raise InputError(
            f"the table runs on to row {sheet.ROWS}; we accept up to {MOST_OPERATIONS} operations"
        )
    places, units = columns.find(whole_table)
    found, given = settings.split_off(whole_table, places, grids)
    records = [sheet.record(row, places) for _, row in found.rows]
    if _ends_in_a_total(records):
        records.pop()
    check_size(len(records))
    for number, row in found.rows[: len(records)]:
        sheet.check_width(found, number, row)

    def place(index: int, column: str) -> str:
        return f"{found.grid.cell(found.rows[index][0], places.get(column))} (operation {index})"

    for index, record in enumerate(records):
        for column, cell in record.items():
            if column != "tank" and len(cell) > LONGEST_CELL:
                raise InputError(f"{place(index, column)}: {column} has over {LONGEST_CELL} letters")
    found.grid.warn_of_marks([number for number, _ in found.rows[: len(records)]], places.values())
    times = [piece for record in records for key in TIMES for piece in twins.pieces(record.get(key, ""))]
    mark = found.grid.decimal_mark(times + [setting.value.split()[0] for setting in given.values()])
    with located(found.grid.cell(found.header_row, places["position"]), unless_located=True):
        hoist = _hoist(given, places, units, records, mark)
    unit = "s" if hoist else _unit(units, times)
    route = RouteReader(_with_plain_names(records), unit, place, mark, units, hoist)
    check_stops(sum(map(len, route.stops)))
    names = list(spellings(name for row in route.stops for name, _ in row).values())
    route.read(sorted(names, key=int) if all(re.fullmatch(r"\d{1,9}", name) for name in names) else names)
    positions = tuple(route.positions[tank] for tank in range(len(names)))
    try:
        line = Line((Part(tuple(route.operations)),), positions, name=name, unit=unit, **route.tanks())
        line = line.replace(**settings.of_line(given))
    except InputError as error:
        if not isinstance(error.place, RoutePlace):
            raise
        raise InputError(f"{place(error.place.operation, error.place.field)}: {error.cause}") from None
    for doubt in *route.doubts(), *columns.unit_doubts(found, places, units):
        warnings.warn(doubt, stacklevel=2)
    return Reading(line, route.workings, hoist, from_sheet=True)


def _hoist(
    given: dict[str, settings.Setting],
    places: dict[str, int],
    units: dict[str, str],
    records: list[dict[str, str]],
    mark: str | None,
) -> Hoist | None:
    """The hoist's measures, if the positions are lengths."""
    in_cells = {re.split(r"\d", record["position"].lower())[-1].strip() for record in records} - {""}
    unit = units.get("position") or (in_cells.pop() if len(in_cells) == 1 else "")
    if unit in cells.METRES_IN:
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
    if len(records) < 2 or not {"total", "totals", "sum"} & {*tank_key(records[-1]["tank"]).split()}:
        return False
    moves = [record.get("move", "") for record in records[-2:]]
    return [move == "0" or cells.is_blank(move, "move") for move in moves] != [False, True]


def _with_plain_names(records: list[dict[str, str]]) -> list[dict[str, str]]:
    """Tanks that are all numbered go by their numbers, however a spreadsheet has written those."""
    numbered = all(re.fullmatch(r"\d{1,9}([.,]0+)?", record["tank"]) for record in records)

    def plain(name: str) -> str:
        return str(int(re.split("[.,]", name)[0])) if numbered else cells.from_text(name)

    return [record | {"tank": plain(record["tank"])} for record in records]
