"""The corrections and remarks of the ledger, as a note for the author."""

from collections import Counter
from collections.abc import Sequence
from itertools import count

from .laboratory import describe
from .ledger import Entry

OPENING = """# Errata and remarks

A note on Markó Horváth, *A unified modeling framework and improved formulations for single-hoist cyclic
scheduling*.

We built a course on this paper, and so typed in every model as it is printed. Nothing that we could
check changes its findings. Its CP model, as printed, gives its optima on philu, on bo1 and on our
reconstruction of Mini. Its counterexamples reproduce, those on Phillips' model once (A6) has its full
range. On fresh random lines too, its base models are clearly the faster on Gurobi. We could not check
the other five benchmarks, the author's own random lines, or the runs on eight threads.

We worked from the text alone, and have not seen the author's library; our bo1 is Wallace and
Yorke-Smith's transcription. Figure 6a and the zero gaps in Table 9 suggest that the library has the travel
rows which the print leaves out; about the other points we cannot tell. We offer them all in the hope
that they save the next reader an afternoon, and would be glad to hear where we have misread.

There are {substance} points of substance and {typo} typos. After them come {question} questions,
and {remark} remarks.

This page is generated from the [ledger](claims.md), and `chsp claims` verifies each example again. We
say *row* for a constraint, *line* for an instance, and *place* for a unit of a tank's capacity. A line
is given by the tanks of its route, the tanks' positions in travel time, its soak windows and its move
times.
"""
CLOSING = """## For a proofreader

No computation bears on these, so they are not in the ledger.

| where | printed | meant, we think |
|---|---|---|
| (30) to (32) | a lexicographic range, which takes in operation 0 of the later carriers | 1 ≤ i ≤ n |
| §3.3.7 | nᵣ, and part type r | nₚ, and part type p |
| §3.3.8 | (p,i) ≤ (q,j), in the domain of y | (p,i) < (q,j) |
| §3.3.9 | move (p,i) is the kth copy | the pth |
| (A9) to (A11), (E8), (E9) | 0 ≤ i + 1 < j | 1 ≤ i, and i + 1 < j |
| §5 | Imp⁺ | Imp1⁺ |
| §5.1.2 | the sums of travel times are for 1 ≤ i | 0 ≤ i |
"""
PARTS = {
    "substance": (
        "Points of substance",
        "Here a misprinted index or range changes the answer, and nothing nearby warns the reader.",
    ),
    "typo": ("Typos", "Here a word or a symbol slips, and the text nearby shows what is meant."),
    "question": ("Questions", "Here we could not settle the matter from the paper alone."),
    "remark": (
        "Remarks",
        "These are assumptions that the paper states, adjustments that it leaves to the reader, "
        "and readings or additions of ours.",
    ),
}


def _part_of(entry: Entry) -> str:
    if entry.remark and entry.remark.endswith("?"):
        return "question"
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
    return "\n".join([*page, CLOSING])


def _points(entry: Entry) -> str:
    points = [f"- **The paper, in our words:** {entry.claim.text}"]
    points.append(f"- **We suggest:** {entry.repair}" if entry.repair else f"- **We add:** {entry.remark}")
    if entry.evidence.line:
        points.append(f"- **Line:** {describe(entry.evidence.line)}.")
    return "\n".join([*points, f"- **Evidence:** {entry.ours}."])
