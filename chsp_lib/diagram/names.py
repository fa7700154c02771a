"""What a diagram calls things: a number on each move, and a letter on each soak for its carrier."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

import numpy as np
from matplotlib.path import Path

from ..line import Line, Move, Schedule
from ..line.programme import letter
from .geometry import Segment
from .labels import points_per_unit, size_in_points
from .lettering import literal
from .pen import Pen, outline, shape
from .style import LIGHT, colour, inks

Disc = tuple[float, float, float]  # x, y, and a radius in points that other labels leave free


@cache
def plate(letters: int) -> Path:
    """The rectangle behind a move's number."""
    x, y = 0.2 + 0.27 * letters, 0.5
    return Path([(-x, -y), (x, -y), (x, y), (-x, y), (-x, -y)], closed=True)


def move_name(schedule: Schedule, move: Move) -> str:
    """i in a simple cycle, and otherwise p,i as in §3.3, where the carriers count from 1."""
    carriers = sorted({(each.part, each.copy) for each in schedule.moves})
    if len(carriers) == 1:
        return str(move.index)
    return f"{carriers.index((move.part, move.copy)) + 1},{move.index}"


def number_moves(pen: Pen, schedule: Schedule, moves: Sequence[Segment]) -> list[Disc]:
    names = [move_name(schedule, schedule.moves[move.place]) for move in moves]
    if sum(9 + 5 * len(name) for name in names) > size_in_points(pen.ax)[0]:
        return []
    middles = [_between_two_rows(move) for move in moves]
    plates, ink = [plate(len(name)) for name in names], inks(pen.ax)
    pen.marks("plate", middles, plates, 10, facecolors=ink.ink, linewidths=0, zorder=6.2)
    shapes = [outline(name) for name in names]
    pen.marks(
        "number", middles, shapes, 8.5, facecolors=ink.paper, edgecolors=ink.paper, linewidths=0.3, zorder=6.4
    )
    return [(*middle, 3.5 + 2 * len(name)) for middle, name in zip(middles, names)]


def _between_two_rows(move: Segment) -> tuple[float, float]:
    """Near the middle of a move, but not on the row of a tank that it passes."""
    rows = round(abs(move.row_to - move.row_from))
    share = 0.5 - 0.5 / rows if rows and rows % 2 == 0 else 0.5
    return move.begin + share * (move.end - move.begin), move.row_from + share * (move.row_to - move.row_from)


def name_soaks(pen: Pen, line: Line, schedule: Schedule, soaks: Sequence[Segment], span: float) -> list[Disc]:
    """Each soak gets its carrier's letter and its note, as far as there is room."""
    across, up = points_per_unit(pen.ax)
    taken: list[Disc] = []
    centres, carriers, size = [], [], 11.0
    for soak in soaks:
        begin, end, carrier = max(soak.begin, 0), min(soak.end, span), soak.carrier or 0
        x, y, width, height = (begin + end) / 2, soak.row_from, (end - begin) * across, up * soak.room
        note = _soak_note(line, schedule.moves[soak.place])
        text = f"{letter(carrier)}, {note}"
        if note and width > 5 * len(text) + 10 and height > 9:
            box = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": colour(carrier)}
            pen.text((x, y, text, 8), np.zeros(2), color=LIGHT.ink, bbox=box)
            taken += [(x + k * 5 / across, y, 5.5) for k in range(-len(text) // 2, len(text) // 2 + 1)]
        elif width > 20 and height > 7:
            centres.append((x, y))
            carriers.append(carrier)
            size = min(size, height)
    rims, letters = [colour(k) for k in carriers], [outline(letter(k)) for k in carriers]
    pen.marks("badge", centres, [shape("o")], size, facecolors="white", edgecolors=rims, zorder=5)
    pen.marks("carrier", centres, letters, 0.77 * size, facecolors=LIGHT.ink, linewidths=0, zorder=6)
    return taken + [(*centre, 5.5) for centre in centres]


def _soak_note(line: Line, lift: Move) -> str:
    """What the row of a soak does not tell: its part type, and which of a route's visits it is."""
    words = []
    if len(line.parts) > 1:
        words.append(literal(line.parts[lift.part].name or f"part {lift.part}", 14))
    visits = Counter(tank for op in line.parts[lift.part].operations[1:-1] for tank in op.tanks)
    if visits[lift.source] > 1:
        words.append(f"op {lift.index}")
    return ", ".join(words)
