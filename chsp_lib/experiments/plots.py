"""Pictures of the timing results."""

from typing import Any

import numpy as np
from matplotlib.ticker import FuncFormatter, NullFormatter

from ..diagram.style import COLOURS, INK, new_figure, tidy
from ..formulations import MIPS
from .summary import geometric_mean

LOOKS: dict[str, Any] = {
    name: {"color": colour, "linestyle": dashes, "marker": marker, "markersize": 5, "label": name}
    for name, colour, dashes, marker in zip(
        (*MIPS, "cp"),
        (COLOURS[1], COLOURS[3], COLOURS[3], COLOURS[5], COLOURS[4], COLOURS[4], COLOURS[2], COLOURS[0], INK),
        (":", ":", "--", ":", ":", "--", "-", "-", "-."),
        "ov^sD<>P*",
    )
}


def _plain_numbers(axis: Any) -> None:
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def _legend(figure: Any, ax: Any) -> None:
    figure.legend(*ax.get_legend_handles_labels(), loc="outside right center", frameon=False, handlelength=3)


def profile(runs: Any, title: str = "") -> Any:
    """A performance profile: the share of lines proved within a factor of the fastest MIP."""
    runs = runs[runs.formulation != "cp"]
    times = runs.assign(time=runs.seconds.where(runs.solved, np.inf)).pivot_table(
        "time", "line", "formulation", "first"
    )
    ratios = times.div(times.min(axis=1), axis=0).fillna(np.inf)
    widest = max(2.0, 1.1 * ratios.replace(np.inf, 1).max().max())
    figure = new_figure(9.6, 3.8)
    ax, factors = figure.subplots(), np.geomspace(1, widest, 300)
    for k, name in enumerate(name for name in MIPS if name in ratios):
        shares = [100 * (ratios[name] <= factor).mean() for factor in factors]
        ax.step(factors, shares, where="post", markevery=(5 * k, 40), **LOOKS[name])
    ax.set_xscale("log", base=2)
    ax.set_ylim(0, 102)
    _plain_numbers(ax.xaxis)
    tidy(ax, "time, as a multiple of the fastest MIP on that line", "lines proved optimal (%)", title)
    _legend(figure, ax)
    return figure


def scaling(runs: Any, title: str = "") -> Any:
    """Geometric mean time against the size of the line, and against the width of its windows."""
    figure = new_figure(9.6, 3.8)
    panels = figure.subplots(1, 2, sharey=True)
    for ax, key, label in zip(panels, ("n", "mu"), ("soaks n", "window width μ = U / L")):
        for name in (name for name in LOOKS if name in set(runs.formulation)):
            means = runs[runs.formulation == name].groupby(key).seconds.agg(geometric_mean)
            ax.plot(means.index, means.to_numpy(), **LOOKS[name])
        ax.axhline(runs.time_limit.max(), color="#999999", linewidth=1, label="time limit")
        ax.set(yscale="log", xticks=sorted(set(runs[key])))
        _plain_numbers(ax.yaxis)
        tidy(ax, label, *(("geometric mean time (s)", title) if key == "n" else ()))
    _legend(figure, panels[0])
    return figure
