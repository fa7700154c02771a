"""Diagrams that are painted only when they are asked for: as SVG for a panel, or as a still picture."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from matplotlib.figure import Figure

from chsp_lib.diagram.draw import draw_frame, draw_marks
from chsp_lib.diagram.lettering import shortened
from chsp_lib.diagram.plot import Plot, caption, height_for
from chsp_lib.diagram.style import DPI, new_figure, picture_bytes, tidy
from chsp_lib.line import InputError, as_list, require_known, whole
from chsp_lib.solving import Result

from ..display import svg

WIDTH = 9.6  # inches
LARGE_SIZE, LARGE_DPI = (7.4, 2.9), 180


@dataclass(frozen=True)
class Diagrams:
    plots: Sequence[Plot | str]  # one above the other; a result without a schedule has only its title
    large: bool = False  # for a projector
    still: Callable[[], Figure] | None = None  # in place of the plots

    def html(self, alt: str, roomy: bool = False) -> str:
        """`alt` tells of them all, so the first one carries it."""
        size, height = ("chsp-large", 130) if self.large else ("", 0)
        plots = (svg.painted(plot, "" if k else alt, height, roomy) for k, plot in enumerate(self.plots))
        return f'<div class="chsp-diagrams {size} mathjax_ignore">{"".join(plots)}</div>'

    @cached_property
    def png(self) -> bytes:
        return picture_bytes((self.still or self.figure)(), dpi=LARGE_DPI if self.large else DPI)

    def figure(self) -> Figure:
        height = max((height_for(plot.line) for plot in self.plots if isinstance(plot, Plot)), default=3.1)
        if len(self.plots) > 1:
            height = 0.4 + (height - 0.75) * len(self.plots)
        figure = new_figure(*LARGE_SIZE) if self.large else new_figure(WIDTH, height)
        panels = list(zip(figure.subplots(len(self.plots), squeeze=False)[:, 0], self.plots))
        for ax, plot in panels:
            if isinstance(plot, Plot):
                draw_frame(ax, plot, legend=plot is self.plots[-1] and not self.large)
                ax.xaxis.label.set_visible(plot is self.plots[-1])
            else:
                tidy(ax, title=plot)
                ax.text(0.5, 0.5, "no schedule", ha="center", va="center", fontsize=14, color="#777777")
                ax.set(xticks=[], yticks=[])
        figure.draw_without_rendering()  # the labels are placed for the size that the layout gives the axes
        for ax, plot in panels:
            if isinstance(plot, Plot):
                draw_marks(ax, plot)
        return figure


def title_of(result: Result) -> str:
    name = shortened(result.line.name, 40)
    if result.formulation:
        name += f" by {shortened(result.formulation, 30)}"
    if result.schedule is None:
        return f"{name}: {result.status}"
    text = caption(result.line, result.schedule, result.violations, opening=f"{name}:")
    return f"{text}, not proved optimal" if result.status == "feasible" else text


def of_results(results: Sequence[Result], titles: Sequence[str] = (), **options: Any) -> Diagrams:
    """On one time axis."""
    require_known("option", options, ("titles", "cycles", "times", "layers", "highlight", "until"))
    titles = as_list(titles, "titles")
    if titles and len(titles) < len(results):
        raise InputError(f"there are {len(results)} results, but only {len(titles)} titles")
    longest = max(result.cycle_time or 0 for result in results) * whole(options.get("cycles", 1), "cycles")
    options.setdefault("until", longest)
    plots: list[Plot | str] = []
    for result, title in zip(results, titles or map(title_of, results)):
        if result.schedule and result.schedule.cycle_time > 0:
            plots.append(svg.checked_plot(result.line, result, title=title, **options))
        else:
            plots.append(str(title))
    return Diagrams(plots)
