"""Better schedules for a long cycle: take a few moves out of the best order, and put them back better."""

import random
from dataclasses import dataclass

from ...rules import Timing
from .progress import Progress
from .relaxation import Pattern, Relaxation
from .relaxed_cp import WORK_PER_CALL, run
from .scale import Scale

WORK_PER_TRY = 0.03
FEWEST_MOVES = 3


@dataclass
class Improver:
    progress: Progress
    size: float = 6  # moves taken out; it grows while CP-SAT copes, and shrinks where it does not

    def __post_init__(self) -> None:
        self.draw = random.Random(self.progress.budget.seed).random

    def improve(self, patience: int, work: float) -> float:
        """Go on until `patience` tries in a row have failed, and return the work spent."""
        progress, failures, spent = self.progress, 0, 0.0
        while (best := progress.best) and not progress.finished and failures < patience and spent < work:
            self.progress.budget.check()
            spent += self._try(best) + WORK_PER_CALL
            failures = failures + 1 if progress.best is best else 0
        return spent

    def _try(self, best: Timing) -> float:
        progress, free = self.progress, self._neighbours(best)
        order = [i for i in best.order if i not in free]
        kept = Pattern(order, {i: m for i, m in best.levels.items() if not {i - 1, i} & set(free)})
        status, solver, found = run(Relaxation(progress, Scale.coarse(progress), free, kept), WORK_PER_TRY)
        for pattern in found:
            progress.offer(*pattern)
            if progress.best is not best:
                break
        self.size *= 1.1 if status in ("optimal", "infeasible") else 0.9
        self.size = min(max(self.size, FEWEST_MOVES), len(best.order) / 2)
        return solver.deterministic_time

    def _neighbours(self, best: Timing) -> list[int]:
        """Moves that follow each other on the route, or now and then in the hoist's round."""
        cycle = self.progress.cycle
        ring = sorted(cycle.moves, key=cycle.stage) if self.draw() < 0.75 else best.order
        start = int(self.draw() * len(ring))
        return [ring[(start + k) % len(ring)] for k in range(round(self.size))]
