"""A fractional solution: where the LP puts the moves, and what it makes of their order."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..result import Result
from ..times import rounded
from .style import ALARM, COLOURS, INK, new_figure, tidy


def fractional_figure(result: Result) -> Any:
    line, values = result.line, result.values
    n = len(line.operations) - 2
    if result.cycle_time is None or f"t_{n + 2}" in values:
        raise InputError("only the solved relaxation of a simple cycle can be drawn")
    figure = new_figure(9.6, max(3.0, 1.4 + 0.24 * n))
    moves, order = figure.subplots(1, 2, width_ratios=[2, 1])
    starts = [values.get(f"t_{i}", 0.0) for i in range(n + 1)]
    moves.barh(
        range(n + 1),
        [float(op.move) for op in line.operations[:-1]],
        left=starts,
        color=COLOURS[0],
        height=0.6,
        label="move",
    )
    soaks = line.operations[1:-1]
    ends = [start + float(op.move) for start, op in zip(starts, line.operations[:-2])]
    moves.barh(
        range(n),
        [float(op.min) for op in soaks],
        left=ends,
        color=COLOURS[5],
        alpha=0.45,
        height=0.3,
        label="shortest soak after it",
    )
    moves.axvline(float(result.cycle_time), color=ALARM, linestyle="--", label="C")
    moves.set_yticks(range(n + 1))
    moves.legend(
        loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=3.6, ncols=3, frameon=False, fontsize=9
    )
    tidy(
        moves,
        f"time ({line.unit})",
        "move",
        f"{line.name} by {result.formulation}, relaxed: C = {rounded(result.cycle_time)}",
    )
    y = np.full((n, n), np.nan)
    for i, j in zip(*np.triu_indices(n, 1)):
        y[i, j] = values.get(f"y_{i + 1}_{j + 1}", np.nan)
        if n <= 7:
            order.text(
                j + 1,
                i + 1,
                rounded(abs(y[i, j])),
                ha="center",
                va="center",
                fontsize=8,
                color="white" if y[i, j] > 0.6 else INK,
            )
    image = order.imshow(
        y, cmap="Blues", vmin=0, vmax=1, origin="lower", extent=(0.5, n + 0.5, 0.5, n + 0.5), aspect="auto"
    )
    order.set(xticks=range(1, n + 1, 1 + n // 9), yticks=range(1, n + 1, 1 + n // 9))
    figure.colorbar(image, ax=order, ticks=[0, 0.5, 1])
    tidy(order, "move j", "move i", "y[i, j]: i before j")
    return figure
