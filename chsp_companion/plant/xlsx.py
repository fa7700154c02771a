"""Excel's workbooks, through openpyxl."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import cache

from lxml import etree
from openpyxl import Workbook, load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.styles import Font
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.xml.constants import REL_NS, SHEET_MAIN_NS

from . import cells
from .sheet import COLUMNS, ROWS
from .workbook_cells import MOST_CELLS, Cell, check_sheets, mark_of, text_of, too_large

# Strict Open XML is the usual kind under other names.
STRICT = {
    "http://purl.oclc.org/ooxml/spreadsheetml/main": SHEET_MAIN_NS,
    "http://purl.oclc.org/ooxml/officeDocument/relationships": REL_NS,
}
# The parts that we need, by their outermost tags, and the sections that we need of each.
NEEDED = {
    "Types": ("Default", "Override"),
    "Relationships": ("Relationship",),
    "workbook": ("workbookPr", "sheets"),
    "styleSheet": ("numFmts", "fonts", "cellXfs"),
    "sst": ("si",),
    "worksheet": ("cols", "sheetData", "mergeCells"),
}
LOOKS = ("alignment", "protection", "color", "sz", "name", "rFont", "family", "charset", "scheme", "rPh")
# openpyxl takes the built-in formats of East Asia and Thailand for plain numbers. These are their like.
LIKE = {
    **dict.fromkeys((*range(27, 32), 36, *range(50, 55), 57, 58, *range(71, 75), 77, 81), 14),  # a date
    **dict.fromkeys((32, 34, 55, 75), 20),  # h:mm
    **dict.fromkeys((33, 35, 56, 76, 79), 21),  # h:mm:ss
    **dict.fromkeys((78, 80), 45),  # mm:ss
}
MOST_MERGED = 5_000  # cells
MOST_STYLES = 10_000  # fonts and formats, with their settings
MAIN = {"x": SHEET_MAIN_NS}


def sheets(parts: dict[str, bytes]) -> Iterator[tuple[str, Iterator[Cell]]]:
    book = load_workbook(_trimmed(parts), data_only=True, rich_text=True)
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            yield sheet.title, _cells(sheet)


def _cells(sheet: Worksheet) -> Iterator[Cell]:
    merged = {area.top[0]: (area.size["rows"], area.size["columns"]) for area in sheet.merged_cells.ranges}
    hidden_rows = {y for y, row in sheet.row_dimensions.items() if row.hidden or row.height == 0}
    hidden_columns = {
        x
        for group in sheet.column_dimensions.values()
        if group.hidden
        for x in range(group.min, min(group.max, COLUMNS) + 1)
    }
    for (y, x), cell in sheet._cells.items():  # iter_rows would first make all the empty ones between
        if cell.value is not None and y <= ROWS and x <= COLUMNS:
            pieces = cell.value if isinstance(cell.value, CellRichText) else ()
            fonts = [cell.font, *(piece.font for piece in pieces if isinstance(piece, TextBlock))]
            mark = mark_of(y in hidden_rows, x in hidden_columns, any(font.strike for font in fonts))
            text = text_of(cell.value, *_read_format(cell.number_format))
            yield Cell(y - 1, x - 1, text, *merged.get((y, x), (1, 1)), mark=mark)


@cache
def _read_format(form: str) -> tuple[str, bool, bool]:
    """What it writes after a number, and whether it shows a time's hours and its seconds."""
    codes = re.sub(r'"[^"]*"|\\.|\[[^\]]{3,}\]', "", form.lower())
    without_padding = re.sub(r"\[[^\]]*\]|[_*].", "", form)
    endings = re.findall(r"(?i)(?:general|[0#?][0#?.,/ ]*(?:e[-+]0+)?)([^;]*)", without_padding)
    units = (re.sub(r'["\\]', "", ending).strip(" )") for ending in endings)
    return " or ".join(dict.fromkeys(filter(None, units))), "h" in codes, "s" in codes


def _trimmed(parts: dict[str, bytes]) -> io.BytesIO:
    """The workbook with only what we read, since openpyxl makes an object of all that it finds."""
    roots = {}
    for name, xml in parts.items():
        for strict, usual in STRICT.items():
            xml = xml.replace(strict.encode(), usual.encode())
        root = etree.fromstring(xml)
        kind = etree.QName(root).localname
        if kind in NEEDED and (kind != "Relationships" or name == "xl/_rels/workbook.xml.rels"):
            others = {etree.QName(section).localname for section in root.iterchildren("*")} - {*NEEDED[kind]}
            etree.strip_elements(root, *(f"{{*}}{tag}" for tag in (*list(others)[:100], *LOOKS)))
            _trim_rows(root)
            _mend(root)
            roots[name] = root
    _check_size(list(roots.values()))
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, root in roots.items():
            archive.writestr(name, etree.tostring(root))
    return file


def _trim_rows(root: etree._Element) -> None:
    for rows in root.findall("x:sheetData", MAIN):
        del rows[ROWS:]
        for row in rows:
            del row[COLUMNS:]
            filled = row.xpath("count(*[*][last()]/preceding-sibling::*)")
            del row[int(filled) + 1 :]  # these have only borders and colours


def _mend(root: etree._Element) -> None:
    """Say what openpyxl would pass over: that a formula has no value, or a format is one of time."""
    for cell in root.xpath("x:sheetData/*/*[x:f and not(x:v/text() or x:is or @t='str')]", namespaces=MAIN):
        cell.set("t", "str")
        cell[:] = [etree.Element(f"{{{SHEET_MAIN_NS}}}v")]
        cell[0].text = cells.NO_VALUE
    defined = set(root.xpath("x:numFmts/*/@numFmtId", namespaces=MAIN))
    for style in root.findall("x:cellXfs/*[@numFmtId]", MAIN):
        if (number := style.get("numFmtId")) not in defined:
            style.set("numFmtId", str(LIKE.get(int(number), number)))


def _check_size(roots: list[etree._Element]) -> None:
    def count(path: str) -> int:
        return int(sum(root.xpath(f"count({path})", namespaces=MAIN) for root in roots))

    check_sheets(count("x:sheets/*"))
    if count("x:sheetData/*/*") > MOST_CELLS or count("//*") > 3 * MOST_CELLS:
        raise too_large(f"it has over {MOST_CELLS:,} cells and texts")
    if count("/x:styleSheet//* | x:cols/*") > MOST_STYLES:
        raise too_large(f"it has over {MOST_STYLES:,} styles")
    areas = [area for root in roots for area in root.xpath("x:mergeCells/*/@ref", namespaces=MAIN)]
    if sum(size["rows"] * size["columns"] for size in (CellRange(a).size for a in areas)) > MOST_MERGED:
        raise too_large(f"over {MOST_MERGED:,} cells are merged")


def as_xlsx(rows: list[list[str]]) -> bytes:
    """Every cell is formatted as text, so that no spreadsheet makes a date of 8 / 10, or hours of 2:30."""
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
