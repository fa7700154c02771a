"""Open a CSV file or a workbook, as a line with the working of its moves, or as a schedule."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TypeVar

from chsp_lib import files
from chsp_lib.files import bundled_names, decode, is_zip
from chsp_lib.line import InputError, Line, Schedule, located

from . import line_sheet, move_tables, sheet, workbooks
from .line_sheet import Reading

T = TypeVar("T")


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


def attempt(reader: Callable[[], T]) -> tuple[T | InputError, str]:
    """What a file holds, or why it is refused; and in either case the reader's warnings."""
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as guesses:
        try:
            outcome: T | InputError = reader()
        except InputError as error:
            outcome = error
    return outcome, as_notes(guess.message for guess in guesses)


def as_notes(remarks: Iterable[object]) -> str:
    return "".join(f"\nNote: {remark}." for remark in remarks)


def _grids(data: bytes) -> list[sheet.Grid]:
    return workbooks.grids(data) if is_zip(data) else sheet.csv_grids(decode(data))
