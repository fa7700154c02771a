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
from ...rules import gaps_of, valid_lower_bound, valid_upper_bound
from ..budget import Budget, OutOfTime
from ..standing import Standing
from .head_start import repeat
from .progress import Progress

LONG_CYCLE = 30  # moves
FIRST_TURN = 1.0  # of the prover, in the units of Budget.work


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
    target = valid_upper_bound(cycle) if at_most is None else at_most
    progress = Progress(cycle, gaps_of(cycle), at_least, at_least, target, first, budget)
    progress.raise_bound(valid_lower_bound(cycle, progress.gaps))
    progress.offer(cycle.moves, {i: cycle.levels(i)[0] for i in cycle.soaks})
    with suppress(OutOfTime):
        if insertion and cycle.simple and not progress.finished:
            from .insertion import branch_and_bound

            branch_and_bound(progress)
        repeats_a_simple_cycle = 1 < cycle.degree == len(cycle.firsts) and cycle.line.least_degree == 1
        if insertion and repeats_a_simple_cycle:
            half = replace(budget, time_limit=budget.time_limit / 2, standing=Standing())
            simple = search(unfold(cycle.line), half).best
            if simple and simple.schedule:
                repeat(progress, simple.schedule)
        if not progress.finished:
            budget.check()
            with budget.paused():
                load_library("cp")
            _on_cp_sat(progress, budget)
    return progress


def _on_cp_sat(progress: Progress, budget: Budget) -> None:
    """A long cycle may never be proved, so there improving and proving take ever longer turns."""
    from .neighbourhoods import Improver
    from .relaxed_cp import Prover

    prover, improver, left = Prover(progress), Improver(progress), budget.work
    moves = len(progress.cycle.moves)
    patience, turn = (moves // 6, FIRST_TURN) if moves > LONG_CYCLE else (0, left)
    while not progress.finished and left > 0:
        left -= improver.improve(patience, left)
        left -= prover.close_gap(min(turn, left))
        patience, turn = 2 * patience, 3 * turn
