"""The lessons on a part of the paper, as the notebooks' own text tells."""

import json
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..claims.filters import lies_in
from ..course_files import course_notebooks
from .contents import Item, contents
from .references import mentioned

DISPLAYED = r"\\tag\{(\w+)\}|\$ \| \((\w+)\) \|"  # under its number, alone or in a table


class Lesson(NamedTuple):
    title: str
    file: str
    displays: frozenset[str]
    mentions: frozenset[str]
    sections: tuple[str, ...]  # those that its opening lines name


def _sections(opening: str) -> tuple[str, ...]:
    """A range of whole chapters, as the ledger has, says too little to count."""
    numbers = [item.section for item in contents().values() if item.kind == "section"]
    named = []
    for first, last in re.findall(r"§(\d(?:\.\d)*)(?: to §(\d(?:\.\d)*))?", opening):
        between = numbers[numbers.index(first) : numbers.index(last or first) + 1]
        if "." in first or not last:
            named += [number for number in between if number.count(".") == first.count(".")]
    return tuple(named)


def _read(path: Path) -> Lesson:
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    opening, *rest = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    text = re.sub(r"```.*?```", "", "\n".join(rest), flags=re.S)
    displays = frozenset(f"({tag or row})" for tag, row in re.findall(DISPLAYED, text))
    title = opening.splitlines()[0].lstrip("# ")
    return Lesson(title, path.name, displays, frozenset(mentioned(opening + text)), _sections(opening))


@cache
def _lessons() -> list[Lesson]:
    return [_read(path) for path in course_notebooks() if re.match(r"(?!00)\d\d-", path.name)]


def _on_section(number: str) -> list[Lesson]:
    """The lessons on it or on its parts, or else those on the smallest section that holds it."""
    found = [lesson for lesson in _lessons() if any(lies_in(own, number) for own in lesson.sections)]
    while not found and "." in number:
        number = number.rpartition(".")[0]
        found = [lesson for lesson in _lessons() if number in lesson.sections]
    return found


def lessons_on(item: Item) -> list[Lesson]:
    """Those that display it; or else those that name it or its like; or else those on its section."""
    displaying = [lesson for lesson in _lessons() if item.ref in lesson.displays]
    naming = [lesson for lesson in _lessons() if item.ref in lesson.mentions]
    alike = lessons_on(contents()[item.like]) if item.like else []
    if item.kind == "equation" and item.ref[1].isalpha() and not displaying:  # add the lessons on its model
        naming += _on_section(item.section)
    return list(dict.fromkeys(displaying or [*alike, *naming] or _on_section(item.section)))
