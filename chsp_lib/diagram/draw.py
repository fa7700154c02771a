"""The time-way diagram: a frame that depends on the tanks alone, and the schedule drawn into it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cache
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import TextPath
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D, IdentityTransform, offset_copy

from ..checker import Violation, check
from ..errors import InputError, unknown
from ..line import Line
from ..schedule import Schedule
from ..times import rounded, whole
from . import labels
from .geometry import Segment, segments, tank_rows
from .style import ALARM, FAINT, GLOW, INK, colour, letter, literal

STROKES: dict[str, dict[str, Any]] = {
    "station": {"linewidth": 5, "zorder": 1.5},
    "soak": {"linewidth": 8, "zorder": 2},
    "travel": {"linewidth": 1.2, "linestyle": (0, (4, 2)), "zorder": 3},
    "wait": {"linewidth": 1.8, "linestyle": (0, (1, 1.5)), "zorder": 3},
    "move": {"linewidth": 2.4, "zorder": 4},
}
LEGEND = {
    "move": "loaded move",
    "travel": "empty travel",
    "wait": "wait",
    "soak": "soak",
    "station": "(un)loading",
}
MARGIN = 0.035  # of the time span, on each side, to show soaks running on across the edge
Highlight = Collection[tuple[str, int]]


def height_for(line: Line) -> float:
    return min(9.0, max(3.1, 1.7 + 0.27 * len(line.travel)))


def time_way(
    line: Line,
    schedule: Schedule,
    ax: Any = None,
    *,
    cycles: int = 1,
    title: str | None = None,
    times: bool = True,
    legend: bool = True,
    layers: Collection[str] = tuple(STROKES),
    highlight: Highlight = (),
) -> Any:
    """Draw a schedule with the checker's violations marked, and return the Axes.

    `layers` chooses among move, travel, wait, soak and station. `highlight` takes
    `explain(...).highlight`. Save with `ax.figure.savefig("name.svg")`, or .png or .pdf.
    """
    violations = drawable(line, schedule)
    cycles = whole(cycles, "cycles", 1, 50)
    for layer in set(layers) - set(STROKES):
        raise unknown("layer", layer, STROKES)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=(10, height_for(line)), layout="constrained")[1]
    draw_frame(ax, line, legend)
    draw_schedule(ax, line, schedule, violations, cycles, times, layers, highlight)
    ax.set_title(
        literal(caption(line, schedule, violations) if title is None else title), loc="left", fontsize=12
    )
    return ax


def drawable(line: Line, schedule: Schedule) -> list[Violation]:
    """The violations to mark, unless the schedule does not even fit the line."""
    if not isinstance(schedule, Schedule):
        raise InputError("there is no schedule to draw; pass result.schedule of a solve that found one")
    violations = check(line, schedule)
    for violation in violations:
        if violation.time is None:
            raise InputError(f"this schedule cannot be drawn on {line.name}: {violation}")
    return violations


def caption(line: Line, schedule: Schedule, violations: Sequence[Violation]) -> str:
    count = schedule.carriers_per_cycle
    text = f"{line.name}: cycle time {rounded(schedule.cycle_time)} {line.unit}"
    return text + f" for {count} carriers" * (count > 1) + ", cannot run" * bool(violations)


def draw_frame(ax: Any, line: Line, legend: bool) -> None:
    tanks = list(tank_rows(line))
    rows = range(0, len(tanks), 1 + len(tanks) // 45)
    ax.set_yticks(rows, [literal(line.tank_name(tanks[row]), 22) for row in rows])
    pad = max(0.45, 0.065 * len(tanks))
    ax.set(
        ylim=(-pad, len(tanks) - 1 + pad),
        ylabel="tank",
        xlabel=literal(f"time ({line.unit})" if line.unit else "time"),
    )
    ax.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
    ax.grid(axis="y", color=FAINT, linewidth=0.7)
    ax.set_axisbelow(True)
    ax.tick_params(axis="y", length=0)
    ax.spines[["top", "right", "left"]].set_visible(False)
    if not legend:
        return
    loads = any(part.operations[end].min for part in line.parts for end in (0, -1))
    kinds = [kind for kind in LEGEND if kind != "station" or loads]
    handles = [
        Line2D([], [], color=_paint(kind, 0), solid_capstyle="butt", **STROKES[kind]) for kind in kinds
    ]
    handles += [Line2D([], [], color=colour(0), marker=marker, linestyle="") for marker in "^v"]
    handles.append(
        Line2D([], [], color=INK, marker=_glyph("A"), linestyle="", markeredgewidth=0, markersize=8)
    )
    ax.legend(
        handles,
        [*(LEGEND[kind] for kind in kinds), "lift", "lower", "carrier"],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=offset_copy(ax.transAxes, ax.figure, y=-30, units="points"),
        ncols=8 if _size(ax)[0] > 480 else 4,
        frameon=False,
        fontsize=9,
        columnspacing=1.2,
        handletextpad=0.5,
    )


def _size(ax: Any) -> tuple[float, float]:
    return ax.bbox.width * 72 / ax.figure.dpi, ax.bbox.height * 72 / ax.figure.dpi


def _paint(kind: str, carrier: int | None) -> Any:
    if kind == "station":
        return to_rgba("#bbbbbb")
    return to_rgba(colour(carrier if kind in ("move", "soak") else None), 0.38 if kind == "soak" else 1)


@cache
def _glyph(text: str) -> Path:
    """A letter as a centred outline; a collection of these draws far faster than as many texts."""
    path = TextPath((0, 0), text, size=1.3)
    box = path.get_extents()
    return path.transformed(Affine2D().translate(-(box.x0 + box.x1) / 2, -(box.y0 + box.y1) / 2))


@cache
def _shape(marker: str) -> Path:
    style = MarkerStyle(marker)
    return style.get_path().transformed(style.get_transform())


def draw_schedule(
    ax: Any,
    line: Line,
    schedule: Schedule,
    violations: Sequence[Violation],
    cycles: int = 1,
    times: bool = True,
    layers: Collection[str] = tuple(STROKES),
    highlight: Highlight = (),
) -> list[Any]:
    """Add the schedule to a frame and return the new artists. Each has its kind as its label."""
    period, rows = float(schedule.cycle_time), tank_rows(line)
    span = cycles * period
    ax.set_xlim(-MARGIN * span, (1 + MARGIN) * span)
    crowded = {violation.tank for violation in violations if violation.kind == "tank"}
    shown = [segment for segment in segments(line, schedule, cycles, crowded) if segment.kind in layers]
    artists = []

    def strokes(name: str, ends: Any, **style: Any) -> None:
        if len(ends):
            artists.append(ax.add_collection(LineCollection(ends, label=name, **style), autolim=False))

    def marks(name: str, points: Any, paths: Any, size: float, **style: Any) -> None:
        if len(points):
            where = {"offsets": points, "offset_transform": ax.transData, "transform": IdentityTransform()}
            artists.append(
                ax.add_collection(
                    PathCollection(paths, [size**2], label=name, **where, **style), autolim=False
                )
            )

    low, high = ax.get_ylim()
    strokes(
        "edge",
        [[(k * period, low), (k * period, high)] for k in range(cycles + 1)],
        color="#888888",
        linewidth=0.9,
    )
    glowing = [s for s in shown if (s.kind, s.place) in highlight]
    strokes("highlight", _ends(glowing), color=GLOW, linewidth=13, zorder=1.7, capstyle="round")
    for kind, style in STROKES.items():
        group = [s for s in shown if s.kind == kind]
        strokes(kind, _ends(group), colors=[_paint(kind, s.carrier) for s in group], **style)
    moves = [s for s in shown if s.kind == "move"]
    paints = [colour(s.carrier) for s in moves]
    small = len(moves) > 40
    for name, end, marker in ("lift", 0, "^"), ("lower", 1, "v"):
        points = [ends[end] for ends in _ends(moves)]
        marks(
            name,
            points,
            [_shape(marker)],
            5 if small else 8,
            facecolors=paints,
            edgecolors="white",
            linewidths=0.4,
            zorder=5,
        )

    width, height = _size(ax)
    scale = np.array([width / ((1 + 2 * MARGIN) * span), height / (high - low)])
    origin = np.array([-MARGIN * span, low])
    seen = [(max(s.begin, 0), min(s.end, span), s) for s in shown if s.kind == "soak"]
    badges = [
        ((a + b) / 2, s.row_from, s.carrier or 0)
        for a, b, s in seen
        if (b - a) * scale[0] > 20 and scale[1] > 9
    ]
    centres = [badge[:2] for badge in badges]
    marks(
        "badge",
        centres,
        [_shape("o")],
        11,
        facecolors="white",
        edgecolors=[colour(b[2]) for b in badges],
        zorder=5,
    )
    marks(
        "carrier",
        centres,
        [_glyph(letter(b[2])) for b in badges],
        6.5,
        facecolors=INK,
        linewidths=0,
        zorder=6,
    )

    faults = [
        (float(v.time or 0) + k * period, rows[v.tank or 0], _tag(v))
        for k in range(cycles)
        for v in violations
    ]
    marks(
        "violation",
        [f[:2] for f in faults],
        [_shape("o")],
        20,
        facecolors="none",
        edgecolors=ALARM,
        linewidths=2.2,
        zorder=7,
    )
    notes = [(x, y, text, 10.0) for x, y, text in dict.fromkeys(faults[: min(len(violations), 12)])]
    if times and not small:
        events = [ends[end] for end in (0, 1) for ends in _ends(moves)] + [
            (span, rows[schedule.moves[0].source])
        ]
        notes += [(x, y, rounded(x), 8.5) for x, y in dict.fromkeys(events) if 0 <= x <= span]
    obstacles = _ends([s for s in shown if s.kind != "station"])
    obstacles += [[(edge, y - 0.5), (edge, y + 0.5)] for edge in (0, span) for y in rows.values()]
    wanted = [
        ((x - origin[0]) * scale[0], (y - origin[1]) * scale[1], text, font) for x, y, text, font in notes
    ]
    solid = [(*point, 5.5) for point in centres] + [(x, y, 10.5) for x, y, _ in faults]
    discs = (np.array(solid).reshape(-1, 3) - [*origin, 0]) * [*scale, 1]
    spots = labels.place(wanted, (np.array(obstacles) - origin) * scale, discs, (width, height))
    for (x, y, text, font), (px, py, _, _), spot in zip(notes, wanted, spots):
        if spot is not None:
            shift = offset_copy(ax.transData, ax.figure, spot[0] - px, spot[1] - py, units="points")
            look: Any = {"color": INK} if font < 10 else {"color": ALARM}
            note = Text(
                x,
                y,
                text,
                fontsize=font,
                ha="center",
                va="center_baseline",
                transform=shift,
                zorder=8,
                **look,
            )
            note.set_in_layout(False)
            if font >= 10:
                note.set_bbox({"facecolor": "white", "edgecolor": ALARM, "pad": 1, "linewidth": 0.6})
            artists.append(ax.add_artist(note))
    return artists


def _ends(group: Sequence[Segment]) -> list[list[tuple[float, float]]]:
    return [[(s.begin, s.row_from), (s.end, s.row_to)] for s in group]


def _tag(violation: Violation) -> str:
    """The two words that stand beside a violation's ring."""
    over = (violation.actual or 0) > (violation.limit or 0)
    if violation.kind in ("soak", "loading"):
        return f"{violation.kind} too {'long' if over else 'short'}"
    if violation.kind in ("tank", "carriers", "in_use"):
        return (
            f"{violation.actual} "
            + {"tank": "in one tank", "carriers": "carriers", "in_use": "in use"}[violation.kind]
        )
    return {"travel": "hoist late", "pause": "stretched", "cycle": "outside the cycle"}[violation.kind]
