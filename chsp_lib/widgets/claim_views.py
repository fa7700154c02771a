"""The ledger of claims, with filters, and the evidence for any one of them."""

from collections.abc import Sequence
from dataclasses import replace

import ipywidgets as w

from .. import markup
from ..claims.ledger import VERDICTS, Entry, written
from ..diagram.canvas import Canvas
from .controls import choice, look
from .live import Live, row
from .views import View, view_of


def evidence(entry: Entry) -> View:
    """A claim with both values, its picture if it has one, and the code that decides it."""
    claim, shown = entry.claim, entry.evidence.shown
    lines = [
        f"§{claim.section}, {claim.id}: {claim.text}",
        f"Paper: {written(claim.paper)}. Ours: {entry.ours}.",
        f"Verdict: {entry.verdict}.",
    ]
    lines += [f"Repair: {claim.repair}"] * (entry.verdict == "corrected")
    picture = View() if shown is None else view_of(shown, Canvas())
    code = f'<pre style="white-space:pre-wrap;margin:0.6em 0">{markup.escape(claim.code)}</pre>'
    return replace(picture, text="\n".join(lines), html=code)


def claim_list(entries: Sequence[Entry]) -> View:
    rows = [
        [f"§{e.claim.section}", e.claim.id, e.claim.text, written(e.claim.paper), e.ours, e.verdict]
        for e in entries
    ]
    table = markup.table(["section", "id", "claim", "paper", "ours", "verdict"], rows)
    return View(
        f"{len(rows)} claim{'s' * (len(rows) != 1)}.",
        html=f'<div style="max-height:420px;overflow:auto">{table}</div>' if rows else "",
    )


def ledger(entries: Sequence[Entry], verdict: str = "any") -> Live:
    """The claims that pass three filters."""

    def matching(verdict: str, section: str, words: str) -> View:
        return claim_list(
            [
                entry
                for entry in entries
                if verdict in ("any", entry.verdict)
                and (section == "any" or f"{entry.claim.section}.".startswith(f"{section}."))
                and all(
                    word in f"{entry.claim.id} {entry.claim.text}".lower() for word in words.lower().split()
                )
            ]
        )

    sections = dict.fromkeys(".".join(entry.claim.section.split(".")[:2]) for entry in entries)
    controls = {
        "verdict": choice("verdict", ["any", *VERDICTS], verdict),
        "section": choice("section", ["any", *sections]),
        "words": w.Text(description="contains", placeholder="any words", **look()),
    }
    for control in controls.values():
        control.layout.width, control.style.description_width = "270px", "70px"
    return Live(matching, controls, row(list(controls.values())))


def open_claim(entries: Sequence[Entry], first: str) -> Live:
    """Any claim, opened to its evidence."""
    labels = {
        f"§{entry.claim.section} {entry.claim.id} ({entry.verdict})": k for k, entry in enumerate(entries)
    }
    picker = choice("claim", labels, [entry.claim.id for entry in entries].index(first))
    picker.layout.width, picker.style.description_width = "560px", "50px"
    return Live(lambda k: evidence(entries[k]), {"k": picker})
