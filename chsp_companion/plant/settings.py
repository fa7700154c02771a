"""What a sheet says of the whole line, in rows of a name and a value: stations, carriers and the hoist."""

import re
import warnings
from collections.abc import Iterable
from typing import NamedTuple

from chsp_lib.line import InputError, brief, whole

from . import cells
from .sheet import Grid, Row

# By the words of a name, in any order, and without those in FILLERS.
NAMES = {
    "stations": ("stations",),
    "carriers": (
        "carriers",
        "carrier limit",
        "carriers limit",
        "carriers max",
        "carriers maximum",
        "carriers number",
    ),
    "speed": ("speed",),
    "empty speed": ("empty speed", "speed unloaded"),
    "loaded speed": ("loaded speed",),
    "lift": ("lift", "lifting"),
    "lower": ("lower", "lowering"),
}
FILLERS = ("hoist", "time", "travel", "of", "the", "in", "when")
_UNIT = re.compile(r"[(\[](.*)[)\]]|\b([a-z]+\s*/\s*[a-z]+|s|sec|min)\s*$")


class Setting(NamedTuple):
    name: str
    value: str  # with the unit, wherever that was written
    place: str


def setting_in(grid: Grid, row: Row) -> Setting | None:
    number, texts = row
    filled = [(x, text) for x, text in enumerate(texts) if text and text not in texts[max(0, x - 1) : x]]
    x, (label, _, value) = filled[0][0], filled[0][1].lower().replace("=", ":").partition(":")
    if not value.strip() and len(filled) > 1:
        x, value = filled.pop(1)
    words = " ".join(sorted(set(re.findall(r"\w+|#", _UNIT.sub("", label))).difference(FILLERS)))
    name = next((name for name, spellings in NAMES.items() if words in spellings), None)
    if name is None or not value.strip():
        return None
    stated, beside = _UNIT.search(label), filled[1][1] if len(filled) > 1 else ""
    if grid.delimiter == "," and beside.isdigit():  # a decimal comma has split the number
        value += f",{beside}?"
    unit = (stated[1] or stated[2]) if stated else beside if _UNIT.fullmatch(beside) else ""
    return Setting(name, f"{value} {unit if value[-1].isdigit() else ''}".strip(), grid.cell(number, x))


def by_name(found: Iterable[Setting | None]) -> dict[str, Setting]:
    settings: dict[str, Setting] = {}
    for setting in filter(None, found):
        if (first := settings.setdefault(setting.name, setting)).value != setting.value:
            raise InputError(
                f"{setting.place}: {setting.name} is {brief(setting.value)} here, "
                f"but {brief(first.value)} in {first.place}"
            )
    return settings


def of_line(settings: dict[str, Setting]) -> dict[str, object]:
    """Stations and carriers. A title may look like one of these, so a value that fits neither only warns."""
    read: dict[str, object] = {}
    if stations := settings.get("stations"):
        if stations.value.lower() in ("associated", "dissociated"):
            read["associated"] = stations.value.lower() == "associated"
        else:
            _pass_over(stations, "associated or dissociated")
    if (carriers := settings.get("carriers")) and not cells.is_blank(carriers.value, "max"):
        try:
            read["carriers"] = whole(carriers.value, "carriers", 1)
        except InputError:
            _pass_over(carriers, "a whole number above 0")
    return read


def _pass_over(setting: Setting, wanted: str) -> None:
    warnings.warn(
        f"{setting.place}: we passed over {brief(setting.value)}, as {setting.name} must be {wanted}",
        stacklevel=2,
    )
