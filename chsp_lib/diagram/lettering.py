"""A user's text in a picture: on one line, short enough, and unlike its neighbours."""

import os
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate


def width_of(text: str) -> int:
    """In Latin letters; a Chinese one is twice as wide."""
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


@lru_cache(1000)
def ems(text: str) -> float:
    """About how wide it is in a broad font, as a multiple of the font's size."""
    return sum(1 if c in "MWmw@%…" or width_of(c) == 2 else 0.74 if c.isupper() else 0.64 for c in text)


def _fitting(text: str, room: int) -> str:
    return "".join(c for c, used in zip(text, accumulate(map(width_of, text))) if used <= room)


def shortened(text: str, room: int) -> str:
    return text if width_of(text) <= room else _fitting(text, room - 1) + "…"


def one_line(text: str, room: int = 110) -> str:
    return shortened(" ".join("".join(c if c.isprintable() else " " for c in str(text)).split()), room)


def short_labels(names: Sequence[str], room: int, write: Callable[[str, int], str] = one_line) -> list[str]:
    """Short labels that differ wherever the names do, and that are not cut off just where they part."""
    labels, cut = {}, {name: _fitting(name, room - 4) for name in names}
    for name in cut:
        alike = [other for other in cut if other != name and cut[other] == cut[name]]
        is_unclear = alike and width_of(name) > room
        labels[name] = write(_where_it_differs(name, alike, room) if is_unclear else name, room)
    clashes = Counter(labels.values())
    return [
        f"{labels[name]} (row {k})" if clashes[labels[name]] > 1 else labels[name]
        for k, name in enumerate(names)
    ]


def _where_it_differs(name: str, alike: list[str], room: int) -> str:
    """A little of its start, and then the stretch in which it parts from the most similar name."""
    head = _fitting(name, room // 3)
    parts_at = max(len(os.path.commonprefix([name, other])) for other in alike)
    ending = _fitting(name[::-1], room - width_of(head) - 1)
    return f"{head}…{name[min(parts_at, len(name) - len(ending)) :]}"
