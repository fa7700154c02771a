"""Find a table in a CSV file or a workbook, under whatever titles and with whatever delimiter."""

import csv
import io
import re
import warnings
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from chsp_lib.line import MOST_OPERATIONS, InputError, brief

from . import cells

ROWS, COLUMNS = 1000, 100  # a line and its titles fit many times over; cells beyond are not read
DELIMITERS = ",;\t|"
ALIASES = {"minimum": "min", "maximum": "max", "pos": "position", "dripping": "drip", "places": "capacity"}
ALIASES |= {"bath": "tank", "station": "tank"}
REMARKS = re.compile("notes?|comments?|remarks?|description|step|operation|no|id|#|index|unnamed")
Row = tuple[int, list[str]]  # its number in the file, and its cells


class Grid(NamedTuple):
    """One sheet of a workbook, or a CSV file as split at one delimiter. Empty rows are left out."""

    rows: list[Row]
    delimiter: str = ""
    name: str = ""  # of the sheet
    banners: Collection[int] = ()  # rows that are one cell, merged across the table
    marks: Mapping[tuple[int, int], str] = {}  # of cells that are hidden or struck out, by row and column

    def cell(self, row: int, column: int | None) -> str:
        """A place as a spreadsheet names it."""
        place = f"row {row}" if column is None else f"cell {_letters(column)}{row}"
        return f"sheet {brief(self.name)}, {place}" if self.name else place

    def warn_of_marks(self, rows: Iterable[int], columns: Collection[int] = range(COLUMNS)) -> None:
        """We cannot leave such a row out, since the move before it would then go elsewhere."""
        marked: dict[str, list[int]] = {}
        for row in rows:
            for mark in {self.marks.get((row, column), "") for column in columns} - {""}:
                marked.setdefault(mark, []).append(row)
        for mark, (first, *more) in sorted(marked.items()):
            likewise = "".join(f", row {row} too" for row in more)
            warnings.warn(
                f"{self.cell(first, None)} {mark}{likewise}. "
                "We read it all the same; delete what is out of use",
                stacklevel=2,
            )

    def decimal_mark(self, texts: Iterable[str]) -> str | None:
        """A workbook's numbers have no mark, so there they say nothing of a number that is stored as text."""
        return cells.decimal_mark(texts, self.delimiter) if self.delimiter else None


class Sheet(NamedTuple):
    grid: Grid
    header_row: int
    header: list[str]
    rows: list[Row]

    @property
    def above(self) -> list[Row]:
        return [row for row in self.grid.rows if row[0] < self.header_row]


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def csv_grids(text: str) -> list[Grid]:
    # A spreadsheet may save a million empty rows after the table.
    filled = len(text.rstrip(f'{DELIMITERS}" \r\n'))
    text = text[:filled] + re.split(r"[\r\n]", text[filled:], maxsplit=1)[0]
    if (count := 1 + max(text.count("\n"), text.count("\r"))) > 10 * ROWS:  # a cell may have several lines
        raise InputError(f"the file has {count:,} rows; we accept up to {MOST_OPERATIONS} operations")
    grids = []
    for delimiter in DELIMITERS:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [(reader.line_num, [cell.strip() for cell in row[:COLUMNS]]) for row in reader]
        except csv.Error as error:
            raise InputError(f"row {reader.line_num}: not readable as CSV ({error})") from None
        grids.append(Grid([row for row in rows if any(row[1])], delimiter))
    return grids


def heading(cell: str) -> tuple[str, str]:
    """The column's name and its unit: "Min soak (s)" gives min and s."""
    words = re.findall(r"[^\W_]+|#", cell[:100].lower())
    if words == ["in", "use"]:
        return "in use", ""
    words = words[:1] + [word for word in words[1:] if word not in ("time", "times", "soak", "name", "in")]
    return (ALIASES.get(words[0], words[0]), " ".join(words[1:])) if words else ("", "")


def find_table(grids: Iterable[Grid], columns: Collection[str], needed: Collection[str]) -> Sheet | None:
    """The header is the row that names most of the columns, and at least two."""

    def named(header: list[str]) -> set[str]:
        return {heading(cell)[0] for cell in header}.intersection(columns)

    tables = []
    for grid in (grid for grid in grids if grid.rows):
        number, header = max(grid.rows[:100], key=lambda row: len(named(row[1])))
        if len(named(header)) > 1:
            # A remark or a repeated header is no part of the table.
            below = [(n, row) for n, row in grid.rows if n > number and n not in grid.banners]
            body = [(n, row) for n, row in below if row != header and not _is_remark(row)]
            tables.append(_with_units(Sheet(grid, number, header, body), columns))
    whole = [t for t in tables if t.grid.name and t.rows and named(t.header).issuperset(needed)]
    if len(whole) > 1:
        first, second = (table.grid.cell(table.header_row, None) for table in whole[:2])
        raise InputError(f"there is a table at {first}, and another at {second}; hide or delete all but one")
    return max(whole or tables, key=lambda table: len(named(table.header)), default=None)


def _with_units(table: Sheet, columns: Collection[str]) -> Sheet:
    """A row of units under the header becomes part of it."""
    under = dict(enumerate(table.rows[0][1])) if table.rows else {}
    ours = [under.get(x, "") for x, cell in enumerate(table.header) if heading(cell)[0] in columns]
    units = [" ".join(re.findall(r"\w+", cell.lower())).removeprefix("in ") for cell in ours]
    if not ({*units} & {*cells.UNITS} or "°" in "".join(ours)) or re.search(r"\b\d", " ".join(units)):
        return table
    header = list(table.header)
    for x, cell in enumerate(header):
        unit = under.get(x, "").strip("()[]")
        merged_down = unit == cell and (unit.lower() != "min" or "max" in units)
        says_more = not merged_down and heading(f"unit {unit}")[1] != heading(cell)[1]
        if cell and says_more and unit.lower() not in (*cells.BLANKS, "unit", "units"):
            header[x] = f"{cell} ({unit})"
    return table._replace(header=header, rows=table.rows[1:])


def _is_remark(row: list[str]) -> bool:
    return row[0].startswith("#") and not any(row[1:])


def record(row: list[str], places: Mapping[str, int]) -> dict[str, str]:
    """A row's cells by column. A short row ends in blanks."""
    return {column: row[place] if place < len(row) else "" for column, place in places.items()}


def check_width(table: Sheet, number: int, row: list[str]) -> None:
    headed = {0, *(place for place, cell in enumerate(table.header) if cell)}
    for place, cell in enumerate(row):
        if cell and place not in headed:
            advice = (
                "does a column lack its heading, or is a decimal comma splitting a number?"
                if table.grid.delimiter == ","
                else "head a column of remarks 'note'"
            )
            raise InputError(f"{table.grid.cell(number, place)}: there are more cells than columns; {advice}")
