"""The sheets of an .xlsx or .ods file, with each cell as the text that a CSV file would hold."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from importlib.util import find_spec
from typing import Any, NamedTuple

from chsp_lib.files.text import LARGEST_FILE, check_size
from chsp_lib.line import InputError

from . import cells
from .sheet import Grid

ROWS, COLUMNS = 1000, 100  # a line and its titles fit many times over; cells beyond are not read
MOST_SHEETS = 50
MOST_MERGED = 100_000  # cells
INSTALL = 'pip install "chsp-lib[workbooks]" brings it (in a clone, pip install -e ".[workbooks]")'


class Cell(NamedTuple):
    row: int  # both count from 0
    column: int
    text: str
    height: int = 1  # more than 1 if it is merged
    width: int = 1


def grids(data: bytes) -> list[Grid]:
    """The visible sheets."""
    check_size(data)
    try:
        parts = _xml_parts(data)
        if "content.xml" in parts:
            library, sheets = "odfdo", _ods(data)
        elif "xl/workbook.xml" in parts:
            library, sheets = "openpyxl", _xlsx(data, parts)
        else:
            raise InputError("this archive is no .xlsx or .ods workbook; save the sheet as one, or as CSV")
        if find_spec(library) is None:
            raise InputError(f"reading this workbook needs {library}; {INSTALL}, or save the sheet as CSV")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they are about styles and features that we do not read
            return [_grid(name, found) for name, found in sheets]
    except InputError:
        raise
    except Exception as error:  # the libraries pass on whatever their parsers raise
        raise InputError(
            f"the workbook is damaged ({type(error).__name__}); open it and save it again"
        ) from None


def _too_large(what: str) -> InputError:
    return InputError(f"the workbook is too large: {what}; copy the line's table into a new workbook")


def _xml_parts(data: bytes) -> dict[str, bytes]:
    """A small file can unpack to a huge one, so the sizes are added up before anything is unpacked."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = archive.infolist()
        texts = [entry for entry in entries if entry.filename.endswith((".xml", ".rels"))]
        unpacked = sum(entry.file_size for entry in texts)
        if unpacked > LARGEST_FILE or sum(entry.file_size for entry in entries) > 4 * LARGEST_FILE:
            raise _too_large(f"unpacked, it exceeds our limit of {LARGEST_FILE // 10**6} MB")
        return {entry.filename: archive.read(entry) for entry in texts}


def _xlsx(data: bytes, parts: dict[str, bytes]) -> Iterator[tuple[str, list[Cell]]]:
    from openpyxl import load_workbook
    from openpyxl.worksheet.cell_range import CellRange

    # openpyxl makes an object of every cell in such a range.
    ranges = re.findall(
        rb'<(?:\w+:)?(?:mergeCell|hyperlink)\s[^>]*?ref="([A-Z]+\d+:[A-Z]+\d+)', b"".join(parts.values())
    )
    sizes = (CellRange(area.decode()).size for area in ranges)
    if sum(size["rows"] * size["columns"] for size in sizes) > MOST_MERGED:
        raise _too_large(f"over {MOST_MERGED:,} cells are merged or linked")
    values, formulas = (load_workbook(io.BytesIO(data), data_only=only) for only in (True, False))
    if len(values.worksheets) > MOST_SHEETS:
        raise _too_large(f"it has over {MOST_SHEETS} sheets")
    for sheet in (sheet for sheet in values.worksheets if sheet.sheet_state == "visible"):
        merged = {
            area.top[0]: (area.size["rows"], area.size["columns"]) for area in sheet.merged_cells.ranges
        }
        found = []
        for row in formulas[sheet.title].iter_rows(
            1, min(sheet.max_row, ROWS), 1, min(sheet.max_column, COLUMNS)
        ):
            for typed in (typed for typed in row if typed.value is not None):
                cell = sheet.cell(typed.row, typed.column)
                never_worked_out = cell.value is None and cell.data_type == "n"
                form = re.sub(r'"[^"]*"|\[[^\]]{3,}\]', "", cell.number_format.lower())
                text = cells.NO_VALUE if never_worked_out else _text(cell.value, "h" in form, "s" in form)
                found.append(
                    Cell(cell.row - 1, cell.column - 1, text, *merged.get((cell.row, cell.column), (1, 1)))
                )
        yield sheet.title, found


def _ods(data: bytes) -> Iterator[tuple[str, list[Cell]]]:
    from odfdo import Document

    document = Document(io.BytesIO(data))
    tables = document.body.tables
    if len(tables) > MOST_SHEETS:
        raise _too_large(f"it has over {MOST_SHEETS} sheets")
    for number, table in enumerate(tables):
        if document.get_table_displayed(number):
            found = []
            # The file says "a million such rows" in one element, which the library would spell out.
            for rows, row in _with_repeats(table.get_elements("descendant::table:table-row"), ROWS):
                for columns, cell in _with_repeats(row.children, COLUMNS):
                    if not cell.is_covered() and (text := _ods_text(cell)):
                        width, height = (max(1, span) for span in cell.span_area())
                        found += [Cell(y, x, text, height, width) for y in rows for x in columns]
            yield table.name, found


def _with_repeats(elements: list[Any], most: int) -> Iterator[tuple[range, Any]]:
    start = 0
    for element in elements:
        if start < most:
            yield range(start, min(most, start := start + (element.repeated or 1))), element


def _ods_text(cell: Any) -> str:
    shown = " ".join(paragraph.inner_text for paragraph in cell.get_elements("text:p")).strip()
    if shown.startswith(("#", "Err:")) and cell.formula and shown.strip("#"):
        return shown
    if cell.value is None:
        return cells.NO_VALUE if cell.formula and not cell.get_elements("text:p") else shown
    value = cell.value if cell.type != "string" else shown or cell.value
    if isinstance(value, dt.timedelta) and shown.count(":") == 1:  # either minutes:seconds or hours:minutes
        hours, rest = divmod(value, dt.timedelta(hours=1))
        in_hours = re.findall(r"\d+", shown)[:2] in (
            [f"{hours:0{digits}}", f"{rest.seconds // 60:02}"] for digits in (1, 2)
        )
        return _text(value, shows_hours=in_hours, shows_seconds=not in_hours)
    return _text(value)


def _text(value: object, shows_hours: bool = True, shows_seconds: bool = True) -> str:
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date.min, value) - dt.datetime.min
    if isinstance(value, dt.timedelta) and value >= dt.timedelta(0):
        minutes, thousandths = divmod(round(1000 * value.total_seconds()), 60_000)
        if not shows_hours:
            return f"{cells.unambiguous(f'{60 * minutes + thousandths / 1000:.15g}')} s"
        clock = f"{minutes // 60}:{minutes % 60:02d}"
        if not shows_seconds and not thousandths:
            return f"{clock} {cells.HOURS_AND_MINUTES}"
        return f"{clock}:{thousandths / 1000:06.3f}".removesuffix(".000")
    if isinstance(value, dt.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, float | Decimal):
        # A spreadsheet shows 15 digits, and so do we: 0.1 + 0.2 is 0.3.
        return cells.unambiguous(f"{float(value):.15g}")
    return "" if value is None else " ".join(str(value).split())


def _grid(name: str, found: list[Cell]) -> Grid:
    """A merged cell counts for each cell that it covers, unless it is so wide as to be a heading."""
    found = [cell for cell in found if cell.text]
    texts: dict[int, dict[int, str]] = {cell.row: {} for cell in found}
    for cell in found:
        columns = range(cell.column, cell.column + (cell.width if cell.width <= 2 else 1))
        for row in range(cell.row, min(cell.row + cell.height, ROWS)):
            texts.get(row, {}).update(dict.fromkeys(columns, cell.text))
    width = max((max(row) + 1 for row in texts.values()), default=0)
    rows = [(y + 1, [row.get(x, "") for x in range(width)]) for y, row in sorted(texts.items())]
    banners = {cell.row + 1 for cell in found if cell.width > 2 and len(texts[cell.row]) == 1}
    return Grid(rows, name=name, banners=banners)


def as_xlsx(rows: list[list[str]]) -> bytes:
    """Every cell is formatted as text, so that no spreadsheet makes a date of 8 / 10, or hours of 2:30."""
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book, width = Workbook(), max(map(len, rows))
    sheet = book.create_sheet("line")
    book.remove(book.worksheets[0])
    for y, row in enumerate([*rows, *[[]] * 60], 1):
        for x, text in enumerate([*row, *[""] * (width - len(row))], 1):
            cell = sheet.cell(y, x, text or None)
            cell.number_format, cell.data_type = "@", "s"
            cell.font = Font(bold=y == 1 or row[:1] == ["tank"])
            sheet.column_dimensions[cell.column_letter].width = 24 if x == 1 else 14
    book.save(file := io.BytesIO())
    return file.getvalue()
