"""A schedule as a spreadsheet: our move table for the shop floor, or a bare column of start times."""

import math
import re
from dataclasses import replace
from fractions import Fraction

from chsp_lib.files.names import number_of
from chsp_lib.line import MOST_OPERATIONS, InputError, Line, Move, Schedule, located, rounded, whole
from chsp_lib.line.cycle import unfold
from chsp_lib.line.programme import steps
from chsp_lib.line.times import common_denominator

from . import cells, sheet

COARSE = 200  # on a grid of up to this many steps to the unit, three decimals tell which time is meant
# By the first word of a heading, as in "lift at (s)" or "cycle time".
COLUMNS = ("move", "part", "carrier", "from", "to", "lift", "start", "soak", "cycle")


def _part_label(line: Line, part: int) -> str:
    return line.part_name(part) if len(line.parts) > 1 else line.parts[0].name or line.name


def move_table(line: Line, schedule: Schedule) -> list[list[str]]:
    """The hoist's programme in time order, header first.

    Times are rounded to a thousandth, or to a billionth where that would blur them.
    """
    times = (f"{name} ({line.unit})" for name in ("lift at", "lower at", "soak before", "cycle time"))
    rows = [["step", "move", "part", "carrier", "from tank", "to tank", *times, "letter in the diagram"]]
    grid = math.lcm(unfold(line).grid, common_denominator([schedule.cycle_time, *schedule.start_times]))
    places = 3 if grid <= COARSE or 1000 % grid == 0 else 9
    for number, step in enumerate(steps(line, schedule), 1):
        move, soak = step.move, "" if step.soak is None else rounded(step.soak, places)
        rows.append(
            [
                *(str(number), str(move.index), _part_label(line, move.part), str(move.copy + 1)),
                *(line.tank_name(move.source), line.tank_name(move.target)),
                *(rounded(move.start, places), rounded(move.end(line), places)),
                *(soak, rounded(schedule.cycle_time, places), step.letter),
            ]
        )
    return rows


def short_move_table(line: Line, schedule: Schedule) -> list[list[str]]:
    """For a screen: without the cycle time, and in a simple cycle without the part and the carrier."""
    hidden = {2, 3, 9} if schedule.carriers_per_cycle == 1 else {9}
    return [[cell for k, cell in enumerate(row) if k not in hidden] for row in move_table(line, schedule)]


def move_table_text(line: Line, schedule: Schedule) -> str:
    rows = move_table(line, schedule)
    return cells.table([*row[:2], *map(cells.as_text, row[2:6]), *row[6:]] for row in rows)


def read(grids: list[sheet.Grid], line: Line | None) -> Schedule:
    found = sheet.find_table(grids, COLUMNS, needed=("cycle",))
    places = {sheet.heading(cell)[0]: k for k, cell in enumerate(found.header)} if found else {}
    start = "lift" if "lift" in places else "start"
    if found is None or start not in places or "cycle" not in places:
        raise InputError('a schedule needs a header row with the columns "start" and "cycle time"')
    if line is None:
        raise InputError("a table names its tanks and parts, so pass the line as well")
    if len(found.rows) > sheet.ROWS:
        raise InputError(f"the table has {len(found.rows)} rows; a cycle has up to {MOST_OPERATIONS} moves")
    records = {number: sheet.record(row, places) for number, row in found.rows}
    found.grid.warn_of_marks(records, places.values())
    timed = [column for column in (start, "soak", "cycle") if column in places]
    mark = found.grid.decimal_mark(row[column] for row in records.values() for column in timed)
    units = {column: _unit(found.header[places[column]], line) for column in timed}
    times: dict[int, dict[str, Fraction | None]] = {}
    for number, row in found.rows:
        sheet.check_width(found, number, row)
        times[number] = {}
        for c in timed:
            with located(found.grid.cell(number, places[c])):
                times[number][c] = cells.read_time(records[number][c], c, mark, line.unit, units[c])
    periods = {time for row in times.values() if (time := row["cycle"]) is not None}
    if len(periods) != 1:
        raise InputError(f"the column cycle time must give one time, but gives {len(periods)}")
    starts = {}
    for number, row_times in times.items():
        if (time := row_times[start]) is None:
            raise InputError(f"row {number}: the start time is missing")
        starts[number] = time
    period = periods.pop()
    if not {"move", "from", "to", "soak"} <= set(places):
        return _of_start_times(line, period, starts, records)
    return _of_move_table(line, period, starts, {n: row["soak"] for n, row in times.items()}, records)


def _unit(cell: str, line: Line) -> str | None:
    """The unit that a heading ends with."""
    stated = sheet.heading(cell)[1].rpartition(" ")[2]
    return None if stated == line.unit else stated


def _of_start_times(
    line: Line, period: Fraction, starts: dict[int, Fraction], records: dict[int, dict[str, str]]
) -> Schedule:
    """The rows are the moves 0, 1, 2, ..., unless a column says which they are."""
    by_move = {}
    for index, (number, record) in enumerate(records.items()):
        with located(f"row {number}"):
            move = whole(record.get("move", index), "move", 0, len(records) - 1)
            if move in by_move:
                raise InputError(f"move {move} stands twice")
            by_move[move] = starts[number]
    return Schedule.from_starts(line, period, [by_move[move] for move in sorted(by_move)])


def _of_move_table(
    line: Line,
    period: Fraction,
    starts: dict[int, Fraction],
    soaks: dict[int, Fraction | None],
    records: dict[int, dict[str, str]],
) -> Schedule:
    tanks = tuple(map(line.tank_name, range(len(line.travel))))
    parts = tuple(_part_label(line, part) for part in range(len(line.parts)))
    period, *unrounded = _unrounded([period, *starts.values()], line)
    moves = {}
    for (number, record), start in zip(records.items(), unrounded):
        with located(f"row {number}"):
            part = number_of(cells.from_text(record.get("part", "")), parts, "part") if len(parts) > 1 else 0
            copy = whole(record.get("carrier") or 1, "carrier", 1) - 1
            index = whole(record["move"], "move", 0, len(line.parts[part].operations) - 2)
            source, target = (_tank(cells.from_text(record[end]), tanks) for end in ("from", "to"))
            route = line.parts[part].operations
            if source not in route[index].tanks or target not in route[index + 1].tanks:
                raise InputError(
                    f"on this line, move {index} does not go from {tanks[source]} to {tanks[target]}"
                )
            if (part, copy, index) in moves:
                raise InputError(f"move {index} stands twice")
            moves[part, copy, index] = Move(index, source, target, start, 0, part, copy), soaks[number]
    listed = []
    for (part, copy, index), (move, soak) in sorted(moves.items()):
        spans = 0
        if period > 0 and (part, copy, index - 1) in moves:
            before = moves[part, copy, index - 1][0]
            spans = int(move.start < before.start)
            if soak is not None and line.capacity.get(move.source, 1) > 1:
                spans = max(spans, round((before.end(line) + soak - move.start) / period))
        listed.append(replace(move, spans=spans))
    return Schedule(period, tuple(listed))


def _tank(name: str, tanks: tuple[str, ...]) -> int:
    """A spreadsheet may have saved tank 2 as 2.0."""
    return number_of(name if name in tanks else re.sub(r"^(\d+)[.,]0+$", r"\1", name), tanks, "tank")


def _unrounded(times: list[Fraction], line: Line) -> list[Fraction]:
    """33.333 and 66.667 were 100/3 and 200/3, if all the times round from one coarse grid."""
    if any((1000 * time).denominator > 1 for time in times):  # not rounded to a thousandth
        return times
    grid = unfold(line).grid
    for count in range(grid, COARSE + 1, grid):
        meant = [Fraction(round(time * count), count) for time in times]
        if all(abs(a - b) <= Fraction(1, 2000) for a, b in zip(meant, times)):
            return meant
    return times
