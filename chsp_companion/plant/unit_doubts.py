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
    any_plain = False
    for number, row in table.rows:
        soak = record(row, places)
        plain = [c for c in bare if re.fullmatch(r"[\d.,]+", soak[c]) and soak[c].strip("0.,")]
        in_larger_units = [c for c in bare if (cells.split_unit(soak[c])[1] or 1) > 1]
        any_plain |= bool(plain)
        if plain and in_larger_units:
            yield (
                f"{table.grid.cell(number, places[plain[0]])}: we took {soak[plain[0]]} for seconds, "
                f"though the {in_larger_units[0]} beside it is not; give it its unit"
            )
    if any_plain:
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
