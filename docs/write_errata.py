"""Write errata.md: the ledger's corrections and questions, as a note for the author, in errata.template."""

from collections import Counter
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from chsp_lib import load
from chsp_companion.paper.claims import CLAIMS, Lab
from chsp_companion.paper.claims.laboratory import describe
from chsp_companion.paper.claims.ledger import Entry
from chsp_companion.paper.experiments.quoted import BO1_AS_TRANSCRIBED

PARTS = {
    "substance": (
        "Points of substance",
        "Here a misprinted index or range changes the answer.",
    ),
    "typo": ("Typos", "Here a word or a symbol slips, and the text nearby shows what is meant."),
    "question": ("Questions", "Here we could not settle the matter from the paper alone."),
}


def errata(entries: Sequence[Entry]) -> str:
    tally, numbers = Counter(entry.kind for entry in entries), count(1)
    page = []
    for part, (title, meaning) in PARTS.items():
        page.append(f"## {title}\n\n{meaning}\n")
        for entry in entries:
            if entry.kind == part:
                number = "" if entry.claim.remark else f"{next(numbers)}. "
                page.append(f"### {number}§{entry.claim.section}, `{entry.claim.id}`\n\n{_points(entry)}\n")
    frame = Path(__file__).with_name("errata.template").read_text(encoding="utf-8")
    counts = {part: tally[part] for part in PARTS}
    return frame.format(findings="\n".join(page), changes=_changes_to_bo1(), **counts)


def _changes_to_bo1() -> str:
    ours = load("bo1").travel
    return "; ".join(f"from tank {a} to {b}, {ours[a][b]} for {time}" for a, b, time in BO1_AS_TRANSCRIBED)


def _points(entry: Entry) -> str:
    points = [f"- **The paper, in our words:** {entry.claim.text}"]
    repair, question = entry.claim.repair, entry.claim.remark
    points.append(f"- **We suggest:** {repair}" if repair else f"- **We ask:** {question}")
    if entry.evidence.line:
        points.append(f"- **Line:** {describe(entry.evidence.line)}.")
    return "\n".join([*points, f"- **Evidence:** {entry.ours}."])


if __name__ == "__main__":
    lab = Lab()
    page = errata([claim.judge(lab) for claim in CLAIMS])
    Path(__file__).with_name("errata.md").write_text(page, encoding="utf-8")
