"""Charts that show themselves in a cell or in a widget."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np
from matplotlib import colormaps

from ..analysis.sweeps import Sweep
from ..diagram.style import COLOURS, FAINT, INK, legend_above, literal, new_figure, tidy
from ..line import rounded
from .views import View, show

MISSING = "#f6d5cc"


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
    ax = new_figure(9, 1.3 + 0.38 * min(len(ys), 12)).subplots()
    grid = np.array([[np.nan if value is None else float(value) for value in row] for row in values])
    low, high = (np.nanmin(grid), np.nanmax(grid)) if np.isfinite(grid).any() else (0, 1)
    shades = colormaps["Blues"].with_extremes(bad=MISSING)
    ax.imshow(grid, origin="lower", aspect="auto", cmap=shades, vmin=low, vmax=max(high, low + 1e-9))
    if grid.size <= 250:
        for (row, column), value in np.ndenumerate(grid):
            text = "×" if np.isnan(value) else rounded(value, 1)
            ink = "white" if value > low + 0.6 * (high - low) else INK
            ax.text(column, row, text, ha="center", va="center", fontsize=9, color=ink)
    ax.set_xticks(range(len(xs)), [rounded(value) for value in xs])
    ax.set_yticks(range(len(ys)), [rounded(value) for value in ys])
    tidy(ax, x, y, title)
    if np.isnan(grid).any():
        ax.fill([], [], color=MISSING, label=f"× {missing}")
        legend_above(ax)
    return show(ax)


def bar_chart(
    values: Mapping[str, Fraction | float | None], x: str, title: str = "", mark: Fraction | None = None
) -> View:
    """Labelled horizontal bars, with a line at the optimum if `mark` is given."""
    figure = new_figure(9, 1.2 + 0.3 * len(values))
    ax = figure.subplots()
    bars = ax.barh(
        range(len(values)), [float(value or 0) for value in values.values()], color=COLOURS[5], height=0.65
    )
    texts = ["none" if value is None else rounded(value) for value in values.values()]
    ax.bar_label(bars, texts, padding=3, fontsize=9, bbox={"color": "white", "pad": 0.5})
    ax.set_yticks(range(len(values)), [literal(name, 60) for name in values])
    ax.invert_yaxis()
    ax.margins(x=0.08)
    if mark is not None:
        ax.axvline(float(mark), color=INK, linestyle="--", linewidth=1, label=f"optimum {rounded(mark)}")
        legend_above(ax)
    tidy(ax, x, "", title)
    return show(figure)


def ranges_chart(ranges: Sequence[tuple[Fraction, Fraction]], x: str, title: str) -> View:
    """The feasible cycle times as stretches of an axis."""
    figure = new_figure(9, 1.7)
    ax = figure.subplots()
    ax.axhline(0, color=FAINT, linewidth=8, zorder=0)
    for k, (low, high) in enumerate(ranges):
        ax.plot(
            [float(low), float(high)],
            [0, 0],
            "|-",
            color=COLOURS[0],
            linewidth=8,
            markersize=16,
            markeredgewidth=2,
            solid_capstyle="butt",
        )
        text = rounded(low) if low == high else f"{rounded(low)}–{rounded(high)}"
        ax.text(
            float(low + high) / 2, 0.62 if k % 2 == 0 else -0.66, text, ha="center", va="center", fontsize=9
        )
    ax.set(ylim=(-1, 1), yticks=[])
    tidy(ax, x, "", title)
    ax.spines["left"].set_visible(False)
    return show(figure)


def sweep_chart(sweep: Sweep, label: str) -> View:
    """The result of `sweep`."""
    return show(sweep.plot(new_figure(9, 3.4).subplots(), label))
