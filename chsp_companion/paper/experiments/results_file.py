"""The CSV file of results: read it, and add to it so that a crash loses nothing."""

import csv
import io
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from unicodedata import normalize

from chsp_lib.files.text import decode, read_file
from chsp_lib.line import InputError, brief, located
from chsp_lib.line.drafts import check_writable, write_whole

from ...plant import cells

COLUMNS = (
    *("kind", "line", "formulation", "solver", "threads", "time_limit"),
    *("status", "value", "bound", "seconds", "violations", "nodes", "work", "versions", "hardware"),
)
FORMAT_1 = tuple(column for column in COLUMNS if column not in ("nodes", "work"))
COUNTS = ("threads", "violations", "nodes")
NUMBERS = (*COUNTS, "time_limit", "value", "bound", "seconds", "work")


def read(path: Path) -> list[dict[str, str]]:
    """The complete rows of a results file. A row torn by a crash is passed over, and so run again."""
    if not path.exists() or not path.stat().st_size:
        return []
    data = read_file(path)
    with located(path):
        first, *lines = decode(data).splitlines() or [""]
        separator = max(",;\t", key=first.count)
        header = [name.lower() for name in _cells(first, separator)]
        _check_header(header)
        rows = {}
        # Line by line, so that a torn row with an open quote cannot swallow the next.
        for number, line in enumerate(lines, 2):
            row = dict.fromkeys(COLUMNS, "") | dict(zip(header, _cells(line, separator)))
            if row["hardware"].endswith("cores"):  # the last cell that we write
                rows[number] = row
        # We write the seconds with decimals, so they show which mark is the decimal one.
        commas = any(row["seconds"].rfind(",") > row["seconds"].rfind(".") for row in rows.values())
        return [
            row | {name: _number(row[name], name, number, "." if commas else ",") for name in NUMBERS}
            for number, row in rows.items()
        ]


def _cells(line: str, separator: str) -> list[str]:
    found = next(csv.reader([line.rstrip(separator)], delimiter=separator, skipinitialspace=True), [])
    return [cells.from_text(cell.strip()) for cell in found]


def _check_header(header: list[str]) -> None:
    """A column of the user's own is refused too, since a resumed run would not keep it."""
    if sorted(header) in (sorted(COLUMNS), sorted(FORMAT_1)):
        return
    strangers = [f"has the column {brief(name)}" for name in header if name not in COLUMNS]
    missing = [f"lacks the column {name}" for name in COLUMNS if name not in header]
    cause = [*strangers, *missing, "has a column twice"][0]
    raise InputError(
        f"this is not a results file of `chsp experiments`, as it {cause}; choose another with --out"
    )


def _number(text: str, column: str, line: int, thousands: str) -> str:
    """As we write it, also after a spreadsheet or pandas has saved 60 as 60,0, or 1080 as 1,080."""
    if not text:
        return text
    grouped = re.fullmatch(rf"[1-9]\d{{0,2}}([{thousands}]\d{{3}})+([^{thousands}\d]\d+)?", text)
    plain = (text.replace(thousands, "") if grouped else text).replace(",", ".")
    try:
        value = float(plain)
    except ValueError:
        raise InputError(f"line {line}: {column} should be a number, not {brief(text)}") from None
    if column == "time_limit":
        return f"{value:g}"
    return f"{value:.0f}" if column in COUNTS else normalize("NFKC", plain)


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
