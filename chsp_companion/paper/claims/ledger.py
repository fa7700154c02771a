"""A claim, and the one rule that turns the evidence on it into a verdict."""

import inspect
import math
import textwrap
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from chsp_lib.line import int_or_float, plural

from .evidence import Evidence, NoData, written
from .laboratory import Lab

VERDICTS = ("reproduced", "supported", "consistent", "remark", "corrected", "differs", "no data")
SEVERITIES = ("substance", "typo")
KINDS = (*VERDICTS, *SEVERITIES, "question")  # by which entries can be picked
Check = Callable[[Lab], object]  # returns our value, or Evidence


@dataclass(frozen=True)
class Claim:
    id: str
    section: str
    text: str
    paper: object
    check: Check
    repair: str = ""
    severity: str = ""  # of the slip that the repair mends
    remark: str = ""  # what we have to add, where the paper is not at fault
    # What a successful check shows, if less than that the paper is right: "consistent" or "remark".
    shows: str = ""
    within: str = ""  # the id of a wider claim, such as that on a whole table

    @property
    def code(self) -> str:
        """The lines that decide it."""
        return source_of(self.check)

    def judge(self, lab: Lab) -> "Entry":
        try:
            found = self.check(lab)
        except NoData as lack:
            return Entry(self, Evidence(None, str(lack)))
        except Exception as error:  # our fault, so it must never become a verdict on the paper
            error.add_note(f"This happened in our check of the claim {self.id}.")
            raise
        evidence = found if isinstance(found, Evidence) else Evidence(found)
        if evidence.ours is None:  # a model that has no solution is evidence, and no lack of it
            evidence = replace(evidence, ours=False, words=evidence.words or written(None))
        return Entry(self, evidence)


def source_of(function: Callable) -> str:
    """Without its decorator, and followed by the private functions of its file that it calls."""
    source, known = textwrap.dedent(inspect.getsource(function)), function.__globals__
    private = [known.get(name) for name in function.__code__.co_names if name.startswith("_")]
    helpers = [inspect.getsource(helper) for helper in private if inspect.isfunction(helper)]
    return "\n\n".join([source[source.index("def ") :], *helpers])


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
            return self.claim.shows or ("supported" if self.evidence.tried else "reproduced")
        if self.evidence.repaired:
            return "corrected" if self.claim.repair else "remark"
        return "differs"

    @property
    def kind(self) -> str | None:
        """A correction's severity; or that a remark is a question, which we could not settle."""
        if self.verdict == "corrected":
            return self.claim.severity
        return "question" if self.advice.endswith("?") else None

    @property
    def standing(self) -> str:
        return f"{self.verdict} ({self.kind})" if self.kind else self.verdict

    @property
    def ours(self) -> str:
        return self.evidence.words or written(self.evidence.ours)

    @property
    def paper(self) -> str:
        return (
            "as stated"
            if self.verdict == "remark" and self.evidence.ours is True
            else written(self.claim.paper)
        )

    @property
    def advice(self) -> str:
        """Our repair or our remark, if we have one."""
        said = {"corrected": f"Repair: {self.claim.repair}", "remark": f"Remark: {self.claim.remark}"}
        return said.get(self.verdict, "")

    @property
    def finding(self) -> str:
        """Our value, with any advice below it."""
        return f"{self.ours}\n{self.advice}".strip()

    def as_data(self) -> dict[str, object]:
        def plain(value: object, words: str) -> object:
            if isinstance(value, bool) or not isinstance(value, int | float | Fraction) or value == math.inf:
                return words
            return int_or_float(value)

        claim = self.claim
        return {
            "id": claim.id,
            "section": claim.section,
            "claim": claim.text,
            "paper": plain(claim.paper, self.paper),
            "ours": plain(self.evidence.ours, self.ours),
            "verdict": self.verdict,
            "tried": self.evidence.tried or None,
            "repair": claim.repair if self.verdict == "corrected" else None,
            "severity": self.kind if self.kind in SEVERITIES else None,
            "remark": claim.remark if self.verdict == "remark" else None,
            "question": self.kind == "question",
        }


STATED: list[Claim] = []


def claim(section: str, text: str, paper: object = True, **more: str) -> Callable[[Check], None]:
    """Enter a statement of the paper, with the function below as its check. Its name is the claim's id."""
    return lambda check: STATED.append(
        Claim(check.__name__.replace("_", "-"), section, text, paper, check, **more)
    )


# For a statement that we only hold against the paper's own numbers or formulas.
cross_check = partial(claim, shows="consistent")


def slip(
    severity: str, section: str, text: str, repair: str, paper: object = True
) -> Callable[[Check], None]:
    """A statement that we take to be misprinted. Its check must refute it, and try the repair."""
    return claim(section, text, paper, repair=repair, severity=severity)


def remark(section: str, text: str, ours: str) -> Callable[[Check], None]:
    """A sound statement, and something that we would add. The check is of what we add."""
    return claim(section, text, True, remark=ours, shows="remark")


def folded(entries: Sequence[Entry]) -> list[Entry]:
    """Without those that only repeat the verdict of a wider claim, so that nothing counts twice."""
    verdicts = {entry.claim.id: entry.verdict for entry in entries}
    return [entry for entry in entries if verdicts.get(entry.claim.within) != entry.verdict]


def counts(entries: Sequence[Entry]) -> str:
    tally = Counter(entry.verdict for entry in folded(entries))
    listed = ", ".join(f"{tally[verdict]} {verdict}" for verdict in VERDICTS)
    asked = [entry for entry in entries if entry.kind == "question"]
    if asked:
        missed = sum(entry.claim.paper is not True for entry in asked)
        listed += f". Open questions among the remarks: {len(asked)}, with {missed} on values that we miss"
    return f"{tally.total()} {plural('claim', tally.total())}: {listed}"


def filled(text: str) -> str:
    """A paragraph under a heading, for a terminal."""
    return textwrap.fill(text, 100, initial_indent=" " * 4, subsequent_indent=" " * 6)


def as_text(entries: Sequence[Entry]) -> str:
    blocks = []
    for entry in entries:
        lines = entry.claim.text, f"Paper: {entry.paper}", f"Ours:  {entry.ours}", entry.advice
        heading = f"§{entry.claim.section} {entry.claim.id}: {entry.standing.upper()}"
        blocks.append("\n".join([heading, *(filled(line) for line in lines if line)]))
    return "\n\n".join([*blocks, counts(entries) + "."])
