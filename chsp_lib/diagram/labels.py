"""Put labels beside points so that they keep clear of each other and, where they can, of the lines."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

Label = tuple[float, float, str, float]  # x, y, text, font size
AROUND = [(0, -1), (0, 1), (-1, 1), (1, -1), (1, 1), (-1, -1), (-1, 0), (1, 0)]
DIRECTIONS = np.array(AROUND * 3)
DISTANCES = np.repeat([4.5, 8.5, 13.0], len(AROUND))[:, None]


def size_in_points(ax: Axes) -> tuple[float, float]:
    return ax.bbox.width * 72 / ax.figure.dpi, ax.bbox.height * 72 / ax.figure.dpi


def points_per_unit(ax: Axes) -> NDArray:
    return np.array(size_in_points(ax)) / ax.viewLim.size


def arrange(
    ax: Axes, notes: Sequence[Label], lines: Sequence, discs: Sequence
) -> list[tuple[Label, NDArray]]:
    """Each note, given in data units, with its shift in points to a free spot, if it finds one."""
    origin, scale = ax.viewLim.p0, points_per_unit(ax)
    wanted = [
        ((x - origin[0]) * scale[0], (y - origin[1]) * scale[1], text, font) for x, y, text, font in notes
    ]
    solid = (np.array(discs).reshape(-1, 3) - [*origin, 0]) * [*scale, 1]
    spots = _place(wanted, (np.array(lines) - origin) * scale, solid, size_in_points(ax))
    return [(note, spot - at[:2]) for note, at, spot in zip(notes, wanted, spots) if spot is not None]


def _place(
    labels: Sequence[Label], strokes: NDArray, discs: NDArray, size: tuple[float, float]
) -> list[NDArray | None]:
    """The centre of each label in points, or None where there is no room.

    `strokes` is [segment, end, x or y]; `discs` has a row (x, y, radius) for each mark to leave uncovered.
    """
    along = np.linspace(0, 1, 40)[None, :, None]
    ink = (strokes[:, :1] * (1 - along) + strokes[:, 1:] * along).reshape(-1, 2)
    anchors = np.array([(x, y, 3.5, 3.5) for x, y, _, _ in labels]).reshape(-1, 4)
    taken = np.vstack([anchors, discs[:, [0, 1, 2, 2]]])
    centres = []
    for x, y, text, font in labels:
        half = np.array([0.32 * font * len(text) + 1.5, 0.5 * font + 0.75])
        spots = np.array([x, y]) + DIRECTIONS * (half + DISTANCES)

        def touches(things: NDArray, room: NDArray, spots: NDArray = spots) -> NDArray:
            return (abs(spots[:, :1] - things[:, 0]) < room[..., 0]) & (
                abs(spots[:, 1:] - things[:, 1]) < room[..., 1]
            )

        near = ink[(abs(ink[:, 0] - x) < 2 * half[0] + 20) & (abs(ink[:, 1] - y) < font + 20)]
        barred = touches(taken, half + taken[:, 2:]).any(axis=1) | (
            (spots < half) | (spots > size - half)
        ).any(axis=1)
        crossed = np.minimum(touches(near, half + 1.5).sum(axis=1), 6)
        cost = 1000 * barred + 3 * crossed + 0.3 * np.arange(len(spots)) + DISTANCES[:, 0]
        best = int(cost.argmin())
        centres.append(None if barred[best] else spots[best])
        if not barred[best]:
            taken = np.vstack([taken, [*spots[best], *half]])
    return centres
