"""The numbered parts of the paper, as contents.toml lists them."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path


@dataclass(frozen=True)
class Item:
    ref: str  # (14), (A10), Table 7, Figure 4 or §3.2.5
    section: str
    says: str
    latex: str = ""
    like: str = ""  # an earlier equation with the same idea
    code: tuple[str, ...] = ()  # dotted names
    words: str = ""  # the paper's own terms, where ours differ
    cites: str = ""

    @property
    def kind(self) -> str:
        return {"(": "equation", "T": "table", "F": "figure", "§": "section"}[self.ref[0]]


@cache
def contents() -> dict[str, Item]:
    """By reference, in the paper's order."""
    items: dict[str, Item] = {}
    for ref, given in tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")).items():
        if "same" in given:
            first = items[given["same"]]
            items[ref] = Item(ref, given["section"], first.says, first.latex, first.ref, words=first.words)
        else:
            items[ref] = Item(ref, **{"section": ref[1:]} | given | {"code": tuple(given.get("code", ()))})
    return items
