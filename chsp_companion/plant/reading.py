"""Open a CSV file or a workbook, as a line with the working of its moves, or as a schedule."""

from collections.abc import Mapping
from pathlib import Path

from chsp_lib import files
from chsp_lib.files.bundled import bundled_names
from chsp_lib.files.text import decode, is_zip
from chsp_lib.line import Line, Schedule, located

from . import line_sheet, move_tables, sheet, workbooks
from .line_sheet import Reading


def read(source: files.Source) -> Reading:
    """What `load` gives, with the working of any moves that were computed."""
    if isinstance(source, Mapping) or source in bundled_names():
        return Reading(files.load(source))
    return parse(files.read_line_file(source), str(source))


def parse(data: bytes, filename: str) -> Reading:
    """The same from the content of a file, such as an upload."""
    if files.is_json(data, filename):
        return Reading(files.parse_line(data, filename))
    with located(filename):
        return line_sheet.read(_grids(data), Path(filename).stem)


def schedule_in_sheet(data: bytes, filename: str, line: Line | None) -> Schedule:
    with located(filename):
        return move_tables.read(_grids(data), line)


def _grids(data: bytes) -> list[sheet.Grid]:
    return workbooks.grids(data) if is_zip(data) else sheet.csv_grids(decode(data))
