"""The time-way diagram in matplotlib."""

from collections.abc import Collection
from functools import partial
from itertools import groupby
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import offset_copy

from ..line import Line, Number, Schedule, flag
from .colours import LIGHT, colour
from .geometry import Mark, Point
from .marks import WIDTHS, annotations, colour_of, paths
from .plot import LAYERS, HasSchedule, Highlight, Plot, drawable, height_for
from .style import axes, fit_fonts, inks, labels_of, literal

DASHES: dict[str, Any] = {"travel": (0, (4, 2)), "wait": (0, (1, 1.5))}
SYMBOLS = {"lift": ("^", 0.4), "lower": ("v", 0.4), "violation": ("o", 2.2)}  # with the width of the rim
BOXES = {"number": "square,pad=0.17", "carrier": "circle,pad=0.1", "note": "round,pad=0.12"}
ONE_ROW_LEGEND = 480  # points of the axes, beyond which the legend has one row


def time_way(
    line: Line,
    schedule: Schedule | HasSchedule,
    ax: Axes | None = None,
    *,
    cycles: int = 1,
    title: str | None = None,
    times: bool = True,
    legend: bool = True,
    layers: Collection[str] = LAYERS,
    highlight: Highlight = (),
    until: Number | None = None,
) -> Axes:
    """Draw a schedule with the checker's violations marked, and return the Axes.

    A result or a timed order stands for its schedule.
    `layers` chooses among move, travel, wait, soak and station. `highlight` takes
    `explain(...).highlight`, or a dict of such chains by name. The time axis runs at least to
    `until`, so that two diagrams can share one. Save with `ax.figure.savefig("name.svg")`, or .png or .pdf.
    """
    plot = Plot(line, *drawable(line, schedule), cycles, title, times, layers, highlight, until)
    ax = axes(ax, 10, height_for(line))
    draw_frame(ax, plot, flag(legend, "legend"))
    draw_marks(ax, plot)
    return ax


def size_in_points(ax: Axes) -> Point:
    return ax.bbox.width * 72 / ax.figure.dpi, ax.bbox.height * 72 / ax.figure.dpi


def draw_marks(ax: Axes, plot: Plot) -> None:
    """Each artist is labelled with the kind of its marks."""
    size = size_in_points(ax)
    marks = paths(plot, size, inks(ax)) + annotations(plot, size, inks(ax))
    for kind, run in groupby(marks, lambda mark: mark.kind):
        alike = list(run)
        points, sizes = [mark.points for mark in alike], [mark.size for mark in alike]
        look: dict[str, Any] = {"color": [_shade(ax, kind, mark.colour) for mark in alike], "label": kind}
        if kind in SYMBOLS:
            (marker, rim), (xs, ys) = SYMBOLS[kind], zip(*(mark.points[0] for mark in alike))
            ax.scatter(
                xs, ys, [k**2 for k in sizes], marker=marker, lw=rim, ec=alike[0].rim, zorder=3, **look
            )
        elif alike[0].text:
            for mark in alike:
                _write(ax, mark)
        else:
            cap = "round" if kind in ("rim", "highlight") else "butt"
            ax.add_collection(
                LineCollection(points, lw=sizes, ls=DASHES.get(kind, "-"), capstyle=cap, **look)
            )
    fit_fonts(ax)


def _shade(ax: Axes, kind: str, colour: str) -> tuple[float, float, float, float]:
    pale = 0.38 if inks(ax) is LIGHT else 0.6
    return to_rgba(colour, pale if kind == "soak" else None)


def _write(ax: Axes, mark: Mark) -> None:
    look: dict[str, Any] = {"ha": "center", "va": "center_baseline", "label": mark.kind, "in_layout": False}
    if mark.box != "none":
        shape = BOXES.get(mark.kind, "square,pad=0.1")
        look["bbox"] = {"boxstyle": shape, "facecolor": mark.box, "edgecolor": mark.rim, "linewidth": 0.8}
    # A shift in points stays right when the figure's layout changes the size of the axes.
    beside = offset_copy(ax.transData, ax.get_figure(root=True), *mark.shift, "points")
    ax.text(*mark.points[0], literal(mark.text), size=mark.size, color=mark.colour, transform=beside, **look)


def draw_frame(ax: Axes, plot: Plot, legend: bool) -> None:
    names, (time, tank) = plot.tank_names(), plot.axis_names()
    ax.set_yticks(list(names), labels_of(list(names.values()), 22))
    ax.set(xlim=plot.across, ylim=plot.up, xlabel=literal(time), ylabel=tank)
    ax.set_title(literal(plot.title), loc="left", fontsize=12)
    ax.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
    ax.grid(axis="y", color=inks(ax).faint, linewidth=0.7)
    ax.set_axisbelow(True)
    ax.tick_params(axis="y", length=0)
    ax.spines[["top", "right", "left"]].set_visible(False)
    if legend:
        _draw_legend(ax, plot.legend())
    fit_fonts(ax)


def _key(ax: Axes, kind: str) -> Any:
    """The legend's sample of a kind of mark."""
    if kind in WIDTHS:
        shade = _shade(ax, kind, colour_of(kind, 0, inks(ax)))
        return Line2D([], [], lw=WIDTHS[kind], ls=DASHES.get(kind, "-"), color=shade, solid_capstyle="butt")
    sign = partial(Line2D, [], [], linestyle="", markeredgewidth=0, markersize=7, color=inks(ax).ink)
    if kind == "number":
        return sign(marker="s", markersize=10), sign(marker=r"$\mathrm{1}$", color=inks(ax).paper)
    return (
        sign(marker=r"$\mathrm{A}$") if kind == "carrier" else sign(marker=SYMBOLS[kind][0], color=colour(0))
    )


def _draw_legend(ax: Axes, keys: dict[str, str]) -> None:
    ax.legend(
        [_key(ax, kind) for kind in keys],
        keys.values(),
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=offset_copy(ax.transAxes, ax.get_figure(root=True), y=-30, units="points"),
        ncols=9 if size_in_points(ax)[0] > ONE_ROW_LEGEND else 5,
        frameon=False,
        fontsize=9,
        columnspacing=1.0,
        handletextpad=0.4,
    )
