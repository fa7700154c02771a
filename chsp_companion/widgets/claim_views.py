"""The ledger of claims, with filters, and the evidence for any one of them."""

from collections.abc import Sequence
from dataclasses import replace

import ipywidgets as w

from chsp_lib.line import as_list, plural, require_known

from ..display import markup
from ..paper.claims import filters
from ..paper.claims.ledger import KINDS, Entry
from .controls import choice, look, resize
from .live import Live
from .views import View, show

ENTRIES = "the entries", Entry, "entries, as in [claim.judge(lab) for claim in CLAIMS]"


def evidence(entry: Entry) -> View:
    """A claim with both values, its picture if it has one, and the code that decides it."""
    claim, shown = entry.claim, entry.evidence.shown
    lines = [
        f"§{claim.section}, {claim.id}: {claim.text}",
        f"Paper: {entry.paper}. Ours: {entry.ours}.",
        f"Verdict: {entry.standing}.",
        entry.advice,
    ]
    picture = View() if shown is None else show(shown)
    code = f'<pre style="white-space:pre-wrap;margin:0.6em 0">{markup.escape(claim.code)}</pre>'
    return replace(picture, text="\n".join(lines).strip(), html=code)


def claim_list(entries: Sequence[Entry]) -> View:
    rows = [
        [f"§{e.claim.section}", e.claim.id, e.claim.text, e.paper, e.finding, e.standing] for e in entries
    ]
    table = markup.long_table(["section", "id", "claim", "the paper says", "we find", "verdict"], rows)
    return View(f"{len(rows)} {plural('claim', len(rows))}.", html=table)


def ledger(entries: Sequence[Entry], verdict: str = "any") -> Live:
    """The claims that pass three filters."""
    entries = as_list(entries, *ENTRIES)

    def matching(verdict: str, section: str, words: str) -> View:
        inside = [e for e in entries if section == "any" or filters.lies_in(e.claim.section, section)]
        return claim_list(filters.matching(inside, None if verdict == "any" else verdict, words))

    sections = dict.fromkeys(".".join(entry.claim.section.split(".")[:2]) for entry in entries)
    controls = {
        "verdict": choice("verdict", ["any", *KINDS], verdict),
        "section": choice("section", ["any", *sections]),
        "words": w.Text(description="contains", placeholder="any words or values", **look()),
    }
    resize(controls.values(), 270, 70)
    return Live(matching, controls)


def open_claim(entries: Sequence[Entry], first: str) -> Live:
    """Any claim, opened to its evidence."""
    entries = as_list(entries, *ENTRIES)
    require_known("claim", [first], [entry.claim.id for entry in entries])
    labels = {
        f"§{entry.claim.section} {entry.claim.id} ({entry.verdict})": k for k, entry in enumerate(entries)
    }
    picker = choice("claim", labels, [entry.claim.id for entry in entries].index(first))
    resize([picker], 560, 50)
    return Live(lambda k: evidence(entries[k]), {"k": picker})
