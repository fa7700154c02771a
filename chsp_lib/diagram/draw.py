"""The time-way diagram: a frame that depends on the tanks alone, and the schedule drawn into it."""

from collections.abc import Collection, Sequence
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
    Schedule,
    as_names,
    expect,
    expect_line,
    flag,
    require_known,
    rounded,
    whole,
)
from ..rules.checker import Violation, check
from . import labels
from .geometry import Segment, segments, tank_rows
from .labels import size_in_points
from .lettering import fit_fonts, labels_of, literal, shortened
from .pen import Pen, outline, shape
from .style import LIGHT, axes, colour, inks, letter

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
TIME_FONT, TAG_FONT = 8.5, 10.0
Highlight = Collection[tuple[str, int]]


class HasSchedule(Protocol):
    @property
    def schedule(self) -> Schedule | None: ...


def height_for(line: Line) -> float:
    return min(9.0, max(3.1, 1.7 + 0.27 * len(line.travel)))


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
) -> Axes:
    """Draw a schedule with the checker's violations marked, and return the Axes.

    A result or a timed order stands for its schedule.
    `layers` chooses among move, travel, wait, soak and station. `highlight` takes
    `explain(...).highlight`. Save with `ax.figure.savefig("name.svg")`, or .png or .pdf.
    """
    schedule, violations = drawable(line, schedule)
    ax = axes(ax, 10, height_for(line))
    draw_frame(ax, line, flag(legend, "legend"))
    draw_schedule(ax, line, schedule, violations, cycles, times, layers, highlight)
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
        ylabel="tank",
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
    handles.append(
        Line2D([], [], color=inks(ax).ink, marker=outline("A"), linestyle="", markeredgewidth=0, markersize=8)
    )
    ax.legend(
        handles,
        [*(LEGEND[kind] for kind in kinds), "lift", "lower", "carrier"],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=offset_copy(ax.transAxes, ax.get_figure(root=True), y=-30, units="points"),
        ncols=8 if size_in_points(ax)[0] > 480 else 4,
        frameon=False,
        fontsize=9,
        columnspacing=1.2,
        handletextpad=0.5,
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
    outlined: bool = False,
) -> list[Artist]:
    """Add the schedule to a frame and return the new artists. Each has its kind as its label."""
    cycles, times, layers = whole(cycles, "cycles", 1, 50), flag(times, "times"), as_names(layers, "layers")
    require_known("layer", layers, STROKES)
    highlight = as_names(highlight, "highlight")
    for item in highlight:
        expect(item, tuple, 'pairs such as ("move", 2) to highlight, or explain(result).highlight')
    period, rows, pen = float(schedule.cycle_time), tank_rows(line), Pen(ax, outlined)
    span, alarm = cycles * period, inks(ax).alarm
    ax.set_xlim(-MARGIN * span, (1 + MARGIN) * span)
    crowded = {violation.tank for violation in violations if violation.kind == "tank"}
    shown = [segment for segment in segments(line, schedule, cycles, crowded) if segment.kind in layers]
    moves = [segment for segment in shown if segment.kind == "move"]
    edges = [[(k * period, y) for y in ax.get_ylim()] for k in range(cycles + 1)]
    pen.strokes("edge", edges, color="#888888", linewidth=0.9)
    _draw_paths(pen, shown, moves, highlight)
    badges = _draw_badges(pen, shown, span)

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
    room = times and len(moves) * 26 < size_in_points(ax)[0]
    clock = [(x, y, rounded(x), TIME_FONT) for x, y in events if room and 0 <= x <= period]
    notes = list(dict.fromkeys(tags + clock))
    lines = _ends([segment for segment in shown if segment.kind != "station"])
    lines += [[(edge, y - 0.5), (edge, y + 0.5)] for edge in (0, span) for y in rows.values()]
    discs = [(*point, 5.5) for point in badges] + [(*point, 10.5) for point in rings]
    discs += [
        (*end, 7) for ends in _ends([s for s in shown if (s.kind, s.place) in highlight]) for end in ends
    ]
    placed = labels.arrange(ax, notes, lines, discs)
    pen.numbers("time", [(note, shift) for note, shift in placed if note[3] == TIME_FONT], TIME_FONT)
    box = {"facecolor": inks(ax).paper, "edgecolor": alarm, "pad": 1, "linewidth": 0.6}
    for note, shift in placed:
        if note[3] == TAG_FONT:
            pen.text(note, shift, color=alarm, bbox=box)
    return pen.artists


def _draw_paths(pen: Pen, shown: list[Segment], moves: list[Segment], highlight: Highlight) -> None:
    glowing = _ends([segment for segment in shown if (segment.kind, segment.place) in highlight])
    pen.strokes("rim", glowing, color="#8a7400", linewidth=14.5, zorder=1.6, capstyle="round")
    pen.strokes("highlight", glowing, color=inks(pen.ax).glow, linewidth=13, zorder=1.7, capstyle="round")
    for kind, style in STROKES.items():
        group = [segment for segment in shown if segment.kind == kind]
        pen.strokes(kind, _ends(group), colors=[_paint(pen.ax, kind, s.carrier) for s in group], **style)
    look = {
        "facecolors": [colour(move.carrier or 0) for move in moves],
        "edgecolors": "white",
        "linewidths": 0.4,
    }
    for name, end, marker in ("lift", 0, "^"), ("lower", 1, "v"):
        points = [ends[end] for ends in _ends(moves)]
        pen.marks(name, points, [shape(marker)], 5 if len(moves) > 40 else 8, zorder=5, **look)


def _draw_badges(pen: Pen, shown: list[Segment], span: float) -> list[tuple[float, float]]:
    """Each soak that has room gets its carrier's letter; returns where."""
    across, up = labels.points_per_unit(pen.ax)
    seen = [(max(s.begin, 0), min(s.end, span), s) for s in shown if s.kind == "soak"]
    roomy = [((a + b) / 2, s) for a, b, s in seen if (b - a) * across > 20 and up > 9]
    centres, carriers = [(x, s.row_from) for x, s in roomy], [s.carrier or 0 for _, s in roomy]
    rims, letters = [colour(k) for k in carriers], [outline(letter(k)) for k in carriers]
    pen.marks("badge", centres, [shape("o")], 11, facecolors="white", edgecolors=rims, zorder=5)
    pen.marks("carrier", centres, letters, 8.5, facecolors=LIGHT.ink, linewidths=0, zorder=6)
    return centres


def _ends(group: Sequence[Segment]) -> list[list[tuple[float, float]]]:
    return [[(s.begin, s.row_from), (s.end, s.row_to)] for s in group]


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
