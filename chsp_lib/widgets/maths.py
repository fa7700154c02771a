"""Formulations as typeset maths, straight from the families that build them."""

import html
from collections.abc import Iterable
from difflib import SequenceMatcher
from typing import Any

from ..formulations import NAMES
from ..formulations.catalogue import families
from ..formulations.model import Family
from .controls import choice, switch
from .live import Live
from .views import View

EXTENSIONS = ("bottleneck", "tank_bounds", "loading", "no_overlap", "carriers")


def _terms(latex: str) -> list[str]:
    """Split a formula at the spaces outside all brackets."""
    terms, depth = [""], 0
    for previous, letter in zip(" " + latex, latex):
        depth += (letter in "({") - (letter in ")}")
        if letter == " " and depth == 0 and previous != "\\":
            terms.append("")
        else:
            terms[-1] += letter
    return terms


def marked(latex: str, other: str) -> str:
    """The formula with the terms that the other one lacks in red, and boxed for greyscale."""
    terms = _terms(latex)
    pieces = []
    for tag, begin, end, _, _ in SequenceMatcher(None, terms, _terms(other), autojunk=False).get_opcodes():
        piece = " ".join(terms[begin:end])
        pieces.append(piece if tag == "equal" or not piece else rf"{{\color{{orangered}}\boxed{{{piece}}}}}")
    return " ".join(filter(None, pieces))


def _cell(item: Family | None, other: Family | None) -> list[str]:
    if item is None:
        return ["–"]
    rivals = [*(other.latex if other else ()), *[""] * len(item.latex)]
    return [*(f"${marked(latex, rival)}$" for latex, rival in zip(item.latex, rivals)), item.label]


def _table(header: list[str], rows: list[list[list[str]]], text: str = "") -> View:
    def line(tag: str, cells: Iterable[list[str]]) -> str:
        style = "text-align:left;max-width:none;line-height:2.1"
        joined = ("<br>".join(html.escape(part) for part in cell) for cell in cells)
        return "<tr>" + "".join(f'<{tag} style="{style}">{cell}</{tag}>' for cell in joined) + "</tr>"

    body = line("th", ([name] for name in header)) + "".join(line("td", cells) for cells in rows)
    page = f'<table style="margin-left:0">{body}</table>'
    lines = [header, [":--"] * len(header), *(["<br>".join(cell) for cell in r] for r in rows)]
    return View(
        text, html=page, markdown="\n".join([text, "", *("| " + " | ".join(cells) + " |" for cells in lines)])
    )


def equations(formulation: str, only: Iterable[str] | None = None, **options: Any) -> View:
    """The families of a formulation, or `only` some; `options` are those of `build` that choose families."""
    wanted = None if only is None else list(only)
    chosen = [item for item in families(formulation, **options) if wanted is None or item.name in wanted]
    rows = [[[item.name], [f"${latex}$" for latex in item.latex], [item.label]] for item in chosen]
    return _table(["family", f"rows of {formulation}", "in the paper"], rows)


def side_by_side(left: str, right: str, as_printed: bool = False, extensions: bool = False) -> View:
    a, b = ({item.name: item for item in families(name, as_printed=as_printed)} for name in (left, right))
    names = [name for name in a | b if extensions or name not in EXTENSIONS]
    differ = [name for name in names if name not in a or name not in b or a[name].latex != b[name].latex]
    rows = [
        [[name + " ≠" * (name in differ)], _cell(a.get(name), b.get(name)), _cell(b.get(name), a.get(name))]
        for name in names
    ]
    text = (
        f"{left} and {right} differ in: {', '.join(differ)}."
        if differ
        else f"{left} and {right} have the same rows here."
    )
    return _table(["family", left, right], rows, text)


def compare_equations(left: str = "phillips", right: str = "imp1") -> Live:
    """Any two formulations side by side, with the differences marked."""
    controls = {
        "left": choice("left", NAMES, left),
        "right": choice("right", NAMES, right),
        "as_printed": switch("with the slips of the print"),
        "extensions": switch("with the extensions"),
    }
    return Live(side_by_side, controls, maths=True)
