"""Read a line from the MiniZinc data that Wallace and Yorke-Smith (2020) published their benchmarks in."""

import re
import warnings

from chsp_lib.line import MOST_OPERATIONS, InputError, Line, brief, require_known, whole

ARRAYS = {"tmin": "1..Ninner", "tmax": "1..Ninner", "f": "0..Ninner", "e": "1..Tinner,0..Ninner"}
ONLY_1 = {"Hoists": "we schedule one hoist", "Multiplier": "we do not repeat a line's tanks"}


def _fields(text: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for statement in filter(str.strip, re.sub(r"%[^\r\n]*|(?s:/\*.*?(\*/|$))", " ", text).split(";")):
        name, _, value = (piece.strip() for piece in statement.partition("="))
        require_known("field", [name], ["Ninner", "J", "Capacity", *ARRAYS, *ONLY_1])
        if name in found or "=" in value:
            raise InputError(
                f"{name} stands twice" if name in found else f"a semicolon is missing after {name}"
            )
        if name in ONLY_1 and value != "1":
            raise InputError(f"{name} is {brief(value)}, but {ONLY_1[name]}")
        found[name] = value
    return found


def _array(fields: dict[str, str], name: str, n: int, count: int) -> list:
    ranges = ARRAYS[name].replace("Ninner", f"(?:Ninner|{n})").replace("Tinner", f"(?:Tinner|{n + 1})")
    found = re.fullmatch(
        rf"(?:array\dd\({ranges},)?\[(.*)\]\)?", re.sub(r"(?<!\w)\s+|\s+(?![\w\s])", "", fields.get(name, ""))
    )
    values = re.findall(r"[^,|]+", found[1]) if found else []
    widths = {row.strip(",").count(",") for row in re.findall(r"[^|]+", found[1])} if found else {}
    if len(values) != count or len(widths) > 1:
        raise InputError(
            f"{name} must be an array of {count} numbers over {ARRAYS[name]}, in rows of one length"
        )
    return [
        None if value == "INF" and name == "tmax" else whole(value, f"an entry of {name}") for value in values
    ]


def read(text: str, name: str) -> Line:
    """Tank 0 loads, tanks 1 to Ninner soak, and tank Ninner + 1 unloads. The file states no unit."""
    fields = _fields(text)
    n = whole(fields.get("Ninner"), "Ninner", 1, MOST_OPERATIONS - 2)
    least, most, moves, flat = (
        _array(fields, *each) for each in zip(ARRAYS, [n] * 4, (n, n, n + 1, (n + 1) ** 2))
    )
    # Nothing is lowered at tank 0 and nothing is lifted at the last, so e has no row and no column for them.
    *rows, home = (flat[k : k + n + 1] for k in range(0, len(flat), n + 1))
    windows, loading = list(zip(least, most)), (0, None)
    if not moves[0] and not any(flat[:: n + 1]):
        warnings.warn(
            f"{name}: tank 0 is a dummy, so we took the next for the load station, and count from there",
            stacklevel=2,
        )
        (loading, *windows), moves, (first, *rows) = windows, moves[1:], (row[1:] for row in rows)
        home = home[1:] if any(home) else first
    else:
        first = [0, *(row[0] for row in rows)] if home[0] else home
    travel, unload = [first, *rows], 0
    if home != first:  # the unload station lies elsewhere; a trip to it takes as long as the way back
        travel, unload = [*([*row, trip] for row, trip in zip(travel, home)), [*home, 0]], len(travel)
    route, places = [*range(len(moves)), unload], whole(fields.get("Capacity", 1), "Capacity", 1)
    line = Line.from_route(route, None, windows, moves, travel, name=name, unit="units")
    # J limits the carriers that soak at the cycle's edge, and we count the one that enters too.
    carriers = whole(fields["J"], "J") + 1 if "J" in fields else None
    capacity = dict.fromkeys(route[1:-1], places) if places > 1 else {}
    return line.with_soak(0, min=loading[0], max=loading[1]).replace(carriers=carriers, capacity=capacity)
