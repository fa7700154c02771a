"""The corrections and remarks of the ledger, as a note for the author."""

from collections import Counter
from collections.abc import Sequence
from itertools import count

from .laboratory import describe
from .ledger import Entry

OPENING = """# Errata and remarks

A note on Markó Horváth, *A unified modeling framework and improved formulations for single-hoist cyclic
scheduling*.

We built a course on this paper, and so typed in every model as it is printed. The paper's findings
stand. We reproduce its counterexamples, and its optima on the three benchmarks that we have. Those
optima are right, so the points below are most likely slips of the text and not of the author's code,
which we have not seen. We offer them in the hope that they save the next reader an afternoon, and would
be glad to hear where we have misread.

There are {substance} points of substance and {typo} typos. The {remark} remarks at the end are not
errors.

This page is generated from the [ledger](claims.md), and `chsp claims` verifies each example again. A
line is given by the tanks of its route, the tanks' positions in travel time, its soak windows and its
move times.
"""
PARTS = {
    "substance": (
        "Points of substance",
        "Here a model typed in from the print gives a wrong answer on some line.",
    ),
    "typo": ("Typos", "Here a word or a symbol slips, and the context shows what is meant."),
    "remark": (
        "Remarks",
        "These are assumptions that the paper states, adjustments that it leaves to the reader, "
        "and readings or additions of ours.",
    ),
}


def _part_of(entry: Entry) -> str:
    return entry.severity or entry.verdict


def errata(entries: Sequence[Entry]) -> str:
    tally, numbers = Counter(map(_part_of, entries)), count(1)
    page = [OPENING.format_map(tally)]
    for part, (title, meaning) in PARTS.items():
        page.append(f"## {title}\n\n{meaning}\n")
        for entry in entries:
            if _part_of(entry) == part:
                number = "" if entry.remark else f"{next(numbers)}. "
                page.append(f"### {number}§{entry.claim.section}, `{entry.claim.id}`\n\n{_points(entry)}\n")
    return "\n".join(page)


def _points(entry: Entry) -> str:
    points = [f"- **The paper, in our words:** {entry.claim.text}"]
    points.append(f"- **We suggest:** {entry.repair}" if entry.repair else f"- **We add:** {entry.remark}")
    if entry.evidence.line:
        points.append(f"- **Line:** {describe(entry.evidence.line)}.")
    return "\n".join([*points, f"- **Evidence:** {entry.ours}."])
