"""Times as whole steps. Least times round down and longest times up, so nothing feasible is lost."""

import math
from dataclasses import dataclass
from fractions import Fraction

from .progress import Progress, next_below

LARGEST = 2**44  # steps in the longest time, so that sums over a whole route fit 64 bits
# In a move. On a finer grid CP-SAT raises its bound slowly; a coarser one lets many false orders through.
COARSE_STEPS = 200


@dataclass(frozen=True)
class Scale:
    """The data are rounded to a grid. Each of its steps is then split, to hold the cycle times between."""

    grid: Fraction  # steps per time unit
    split: int = 1

    @staticmethod
    def fine(progress: Progress, split: int) -> "Scale":
        """The data's own grid, or where that would overflow, one that holds all but the finest data."""
        cycle = progress.cycle
        longest = max(progress.target, *cycle.L, Fraction(int(progress.gaps.direct.max()), cycle.grid))
        return Scale(_grid_up_to(progress, LARGEST / longest / split), split)

    @staticmethod
    def coarse(progress: Progress) -> "Scale":
        """A grid on which the work depends neither on the unit nor on the data's decimals."""
        cycle = progress.cycle
        typical = max(sum(cycle.d.values(), Fraction(0)), progress.bound / 10) / len(cycle.moves)
        finest = Scale.fine(progress, cycle.most_laps)
        return Scale(min(_grid_up_to(progress, COARSE_STEPS / typical), finest.grid), finest.split)

    @property
    def steps(self) -> Fraction:
        return self.grid * self.split

    def down(self, time: Fraction) -> int:
        return math.floor(time * self.grid) * self.split

    def up(self, time: Fraction) -> int:
        return math.ceil(time * self.grid) * self.split

    def cycle_times(self, progress: Progress) -> tuple[int, int]:
        """The range in which every better order runs somewhere, on the rounded data.

        There its least cycle time is a fraction of the grid. So it keeps a distance from the best one so
        far, however close the true data let it come, and the orders that only tie stay out.
        """
        top = progress.target
        if progress.best and (best := progress.best.cycle_time):
            top = min(top, max(progress.bound, next_below(best, self.grid, progress.cycle.most_laps)))
        return math.floor(progress.bound * self.steps), math.ceil(top * self.steps)


def _grid_up_to(progress: Progress, most: Fraction) -> Fraction:
    cycle = progress.cycle
    if 1 / cycle.step <= most:
        return 1 / cycle.step
    grid = 1
    for denominator in sorted({time.denominator for time in cycle.times}):
        if math.lcm(grid, denominator) <= most:
            grid = math.lcm(grid, denominator)
    decimal = grid * Fraction(10) ** math.floor(math.log10(most / grid))
    return decimal * max(1, most // decimal)
