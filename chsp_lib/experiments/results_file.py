"""The CSV file of results: read it, and add to it so that a crash loses nothing."""

import csv
import io
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..files import cells
from ..files.text import decode, read_file
from ..line import InputError, located
from ..line.drafts import check_writable, write_whole

COLUMNS = (
    *("kind", "line", "formulation", "solver", "threads", "time_limit"),
    *("status", "value", "bound", "seconds", "violations", "nodes", "work", "versions", "hardware"),
)
FORMAT_1 = tuple(column for column in COLUMNS if column not in ("nodes", "work"))


def read(path: Path) -> list[dict[str, str]]:
    """The complete rows of a results file. A row torn by a crash is passed over, and so run again."""
    if not path.exists() or not path.stat().st_size:
        return []
    data = read_file(path)
    with located(path):
        # Line by line, so that a torn row with an open quote cannot swallow the next.
        header, *rows = [next(csv.reader([line])) for line in decode(data).splitlines() or [""]]
        if tuple(header) not in (COLUMNS, FORMAT_1):
            raise InputError("this is not a results file of `chsp experiments`; choose another with --out")
    complete = [row for row in rows if len(row) == len(header) and row[-1].endswith("cores")]
    return [dict.fromkeys(COLUMNS, "") | dict(zip(header, map(cells.from_text, row))) for row in complete]


def _as_line(row: Iterable[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(row)
    return text.getvalue().encode()


@contextmanager
def appending(path: Path) -> Iterator[Callable[[list[str]], None]]:
    """Give a function that adds a row to the file, and returns once it is on disk."""
    check_writable(path)
    rows, header = read(path), _as_line(COLUMNS)
    if not path.exists() or not path.read_bytes().startswith(header):  # new, of format 1, or saved by Excel
        write_whole(path, header + b"".join(_as_line(map(cells.as_text, row.values())) for row in rows))
    with path.open("a+b") as file:

        def append(row: list[str]) -> None:
            file.write(_as_line(row))
            file.flush()
            os.fsync(file.fileno())

        file.seek(-1, os.SEEK_END)
        if file.read(1) != b"\n":
            file.write(b"\n")
        yield append
