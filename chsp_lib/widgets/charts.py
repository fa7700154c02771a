"""Charts that show themselves in a cell or in a widget."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from ..diagram import charts
from ..diagram.style import new_figure
from ..sweeps import Sweep
from .views import View, show


def bar_chart(values: Mapping[str, Any], x: str, title: str = "", mark: Fraction | None = None) -> View:
    """Labelled bars, with a line at the optimum if `mark` is given."""
    return show(charts.bar_chart(values, x, title, mark))


def map_chart(
    xs: Sequence[Any],
    ys: Sequence[Any],
    values: Any,
    x: str,
    y: str,
    title: str,
    missing: str = "no schedule",
) -> View:
    """A map over two parameters; `values` has a row for each y, and None where there is no value."""
    return show(charts.map_chart(xs, ys, values, x, y, title, missing))


def ranges_chart(ranges: Sequence[tuple[Fraction, Fraction]], x: str, title: str) -> View:
    """The result of `feasible_cycle_times`."""
    return show(charts.ranges_chart(ranges, x, title))


def sweep_chart(sweep: Sweep, label: str) -> View:
    """The result of `sweep`."""
    return show(sweep.plot(new_figure(9, 3.4).subplots(), label))
