"""Find the parts of the paper by words, be they the paper's or ours."""

import re
import unicodedata
from functools import cache

from .contents import Item, contents

FILLERS = {"and", "et", "al", "of", "the", "s"}
OUR_WORDS = {"constraint": "row", "formulation": "model", "modeling": "modelling", "bigm": "big"}


@cache
def _words(text: str) -> frozenset[str]:
    """Without case, accents, hyphens or plurals."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold()
    words = set(re.findall(r"\d+(?:\.\d+)+|\w+", plain)) - FILLERS
    singular = (re.sub("ies$", "y", word).removesuffix("s") for word in words)
    return frozenset(OUR_WORDS.get(word, word) for word in singular)


def _has(item: Item, word: str) -> bool:
    """A long word may end in another way. A short one must be whole, or Che would find the checker."""
    own = _words(f"{item.ref} {item.says} {item.words} {item.cites}")
    return word in own or (len(word) > 3 and any(each.startswith(word[:7]) for each in own))


def having(query: str) -> list[Item]:
    return [item for item in contents().values() if all(_has(item, word) for word in _words(query))]
