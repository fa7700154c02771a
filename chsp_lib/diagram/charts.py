"""Charts of sweeps, bounds and feasible cycle times."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib import colormaps, pyplot
from matplotlib.patches import Patch

from ..times import rounded
from .style import ALARM, COLOURS, FAINT, INK, literal, new_figure, tidy


def sweep_chart(sweep: Any, ax: Any, label: str) -> Any:
    ax = ax or pyplot.subplots(figsize=(9, 3.4), layout="constrained")[1]
    x = [float(value) for value in sweep.values]
    y = [np.nan if time is None else float(time) for time in sweep.cycle_times]
    # The line breaks where the order changes, since the optimum can jump there.
    for k, (a, b) in enumerate(zip([0, *sweep.changes], [*sweep.changes, len(x)])):
        ax.plot(x[a:b], y[a:b], "o-", color=COLOURS[0], markersize=4, label="cycle time" * (k == 0))
    for number, k in enumerate(sweep.changes):
        ax.axvline(
            (x[k - 1] + x[k]) / 2,
            color=INK,
            linestyle=":",
            linewidth=1,
            label="the best order changes" * (number == 0),
        )
    for status, marker, text in ("infeasible", "x", "no schedule"), ("unknown", "$?$", "out of time"):
        if missing := [value for value, result in zip(x, sweep.results) if result.status == status]:
            ax.plot(
                missing,
                [0.04] * len(missing),
                linestyle="",
                marker=marker,
                color=ALARM,
                transform=ax.get_xaxis_transform(),
                label=text,
            )
    for text, doubtful in (
        ("not proved optimal", lambda r: r.status == "feasible"),
        ("cannot run", lambda r: r.violations),
    ):
        if marked := [(a, b) for a, b, result in zip(x, y, sweep.results) if doubtful(result)]:
            ax.plot(*zip(*marked), "s", color=ALARM, fillstyle="none", markersize=9, label=text)
    line = sweep.results[0].line
    tidy(ax, label, f"cycle time ({line.unit})", line.name)
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, frameon=False, fontsize=9, borderaxespad=0)
    return ax


def map_chart(
    xs: Sequence[Any],
    ys: Sequence[Any],
    values: Sequence[Sequence[Fraction | None]],
    x: str,
    y: str,
    title: str,
    missing: str = "no schedule",
) -> Any:
    """A map over two parameters, with `values[row for y][column for x]` written in the cells."""
    ax = new_figure(9, 1.3 + 0.38 * min(len(ys), 12)).subplots()
    grid = np.array([[np.nan if value is None else float(value) for value in row] for row in values])
    low, high = (np.nanmin(grid), np.nanmax(grid)) if np.isfinite(grid).any() else (0, 1)
    shades = colormaps["Blues"].with_extremes(bad="#f6d5cc")
    ax.imshow(grid, origin="lower", aspect="auto", cmap=shades, vmin=low, vmax=max(high, low + 1e-9))
    for (row, column), value in np.ndenumerate(grid) if grid.size <= 250 else ():
        text, dark = (
            ("×", False) if np.isnan(value) else (rounded(value, 1), value > low + 0.6 * (high - low))
        )
        ax.text(column, row, text, ha="center", va="center", fontsize=9, color="white" if dark else INK)
    ax.set_xticks(range(len(xs)), [rounded(value) for value in xs])
    ax.set_yticks(range(len(ys)), [rounded(value) for value in ys])
    tidy(ax, x, y, title)
    if np.isnan(grid).any():
        key = [Patch(color="#f6d5cc", label=f"× {missing}")]
        ax.legend(
            handles=key, loc="lower right", bbox_to_anchor=(1, 1), frameon=False, fontsize=9, borderaxespad=0
        )
    return ax


def bar_chart(
    values: Mapping[str, Fraction | float | None], x: str, title: str = "", mark: Fraction | None = None
) -> Any:
    """Labelled horizontal bars, with a line at the optimum if `mark` is given; returns the Figure."""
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
        ax.legend(loc="lower right", bbox_to_anchor=(1, 1), frameon=False, fontsize=9, borderaxespad=0)
    tidy(ax, x, "", title)
    return figure


def ranges_chart(ranges: Sequence[tuple[Fraction, Fraction]], x: str, title: str) -> Any:
    """The feasible cycle times as stretches of an axis; returns the Figure."""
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
    return figure
