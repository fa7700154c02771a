"""Draw many like things as one matplotlib artist, which is what keeps a redraw quick."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import TextPath, text_to_path
from matplotlib.transforms import IdentityTransform, offset_copy
from numpy.typing import ArrayLike, NDArray

from .labels import Label, points_per_unit
from .style import inks


@cache
def _character(character: str) -> tuple[ArrayLike, ArrayLike | None, float]:
    path = TextPath((0, 0), character, size=1)
    width = text_to_path.get_text_width_height_descent(character, FontProperties(size=100), False)[0] / 100
    return path.vertices, path.codes, width


@lru_cache(2000)
def outline(text: str) -> Path:
    """A short text of size 1 as a centred shape."""
    vertices, codes, widths = zip(*map(_character, text))
    starts = np.cumsum([0, *widths]) - sum(widths) / 2
    return Path(np.vstack([points + (x, -0.36) for points, x in zip(vertices, starts)]), np.hstack(codes))


@cache
def shape(marker: str) -> Path:
    style = MarkerStyle(marker)
    return style.get_path().transformed(style.get_transform())


@dataclass
class Pen:
    ax: Axes
    outlined: bool = False  # numbers as shapes: several times faster than text, but no longer text
    artists: list[Artist] = field(default_factory=list)

    def strokes(self, name: str, ends: Sequence, **style: Any) -> None:
        if ends:
            self.artists.append(
                self.ax.add_collection(LineCollection(ends, label=name, **style), autolim=False)
            )

    def marks(self, name: str, points: Sequence, paths: Sequence[Path], size: float, **style: Any) -> None:
        if points:
            style = {
                "offsets": points,
                "offset_transform": self.ax.transData,
                "transform": IdentityTransform(),
            } | style
            self.artists.append(
                self.ax.add_collection(PathCollection(paths, [size**2], label=name, **style), autolim=False)
            )

    def text(self, label: Label, shift: NDArray, **style: Any) -> None:
        # A shift in points stays right when the figure's layout changes the size of the axes.
        x, y, text, size = label
        beside = offset_copy(self.ax.transData, self.ax.get_figure(root=True), shift[0], shift[1], "points")
        style |= {"ha": "center", "va": "center_baseline", "zorder": 8, "in_layout": False}
        self.artists.append(self.ax.add_artist(Text(x, y, text, fontsize=size, transform=beside, **style)))

    def numbers(self, name: str, placed: Sequence[tuple[Label, NDArray]], size: float) -> None:
        if self.outlined:
            scale = points_per_unit(self.ax)
            centres = [label[:2] + shift / scale for label, shift in placed]
            shapes = [outline(label[2]) for label, _ in placed]
            self.marks(
                name, centres, shapes, size, facecolors=inks(self.ax).ink, linewidths=0, snap=False, zorder=8
            )
        else:
            for label, shift in placed:
                self.text(label, shift, color=inks(self.ax).ink)
