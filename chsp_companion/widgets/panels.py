"""Several schedules in one figure."""

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

from chsp_lib.diagram.draw import caption, height_for, time_way
from chsp_lib.diagram.lettering import shortened
from chsp_lib.diagram.style import new_figure, tidy
from chsp_lib.line import InputError, as_list, require_known, whole
from chsp_lib.solving import Result


def title_of(result: Result) -> str:
    name = shortened(result.line.name, 40)
    if result.formulation:
        name += f" by {shortened(result.formulation, 30)}"
    if result.schedule is None:
        return f"{name}: {result.status}"
    text = caption(result.line, result.schedule, result.violations, opening=f"{name}:")
    return f"{text}, not proved optimal" if result.status == "feasible" else text


def results_figure(results: Sequence[Result], titles: Sequence[str] = (), **options: Any) -> Figure:
    """One above the other, on one time axis."""
    require_known("option", options, ("titles", "cycles", "times", "layers", "highlight", "until"))
    titles = as_list(titles, "titles")
    if titles and len(titles) < len(results):
        raise InputError(f"there are {len(results)} results, but only {len(titles)} titles")
    height = max(height_for(result.line) for result in results)
    figure = new_figure(9.6, 0.4 + (height - 0.75) * len(results))
    panels = figure.subplots(len(results), squeeze=False)[:, 0]
    longest = max(result.cycle_time or 0 for result in results) * whole(options.get("cycles", 1), "cycles")
    options.setdefault("until", longest)
    for ax, result, title in zip(panels, results, titles or map(title_of, results)):
        if result.schedule and result.schedule.cycle_time > 0:
            time_way(result.line, result.schedule, ax, title=title, legend=ax is panels[-1], **options)
            if ax is not panels[-1]:
                ax.set_xlabel("")
        else:
            tidy(ax, title=title)
            ax.text(0.5, 0.5, "no schedule", ha="center", va="center", fontsize=14, color="#777777")
            ax.set(xticks=[], yticks=[])
    return figure
