"""Spreadsheet cells: times as people type them, and text that must stay text."""

import csv
import io
import re
from collections.abc import Iterable
from fractions import Fraction

from chsp_lib.line import InputError, brief, exact, show

SECONDS_IN = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600),
}
METRES_IN = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters"), Fraction(1)),
    "cm": Fraction(1, 100),
    "mm": Fraction(1, 1000),
    "ft": Fraction("0.3048"),
}
BLANKS = ("", "-", "–", "—", "n/a", "na", "none", "null")
UNLIMITED = ("inf", "+inf", "infinity", "∞", "no limit", "unlimited")
# By the unit in a heading: the seconds in 0:01.
CLOCKS = {"mm ss": 1, "m ss": 1, "min sec": 1, "h mm": 60, "hh mm": 60, "h mm ss": 60, "hh mm ss": 60}
UNITS = (*SECONDS_IN, *CLOCKS, *METRES_IN)
# What the reader of workbooks writes for a formula without a value, and after a time that shows no seconds.
NO_VALUE, HOURS_AND_MINUTES = "=?", "(h:mm)"
_FORMULA = re.compile(r"'*\s*[=+\-@]|[\t\r]")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234: a thousand and more, or one and a bit


def is_blank(cell: str, column: str) -> bool:
    """Whether a cell gives no time. Only an upper limit may say so in words such as "inf"."""
    return cell.lower() in BLANKS or (column == "max" and cell.lower() in UNLIMITED)


def split_unit(cell: str) -> tuple[str, int | None]:
    """The number in a cell, and the seconds in the unit that the cell itself states."""
    found = re.fullmatch(r"(.*\d)\s*([a-z]+)\.?", cell.lower())
    if not found or found[2] not in SECONDS_IN:
        return cell, 1 if ":" in cell else None
    number, seconds = found[1], SECONDS_IN[found[2]]
    if ":" in number:  # a clock counts in its last place: 2:00 min is 120 s, and 1:30 h is 90 min
        return number, 60 if seconds == 3600 and number.count(":") == 1 else 1
    return number, seconds


def without_noun(count: str) -> str:
    """A workbook's format may write 2 as "2 racks"."""
    return re.sub(r"(?<=\d) [^\W\d]+$", "", count)


def decimal_mark(cells: Iterable[str], delimiter: str) -> str | None:
    """The decimal mark that the unambiguous numbers of a file use, if they agree on one."""
    numbers = [split_unit(cell)[0] for cell in cells]
    marks = {found[1] for n in numbers if not _EITHER.fullmatch(n) and (found := re.search(r"([.,])\d+$", n))}
    if not marks and delimiter == "," and not any("," in number for number in numbers):
        return "."
    return marks.pop() if len(marks) == 1 else None


def read_number(cell: str, what: str, mark: str | None) -> Fraction:
    text = cell.replace("\u2212", "-")
    if clock := re.fullmatch(r"(?:(\d{1,6}):)?(\d{1,6}):([0-5]\d(?:[.,]\d{1,9})?)", text):
        hours, minutes, seconds = int(clock[1] or 0), int(clock[2]), Fraction(clock[3].replace(",", "."))
        if hours and not seconds:
            raise InputError(
                f"{what} {brief(cell)} is ambiguous, as spreadsheets turn minutes:seconds into "
                "hours:minutes:00; "
                f"write {60 * hours + minutes} or {3600 * hours + 60 * minutes} seconds, "
                "or put (mm:ss) or (h:mm) in the column's heading"
            )
        return 3600 * hours + 60 * minutes + seconds
    if _EITHER.fullmatch(text):
        if mark is None:
            plain = re.sub("[.,]", "", text)
            raise InputError(f"{what} {brief(cell)} is ambiguous; write {plain}, or {text}0 for the decimal")
        text = text if mark in text else re.sub("[.,]", "", text)
    elif grouped := re.fullmatch(r"([-+]?[1-9]\d{0,2}([.,\s'’])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?", text):
        text = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
    if not re.fullmatch(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?|\d+/\d+", text):
        raise InputError(f"{what} must be a time such as 150 or 2:30, not {brief(cell)}{advice_on(cell)}")
    return exact(text.replace(",", "."), what)


def plain_number(text: str, what: str, mark: str | None) -> Fraction:
    """One that is no time, and so has neither a colon nor a unit."""
    if not re.fullmatch(r"[-+−]?[\d.,\s'’]+(e[-+]?\d+)?", text.lower()):
        raise InputError(f"{what} must be a number, not {brief(text)}{advice_on(text)}")
    return read_number(text, what, mark)


def advice_on(cell: str) -> str:
    """For what a spreadsheet may have done to a number."""
    if cell == NO_VALUE:
        return ". That is a formula with no stored value; open the workbook in a spreadsheet, and save it"
    if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return ". The spreadsheet has made a date of it; format the cell as text, and type it again"
    return ""


def _without_seconds(cell: str, column: str, column_unit: str | None) -> str:
    """Type 2:30 into a workbook, and it holds two and a half hours. Only a heading can say what it means."""
    clock = re.fullmatch(rf"(\d{{1,6}}):([0-5]\d)(:00| {re.escape(HOURS_AND_MINUTES)})?", cell)
    if clock:
        count = 60 * int(clock[1]) + int(clock[2])
        either = f"write {count} or {60 * count} seconds"
        if clock[3] == ":00" and CLOCKS.get(column_unit or "") == 1 and 0 < count < 60:
            raise InputError(f"{column} {cell} is ambiguous under a heading of minutes:seconds; {either}")
        if column_unit in CLOCKS:
            return f"{count * CLOCKS[column_unit]} s"
        if SECONDS_IN.get(column_unit or "") == 3600:
            return f"{count} min"
        if cell.endswith(HOURS_AND_MINUTES):
            raise InputError(
                f"{column} {clock[1]}:{clock[2]} is ambiguous, as the workbook holds it as hours and "
                f"minutes; {either}, or head the column '{column} (mm:ss)' or '{column} (h:mm)'"
            )
    if CLOCKS.get(column_unit or "") == 1 and re.fullmatch(r"\d+[.,]\d+", cell):
        raise InputError(
            f"{column} {cell} is ambiguous under a heading of minutes:seconds; use a colon, or add s"
        )
    if CLOCKS.get(column_unit or "") == 60 and split_unit(cell)[1] is None and cell != "0":
        raise InputError(f"{column} is headed h:mm, so it must be a time such as 1:30, not {brief(cell)}")
    return cell


def read_time(
    cell: str, column: str, mark: str | None, unit: str, column_unit: str | None = None
) -> Fraction | None:
    """A cell's time in the line's `unit`. `column_unit` is what its header states."""
    if is_blank(cell, column):
        return None
    number, stated = split_unit(_without_seconds(cell, column, column_unit))
    time, seconds = read_number(number, column, mark), stated or SECONDS_IN.get(column_unit or "")
    if seconds and unit not in SECONDS_IN:
        raise InputError(f"{column} must be a plain number of {unit}, not {brief(cell)}")
    return time * seconds / SECONDS_IN[unit] if seconds else time


def write_time(time: Fraction | None) -> str:
    return "" if time is None else unambiguous(show(time))


def unambiguous(number: str) -> str:
    """A number that reads the same whichever the decimal mark: 1.125 becomes 1.1250."""
    return f"{number}0" if _EITHER.fullmatch(number) else number


def as_text(name: str) -> str:
    """A name that no spreadsheet will run as a formula."""
    return "'" + name if _FORMULA.match(name) else name


def from_text(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell


def table(rows: Iterable[Iterable[object]], ending: str = "\r\n") -> str:
    """CSV with the byte-order mark that Excel needs to recognise UTF-8."""
    text = io.StringIO()
    csv.writer(text, lineterminator=ending).writerows(rows)
    return "\ufeff" + text.getvalue()
