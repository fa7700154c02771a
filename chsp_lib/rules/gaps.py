"""The least time from the start of one move to the start of another."""

from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from ..line.cycle import Cycle
from ..line.times import in_steps

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Gaps(NamedTuple):
    """Two matrices in grid steps, by place in `cycle.moves`."""

    direct: "NDArray"  # d[i] + e[i + 1, j]
    least: "NDArray"  # the same, unless the hoist gets there sooner by way of other loaded moves


def gaps_of(cycle: Cycle) -> Gaps:
    import numpy as np

    def steps(times: Iterable[Fraction]) -> "NDArray":
        return np.array([in_steps(time, cycle.grid) for time in times], dtype=object)

    trips = np.array([steps(cycle.e(i + 1, j) for j in cycle.moves) for i in cycle.moves])
    direct = trips + steps(cycle.d.values())[:, None]
    if max(in_steps(max(cycle.L), cycle.grid), direct.max()) < 2**50:
        direct = direct.astype(np.int64)
    if cycle.line.positions is not None:  # on a track, no detour is quicker
        return Gaps(direct, direct)
    least = direct.copy()
    for k, i in enumerate(cycle.moves):
        if i in cycle.soaks and cycle.capacity(i) == 1:  # a detour by the same carrier waits for its soak
            least[k - 1, k] += in_steps(cycle.L[i], cycle.grid)
    for k in range(len(least)):
        least = np.minimum(least, least[:, k, None] + least[None, k, :])
    return Gaps(direct, np.minimum(least, direct))


def has_shortcuts(cycle: Cycle) -> bool:
    """Whether a detour by a loaded move beats a direct trip, which the paper's travel rows rule out."""
    if cycle.line.positions is not None:
        return False
    direct, least = gaps_of(cycle)
    return bool((least != direct).any())
