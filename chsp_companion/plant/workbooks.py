"""The sheets of an .xlsx or .ods file, as tables of text."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from itertools import islice

from chsp_lib.files.text import LARGEST_FILE, check_size
from chsp_lib.line import InputError

from .sheet import COLUMNS, ROWS, Grid
from .workbook_cells import MOST_CELLS, Cell, too_large

MOST_PARTS = 2000
# No spreadsheet fits more tags into the largest file that we accept.
MOST_TAGS_IN_XLSX, MOST_TAGS_IN_ODS = 300_000, 120_000
INSTALL = 'pip install "chsp-lib[workbooks]" brings it (in a clone, pip install -e ".[workbooks]")'


def grids(data: bytes) -> list[Grid]:
    """The visible sheets."""
    check_size(data)
    try:
        found, room = [], MOST_CELLS
        with warnings.catch_warnings(action="ignore"):  # they are about features that we do not read
            for name, cells in _sheets(data):
                listed = list(islice(cells, room + 1))
                room -= len(listed)
                if room < 0:
                    raise too_large(f"it has over {MOST_CELLS:,} cells")
                found.append(_grid(name, listed))
        return found
    except InputError:
        raise
    except Exception as error:  # the libraries pass on whatever their parsers raise
        raise InputError(
            f"the workbook is damaged ({type(error).__name__}); open it and save it again"
        ) from None


def _sheets(data: bytes) -> Iterator[tuple[str, Iterator[Cell]]]:
    parts = _xml_parts(data)
    if "content.xml" in parts:
        _require("odfdo")
        from . import ods

        return ods.sheets(data)
    if "xl/workbook.xml" in parts:
        _require("openpyxl", "lxml")
        from . import xlsx

        return xlsx.sheets(parts)
    raise InputError("this archive is no .xlsx or .ods workbook; save the sheet as one, or as CSV")


def _require(*libraries: str) -> None:
    for library in libraries:
        if find_spec(library) is None:
            raise InputError(f"reading this workbook needs {library}; {INSTALL}, or save the sheet as CSV")


def _xml_parts(data: bytes) -> dict[str, bytes]:
    """A small file can unpack to a huge one, so the sizes are added up before anything is unpacked."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = archive.infolist()
        texts = [entry for entry in entries if entry.filename.endswith((".xml", ".rels"))]
        unpacked = sum(entry.file_size for entry in texts)
        if unpacked > LARGEST_FILE or sum(entry.file_size for entry in entries) > 4 * LARGEST_FILE:
            raise too_large(f"unpacked, it exceeds our limit of {LARGEST_FILE // 10**6} MB")
        if len(entries) > MOST_PARTS:
            raise too_large(f"it has over {MOST_PARTS} parts")
        parts = {entry.filename: archive.read(entry) for entry in texts if entry.file_size}
    most = MOST_TAGS_IN_ODS if "content.xml" in parts else MOST_TAGS_IN_XLSX
    if sum(xml.count(b"<") - xml.count(b"</") for xml in parts.values()) > most:
        raise too_large(f"it has over {most:,} cells and styles, empty ones included")
    return parts


def _grid(name: str, found: Iterable[Cell]) -> Grid:
    """A merged cell counts for each cell that it covers, unless it is so wide as to be a heading."""
    found = [cell for cell in found if cell.text]
    texts: dict[int, dict[int, str]] = {cell.row: {} for cell in found}
    for cell in found:
        columns = range(cell.column, cell.column + (cell.width if cell.width <= 2 else 1))
        for row in range(cell.row, min(cell.row + cell.height, ROWS)):
            if row not in texts:
                continue
            if row > cell.row and cell.column in texts[row]:  # merged cells do not overlap
                break
            texts[row].update(dict.fromkeys(columns, cell.text))
    width = min(COLUMNS, max((max(row) + 1 for row in texts.values()), default=0))
    rows = [(y + 1, [row.get(x, "") for x in range(width)]) for y, row in sorted(texts.items())]
    banners = {cell.row + 1 for cell in found if cell.width > 2 and len(texts[cell.row]) == 1}
    marks = {(cell.row + 1, cell.column): cell.mark for cell in found if cell.mark}
    return Grid(rows, name=name, banners=banners, marks=marks)
