"""Tanks and parts by name, however a file spells them."""

import unicodedata
from functools import lru_cache

from ..line import InputError, brief, printable, unknown


def tank_key(name: str) -> str:
    """Spellings of one name must meet, or a shared tank would silently become two."""
    return " ".join(unicodedata.normalize("NFKC", printable(name)).casefold().split()).rstrip(".")


@lru_cache(1000)
def number_of(name: str, names: tuple[str, ...], kind: str) -> int:
    matches = [k for k, known in enumerate(names) if tank_key(known) == tank_key(name)]
    if len(matches) > 1:
        raise InputError(f"the line has several {kind}s called {brief(name)}; go by their numbers, in JSON")
    if not matches:
        raise unknown(kind, name, names)
    return matches[0]
