"""The search on CP-SAT: a coarse grid finds the cycle time nearly, and a fine one closes the last gap."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from ortools.sat.python import cp_model

from ...rules import Timing, time_exactly
from ..backends import cpsat
from ..backends.cpsat import OnSolution
from .partial_orders import insertion_sequence
from .progress import Progress
from .relaxation import Pattern, Relaxation
from .scale import Scale

TUNING = cpsat.FOR_DISJUNCTIONS | {"binary_search_num_conflicts": 300}  # or C may come down step by step
WORK_PER_CALL = 0.005
NARROW = Fraction(1, 200)  # a range of cycle times in which both ends let through much the same orders


def run(
    relaxation: Relaxation, work: float, on_bound: Callable[[float], None] | None = None
) -> tuple[str, cp_model.CpSolver, list[Pattern]]:
    """The status, the solver, and the orders that it found, best first."""
    patterns: list[Pattern] = []  # all of them, since the last one may run on the rounded data only

    def keep(solution: cp_model.CpSolverSolutionCallback) -> None:
        patterns.append(found := relaxation.read(solution))
        relaxation.budget.standing.suggest(lambda: time_exactly(relaxation.cycle, *found).cycle_time)

    status, solver, _, _ = cpsat.run(
        relaxation.model, relaxation.budget, OnSolution(keep), on_bound, max_deterministic_time=work, **TUNING
    )
    return status, solver, patterns[::-1]


@dataclass
class Prover:
    """Each order that a relaxation offers is timed exactly, and what holds it up is then forbidden."""

    progress: Progress
    forbidden: list[Pattern] = field(default_factory=list)

    def __post_init__(self) -> None:
        # Counting time from the narrowest windows lets CP-SAT pin down their neighbours early.
        cycle = self.progress.cycle
        self.sequence = (
            insertion_sequence(cycle, float(self.progress.target)) if cycle.simple else cycle.moves
        )

    def close_gap(self, work: float) -> float:
        """Go on until the proof is complete or `work` is used up, and return the work spent."""
        progress, coarse, spent = self.progress, Scale.coarse(self.progress), 0.0
        while not progress.finished and spent < work:
            progress.budget.check()
            last_gap = progress.target - progress.bound <= max(1 / coarse.grid, NARROW * progress.bound)
            scale = Scale.fine(progress, progress.cycle.most_laps) if last_gap else coarse
            spent += self._solve(scale, not last_gap, work - spent) + WORK_PER_CALL
        return spent

    def _solve(self, scale: Scale, minimise: bool, work: float) -> float:
        progress = self.progress
        relaxation = Relaxation(progress, scale, self.sequence, minimise=minimise)
        for pattern in self.forbidden:
            relaxation.forbid(pattern)

        def tell(bound: float) -> None:
            progress.budget.standing.post(bound=round(bound) / scale.grid)

        status, solver, found = run(relaxation, work, on_bound=tell if minimise else None)
        if status == "infeasible":
            progress.exhausted = True
        elif minimise:
            progress.raise_bound(round(solver.best_objective_bound) / scale.grid)
        for pattern in found:
            timing = time_exactly(progress.cycle, *pattern, progress.at_least)
            progress.keep(timing)
            self.forbidden.append(self._obstacle(pattern, timing))
            if timing.schedule:
                break
        return solver.deterministic_time

    def _obstacle(self, pattern: Pattern, timing: Timing) -> Pattern:
        """The part of an order that keeps it from being better: the moves on its chains."""
        cycle, gaps, links = self.progress.cycle, self.progress.gaps, (*timing.chain, *timing.conflict)
        if timing.crowding or (gaps.least != gaps.direct).any():  # a move put between two may be a shortcut
            return pattern
        moves = {move for link in links for move in (link.tail, link.head)}
        operations = {i for link in links for i in link.operations}
        if operations.difference(cycle.soaks):  # a station's limit holds between whichever moves are next
            moves |= {*cycle.firsts, *cycle.lasts}
        levels = {i: m for i, m in pattern.levels.items() if i in operations}
        return Pattern([move for move in pattern.order if move in moves], levels)
