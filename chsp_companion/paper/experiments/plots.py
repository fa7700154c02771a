"""Pictures of the timing results."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import cycle
from statistics import geometric_mean

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, NullLocator

from chsp_lib.diagram.style import COLOURS, fit_fonts, inks, labels_of, new_figure, tidy
from chsp_lib.formulations import FORMULATIONS

from ...analysis.ratios import Ratio, efforts
from .summary import in_order

# Extended models are dotted, or dashed with the valid inequalities; base models are solid.
LOOKS = {
    "phillips": (COLOURS[1], ":", "o"),
    "leung": (COLOURS[3], ":", "v"),
    "leung+": (COLOURS[3], "--", "^"),
    "zhou": (COLOURS[5], ":", "s"),
    "imp1": (COLOURS[4], ":", "D"),
    "imp1+": (COLOURS[4], "--", "<"),
    "liu": (COLOURS[2], "-", ">"),
    "imp2": (COLOURS[0], "-", "P"),
    "cp": (None, "-.", "*"),
}
MEASURED = {"seconds": "time", "nodes": "nodes", "work": "work"}


def _looks(ax: Axes, names: Iterable[str]) -> Iterator[tuple[str, dict]]:
    """How to draw each formulation. Those that are not the paper's come in red, grey, brown and purple."""
    spare = zip(
        cycle([inks(ax).alarm, "#777777", "#8C510A", "#762A83"]), cycle(["-", "--", ":"]), cycle("Xhpd8")
    )
    names = in_order(names)
    for name, label in zip(names, labels_of(names, 30)):
        colour, dashes, marker = LOOKS.get(name) or next(spare)
        stroke = {"color": colour or inks(ax).ink, "linestyle": dashes}
        yield name, stroke | {"marker": marker, "markersize": 5, "label": label}


def _plain_numbers(axis: Axis) -> None:
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def _legend(figure: Figure, ax: Axes) -> None:
    labels = [str(line.get_label()) for line in ax.lines]  # matplotlib would skip a name that starts with _
    figure.legend(ax.lines, labels, loc="outside right center", frameon=False, handlelength=3)
    fit_fonts(figure)


def profile(runs: pd.DataFrame, title: str = "", by: str = "seconds") -> Figure:
    """The performance profile of the MIPs among the runs of an experiment."""
    others = [name for name, each in FORMULATIONS.items() if each.kind == "cp"]
    return performance_profile(runs[~runs.formulation.isin(others)], by, title)


def performance_profile(runs: pd.DataFrame, by: str, title: str = "") -> Figure:
    """The share of the lines that each formulation proves within a factor of the least effort."""
    spent, proved = efforts(runs, by)
    if "agrees" in runs:  # a quick proof of a wrong answer is no success
        proved &= runs.set_index(["line", "formulation"]).agrees.fillna(True).unstack(fill_value=False)
    spent = spent.where(proved.astype(bool))
    ratios = spent.div(spent.min(axis=1), axis=0).fillna(np.inf)
    widest = max(2.0, 1.1 * ratios.replace(np.inf, 1).max().max())
    figure = new_figure(9.6, 3.8)
    ax, factors = figure.subplots(), np.geomspace(1, widest, 300)
    for k, (name, look) in enumerate(_looks(ax, ratios.columns)):
        shares = [100 * (ratios[name] <= factor).mean() for factor in factors]
        ax.step(factors, shares, where="post", markevery=(5 * k, 40), **look)
    ax.set_xscale("log", base=2)
    ax.set_ylim(0, 102)
    _plain_numbers(ax.xaxis)
    tidy(ax, f"{MEASURED[by]}, as a multiple of the least on that line", "lines proved optimal (%)", title)
    _legend(figure, ax)
    return figure


def intervals(ratios: Mapping[str, Ratio], x: str, title: str = "") -> Figure:
    """Each ratio as a dot on the bar of its interval. A bar that is clear of 1 decides the matter."""
    figure = new_figure(9.6, 1.2 + 0.32 * len(ratios))
    ax = figure.subplots()
    for row, found in enumerate(ratios.values()):
        colour = COLOURS[0] if found.high < 1 or found.low > 1 else "#888888"
        ax.plot([found.low, found.high], [row, row], color=colour, linewidth=3)
        ax.plot(found.mean, row, "o", color=colour, markersize=8)
    ax.axvline(1, color=inks(ax).ink, linewidth=1)
    ax.set_yticks(range(len(ratios)), labels_of(list(ratios), 40))
    ax.set(xscale="log", ylim=(len(ratios) - 0.5, -0.5))
    ax.secondary_yaxis("right").set_yticks(range(len(ratios)), [str(found) for found in ratios.values()])
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 1.25, 1.5, 2, 3, 4, 5, 6, 8)))
    ax.xaxis.set_minor_locator(NullLocator())
    _plain_numbers(ax.xaxis)
    tidy(ax, x, "", title)
    return figure


def scaling(runs: pd.DataFrame, title: str = "") -> Figure:
    """Geometric mean time against the size of the line, and against the width of its windows."""
    figure = new_figure(9.6, 3.8)
    panels = figure.subplots(1, 2, sharey=True)
    for ax, key, label in zip(panels, ("n", "mu"), ("soaks n", "window width μ = U / L")):
        for name, look in _looks(ax, runs.formulation):
            means = runs[runs.formulation == name].groupby(key).seconds.agg(geometric_mean)
            ax.plot(means.index, means.to_numpy(), **look)
        ax.axhline(runs.time_limit.max(), color="#999999", linewidth=1, label="time limit")
        ax.set(yscale="log", xticks=sorted(set(runs[key])))
        _plain_numbers(ax.yaxis)
        tidy(ax, label, *(("geometric mean time (s)", title) if key == "n" else ()))
    _legend(figure, panels[0])
    return figure
