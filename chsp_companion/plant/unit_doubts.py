"""A number with no unit is in seconds. Say so where the sheet hints at another unit."""

import re
from collections.abc import Iterator, Mapping

from chsp_lib.line import brief

from . import cells
from .sheet import Sheet, record

HINT = re.compile(r"(?<!/)\b(minutes|hours)\b|(\bin |[(\[])(mins?|h)\b|^(mins?|h)$", re.IGNORECASE)
ADVICE = "but we took soaks with no unit for seconds. If they are not, head the columns as in 'min (min)'"


def find(table: Sheet, places: Mapping[str, int], units: Mapping[str, str]) -> Iterator[str]:
    bare = [column for column in ("min", "max") if column in places and column not in units]
    plain = {
        (number, column): cell
        for number, row in table.rows
        for column in bare
        if re.fullmatch(r"[\d.,]+", cell := record(row, places)[column]) and cell.strip("0.,")
    }
    for number, row in table.rows:
        in_larger_units = [c for c in bare if (cells.split_unit(record(row, places)[c])[1] or 1) > 1]
        for column in bare:
            if in_larger_units and (number, column) in plain:
                yield (
                    f"{table.grid.cell(number, places[column])}: we took {plain[number, column]} "
                    f"for seconds, though the {in_larger_units[0]} beside it is not; give it its unit"
                )
    if plain:
        yield from _first_hint(table, places)


def _first_hint(table: Sheet, places: Mapping[str, int]) -> Iterator[str]:
    """In a title, a footnote, or a column that we do not read."""
    route = {number for number, _ in table.rows}
    for number, row in table.grid.rows:
        for place, cell in enumerate(row):
            is_read = number in route and place in places.values()
            if number != table.header_row and not is_read and HINT.search(cell[:200]):
                yield f"{table.grid.cell(number, place)} says {brief(cell)}, {ADVICE}"
                return
