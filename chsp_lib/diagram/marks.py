"""All the marks of a diagram, from the bottom up, for axes of a given size in points."""

from collections.abc import Iterator
from itertools import chain, cycle, product

from ..line import rounded
from ..rules import Violation
from . import labels
from .colours import RIMS, Inks, colour
from .geometry import Mark, Point, Segment, tank_rows
from .lettering import one_line
from .names import names
from .plot import Plot

WIDTHS = {"station": 5, "soak": 8, "travel": 1.2, "wait": 1.8, "move": 2.4}


def colour_of(kind: str, carrier: int | None, inks: Inks) -> str:
    if kind == "station":
        return "#bbbbbb"
    return colour(carrier or 0) if kind in ("move", "soak") else inks.ink


def paths(plot: Plot, size: Point, inks: Inks) -> list[Mark]:
    """The ways of the hoist and the carriers. They are the same at any width."""

    def strokes(kind: str) -> list[Mark]:
        found = []
        for each in plot.of_kind(kind):
            width = min(WIDTHS[kind], 0.85 * plot.scale(size)[1] * each.room)
            found.append(Mark(kind, each.ends, width, colour_of(kind, each.carrier, inks)))
        return found

    period, moves = float(plot.schedule.cycle_time), plot.of_kind("move")
    marks = strokes("station") + _bands(plot, inks)
    marks += [
        Mark("edge", [(k * period, y) for y in plot.up], 0.9, "#888888") for k in range(plot.cycles + 1)
    ]
    marks += strokes("soak") + strokes("travel") + strokes("wait") + strokes("move")
    tip = 5 if len(moves) > 40 else 8
    for end, kind in enumerate(("lift", "lower")):
        marks += [Mark(kind, [move.ends[end]], tip, colour(move.carrier or 0), "white") for move in moves]
    return marks


def annotations(plot: Plot, size: Point, inks: Inks) -> list[Mark]:
    """Rings around the violations, and as many names and times as there is room for."""
    rings = [Mark("violation", [point], 20, "none", inks.alarm) for point in _faulty_points(plot)]
    fixed = names(plot, size, inks) + rings
    bends = [Mark("bend", [end], 12, "none") for piece in chain(*plot.chains.values()) for end in piece.ends]
    notes = [
        Mark("tag", ring.points, 10, inks.alarm, inks.alarm, _tag(violation), inks.paper)
        for ring, violation in zip(rings, plot.violations[:12])
    ]
    notes += _chain_names(plot, size, inks) + _times(plot, size, inks)
    return fixed + labels.arrange(plot, size, notes, fixed + bends)


def _faulty_points(plot: Plot) -> list[Point]:
    period, rows = float(plot.schedule.cycle_time), tank_rows(plot.line)
    lanes = {(move.place, move.end // period): move.row_to for move in plot.of_kind("move")}
    points = []
    for k, fault in product(range(plot.cycles), plot.violations):
        lane = lanes.get((fault.moves[0] if fault.kind == "tank" else -1, k), rows[fault.tank or 0])
        points.append((float(fault.time or 0) + k * period, lane))
    return points


def _times(plot: Plot, size: Point, inks: Inks) -> list[Mark]:
    period, moves = float(plot.schedule.cycle_time), plot.of_kind("move")
    if not plot.times or len(moves) * 26 >= size[0] * plot.span / sum(plot.across):
        return []
    events = [move.ends[end] for end in (0, 1) for move in moves]
    if plot.cycles == 1:
        events.append((period, tank_rows(plot.line)[plot.schedule.moves[0].source]))
    return [Mark("time", [(x, y)], 8.5, inks.ink, text=rounded(x)) for x, y in events if 0 <= x <= period]


def _tag(violation: Violation) -> str:
    """The two words that stand beside a violation's ring."""
    too = "too long" if (violation.actual or 0) > (violation.limit or 0) else "too short"
    return {
        "soak": f"soak {too}",
        "loading": f"loading {too}",
        "tank": f"{violation.actual} in one tank",
        "carriers": f"{violation.actual} carriers",
        "in_use": f"{violation.actual} in use",
        "travel": "hoist late",
        "pause": "stretched",
        "cycle": "outside the cycle",
    }[violation.kind]


def _chains(plot: Plot, inks: Inks) -> Iterator[tuple[str, list[Segment], list[Segment], str, str]]:
    """Each one's name, its pieces, those of them that no earlier chain has, its tint and its rim."""
    marked: list[Segment] = []
    for (name, pieces), tint, rim in zip(plot.chains.items(), cycle(inks.tints), cycle(RIMS)):
        yield one_line(name, 30), pieces, [piece for piece in pieces if piece not in marked], tint, rim
        marked += pieces


def _bands(plot: Plot, inks: Inks) -> list[Mark]:
    """Where two chains share a piece, the later one lies beneath, and is wider."""
    marks = []
    for _, pieces, own, tint, rim in reversed(list(_chains(plot, inks))):
        width = 13 if own == pieces else 21
        marks += [Mark("rim", piece.ends, width + 1.5, rim) for piece in pieces]
        marks += [Mark("highlight", piece.ends, width, tint) for piece in pieces]
    return marks


def _chain_names(plot: Plot, size: Point, inks: Inks) -> list[Mark]:
    """Each chain's name, anchored on a long piece of it."""
    (across, up), marks = plot.scale(size), []

    def length(piece: Segment) -> float:
        return (piece.end - piece.begin) * across + abs(piece.row_to - piece.row_from) * up

    for name, pieces, own, tint, rim in _chains(plot, inks):
        if name and pieces:
            piece = max(map(plot.within_the_span, own or pieces), key=length)
            marks.append(Mark("chain", [piece.at(0.7)], 11, inks.ink, rim, name, tint))
    return marks
