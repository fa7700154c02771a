"""A cell of a workbook, as the text that a CSV file would hold."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from chsp_lib.line import InputError

from . import cells

MOST_SHEETS = 50
MOST_CELLS = 30_000  # in the rows and columns that we read, on all sheets together


class Cell(NamedTuple):
    row: int  # both count from 0
    column: int
    text: str
    height: int = 1  # more than 1 if it is merged
    width: int = 1
    mark: str = ""  # why its owner may not mean it to count


def mark_of(row_hidden: bool, column_hidden: bool, struck: bool) -> str:
    if row_hidden:
        return "is hidden"
    if struck:
        return "is struck out"
    return "has a cell in a hidden column" if column_hidden else ""


def too_large(what: str) -> InputError:
    return InputError(f"the workbook is too large: {what}; copy the line's table into a new workbook")


def check_sheets(count: int) -> None:
    if count > MOST_SHEETS:
        raise too_large(f"it has over {MOST_SHEETS} sheets")


def text_of(value: object, unit: str = "", shows_hours: bool = True, shows_seconds: bool = True) -> str:
    """`unit` is what the cell's format writes after a number, as in 2.5 min."""
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date.min, value) - dt.datetime.min
    if isinstance(value, dt.timedelta) and value >= dt.timedelta(0):
        minutes, thousandths = divmod(round(1000 * value.total_seconds()), 60_000)
        if not shows_hours:
            return text_of(60 * minutes + thousandths / 1000, "s")
        clock = f"{minutes // 60}:{minutes % 60:02d}"
        if not shows_seconds and not thousandths:
            return f"{clock} {cells.HOURS_AND_MINUTES}"
        return f"{clock}:{thousandths / 1000:06.3f}".removesuffix(".000")
    if isinstance(value, dt.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        # A spreadsheet shows 15 digits, and so do we: 0.1 + 0.2 is 0.3.
        number = cells.unambiguous(f"{float(value):.15g}")
        return f"{number} {unit.strip(' .)')}".rstrip()
    return "" if value is None else " ".join(str(value).split())
