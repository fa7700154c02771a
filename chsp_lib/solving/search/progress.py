"""What a search knows so far, its best schedule and a bound, and what it may spend."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ...line.cycle import Cycle
from ...rules import Gaps, Timing, time_exactly
from ..budget import Budget


@dataclass
class Progress:
    cycle: Cycle
    gaps: Gaps
    at_least: Fraction
    bound: Fraction  # no better schedule is shorter than this
    target: Fraction  # no better schedule is longer than this
    first: bool  # any schedule will do
    budget: Budget
    best: Timing | None = None
    exhausted: bool = False
    timed: set[object] = field(default_factory=set)

    @property
    def finished(self) -> bool:
        return self.exhausted or self.bound > self.target

    @property
    def status(self) -> str:
        if self.best:
            return "optimal" if self.finished else "feasible"
        return "infeasible" if self.finished else "unknown"

    def offer(self, order: Sequence[int], levels: Mapping[int, int]) -> None:
        """Time an order exactly, and keep it if it is the best so far."""
        key = tuple(order), tuple(levels.items())
        if key in self.timed:
            return
        self.timed.add(key)
        self.keep(time_exactly(self.cycle, order, levels, self.at_least))

    def keep(self, timing: Timing) -> None:
        if (time := timing.cycle_time) is None or time > self.target:
            return
        below = next_below(time, 1 / self.cycle.step, self.cycle.most_laps)
        self.best = timing
        self.target = Fraction(0) if self.first or time == self.at_least else max(below, self.at_least)
        self.budget.standing.post(best=time)

    def raise_bound(self, bound: Fraction) -> None:
        self.bound = max(self.bound, bound)
        self.budget.standing.post(bound=self.bound)


def next_below(time: Fraction, grid: Fraction, most_laps: int) -> Fraction:
    """The next cycle time that an order can have: whole steps of the grid, over `most_laps` at most."""
    steps = time * grid
    top, bottom = -1, 1
    for laps in range(1, most_laps + 1):
        below = (steps.numerator * laps - 1) // steps.denominator
        if below * bottom > top * laps:
            top, bottom = below, laps
    return Fraction(top, bottom) / grid
