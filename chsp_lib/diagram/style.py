"""What all of matplotlib's pictures share: inks, figures, and fonts for a user's text."""

import io
from contextlib import nullcontext, suppress
from functools import cache, partial
from pathlib import Path

from matplotlib import font_manager, rc_context, rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.text import Text

from ..line import expect
from ..line.drafts import write_whole
from .colours import COLOURS, DARK, LIGHT, Inks, colour  # noqa: F401 (notebooks take the colours from here)
from .lettering import one_line, short_labels

DPI = 100


def inks(ax: Axes) -> Inks:
    """The inks that show on these axes, whatever the style."""
    for red, green, blue, opacity in map(to_rgba, (ax.get_facecolor(), ax.figure.get_facecolor())):
        if opacity > 0.5:
            return DARK if 0.3 * red + 0.6 * green + 0.1 * blue < 0.4 else LIGHT
    return LIGHT


def new_figure(width: float = 9, height: float = 3.6) -> Figure:
    """A figure that pyplot does not know, so it cannot pile up or be shown twice."""
    paper = to_rgba(rcParams["figure.facecolor"], alpha=1)
    return Figure(figsize=(width, height), dpi=DPI, layout="constrained", facecolor=paper)


def axes(ax: Axes | None, width: float, height: float) -> Axes:
    """The caller's Axes, or new ones from pyplot."""
    if ax is None:
        from matplotlib import pyplot

        return pyplot.subplots(figsize=(width, height), layout="constrained")[1]
    expect(ax, Axes, "matplotlib Axes to draw on")
    return ax


def tidy(ax: Axes, x: str = "", y: str = "", title: str = "") -> None:
    ax.spines[["top", "right"]].set_visible(False)
    ax.set(xlabel=literal(x), ylabel=literal(y))
    ax.set_title(literal(title), loc="left", fontsize=11)
    fit_fonts(ax)


def picture_bytes(figure: Figure, kind: str = "png", dpi: int = DPI) -> bytes:
    """The same bytes on every run: no dates, and fixed ids in SVG. Journals refuse a PDF's Type 3 fonts."""
    metadata: dict[str, dict] = {
        "png": {"Software": None},
        "svg": {"Date": None},
        "pdf": {"CreationDate": None},
    }
    buffer = io.BytesIO()
    fit_fonts(figure)
    with rc_context({"svg.hashsalt": "chsp", "pdf.fonttype": 42}) if kind != "png" else nullcontext():
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=metadata[kind])
    return buffer.getvalue()


def save_picture(figure: Figure, path: str | Path, dpi: int = 200) -> None:
    """Write a .svg, .png or .pdf file."""
    write_whole(path, picture_bytes(figure, Path(path).suffix.lower()[1:], dpi))


def literal(text: str, room: int = 110) -> str:
    """One line for matplotlib. A letter that no installed font has is written as its code."""
    text = one_line(text, room)
    return "".join(c if c.isascii() or _family_with(c) else f"[{ord(c):X}]" for c in text).replace("$", r"\$")


labels_of = partial(short_labels, write=literal)


def fit_fonts(within: Artist) -> None:
    """Give each text the further fonts that its letters need."""
    for text in within.findobj(Text):
        needed = {_family_with(c) for c in text.get_text() if not c.isascii()}
        if more := sorted(family for family in needed if family and family not in text.get_fontfamily()):
            text.set_fontfamily([*text.get_fontfamily(), *more])


@cache
def _family_with(letter: str) -> str | None:
    for path in _font_files():
        with suppress(OSError, RuntimeError):  # a damaged font, or one of bitmaps
            font = font_manager.get_font(path)
            if font.get_char_index(ord(letter)) and "Last Resort" not in font.family_name:
                font_manager.fontManager.addfont(path)
                return font.family_name
    return None


@cache
def _font_files() -> list[str]:
    """Plain sans-serif faces first. matplotlib's own list misses fonts that came after it was made."""
    installed = font_manager.findSystemFonts()
    installed.sort(key=lambda path: ("Sans" not in path, "Regular" not in path, path))
    return [font_manager.findfont("DejaVu Sans"), *installed]
