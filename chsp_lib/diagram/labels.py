"""Put labels beside points so that they keep clear of each other and, where they can, of the lines."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .geometry import Mark, Point
from .plot import Plot

AROUND = [(0, -1), (0, 1), (-1, 1), (1, -1), (1, 1), (-1, -1), (-1, 0), (1, 0)]
DIRECTIONS = np.array(AROUND * 3)
DISTANCES = np.repeat([4.5, 8.5, 13.0], len(AROUND))[:, None]
COSTS = 0.3 * np.arange(len(DIRECTIONS)) + DISTANCES[:, 0]
ALONG = np.linspace(0, 1, 40)[None, :, None]


def arrange(plot: Plot, size: Point, notes: Sequence[Mark], taken: Sequence[Mark]) -> list[Mark]:
    """Each note that finds a free spot, shifted there. Arrays are in points, and end in x or y."""
    notes = list({(*note.points, note.text): note for note in notes}.values())
    if not notes:
        return []
    scale, origin = np.array(plot.scale(size)), (plot.across[0], plot.up[0])
    centres = (np.array([mark.points[0] for mark in (*notes, *taken)]) - origin) * scale
    room = np.array([(3.5, 3.5)] * len(notes) + [mark.half for mark in taken])
    ink, placed = (_along_the_lines(plot) - origin) * scale, []
    halves = np.array([[note.half] for note in notes])
    shifts = DIRECTIONS * (halves + DISTANCES)  # [note, spot]
    spots = centres[: len(notes), None] + shifts
    barred = ((spots < halves) | (spots > size - halves)).any(axis=2)
    barred |= _touch(spots[:, :, None], centres, halves[:, None] + room).any(axis=2)
    for k, note in enumerate(notes):
        near = ink.compress(_touch(centres[k], ink, 2 * halves[k] + 15), axis=0)
        crossings = np.minimum(_touch(spots[k, :, None], near, halves[k] + 1.5).sum(axis=1), 6)
        best = (COSTS + 3 * crossings + 1000 * barred[k]).argmin()
        if not barred[k, best]:
            placed.append(note._replace(shift=tuple(shifts[k, best].tolist())))
            barred |= _touch(spots, spots[k, best], halves + halves[k])
    return placed


def _along_the_lines(plot: Plot) -> NDArray:
    edges = [[(x, y - 0.5), (x, y + 0.5)] for x in (0, plot.span) for y in range(len(plot.line.travel))]
    lines = np.array([segment.ends for segment in plot.shown if segment.kind != "station"] + edges)
    return (lines[:, :1] * (1 - ALONG) + lines[:, 1:] * ALONG).reshape(-1, 2)


def _touch(spots: NDArray, things: NDArray, room: NDArray) -> NDArray:
    across, up = abs(spots[..., 0] - things[..., 0]), abs(spots[..., 1] - things[..., 1])
    return (across < room[..., 0]) & (up < room[..., 1])
