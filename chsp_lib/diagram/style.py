"""Colours and text rules that all pictures share."""

import io
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from ..errors import InputError
from ..files.disk import replacing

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


def tidy(ax: Any, x: str = "", y: str = "", title: str = "") -> None:
    ax.spines[["top", "right"]].set_visible(False)
    ax.set(xlabel=literal(x), ylabel=literal(y))
    ax.set_title(literal(title), loc="left", fontsize=11)


def picture_bytes(figure: Any, kind: str = "png", dpi: int = DPI) -> bytes:
    """The same bytes on every run: no dates, and fixed ids in SVG."""
    from matplotlib import rc_context

    metadata: dict[str, Any] = {
        "png": {"Software": None},
        "svg": {"Date": None},
        "pdf": {"CreationDate": None},
    }
    buffer = io.BytesIO()
    with rc_context({"svg.hashsalt": "chsp"}) if kind == "svg" else nullcontext():
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=metadata[kind])
    return buffer.getvalue()


def picture_kind(path: str | Path) -> str:
    kind = Path(path).suffix.lower()[1:]
    if kind not in ("svg", "png", "pdf"):
        raise InputError(f"{path}: a picture's name must end in .svg, .png or .pdf")
    return kind


def save_picture(figure: Any, path: str | Path, dpi: int = 200) -> None:
    data = picture_bytes(figure, picture_kind(path), dpi)
    with replacing(path) as draft:
        draft.write_bytes(data)
