"""The time-way diagram: a frame that depends on the tanks alone, and the schedule drawn into it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, Protocol

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy

from ..line import (
    InputError,
    Line,
    Number,
    Schedule,
    as_names,
    exact,
    expect_line,
    flag,
    require_known,
    rounded,
    whole,
)
from ..rules.checker import Violation, check
from . import labels, names
from .geometry import Segment, segments, tank_rows
from .highlights import Highlight, by_name, draw_chains
from .labels import size_in_points
from .lettering import fit_fonts, labels_of, literal, shortened
from .pen import Pen, outline, shape
from .style import LIGHT, axes, colour, inks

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
ONE_ROW_LEGEND = 480  # points of the axes, beyond which the legend has one row
TIME_FONT, TAG_FONT = 8.5, 10.0


class HasSchedule(Protocol):
    @property
    def schedule(self) -> Schedule | None: ...


def height_for(line: Line) -> float:
    """In inches. A row is higher where carriers may lie side by side in one tank."""
    visits = [op.tank for part in line.parts for op in part.operations[1:-1]]
    has_lanes = line.capacity or len(set(visits)) < len(visits)
    pitch = 0.27
    if has_lanes and len(line.travel) <= 10:
        pitch = 0.6 if len(line.travel) <= 7 else 0.42
    return min(9.0, max(3.1, 1.7 + pitch * len(line.travel)))


def time_way(
    line: Line,
    schedule: Schedule | HasSchedule,
    ax: Axes | None = None,
    *,
    cycles: int = 1,
    title: str | None = None,
    times: bool = True,
    legend: bool = True,
    layers: Collection[str] = tuple(STROKES),
    highlight: Highlight = (),
    until: Number | None = None,
) -> Axes:
    """Draw a schedule with the checker's violations marked, and return the Axes.

    A result or a timed order stands for its schedule.
    `layers` chooses among move, travel, wait, soak and station. `highlight` takes
    `explain(...).highlight`, or a dict of such chains by name. The time axis runs at least to
    `until`, so that two diagrams can share one. Save with `ax.figure.savefig("name.svg")`, or .png or .pdf.
    """
    schedule, violations = drawable(line, schedule)
    ax = axes(ax, 10, height_for(line))
    draw_frame(ax, line, flag(legend, "legend"))
    draw_schedule(ax, line, schedule, violations, cycles, times, layers, highlight, until)
    ax.set_title(
        literal(caption(line, schedule, violations) if title is None else title), loc="left", fontsize=12
    )
    fit_fonts(ax)
    return ax


def drawable(line: Line, given: Schedule | HasSchedule) -> tuple[Schedule, list[Violation]]:
    """The schedule and the violations to mark, unless it does not even fit the line."""
    expect_line(line)
    schedule = getattr(given, "schedule", given)
    if not isinstance(schedule, Schedule):
        raise InputError("there is no schedule to draw; pass result.schedule of a solve that found one")
    violations = check(line, schedule)
    for violation in violations:
        if violation.time is None:
            raise InputError(f"this schedule cannot be drawn on {line.name}: {violation}")
    return schedule, violations


def caption(line: Line, schedule: Schedule, violations: Sequence[Violation], opening: str = "") -> str:
    count = schedule.carriers_per_cycle
    text = (
        f"{opening or f'{shortened(line.name, 40)}: cycle time'} {rounded(schedule.cycle_time)} {line.unit}"
    )
    if count > 1:
        text += f" for {count} carriers"
    return f"{text}, cannot run" if violations else text


def takes_time_to_load(line: Line) -> bool:
    return any(part.operations[end].min for part in line.parts for end in (0, -1))


def draw_frame(ax: Axes, line: Line, legend: bool) -> None:
    tanks = list(tank_rows(line))
    rows = range(0, len(tanks), 1 + len(tanks) // 45)
    ax.set_yticks(rows, labels_of([line.tank_name(tanks[row]) for row in rows], 22))
    pad = max(0.45, 0.065 * len(tanks))
    ax.set(
        ylim=(-pad, len(tanks) - 1 + pad),
        ylabel="tank" if line.positions else "tank (by number, not by place)",
        xlabel=literal(f"time ({line.unit})" if line.unit else "time"),
    )
    ax.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
    ax.grid(axis="y", color=inks(ax).faint, linewidth=0.7)
    ax.set_axisbelow(True)
    ax.tick_params(axis="y", length=0)
    ax.spines[["top", "right", "left"]].set_visible(False)
    if not legend:
        return
    kinds = [kind for kind in LEGEND if kind != "station" or takes_time_to_load(line)]
    handles = [
        Line2D([], [], color=_paint(ax, kind, 0), solid_capstyle="butt", **STROKES[kind]) for kind in kinds
    ]
    handles += [Line2D([], [], color=colour(0), marker=marker, linestyle="") for marker in "^v"]
    ink, paper = inks(ax).ink, inks(ax).paper
    letter, number = (
        Line2D([], [], color=shade, marker=outline(text), linestyle="", markeredgewidth=0, markersize=size)
        for text, shade, size in (("A", ink, 8), ("1", paper, 7))
    )
    plate = Line2D([], [], color=ink, marker="s", linestyle="", markersize=9)
    ax.legend(
        [*handles, letter, (plate, number)],
        [*(LEGEND[kind] for kind in kinds), "lift", "lower", "carrier", "move"],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=offset_copy(ax.transAxes, ax.get_figure(root=True), y=-30, units="points"),
        ncols=9 if size_in_points(ax)[0] > ONE_ROW_LEGEND else 5,
        frameon=False,
        fontsize=9,
        columnspacing=1.0,
        handletextpad=0.4,
    )


def _paint(ax: Axes, kind: str, carrier: int | None) -> tuple[float, float, float, float]:
    if kind == "station":
        return to_rgba("#bbbbbb")
    if kind in ("travel", "wait") or carrier is None:
        return to_rgba(inks(ax).ink)
    pale = 0.38 if inks(ax) is LIGHT else 0.6
    return to_rgba(colour(carrier), pale if kind == "soak" else 1)


def draw_schedule(
    ax: Axes,
    line: Line,
    schedule: Schedule,
    violations: Sequence[Violation],
    cycles: int = 1,
    times: bool = True,
    layers: Collection[str] = tuple(STROKES),
    highlight: Highlight = (),
    until: Number | None = None,
    outlined: bool = False,
) -> list[Artist]:
    """Add the schedule to a frame and return the new artists. Each has its kind as its label."""
    cycles, times, layers = whole(cycles, "cycles", 1, 50), flag(times, "times"), as_names(layers, "layers")
    require_known("layer", layers, STROKES)
    chains = by_name(highlight)
    period, rows, pen = float(schedule.cycle_time), tank_rows(line), Pen(ax, outlined)
    span, alarm = cycles * period, inks(ax).alarm
    reach = max(span, 0 if until is None else float(exact(until, "until")))
    ax.set_xlim(-MARGIN * reach, (1 + MARGIN) * reach)
    crowded = {violation.tank for violation in violations if violation.kind == "tank"}
    shown = [
        _cut_off(segment, span + MARGIN * reach)
        for segment in segments(line, schedule, cycles, crowded)
        if segment.kind in layers
    ]
    moves, soaks = ([segment for segment in shown if segment.kind == kind] for kind in ("move", "soak"))
    edges = [[(k * period, y) for y in ax.get_ylim()] for k in range(cycles + 1)]
    pen.strokes("edge", edges, color="#888888", linewidth=0.9)
    chain_names = dict(draw_chains(pen, shown, chains, span))
    _draw_paths(pen, shown, moves)
    discs = names.name_soaks(pen, line, schedule, soaks, span)
    discs += names.number_moves(pen, schedule, moves)

    lanes = {(move.place, move.end // period): move.row_to for move in moves}
    rings = [
        (
            float(v.time or 0) + k * period,
            lanes.get((v.moves[0] if v.kind == "tank" else -1, k), rows[v.tank or 0]),
        )
        for k in range(cycles)
        for v in violations
    ]
    pen.marks(
        "violation", rings, [shape("o")], 20, facecolors="none", edgecolors=alarm, linewidths=2.2, zorder=7
    )

    tags = [(*ring, _tag(violation), TAG_FONT) for ring, violation in zip(rings, violations[:12])]
    events = [ends[end] for end in (0, 1) for ends in _ends(moves)]
    if cycles == 1:
        events.append((period, rows[schedule.moves[0].source]))
    room = times and len(moves) * 26 < size_in_points(ax)[0] * span / reach
    clock = [(x, y, rounded(x), TIME_FONT) for x, y in events if room and 0 <= x <= period]
    notes = list(dict.fromkeys([*tags, *chain_names, *clock]))
    lines = _ends([segment for segment in shown if segment.kind != "station"])
    lines += [[(edge, y - 0.5), (edge, y + 0.5)] for edge in (0, span) for y in rows.values()]
    discs += [(*point, 10.5) for point in rings]
    marked = [s for s in shown if any((s.kind, s.place) in chain for chain in chains.values())]
    discs += [(*end, 7) for ends in _ends(marked) for end in ends]
    placed = labels.arrange(ax, notes, lines, discs)
    pen.numbers("time", [(note, shift) for note, shift in placed if note[3] == TIME_FONT], TIME_FONT)
    thin = {"pad": 1, "linewidth": 0.6}
    for note, shift in placed:
        if note in tags:
            pen.text(note, shift, color=alarm, bbox={"facecolor": inks(ax).paper, "edgecolor": alarm} | thin)
        elif note in chain_names:
            pen.text(note, shift, color=inks(ax).ink, bbox=chain_names[note] | thin)
    return pen.artists


def _cut_off(segment: Segment, latest: float) -> Segment:
    """On a longer axis than its own, a soak still stops just past the edge."""
    return replace(segment, end=min(segment.end, latest)) if segment.row_from == segment.row_to else segment


def _draw_paths(pen: Pen, shown: list[Segment], moves: list[Segment]) -> None:
    row_height = labels.points_per_unit(pen.ax)[1]
    for kind, style in STROKES.items():
        group = [segment for segment in shown if segment.kind == kind]
        if kind == "soak":
            style = style | {"linewidth": [min(8, 0.85 * row_height * soak.room) for soak in group]}
        pen.strokes(kind, _ends(group), colors=[_paint(pen.ax, kind, s.carrier) for s in group], **style)
    look = {
        "facecolors": [colour(move.carrier or 0) for move in moves],
        "edgecolors": "white",
        "linewidths": 0.4,
    }
    for name, end, marker in ("lift", 0, "^"), ("lower", 1, "v"):
        points = [ends[end] for ends in _ends(moves)]
        pen.marks(name, points, [shape(marker)], 5 if len(moves) > 40 else 8, zorder=5, **look)


def _ends(group: Sequence[Segment]) -> list[list[tuple[float, float]]]:
    return [segment.ends for segment in group]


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
