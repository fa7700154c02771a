"""What a search knows so far: its best schedule, and a bound."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ...line.cycle import Cycle
from ...rules.bounds import valid_lower_bound, valid_upper_bound
from ...rules.gaps import Gaps, gaps_of
from ...rules.timing import Timing, time_exactly


@dataclass
class Progress:
    cycle: Cycle
    gaps: Gaps
    at_least: Fraction
    bound: Fraction  # no better schedule is shorter than this
    target: Fraction  # no better schedule is longer than this
    first: bool  # any schedule will do
    best: Timing | None = None
    exhausted: bool = False
    timed: set[object] = field(default_factory=set)

    @staticmethod
    def start(cycle: Cycle, at_least: Fraction, at_most: Fraction | None, first: bool) -> Progress:
        target = valid_upper_bound(cycle) if at_most is None else at_most
        gaps = gaps_of(cycle)
        progress = Progress(
            cycle, gaps, at_least, max(valid_lower_bound(cycle, gaps), at_least), target, first
        )
        progress.offer(cycle.moves, {i: cycle.levels(i)[0] for i in cycle.soaks})
        return progress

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
        timing = time_exactly(self.cycle, order, levels, self.at_least)
        if (time := timing.cycle_time) is None or time > self.target:
            return
        # A better optimum is a whole number of grid steps over at most `most_laps`, or `at_least` itself.
        steps = [laps * self.cycle.grid for laps in range(1, self.cycle.most_laps + 1)]
        below = max(Fraction((time.numerator * step - 1) // time.denominator, step) for step in steps)
        self.best = timing
        self.target = Fraction(0) if self.first or time == self.at_least else max(below, self.at_least)


@dataclass(frozen=True)
class Scale:
    """Times as whole steps. Least times round down and longest times up, so nothing feasible is lost."""

    steps: Fraction

    @staticmethod
    def fitting(progress: Progress, fineness: int) -> Scale:
        """`fineness` steps per grid step, or fewer where the numbers would overflow."""
        cycle = progress.cycle
        longest = max(progress.target, *cycle.L, Fraction(int(progress.gaps.direct.max()), cycle.grid))
        return Scale(min(Fraction(cycle.grid * fineness), 2**40 / longest))

    def down(self, time: Fraction) -> int:
        return math.floor(time * self.steps)

    def up(self, time: Fraction) -> int:
        return math.ceil(time * self.steps)
