"""Write a line as a sheet that reads back as the same line."""

import warnings
from contextlib import suppress

from chsp_lib.line import InputError, Line

from . import cells, line_sheet, sheet, table


def line_csv_text(line: Line) -> str:
    if lost := "a count of parts" if line.parts[0].count > 1 else table.what_it_cannot_hold(line):
        raise InputError(f"a spreadsheet cannot hold {lost}; save this line as .json")
    records = table.rows_of(line)
    columns = [c for c in table.COLUMNS if c in table.TIMES or any(record[c] for record in records)]
    rows = [["stations", "associated"]] if line.associated else []
    rows += [["carriers", str(line.carriers)]] if line.carriers else []
    text = cells.table(rows + [[cells.as_text(tank), *rest] for tank, *rest in table.as_sheet(line, columns)])
    with warnings.catch_warnings(action="ignore"), suppress(InputError):
        if _essence(line_sheet.read(sheet.csv_grids(text.lstrip("\ufeff")), "").line) == _essence(line):
            return text
    # As with the names 1 and 01, or a matrix wider than the columns that we read.
    raise InputError(
        "a sheet would not keep this unit or matrix, or tell these names apart; save it as .json"
    )


def _essence(line: Line) -> tuple:
    """The line, however its tanks are numbered."""
    tanks = [tank for op in line.operations for tank in op.tanks]
    route = [([tanks.index(tank) for tank in op.tanks], op.min, op.max, op.move) for op in line.operations]
    return line.unit, route, [[line.travel[a][b] for b in tanks] for a in tanks]
