"""What the windows rule out before any search.

If the hoist cannot leave a soak, make move a and be back in time, then a never lies inside that soak.
So whatever comes between a and the soak's end includes the whole soak, which pushes the two moves
further apart than travel alone does. That in turn bars more moves from more soaks.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .progress import Progress
from .scale import Scale


class Separation(NamedTuple):
    """By place in `cycle.moves`."""

    travel: NDArray  # [a, b]: the least time from move a to the next move b, by travel alone
    gap: NDArray  # the same, with the soaks that must lie between
    barred: dict[int, NDArray]  # by the move that ends a soak: which moves cannot lie inside it

    @property
    def least_cycle(self) -> int:
        return int(np.triu(self.gap + self.gap.T, 1).max())


def separation(progress: Progress, scale: Scale) -> Separation:
    """In whole steps."""
    cycle = progress.cycle
    factor = scale.grid / cycle.grid
    travel = (progress.gaps.least.astype(object) * factor.numerator // factor.denominator).astype("int64")
    travel *= scale.split
    least, most = {}, {}
    for k, i in enumerate(cycle.moves):
        if i in cycle.soaks and cycle.capacity(i) == 1:
            least[k] = scale.down(cycle.d[i - 1] + cycle.L[i])
            if (limit := cycle.U[i]) is not None:
                most[k] = min(scale.up(cycle.d[i - 1] + limit), 2**62)
    return separate(travel, least, most)


def separate(travel: NDArray, least: Mapping[int, float], most: Mapping[int, float]) -> Separation:
    """`least` and `most` limit the time from move k - 1 to move k, which ends a soak."""
    gap, ends, rooms = travel.copy(), np.array(list(most), int), np.array(list(most.values()), travel.dtype)
    for k, time in least.items():
        gap[k - 1, k] = max(gap[k - 1, k], time)
    count, rows = 0, np.arange(len(ends))
    while True:
        # A move is barred from a soak that is too short for the way there and back.
        barred = gap[ends - 1] + gap[:, ends].T > rooms[:, None]
        barred[rows, ends] = barred[rows, ends - 1] = False
        if barred.sum() == count:
            return Separation(travel, gap, dict(zip(most, barred)))
        count = barred.sum()
        # It then lies a whole soak before that soak's end, and a whole soak after its start.
        for k, outside in zip(most, barred):
            np.maximum(gap[:, k], gap[:, k - 1] + least[k], out=gap[:, k], where=outside)
        for k, outside in reversed(list(zip(most, barred))):
            np.maximum(gap[k - 1], gap[k] + least[k], out=gap[k - 1], where=outside)
