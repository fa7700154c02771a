"""OpenDocument spreadsheets, through odfdo."""

import datetime as dt
import io
import re
from collections.abc import Iterator

import odfdo

from . import cells
from .sheet import COLUMNS, ROWS
from .workbook_cells import Cell, check_sheets, mark_of, text_of

SECONDS_IN = {"D": 86_400, "H": 3600, "M": 60, "S": 1}


def sheets(data: bytes) -> Iterator[tuple[str, Iterator[Cell]]]:
    document = odfdo.Document(io.BytesIO(data))
    tables, struck = document.body.get_elements("table:table[position() < 100]"), _struck_styles(document)
    check_sheets(len(tables))
    for table in tables:
        if document.get_table_displayed(table):
            yield table.name, _cells(table, struck)


def _struck_styles(document: odfdo.Document) -> set[str]:
    def names(condition: str) -> set[str]:
        path = f"//style:style[{condition}]/@style:name"
        return {str(name) for part in (document.content, document.styles) for name in part.xpath(path)}

    strikes = " | ".join(f"style:text-properties/@style:text-line-through-{key}" for key in ("style", "type"))
    struck = names(f"({strikes}) != 'none'")
    heirs = document.content.get_elements(f"//style:style[@style:parent-style-name and not({strikes})]")
    return struck | {style.name for style in heirs if style.parent_style in struck}


def _cells(table: odfdo.Table, struck: set[str]) -> Iterator[Cell]:
    """An empty cell comes once, however often it is repeated, so that the work on it is counted."""
    columns = {
        x: column for xs, column in _repeats(table, "descendant::table:table-column", COLUMNS) for x in xs
    }
    hidden = {x for x, column in columns.items() if _is_hidden(column)}
    inherited = {x: column.get_attribute("table:default-cell-style-name") for x, column in columns.items()}
    for ys, row in _repeats(table, "descendant::table:table-row", ROWS):
        row_hidden, row_style = _is_hidden(row), row.get_attribute("table:default-cell-style-name")
        yield Cell(ys[0], 0, "")
        for xs, cell in _repeats(row, "*", COLUMNS):
            if cell.is_covered() or not (text := _text(cell)):
                yield Cell(ys[0], xs[0], "")
                continue
            width, height = (max(1, span) for span in cell.span_area())
            of_pieces = set(map(str, cell.xpath("text:p//@text:style-name"))) if struck else set()
            for x in xs:
                styles = {cell.style or row_style or inherited.get(x), *of_pieces}
                mark = mark_of(row_hidden, x in hidden, bool(styles & struck))
                yield from (Cell(y, x, text, height, width, mark) for y in ys)


def _repeats(parent: odfdo.Element, path: str, most: int) -> Iterator[tuple[range, odfdo.Element]]:
    """The file says "a million such rows" in one element, which the library would spell out."""
    start = 0
    for element in parent.get_elements(f"{path}[position() <= {most}]"):
        if start < most:
            yield range(start, min(most, start := start + (element.repeated or 1))), element


def _is_hidden(element: odfdo.Element) -> bool:
    return element.get_attribute("table:visibility") in ("collapse", "filter")


def _text(cell: odfdo.Cell) -> str:
    paragraphs = cell.get_elements("text:p")
    shown = " ".join(map(_shown, paragraphs)).strip()
    if shown.startswith(("#", "Err:")) and cell.formula and shown.strip("#"):
        return shown
    if cell.type == "time":
        return _time(cell.get_attribute("office:time-value"), shown)
    if cell.type == "string":
        return text_of(shown or cell.value)
    if cell.value is None:
        return cells.NO_VALUE if cell.formula and not paragraphs else shown
    after_the_number = re.search(r"\d+(?:[.,\s'’/]+\d+)*(?:E[-+]\d+)?(.*)", shown)
    return text_of(cell.value, after_the_number[1] if after_the_number else "")


def _shown(paragraph: odfdo.Element) -> str:
    """A run of spaces is one element with their number, which may be any."""
    pieces = paragraph.xpath("descendant::text() | descendant::*[not(node())]")
    return "".join(piece if isinstance(piece, str) else " " for piece in pieces)


def _time(stored: str, shown: str) -> str:
    """Such as PT00H00M12.5S, whose point odfdo would drop."""
    amounts = re.findall(r"([\d.]{1,30})([DHMS])", stored.replace(",", "."))
    time = dt.timedelta(seconds=sum(float(amount) * SECONDS_IN[unit] for amount, unit in amounts))
    if stored.startswith("-"):
        return text_of(-time.total_seconds(), "s")
    numbers = [int(number) for number in re.findall(r"\d{1,9}", shown)]
    if shown.count(":") > 1 or (":" not in shown and len(numbers) != 2):
        return text_of(time)
    in_hours = tuple(numbers[:2]) == divmod(int(time.total_seconds()) // 60, 60)  # or else minutes:seconds
    return text_of(time, shows_hours=in_hours, shows_seconds=not in_hours)
