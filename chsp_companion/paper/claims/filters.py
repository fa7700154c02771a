"""Pick claims by section, verdict and word, for the command and the notebook alike."""

import re
import unicodedata
from collections.abc import Sequence

from chsp_lib.line import InputError, require_known

from .ledger import KINDS, Claim, Entry, folded


def lies_in(section: str, outer: str) -> bool:
    return f"{section}.".startswith(f"{outer}.")


def in_section(claims: Sequence[Claim], section: str | None) -> list[Claim]:
    if section is None:
        return list(claims)
    number = section.strip("§. ")
    if not re.fullmatch(r"\d+(\.\d+)*", number):
        raise InputError(f"a section is given by its number, such as 3.2, not {section!r}")
    return [claim for claim in claims if lies_in(claim.section, number)]


def a_verdict(given: str | None) -> str | None:
    """A verdict or a severity, however it is spelt on a command line."""
    if given is None:
        return None
    verdict = re.sub("[-_]", " ", given.strip().lower())
    require_known("verdict", [verdict], KINDS)
    return verdict


def has_words(text: str, words: str) -> bool:
    """Whether each word occurs in the text, whatever its case; d3 finds d₃."""
    text, words = (unicodedata.normalize("NFKC", each).casefold() for each in (text, words))
    return all(word in text for word in words.split())


def matching(entries: Sequence[Entry], verdict: str | None, words: str) -> list[Entry]:
    def text(entry: Entry) -> str:
        return f"{entry.claim.id} {entry.claim.text} {entry.paper} {entry.finding}"

    return folded([e for e in entries if verdict in (None, e.verdict, e.kind) and has_words(text(e), words)])
