"""All the marks of a diagram, from the bottom up, for axes of a given size in points."""

from itertools import chain, product

from ..line import rounded
from ..rules import Violation
from . import highlights, labels
from .colours import Inks, colour
from .geometry import Mark, Point, tank_rows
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
    marks = strokes("station") + highlights.bands(plot, inks)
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
    notes += highlights.names(plot, size, inks) + _times(plot, size, inks)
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
