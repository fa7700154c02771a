"""A user's text in a picture: never read as maths, short enough, and in a font that has its letters."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.text import Text


def literal(text: str, room: int = 110) -> str:
    """One line of limited length. A letter that no installed font has is written as its code."""
    text = " ".join("".join(c if c.isprintable() else " " for c in str(text)).split())
    if len(text) > room:
        text = text[: room - 1] + "…"
    return "".join(c if c.isascii() or _family_with(c) else f"[{ord(c):X}]" for c in text).replace("$", r"\$")


def labels_of(names: Sequence[str], room: int) -> list[str]:
    """Short labels that differ wherever the names do."""
    labels = [literal(name, room) for name in names]
    for label in set(labels):
        alike = {name for name, each in zip(names, labels) if each == label}
        if len(alike) > 1:
            # Names that start alike keep a little of that start, and then go on where they part.
            shared, head = len(os.path.commonprefix(list(alike))), room // 3
            skip = max(head, min(shared, max(map(len, alike)) - (room - head - 1)))
            for k, name in enumerate(names):
                if name in alike:
                    labels[k] = literal(f"{name[:head]}…{name[skip:]}" if skip > head else name, room)
    clashes = Counter(dict(zip(names, labels)).values())
    return [f"{label} ({k})" if clashes[label] > 1 else label for k, label in enumerate(labels)]


def fit_fonts(within: Artist) -> None:
    """Give each text the further fonts that its letters need."""
    for text in within.findobj(Text):
        needed = {_family_with(c) for c in text.get_text() if not c.isascii()}
        if more := sorted(family for family in needed if family and family not in text.get_fontfamily()):
            text.set_fontfamily([*text.get_fontfamily(), *more])


@cache
def _family_with(letter: str) -> str | None:
    return next((name for name, letters in map(_letters, _font_files()) if ord(letter) in letters), None)


def _font_files() -> Iterator[str]:
    yield font_manager.findfont("DejaVu Sans")
    yield from _installed_fonts()


@cache
def _installed_fonts() -> list[str]:
    """Plain sans-serif faces first. matplotlib's own list misses fonts that came after it was made."""
    return sorted(
        font_manager.findSystemFonts(), key=lambda path: ("Sans" not in path, "Regular" not in path, path)
    )


@cache
def _letters(path: str) -> tuple[str, frozenset[int]]:
    try:
        font = font_manager.get_font(path)
        if not font.scalable or "Last Resort" in font.family_name:
            return "", frozenset()
        if not any(known.fname == path for known in font_manager.fontManager.ttflist):
            font_manager.fontManager.addfont(path)
        return font.family_name, frozenset(font.get_charmap())
    except (OSError, RuntimeError):
        return "", frozenset()
