"""Several schedules in one figure."""

from collections.abc import Sequence
from typing import Any

from ..result import Result
from ..times import rounded
from .draw import height_for, time_way
from .style import new_figure, tidy


def title_of(result: Result) -> str:
    name = f"{result.line.name} by {result.formulation}" if result.formulation else result.line.name
    if result.schedule is None:
        return f"{name}: {result.status}"
    count = result.schedule.carriers_per_cycle
    text = f"{name}: {rounded(result.schedule.cycle_time)} {result.line.unit}" + f" for {count} carriers" * (
        count > 1
    )
    return (
        text
        + ", cannot run" * bool(result.violations)
        + ", not proved optimal" * (result.status == "feasible")
    )


def compare(results: Sequence[Result], titles: Sequence[str] = (), **options: Any) -> Any:
    """Two short cycles side by side, as wide as they are long; anything more, one above the other."""
    height = max(height_for(result.line) for result in results)
    beside = (
        len(results) == 2
        and all(len(r.schedule.moves) <= 4 for r in results if r.schedule)
        and "cycles" not in options
    )
    if beside:
        times = [float(result.cycle_time or 0) for result in results]
        figure = new_figure(9.6, height - 0.3)
        panels = figure.subplots(1, 2, width_ratios=[max(time, 0.6 * max(times)) or 1 for time in times])
    else:
        figure = new_figure(9.6, 0.4 + (height - 0.65) * len(results))
        panels = figure.subplots(len(results), squeeze=False)[:, 0]
    for ax, result, title in zip(panels, results, titles or map(title_of, results)):
        if result.schedule and result.schedule.cycle_time > 0:
            time_way(
                result.line,
                result.schedule,
                ax,
                title=title,
                legend=not beside and ax is panels[-1],
                **options,
            )
        else:
            tidy(ax, title=title)
            ax.text(0.5, 0.5, "no schedule", ha="center", va="center", fontsize=14, color="#777777")
            ax.set(xticks=[], yticks=[])
    return figure
