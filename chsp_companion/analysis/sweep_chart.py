"""The picture of a sweep."""

import math
from collections.abc import Sequence
from itertools import pairwise

from matplotlib.axes import Axes

from chsp_lib.diagram.lettering import shortened
from chsp_lib.diagram.style import COLOURS, axes, inks, labels_of, tidy
from chsp_lib.line import InputError, exact
from chsp_lib.solving import Result


def sweep_chart(
    values: Sequence[object], results: Sequence[Result], changes: Sequence[int], ax: Axes | None, label: str
) -> Axes:
    ax = axes(ax, 9, 3.4)
    try:
        x = [float(exact(value, "a value")) for value in values]
    except InputError:  # such as True and False, or windows
        x = list(map(float, range(len(values))))
        ax.set_xticks(x, labels_of([str(value) for value in values], 16))
    y = [math.nan if result.cycle_time is None else float(result.cycle_time) for result in results]
    # The line breaks where the order changes, since the optimum can jump there.
    for a, b in pairwise([0, *changes, len(x)]):
        ax.plot(x[a:b], y[a:b], "o-", color=COLOURS[0], markersize=4, label="cycle time")
    ink = inks(ax)
    for k in changes:
        between = (x[k - 1] + x[k]) / 2
        ax.axvline(between, color=ink.ink, linestyle=":", linewidth=1, label="the best order changes")
    for status, marker, text in ("infeasible", "x", "no schedule"), ("unknown", "$?$", "no answer"):
        if missing := [(a, 0.04) for a, result in zip(x, results) if result.status == status]:
            near_axis = ax.get_xaxis_transform()
            ax.plot(*zip(*missing), ls="", marker=marker, color=ink.alarm, transform=near_axis, label=text)
    unproved = [(a, b) for a, b, result in zip(x, y, results) if result.status == "feasible"]
    broken = [(a, b) for a, b, result in zip(x, y, results) if result.violations]
    for text, marked in ("not proved optimal", unproved), ("cannot run", broken):
        if marked:
            ax.plot(*zip(*marked), "s", color=ink.alarm, fillstyle="none", markersize=9, label=text)
    tidy(ax, label, f"cycle time ({results[0].line.unit})", shortened(results[0].line.name, 30))
    legend_above(ax)
    return ax


def legend_above(ax: Axes) -> None:
    """In one row, beside the title, with each label once."""
    handles, labels = ax.get_legend_handles_labels()
    keys = dict(zip(labels, handles))
    ax.legend(
        keys.values(),
        keys,
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=4,
        frameon=False,
        fontsize=9,
        borderaxespad=0,
    )
