"""Find a table in a CSV file, under whatever titles and with whatever delimiter."""

import csv
import io
import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from ..line import InputError

ALIASES = {"minimum": "min", "maximum": "max", "pos": "position"}


class Sheet(NamedTuple):
    delimiter: str
    header_row: int
    header: list[str]
    rows: list[tuple[int, list[str]]]  # each with its number in the file


def heading(cell: str) -> tuple[str, str]:
    """The column's name and its unit: "Min soak (s)" gives min and s."""
    words = re.findall(r"[^\W_]+|#", cell.lower())
    words = words[:1] + [word for word in words[1:] if word not in ("time", "times", "soak", "name", "in")]
    return (ALIASES.get(words[0], words[0]), " ".join(words[1:])) if words else ("", "")


def find_table(text: str, columns: Collection[str]) -> Sheet | None:
    """The header is the row that names most of the columns, and at least two."""
    best, most = None, 1
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [
                (reader.line_num, [cell.strip() for cell in row]) for row in reader if "".join(row).strip()
            ]
        except csv.Error as error:
            raise InputError(f"row {reader.line_num}: not readable as CSV ({error})") from None
        for k, (number, header) in enumerate(rows[:100]):
            score = len({heading(cell)[0] for cell in header}.intersection(columns))
            if score > most:
                # A remark or a repeated header is no part of the table.
                body = [(n, row) for n, row in rows[k + 1 :] if row != header and not _is_remark(row)]
                best, most = Sheet(delimiter, number, header, body), score
    return best


def _is_remark(row: list[str]) -> bool:
    return row[0].startswith("#") and not any(row[1:])


def record(row: list[str], places: Mapping[str, int]) -> dict[str, str]:
    """A row's cells by column. A short row ends in blanks."""
    return {column: row[place] if place < len(row) else "" for column, place in places.items()}


def check_width(row: list[str], header: list[str]) -> None:
    headed = {0, *(place for place, cell in enumerate(header) if cell)}
    if any(cell for place, cell in enumerate(row) if place not in headed):
        raise InputError("there are more cells than columns; is a decimal comma splitting a number?")
