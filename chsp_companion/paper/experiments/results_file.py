"""The CSV file of results: read it, and add to it so that a crash loses nothing."""

import csv
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from unicodedata import normalize

from chsp_lib.files import decode, read_file
from chsp_lib.line import InputError, brief, located
from chsp_lib.line.drafts import check_writable, write_whole

from ...plant import cells

COLUMNS = (
    *("kind", "line", "formulation", "solver", "threads", "time_limit"),
    *("status", "value", "bound", "seconds", "violations", "nodes", "work", "versions", "hardware"),
)
FORMAT_1 = tuple(column for column in COLUMNS if column not in ("nodes", "work"))
MOST_COLUMNS = 1000
DECIMALS = {"threads": 0, "violations": 0, "nodes": 0, "value": 4, "bound": 4, "seconds": 4, "work": 6}
NUMBERS = ("time_limit", *DECIMALS)


def read(path: Path) -> list[dict[str, str]]:
    """The complete rows of a results file. A row torn by a crash is passed over, and so run again."""
    own_columns, rows, _ = _contents(path)
    if own_columns:
        names = ", ".join(map(brief, own_columns))
        warnings.warn(f"{path}: we passed over your own {names}", stacklevel=2)
    return [dict(zip(COLUMNS, row)) for row in rows]


def _contents(path: Path) -> tuple[list[str], list[list[str]], list[str]]:
    """The user's own columns; the rows, with our columns first; and the lines that are no rows."""
    if not path.exists() or not path.stat().st_size:
        return [], [], []
    data = read_file(path)
    with located(path):
        first, *lines = decode(data).splitlines() or [""]
        separator = max(",;\t", key=first.count)
        header = _cells(first, separator)
        names = [name.lower() for name in header]
        _check_header(names)
        own = [place for place, name in enumerate(names) if name not in COLUMNS]
        rows, others = {}, []
        # Line by line, so that a torn row with an open quote cannot swallow the next.
        for number, line in enumerate(lines, 2):
            found = _cells(line, separator) if "cores" in line else []
            row = dict(zip(names, found))
            if row.get("hardware", "").endswith("cores"):  # the last cell that we write
                rows[number] = row, ["".join(found[place : place + 1]) for place in own]
            elif line.strip(f"{separator} "):
                others.append(line)
        # We write the seconds with decimals, so they show which mark is the decimal one.
        mark = "," if any(re.search(r",\d+$", row.get("seconds", "")) for row, _ in rows.values()) else "."
        tidy = []
        for number, (row, own_cells) in rows.items():
            with located(f"line {number}"):
                row |= {name: _number(row[name], name, mark) for name in NUMBERS if row.get(name)}
            tidy.append([row.get(name, "") for name in COLUMNS] + own_cells)
        return [header[place] for place in own], tidy, others


def _cells(line: str, separator: str) -> list[str]:
    try:
        found = next(csv.reader([line.rstrip(separator)], delimiter=separator, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"not readable as CSV ({error})") from None
    return [cells.from_text(cell.strip()) for cell in found[:MOST_COLUMNS]]


def _check_header(header: list[str]) -> None:
    expected = COLUMNS if "nodes" in header or "work" in header else FORMAT_1
    for name in COLUMNS:
        strangers = [other for other in header if other not in COLUMNS]
        slips = [] if name in header else get_close_matches(name, strangers, n=1, cutoff=0.8)
        if header.count(name) > 1:
            cause = f"has the column {name} twice"
        elif slips:
            cause = f"has the column {brief(slips[0])} in place of {name}"
        elif name in expected and name not in header:
            cause = f"lacks the column {name}"
        else:
            continue
        raise InputError(
            f"this is not a results file of `chsp experiments`, as it {cause}; choose another with --out"
        )


def _number(text: str, column: str, mark: str) -> str:
    """As we write it, also after a spreadsheet or pandas has saved 60 as 60,0, or 1080 as 1,080."""
    text = normalize("NFKC", text)
    value = float(text if text.lower() in ("inf", "nan") else cells.plain_number(text, column, mark))
    return f"{value:g}" if column == "time_limit" else f"{value:.{DECIMALS[column]}f}"


def _as_line(row: Iterable[str]) -> bytes:
    return cells.table([row], ending="\n").removeprefix("\ufeff").encode()


@contextmanager
def appending(path: Path) -> Iterator[Callable[[list[str]], None]]:
    """Give a function that adds a row to the file, and returns once it is on disk."""
    check_writable(path)
    own_columns, rows, others = _contents(path)
    header = _as_line([*COLUMNS, *map(cells.as_text, own_columns)])
    if not path.exists() or not path.read_bytes().startswith(header):  # new, of format 1, or saved by Excel
        lines = [_as_line(map(cells.as_text, row)) for row in rows] + [
            f"{line}\n".encode() for line in others
        ]
        write_whole(path, header + b"".join(lines))
    with path.open("a+b") as file:

        def append(row: list[str]) -> None:
            file.write(_as_line(row))
            file.flush()
            os.fsync(file.fileno())

        file.seek(-1, os.SEEK_END)
        if file.read(1) != b"\n":
            file.write(b"\n")
        yield append
