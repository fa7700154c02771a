"""Our own attempts to beat Imp2. The lesson "Your own formulation" derives them, and shows their runs."""

import numpy as np

from chsp_lib.formulations import FORMULATIONS, Expression, Model, Rows, family
from chsp_lib.solving.search.separation import separate


@family("turnover", "ours", r"C \ge d_{i-1} + L_i + d_i + e_{i+1,i-1}")
def turnover(m: Model) -> Rows:
    """A cycle holds the turnover of every tank."""
    for i in m.soaks:
        yield m.C >= m.d[i - 1] + m.L[i] + m.d[i] + m.e[i + 1, i - 1]


def _during(m: Model, a: int, i: int) -> Expression:
    """1 if move a is made during soak i, and 0 if not."""
    return m.y[i - 1, a] + m.y[a, i] + m.y[i, i - 1] - 1


def _errands(m: Model) -> list[tuple[int, int]]:
    """Each move a, with each soak i that has a maximum and that a neither begins nor ends."""
    return [(a, i) for i in m.limited_soaks for a in m.moves if a not in (i - 1, i)]


@family(
    "no_errand",
    "ours",
    r"y_{i-1,a} + y_{a,i} + y_{i,i-1} = 1 \quad e_{i,a} + d_a + e_{a+1,i} > U_i",
)
def no_errand(m: Model) -> Rows:
    """A move is not made during a soak that is too short for the way there and back."""
    for a, i in _errands(m):
        if m.e[i, a] + m.d[a] + m.e[a + 1, i] > m.U[i]:
            yield _during(m, a, i) == 0


@family("travel", "ours", r"t_j \ge t_i + g_{i,j} - M(1 - y_{i,j})", r"C \ge t_i + g_{i,0}")
def least_gaps(m: Model) -> Rows:
    """The travel rows with the least gaps g in place of the bare trips, and no barred errand."""
    place = m.cycle.place
    _, gap, barred = separate(
        travel=np.array([[m.d[a] + m.e[a + 1, b] for b in m.moves] for a in m.moves]),
        least={place[i]: m.d[i - 1] + m.L[i] for i in m.soaks},
        most={place[i]: m.d[i - 1] + m.U[i] for i in m.limited_soaks},
    )
    for i, j in m.ordered_pairs:
        yield m.t[j] >= m.t[i] + gap[place[i], place[j]] - m.M * (1 - m.y[i, j])
    for i in m.later_moves:
        yield m.C >= m.t[i] + gap[place[i], 0]
    for a, i in _errands(m):
        if barred[place[i]][place[a]]:
            yield _during(m, a, i) == 0


IMP2 = FORMULATIONS["imp2"]
IDEAS = (
    IMP2.plus(turnover, name="turnover"),
    IMP2.plus(no_errand, name="no errand"),
    IMP2.without("travel").plus(least_gaps, name="least gaps"),
)
