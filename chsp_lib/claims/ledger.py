"""A claim, the evidence on it, and the one rule that turns the two into a verdict."""

from __future__ import annotations

import inspect
import textwrap
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..line import Line
from ..markup import cell_text

if TYPE_CHECKING:
    from .lab import Lab

VERDICTS = ("reproduced", "supported", "corrected", "differs", "no data")


class NoData(Exception):
    """The check needs something that we lack."""


@dataclass(frozen=True)
class Evidence:
    ours: Any  # compared with the paper's value; True or False for a general statement
    words: str = ""  # what we found, where the bare value does not say it
    tried: int = 0  # how many lines a search covered
    repaired: bool = False  # whether the claim's repair was run and put it right
    shown: Any = None  # for widgets.show
    line: Line | None = None  # the counterexample


@dataclass(frozen=True)
class Claim:
    id: str
    section: str
    text: str
    paper: Any
    check: Callable[[Lab], Any]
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
        except InputError:
            raise
        except (
            TypeError,
            AttributeError,
        ) as error:  # such as a changed model that has no solution to compare
            return Entry(self, Evidence(False, f"the check could not be completed: {error}"))
        return Entry(self, found if isinstance(found, Evidence) else Evidence(found))


def matches(paper: Any, ours: Any) -> bool:
    """Equal, to the one decimal that the paper prints."""
    if isinstance(paper, tuple):
        return isinstance(ours, tuple) and len(ours) == len(paper) and all(map(matches, paper, ours))
    if isinstance(paper, float):
        return isinstance(ours, int | float | Fraction) and abs(ours - paper) <= 0.05 + 1e-9
    return bool(paper == ours)


def written(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(f"({written(item)})" if isinstance(item, tuple) else written(item) for item in value)
    if isinstance(value, bool):
        return "holds" if value else "fails"
    return "no schedule" if value is None else cell_text(value)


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

    def as_data(self) -> dict[str, Any]:
        def plain(value: Any, words: str) -> Any:
            if isinstance(value, bool) or not isinstance(value, int | float | Fraction):
                return words
            return int(value) if value == int(value) else float(value)

        claim = self.claim
        return {
            "id": claim.id,
            "section": claim.section,
            "claim": claim.text,
            "paper": plain(claim.paper, written(claim.paper)),
            "ours": plain(self.evidence.ours, self.ours),
            "verdict": self.verdict,
            "tried": self.evidence.tried or None,
            "repair": claim.repair if self.verdict == "corrected" else None,
        }


def claim(
    section: str, text: str, paper: Any = True, repair: str = ""
) -> Callable[[Callable[[Lab], Any]], Claim]:
    """Make a function the check of a claim, whose id is the function's name."""
    return lambda check: Claim(check.__name__.replace("_", "-"), section, text, paper, check, repair)


def counts(entries: Sequence[Entry]) -> str:
    tally = Counter(entry.verdict for entry in entries)
    return f"{len(entries)} claims: " + ", ".join(f"{tally[verdict]} {verdict}" for verdict in VERDICTS)


def as_text(entries: Sequence[Entry]) -> str:
    blocks = []
    for entry in entries:
        lines = [entry.claim.text, f"paper: {written(entry.claim.paper)}", f"ours:  {entry.ours}"]
        lines += [f"repair: {entry.claim.repair}"] * (entry.verdict == "corrected")
        body = (textwrap.fill(line, 100, initial_indent=" " * 4, subsequent_indent=" " * 6) for line in lines)
        blocks.append("\n".join([f"§{entry.claim.section} {entry.claim.id}: {entry.verdict.upper()}", *body]))
    return "\n\n".join([*blocks, counts(entries) + "."])
