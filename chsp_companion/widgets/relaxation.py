"""A fractional solution: where the LP puts the moves, and what it makes of their order."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chsp_lib.diagram.lettering import shortened
from chsp_lib.diagram.style import COLOURS, LIGHT, inks, new_figure, tidy
from chsp_lib.line import InputError, rounded
from chsp_lib.solving import Result


def fractional_figure(result: Result) -> Figure:
    n = len(result.line.operations) - 2
    if result.cycle_time is None or f"t_{n + 2}" in result.values:
        raise InputError("only the solved relaxation of a simple cycle can be drawn")
    figure = new_figure(9.6, 4.0 if n in (4, 5) else max(3.0, 1.4 + 0.24 * n))
    left, right = figure.subplots(1, 2, width_ratios=[2, 1])
    _draw_moves(left, result, result.cycle_time, n)
    if n <= 5:
        _list_switches(right, result.values, n)
    else:
        _draw_order(right, result.values, n)
    return figure


def _draw_moves(ax: Axes, result: Result, period: Fraction, n: int) -> None:
    line = result.line
    starts = [result.values.get(f"t_{i}", 0.0) for i in range(n + 1)]
    moves = [float(op.move) for op in line.operations[:-1]]
    soaks = [float(op.min) for op in line.operations[1:-1]]
    ends = np.add(starts, moves)[:-1]
    ax.barh(range(n + 1), moves, 0.6, starts, color=COLOURS[0], label="move")
    ax.barh(range(n), soaks, 0.3, ends, color=COLOURS[5], alpha=0.45, label="shortest soak after it")
    ax.axvline(float(period), color=inks(ax).alarm, linestyle="--", label="C")
    ax.set_yticks(range(n + 1))
    ax.legend(
        loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=3.6, ncols=3, frameon=False, fontsize=9
    )
    title = f"{shortened(line.name, 20)} by {result.formulation}, relaxed: C = {rounded(period)}"
    tidy(ax, f"time ({line.unit})", "move", title)


def _list_switches(ax: Axes, values: Mapping[str, float], n: int) -> None:
    moves = range(1, n + 1)
    names = {f"y[{i}, {j}]": f"y_{i}_{j}" for i, j in combinations(moves, 2)}
    names |= {f"z[{i}]": f"z_{i}" for i in moves}
    switches = {label: abs(values[name]) for label, name in names.items() if name in values}
    ax.barh(list(switches), 1, 0.6, color=inks(ax).faint)
    ax.barh(list(switches), list(switches.values()), 0.6, color=COLOURS[0])
    for row, value in enumerate(switches.values()):
        ax.text(1.04, row, rounded(value), va="center", fontsize=9)
    ax.set(xlim=(0, 1.25), xticks=[0, 0.5, 1], ylim=(max(len(switches), 3) - 0.5, -0.5))
    tidy(ax, "value", "", "the switches")


def _draw_order(ax: Axes, values: Mapping[str, float], n: int) -> None:
    y = np.full((n, n), np.nan)
    for i, j in combinations(range(1, n + 1), 2):
        y[i - 1, j - 1] = value = values.get(f"y_{i}_{j}", np.nan)
        if n <= 7:
            ink = "white" if value > 0.6 else LIGHT.ink
            ax.text(j, i, rounded(abs(value)), ha="center", va="center", fontsize=8, color=ink)
    image = ax.imshow(
        y, cmap="Blues", vmin=0, vmax=1, origin="lower", extent=(0.5, n + 0.5, 0.5, n + 0.5), aspect="auto"
    )
    ax.set(xticks=range(1, n + 1, 1 + n // 9), yticks=range(1, n + 1, 1 + n // 9))
    ax.figure.colorbar(image, ax=ax, ticks=[0, 0.5, 1])
    tidy(ax, "move j", "move i", "y[i, j]: i before j")
