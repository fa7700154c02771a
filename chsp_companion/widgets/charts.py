"""Charts that show themselves in a cell or in a widget."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import SupportsFloat

import numpy as np
from matplotlib import colormaps

from chsp_lib.diagram.style import COLOURS, LIGHT, inks, labels_of, new_figure, tidy
from chsp_lib.line import InputError, as_list, brief, expect, rounded

from ..analysis.sweep_chart import legend_above
from ..analysis.sweeps import Sweep
from .views import View, show

MISSING = "#f6d5cc"


def _numbers(given: object, what: str) -> list[float]:
    """None stands for a missing value."""
    items = as_list(given, what, SupportsFloat | None, f"numbers as {what}")
    return [np.nan if item is None else float(item) for item in items]


def map_chart(
    xs: Sequence[float],
    ys: Sequence[float],
    values: Sequence[Sequence[Fraction | None]],
    x: str,
    y: str,
    title: str,
    missing: str = "no schedule",
) -> View:
    """A map over two parameters, with `values[row for y][column for x]` written in the cells."""
    xs, ys = _numbers(xs, "xs"), _numbers(ys, "ys")
    rows = [_numbers(row, "each row of values") for row in as_list(values, "values")]
    if not xs or not ys or [len(row) for row in rows] != [len(xs)] * len(ys):
        raise InputError(f"values needs a row for each of the {len(ys)} ys, with {len(xs)} numbers in each")
    ax = new_figure(9, 1.3 + 0.38 * min(len(ys), 12)).subplots()
    grid = np.array(rows)
    low, high = (np.nanmin(grid), np.nanmax(grid)) if np.isfinite(grid).any() else (0, 1)
    shades = colormaps["Blues"].with_extremes(bad=MISSING)
    ax.imshow(grid, origin="lower", aspect="auto", cmap=shades, vmin=low, vmax=max(high, low + 1e-9))
    if grid.size <= 250:
        for (row, column), value in np.ndenumerate(grid):
            text = "×" if np.isnan(value) else rounded(value, 1)
            ink = "white" if value > low + 0.6 * (high - low) else LIGHT.ink
            ax.text(column, row, text, ha="center", va="center", fontsize=9, color=ink)
    ax.set_xticks(range(len(xs)), [rounded(value) for value in xs])
    ax.set_yticks(range(len(ys)), [rounded(value) for value in ys])
    tidy(ax, x, y, title)
    if np.isnan(grid).any():
        ax.fill([], [], color=MISSING, label=f"× {missing}")
        legend_above(ax)
    return show(ax, alt=f"A map of {title}, by {x} and {y}. It runs from {rounded(low)} to {rounded(high)}.")


def bar_chart(
    values: Mapping[str, Fraction | float | None], x: str, title: str = "", mark: Fraction | None = None
) -> View:
    """Labelled horizontal bars, with a line at the optimum if `mark` is given."""
    expect(values, Mapping, "a dict of numbers, by label")
    _numbers([*values.values(), mark], "the values and the mark")
    ax = new_figure(9, 1.2 + 0.3 * len(values)).subplots()
    bars = ax.barh(
        range(len(values)), [float(value or 0) for value in values.values()], color=COLOURS[5], height=0.65
    )
    texts = ["none" if value is None else rounded(value) for value in values.values()]
    ax.bar_label(bars, texts, padding=3, fontsize=9, bbox={"color": inks(ax).paper, "pad": 0.5})
    ax.set_yticks(range(len(values)), labels_of([str(name) for name in values], 60))
    ax.invert_yaxis()
    ax.margins(x=0.08)
    if mark is not None:
        ax.axvline(
            float(mark), color=inks(ax).ink, linestyle="--", linewidth=1, label=f"optimum {rounded(mark)}"
        )
        legend_above(ax)
    tidy(ax, x, "", title)
    listed = "; ".join(f"{name}: {text}" for name, text in zip(values, texts))
    return show(ax, alt=f"Bars of {x}. {listed}.")


def ranges_chart(ranges: Sequence[tuple[Fraction, Fraction]], x: str, title: str) -> View:
    """The feasible cycle times as stretches of an axis."""
    ax = new_figure(9, 1.7).subplots()
    ax.axhline(0, color=inks(ax).faint, linewidth=8, zorder=0)
    for k, ends in enumerate(as_list(ranges, "the ranges")):
        if len(pair := _numbers(ends, "each range")) != 2:
            raise InputError(f"each range must be (low, high), not {brief(ends)}")
        low, high = pair
        ax.plot(
            [low, high],
            [0, 0],
            "|-",
            color=COLOURS[0],
            linewidth=8,
            markersize=16,
            markeredgewidth=2,
            solid_capstyle="butt",
        )
        text = rounded(low) if low == high else f"{rounded(low)}–{rounded(high)}"
        ax.text((low + high) / 2, 0.62 if k % 2 == 0 else -0.66, text, ha="center", va="center", fontsize=9)
    ax.set(ylim=(-1, 1), yticks=[])
    tidy(ax, x, "", title)
    ax.spines["left"].set_visible(False)
    return show(ax)


def sweep_chart(sweep: Sweep, label: str) -> View:
    """The result of `sweep`."""
    expect(sweep, Sweep, "the result of sweep(...)")
    return show(sweep.plot(new_figure(9, 3.4).subplots(), label))
