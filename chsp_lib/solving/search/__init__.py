"""The default method: the true optimum over real times.

Both searches here work on a relaxation in whole numbers, and pass each order that they find to exact
timing. So a schedule is always exact, and the optimum is proved once the relaxation has no room left
for the next better fraction. docs/methods.md has the argument.
"""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from ...formulations.libraries import load_library
from ...line.cycle import Cycle, unfold
from ..budget import Budget, OutOfTime
from .head_start import repeat
from .progress import Progress


def search(
    cycle: Cycle,
    budget: Budget,
    *,
    at_least: Fraction = Fraction(0),
    at_most: Fraction | None = None,
    first: bool = False,
    insertion: bool = True,
) -> Progress:
    """Find the least cycle time in a range, or with `first` any. Without `insertion`, use CP-SAT alone."""
    progress = Progress.start(cycle, at_least, at_most, first)
    with suppress(OutOfTime):
        if insertion and cycle.simple and not progress.finished:
            from .insertion import branch_and_bound

            branch_and_bound(progress, budget)
        repeats_a_simple_cycle = 1 < cycle.degree == len(cycle.firsts) and cycle.line.least_degree == 1
        if insertion and repeats_a_simple_cycle:
            simple = search(unfold(cycle.line), replace(budget, time_limit=budget.time_limit / 2)).best
            if simple and simple.schedule:
                repeat(progress, simple.schedule)
        if not progress.finished:
            budget.check()
            with budget.paused():
                load_library("cp")
            from .relaxed_cp import close_gap

            close_gap(progress, budget)
    return progress
