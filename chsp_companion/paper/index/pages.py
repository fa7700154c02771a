"""All that we have on one part of the paper."""

import re
import textwrap
from dataclasses import dataclass

from ..claims import CLAIMS, Lab
from ..claims.filters import lies_in
from ..claims.ledger import Claim, Entry, filled, folded
from .code import Code, code_of
from .contents import Item, contents
from .lessons import Lesson, lessons_on
from .references import mentioned

SIGNS = {"le": "≤", "ge": "≥", "ne": "≠", "to": "→", "sum": "Σ", "qquad": "   for", "Big": ""}


@dataclass(frozen=True)
class Page:
    item: Item
    code: list[Code]
    lessons: list[Lesson]
    claims: list[Entry]

    @property
    def heading(self) -> str:
        item = self.item
        return item.ref if item.kind == "section" else f"{item.ref}, in §{item.section}"

    @property
    def holds(self) -> list[str]:
        """The numbered parts directly under a section's heading."""
        inside = [item for item in contents().values() if item.section == self.item.section]
        return [item.ref for item in inside if item != self.item] if self.item.kind == "section" else []

    @property
    def says(self) -> str:
        like = f" It has the idea of {self.item.like}." if self.item.like else ""
        return self.item.says + like + (f" It holds {', '.join(self.holds)}." if self.holds else "")

    def as_data(self) -> dict[str, object]:
        item = self.item
        return {
            "ref": item.ref,
            "kind": item.kind,
            "section": item.section,
            "says": item.says,
            "latex": item.latex or None,
            "like": item.like or None,
            "holds": self.holds,
            "code": [code._asdict() for code in self.code],
            "lessons": [{"title": lesson.title, "file": lesson.file} for lesson in self.lessons],
            "claims": [entry.as_data() for entry in self.claims],
        }


def claims_on(item: Item) -> list[Claim]:
    if item.kind == "section":
        return [claim for claim in CLAIMS if lies_in(claim.section, item.section)]
    return [claim for claim in CLAIMS if item.ref in mentioned(claim.text)]


def look_up(item: Item, lab: Lab) -> Page:
    return Page(item, code_of(item), lessons_on(item), folded(list(map(lab.judge, claims_on(item)))))


def _plain(latex: str) -> str:
    """A formula for a terminal."""
    text = re.sub(r"\\(?:mathrm|text)\{(.*?)\}", r"\1", latex)
    text = re.sub(r"\\([A-Za-z]+)", lambda command: SIGNS.get(command[1], command[1]), text)
    for _ in range(2):  # an index may have an index
        text = re.sub(r"_\{([^{}]*)\}", r"[\1]", text)
    return re.sub(r"_(\w)", r"[\1]", text).replace("\\,", "").replace("\\", "")


def as_text(page: Page) -> str:
    item, blocks = page.item, [textwrap.fill(f"{page.heading}: {page.says}", 100)]
    if item.latex:
        blocks.append(f"    {_plain(item.latex)}")
    code = [filled(each.where) for each in page.code]
    for k, each in enumerate(page.code):
        if each.source:
            code[k] += f"\n\n{textwrap.indent(each.source, ' ' * 8)}"
    lessons = [filled(f"{lesson.title} ({lesson.file})") for lesson in page.lessons]
    claims = [filled(f"{e.standing.upper()}, {e.claim.id}: {e.claim.text} {e.advice}") for e in page.claims]
    for title, lines in ("Code", code), ("Lessons", lessons), ("Claims", claims):
        blocks.append("\n".join([f"{title}:", *lines]).rstrip() if lines else f"{title}: none.")
    return "\n\n".join(blocks)
