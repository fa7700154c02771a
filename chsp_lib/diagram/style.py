"""Colours and text rules that all pictures share."""

import io
from contextlib import nullcontext
from pathlib import Path

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..line.drafts import write_whole

# Okabe and Ito's colours, dark and light in turn. A letter names each carrier too, for greyscale.
COLOURS = ("#0072B2", "#E69F00", "#007A5A", "#CC79A7", "#5D4A99", "#56B4E9")
INK, FAINT, ALARM, GLOW = "#222222", "#d9d9d9", "#C62800", "#FFF6A3"
DPI = 100


def colour(carrier: int | None) -> str:
    return INK if carrier is None else COLOURS[carrier % len(COLOURS)]


def letter(carrier: int) -> str:
    return chr(ord("A") + carrier % 26)


def literal(text: str, room: int = 110) -> str:
    """A user's text on one line of limited length, with dollars that matplotlib will not read as maths."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return (text if len(text) <= room else text[: room - 1] + "…").replace("$", r"\$")


def new_figure(width: float = 9, height: float = 3.6) -> Figure:
    """A figure that pyplot does not know, so it cannot pile up or be shown twice."""
    return Figure(figsize=(width, height), dpi=DPI, layout="constrained", facecolor="white")


def tidy(ax: Axes, x: str = "", y: str = "", title: str = "") -> None:
    ax.spines[["top", "right"]].set_visible(False)
    ax.set(xlabel=literal(x), ylabel=literal(y))
    ax.set_title(literal(title), loc="left", fontsize=11)


def legend_above(ax: Axes) -> None:
    """In one row, beside the title, with each label once."""
    handles, labels = ax.get_legend_handles_labels()
    keys = dict(zip(labels, handles))
    ax.legend(
        keys.values(),
        keys,
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=4,
        frameon=False,
        fontsize=9,
        borderaxespad=0,
    )


def picture_bytes(figure: Figure, kind: str = "png", dpi: int = DPI) -> bytes:
    """The same bytes on every run: no dates, and fixed ids in SVG."""
    metadata: dict[str, dict] = {
        "png": {"Software": None},
        "svg": {"Date": None},
        "pdf": {"CreationDate": None},
    }
    buffer = io.BytesIO()
    with rc_context({"svg.hashsalt": "chsp"}) if kind == "svg" else nullcontext():
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=metadata[kind])
    return buffer.getvalue()


def save_picture(figure: Figure, path: str | Path, dpi: int = 200) -> None:
    """Write a .svg, .png or .pdf file."""
    write_whole(path, picture_bytes(figure, Path(path).suffix.lower()[1:], dpi))
