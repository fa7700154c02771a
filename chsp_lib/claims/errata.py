"""The corrections in the ledger, as a page for the author."""

from collections.abc import Sequence

from .laboratory import describe
from .ledger import Entry

OPENING = """# Errata

Corrections that we propose to Markó Horváth, *A unified modeling framework
and improved formulations for single-hoist cyclic scheduling*.

The paper's main findings stand: we reproduce its counterexamples, and its optima on both benchmarks that
we have. So the points below are most likely slips of the text and not of the author's code,
which we have not seen.

This page is generated from the [ledger](claims.md), and `chsp claims` verifies each example again. A line
is given by the tanks of its route, the tanks' positions in travel time, its soak windows and its
move times.
"""


def errata(entries: Sequence[Entry]) -> str:
    page = [OPENING]
    for number, entry in enumerate((entry for entry in entries if entry.verdict == "corrected"), 1):
        claim, line = entry.claim, entry.evidence.line
        points = [f"- **The paper, in our words:** {claim.text}"]
        if line:
            points.append(f"- **Line:** {describe(line)}.")
        points += [f"- **Evidence:** {entry.ours}.", f"- **Repair:** {claim.repair}"]
        page.append("\n".join([f"## {number}. §{claim.section}, `{claim.id}`", "", *points, ""]))
    return "\n".join(page)
