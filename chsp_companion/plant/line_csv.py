"""Write a line as a sheet that reads back as the same line."""

import warnings

from chsp_lib.line import InputError, Line

from . import cells, line_sheet, sheet, table


def line_csv_text(line: Line) -> str:
    beyond = {
        "a travel matrix": line.positions is None,
        "a count of parts": line.parts[0].count > 1,
        f"the unit {line.unit!r}": line.unit not in cells.SECONDS_IN,
    }
    lost = next((name for name, present in beyond.items() if present), None) or table.what_it_cannot_hold(
        line
    )
    if lost:
        raise InputError(f"a spreadsheet cannot hold {lost}; save this line as .json")
    records = table.rows_of(line)
    columns = [c for c in table.COLUMNS if c in table.TIMES or any(record[c] for record in records)]
    rows = [["stations", "associated"]] if line.associated else []
    rows += [["carriers", str(line.carriers)]] if line.carriers else []
    rows.append(table.headings(line, columns))
    rows += [[cells.as_text(record["tank"]), *(record[c] for c in columns[1:])] for record in records]
    text = cells.table(rows)
    try:
        with warnings.catch_warnings(action="ignore"):
            back = line_sheet.read(sheet.csv_grids(text.lstrip("\ufeff")), line.name).line
        comes_back = _essence(back) == _essence(line)
    except InputError:
        comes_back = False
    if not comes_back:  # as with the names 1 and 01
        raise InputError("a spreadsheet would not tell these tanks' names apart; save this line as .json")
    return text


def _essence(line: Line) -> list[tuple]:
    """The route, however its tanks are numbered."""
    tanks = [tank for op in line.operations for tank in op.tanks]
    return [([tanks.index(tank) for tank in op.tanks], op.min, op.max, op.move) for op in line.operations]
