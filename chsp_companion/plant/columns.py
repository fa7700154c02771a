"""Which columns of a line's sheet are ours, and in what units. A plant's table has others, too."""

import re
import warnings
from collections.abc import Collection, Iterator, Mapping
from difflib import get_close_matches

from chsp_lib.line import InputError, brief, located

from . import cells, sheet, table
from .sheet import REMARKS, Sheet

COLUMNS = (*table.COLUMNS, "drip")
TIMES = (*table.TIMES, "drip")
# With one of these words a heading speaks of the bath, even if it starts like ours: "max temperature".
OF_THE_BATH = re.compile(
    r"temp\w*|°[cf]|volumes?|litres?|liters?|\(l\)|gal\w*|m[3³]|kg|current|voltage|ph|conc\w*|chemi\w*|g/l"
)
OTHER_WORDS = {
    "tank": ("vat",),
    "position": ("location", "distance"),
    "min": (
        "minimum",
        "minimal",
        "lower",
        "least",
        "shortest",
        "soak",
        "dwell",
        "immersion",
        "duration",
        "time",
    ),
    "max": ("maximum", "maximal", "upper", "most", "longest", "limit"),
    "move": ("transfer", "transport", "travel"),
    "drip": ("drain", "draining", "drainage"),
}
HINT = re.compile(r"(?<!/)\b(minutes|hours)\b|(\bin |[(\[])(mins?|h)\b|^(mins?|h)$", re.IGNORECASE)
ADVICE = "but we took soaks with no unit for seconds. If they are not, head the columns as in 'min (min)'"


def find(found: Sheet) -> tuple[dict[str, int], dict[str, str]]:
    """Where each column stands, and the unit that it states."""
    places, units = dict[str, int](), {}
    for place, (name, unit) in _ours(found).items():
        with located(found.grid.cell(found.header_row, place)):
            if places.setdefault(name, place) != place:
                raise InputError(f"there are two columns for {name}")
            if name in TIMES and (unit := unit or _unit_above(found, place)):
                lengths = cells.METRES_IN if name == "position" else ()
                if unit not in (*cells.SECONDS_IN, *cells.CLOCKS, *lengths):
                    more = ", or in m, cm, mm or ft" if lengths else ""
                    raise InputError(f"column {brief(found.header[place])} must be in s, min or h{more}")
                units[name] = unit
    with located(found.grid.cell(found.header_row, None)):
        for name in "tank", "position":
            if name not in places:
                raise InputError(f"the column {name} is missing")
        unstated = [name for name in TIMES if name in places and name not in units]
        if unstated and any(cells.SECONDS_IN.get(unit, 1) > 1 for unit in units.values()):
            raise InputError(
                f"some columns are not in seconds, so {unstated[0]} needs a unit too, "
                f"as in '{unstated[0]} (s)'"
            )
    return places, units


def _ours(found: Sheet) -> dict[int, tuple[str, str]]:
    """The headings that we read, by their places. A warning names the others."""
    headings = {
        place: heading
        for place, heading in enumerate(map(sheet.heading, found.header))
        if heading[0] and not REMARKS.fullmatch(heading[0]) and not _merged_with_last(found, place)
    }
    candidates = {
        x: heading
        for x, heading in headings.items()
        if not _is_of_the_bath(f"{_merged_above(found, x)} {found.header[x]}")
    }
    beyond_doubt = {name for name, rest in candidates.values() if rest in ("", *cells.UNITS)}
    ours = {
        place: (name, rest)
        for place, (name, rest) in candidates.items()
        if name in COLUMNS and (rest in ("", *cells.UNITS) or name not in beyond_doubt)
    }
    present = {name for name, _ in ours.values()}
    if "move" in present:  # then it includes the dripping
        present.add("drip")
    missing = [name for name in COLUMNS if name not in present]
    for place in sorted(candidates.keys() - ours.keys()):
        if meant := _slip_for(found.header[place], missing):
            raise InputError(
                f"{found.grid.cell(found.header_row, place)}: unknown column {brief(found.header[place])}; "
                f"did you mean {meant!r}? Give each column a heading of its own, in one row, "
                "and start it with 'note' if it is none of ours"
            )
    if others := [brief(found.header[place]) for place in headings if place not in ours]:
        where = found.grid.cell(found.header_row, None)
        warnings.warn(
            f"{where}: we passed over {', '.join(others)}; we read only {', '.join(COLUMNS)}", stacklevel=2
        )
    return ours


def _is_of_the_bath(heading: str) -> bool:
    words = re.findall(r"\(l\)|g/l|°?\w+", heading[:300].lower().replace("[", "(").replace("]", ")"))
    return any(map(OF_THE_BATH.fullmatch, words))


def _slip_for(heading: str, missing: Collection[str]) -> str | None:
    """The missing column that a heading may stand for, misspelt or in other words."""
    for word in re.findall(r"[^\W\d_]+", re.split(r"[(\[]", heading[:100].lower())[0]):
        for name in missing:
            near = get_close_matches(word, [name, *OTHER_WORDS.get(name, ())[:1]], cutoff=0.78)
            if near or word in OTHER_WORDS.get(name, ()) or sorted(word) == sorted(name):
                return name
    return None


def _merged_with_last(found: Sheet, place: int) -> bool:
    rows = [found.header, *(row for _, row in found.rows)]
    return bool(found.grid.name and place and all(row[place] in (row[place - 1], "") for row in rows))


def _merged_above(found: Sheet, place: int) -> str:
    """A heading such as "Soak (min)" may be merged over two columns."""
    number, row = found.above[-1] if found.grid.name and found.above else (0, [])
    return row[place] if number == found.header_row - 1 and row and row.count(row[place]) > 1 else ""


def _unit_above(found: Sheet, place: int) -> str:
    stated = re.search(r"[(\[](.*)[)\]]$|\bin (\w+)$", _merged_above(found, place)[-100:].lower())
    if stated and stated[2] in cells.UNITS:
        return stated[2]
    return " ".join(re.findall(r"\w+", stated[1] or "")) if stated else ""


def unit_doubts(found: Sheet, places: Mapping[str, int], units: Mapping[str, str]) -> Iterator[str]:
    """A number with no unit is in seconds. Say so where the sheet hints at another unit."""
    bare = [column for column in ("min", "max") if column in places and column not in units]
    any_plain = False
    for number, row in found.rows:
        soak = sheet.record(row, places)
        plain = [c for c in bare if re.fullmatch(r"[\d.,]+", soak[c]) and soak[c].strip("0.,")]
        in_larger_units = [c for c in bare if (cells.split_unit(soak[c])[1] or 1) > 1]
        any_plain |= bool(plain)
        if plain and in_larger_units:
            yield (
                f"{found.grid.cell(number, places[plain[0]])}: we took {soak[plain[0]]} for seconds, "
                f"though the {in_larger_units[0]} beside it is not; give it its unit"
            )
    if any_plain:
        yield from _first_hint(found, places)


def _first_hint(found: Sheet, places: Mapping[str, int]) -> Iterator[str]:
    """In a title, a footnote, or a column that we do not read."""
    route = {number for number, _ in found.rows}
    for number, row in found.grid.rows:
        for place, cell in enumerate(row):
            is_read = number in route and place in places.values()
            if number != found.header_row and not is_read and HINT.search(cell[:200]):
                yield f"{found.grid.cell(number, place)} says {brief(cell)}, {ADVICE}"
                return
