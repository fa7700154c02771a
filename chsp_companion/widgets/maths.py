"""Formulations as typeset maths, straight from the families that build them."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from typing import Any

import ipywidgets as w

from chsp_lib.formulations import FORMULATIONS, Family, Formulation, lookup
from chsp_lib.formulations.options import families
from chsp_lib.line import as_names, require_known

from ..display import markup
from .controls import look, switch
from .live import Live
from .views import View

EXTENSIONS = ("bottleneck", "tank_bounds", "loading", "no_overlap", "carriers")


def _terms(latex: str) -> list[str]:
    """Split a formula at the spaces outside all brackets."""
    terms, depth = [""], 0
    latex = re.sub(r" ?\\quad", r" \\quad", latex)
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


def _words(text: str) -> str:
    """HTML that is also Markdown, where a reader's name must not end a cell or start a style."""
    return re.sub(r"[|*`\[~]|\b_", lambda found: f"&#{ord(found[0])};", markup.escape(text))


def _maths(formulas: Iterable[str]) -> str:
    return "<br>".join(f"${markup.maths(latex)}$" for latex in formulas)


def _cells(owner: Formulation, item: Family | None, other: Family | None) -> list[str]:
    if item is None:
        return [_words(owner.name), "–", ""]
    rivals = [*(other.latex if other else ()), *[""] * len(item.latex)]
    return [_words(owner.name), _maths(map(marked, item.latex, rivals)), _words(item.label)]


def _table(header: list[str], rows: list[list[str]], text: str = "") -> View:
    header = [_words(name) for name in header]
    lines = [f"| {' | '.join(cells)} |" for cells in [header, [":--"] * len(header), *rows]]
    html = f'<div class="chsp-maths">{markup.table(header, rows, write=str)}</div>'
    return View(text, html=html, markdown="\n".join([_words(text), "", *lines]))


def equations(formulation: Formulation | str, only: Iterable[str] | None = None, **options: Any) -> View:
    """The families of a formulation, or `only` some; `options` are those of `build` that choose families."""
    formulation, wanted = lookup(formulation), None if only is None else as_names(only, "only")
    require_known("option", options, (families.__kwdefaults__ or ()))
    # A family that only other models have is no slip, since one call may serve them all.
    known = [
        item.name for each in (formulation, *FORMULATIONS.values()) for item in each.families + each.longer
    ]
    require_known("family", wanted or (), dict.fromkeys([*known, "linear_ordering"]))
    chosen = [item for item in families(formulation, **options) if wanted is None or item.name in wanted]
    rows = [[_words(item.name), _maths(item.latex), _words(item.label)] for item in chosen]
    return _table(["family", f"rows of {formulation.name}", "in the paper"], rows)


def side_by_side(
    left: Formulation | str, right: Formulation | str, as_printed: bool = False, extensions: bool = False
) -> View:
    left, right = lookup(left), lookup(right)
    a, b = ({item.name: item for item in families(side, as_printed=as_printed)} for side in (left, right))
    names = [name for name in a | b if extensions or name not in EXTENSIONS]
    differ = [name for name in names if name not in a or name not in b or a[name].latex != b[name].latex]
    rows = []
    for name in names:
        if name in differ:  # one above the other, since two long rows do not fit a screen side by side
            rows.append([_words(f"{name} ≠"), *_cells(left, a.get(name), b.get(name))])
            rows.append(["", *_cells(right, b.get(name), a.get(name))])
        else:
            labels = " and ".join(dict.fromkeys([a[name].label, b[name].label]))
            rows.append([_words(name), "both", _maths(a[name].latex), _words(labels)])
    verdict = f"differ in: {', '.join(differ)}" if differ else "have the same rows here"
    return _table(
        ["family", "model", "rows", "in the paper"], rows, f"{left.name} and {right.name} {verdict}."
    )


def compare_equations(left: Formulation | str = "phillips", right: Formulation | str = "imp1") -> Live:
    """Any two formulations, family by family, with the differences marked."""
    pairs = list(dict.fromkeys((lookup(each).name, each) for each in [*FORMULATIONS, left, right]))
    controls = {
        "left": w.Dropdown(options=pairs, value=left, description="compare", **look()),
        "right": w.Dropdown(options=pairs, value=right, description="with", **look()),
        "as_printed": switch("with the slips of the print"),
        "extensions": switch("with the extensions"),
    }
    return Live(side_by_side, controls, maths=True)
