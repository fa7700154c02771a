"""A claim, and the one rule that turns the evidence on it into a verdict."""

from __future__ import annotations

import inspect
import textwrap
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from .evidence import Evidence, NoData, written
from .laboratory import Lab

VERDICTS = ("reproduced", "supported", "corrected", "differs", "no data")
Check = Callable[[Lab], object]  # returns our value, or Evidence


@dataclass(frozen=True)
class Claim:
    id: str
    section: str
    text: str
    paper: object
    check: Check
    repair: str = ""

    @property
    def code(self) -> str:
        """The lines that decide it."""
        source = textwrap.dedent(inspect.getsource(self.check))
        known = self.check.__globals__
        helpers = [known[name] for name in self.check.__code__.co_names if name[0] == "_" and name in known]
        return "\n\n".join([source[source.index("def ") :], *map(inspect.getsource, helpers)])

    def judge(self, lab: Lab) -> Entry:
        try:
            found = self.check(lab)
        except NoData as lack:
            return Entry(self, Evidence(None, str(lack)))
        except (TypeError, AttributeError) as error:  # such as a changed model with no solution to compare
            return Entry(self, Evidence(False, f"the check could not be completed: {error}"))
        return Entry(self, found if isinstance(found, Evidence) else Evidence(found))


def matches(paper: object, ours: object) -> bool:
    """Equal, to the one decimal that the paper prints."""
    if isinstance(paper, tuple):
        return isinstance(ours, tuple) and len(ours) == len(paper) and all(map(matches, paper, ours))
    if isinstance(paper, float):
        return isinstance(ours, int | float | Fraction) and abs(ours - paper) <= 0.05 + 1e-9
    return bool(paper == ours)


@dataclass(frozen=True)
class Entry:
    claim: Claim
    evidence: Evidence

    @property
    def verdict(self) -> str:
        if self.evidence.ours is None:
            return "no data"
        if matches(self.claim.paper, self.evidence.ours):
            return "supported" if self.evidence.tried else "reproduced"
        return "corrected" if self.evidence.repaired else "differs"

    @property
    def ours(self) -> str:
        return self.evidence.words or written(self.evidence.ours)

    @property
    def paper(self) -> str:
        return written(self.claim.paper)

    @property
    def repair(self) -> str | None:
        return self.claim.repair if self.verdict == "corrected" else None

    def as_data(self) -> dict[str, object]:
        def plain(value: object, words: str) -> object:
            if isinstance(value, bool) or not isinstance(value, int | float | Fraction):
                return words
            return int(value) if value == int(value) else float(value)

        claim = self.claim
        return {
            "id": claim.id,
            "section": claim.section,
            "claim": claim.text,
            "paper": plain(claim.paper, self.paper),
            "ours": plain(self.evidence.ours, self.ours),
            "verdict": self.verdict,
            "tried": self.evidence.tried or None,
            "repair": self.repair,
        }


STATED: list[Claim] = []


def claim(section: str, text: str, paper: object = True, repair: str = "") -> Callable[[Check], None]:
    """Enter a claim in the ledger, with the function below as its check. Its id is that function's name."""
    return lambda check: STATED.append(
        Claim(check.__name__.replace("_", "-"), section, text, paper, check, repair)
    )


def counts(entries: Sequence[Entry]) -> str:
    tally = Counter(entry.verdict for entry in entries)
    return f"{len(entries)} claims: " + ", ".join(f"{tally[verdict]} {verdict}" for verdict in VERDICTS)


def as_text(entries: Sequence[Entry]) -> str:
    blocks = []
    for entry in entries:
        lines = [entry.claim.text, f"paper: {entry.paper}", f"ours:  {entry.ours}"]
        if entry.repair:
            lines.append(f"repair: {entry.repair}")
        body = (textwrap.fill(line, 100, initial_indent=" " * 4, subsequent_indent=" " * 6) for line in lines)
        blocks.append("\n".join([f"§{entry.claim.section} {entry.claim.id}: {entry.verdict.upper()}", *body]))
    return "\n\n".join([*blocks, counts(entries) + "."])
