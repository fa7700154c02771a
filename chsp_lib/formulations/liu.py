"""Liu et al. (2002), as revised in §4.5. With stretchable moves, m.d[i] includes the slack d⁺[i]."""

from . import mip, orders, stations
from .bottlenecks import bottleneck
from .formulation import Formulation
from .model import Model, Rows, family


@family(
    "no_overlap",
    "(E8), (E9)",
    r"y_{i-1,i} + y_{j-1,j} \ge 1 \quad s_i = s_j",
    r"y_{i,j-1} + (1 - y_{i-1,j}) \ge 3 - (y_{i-1,i} + y_{j-1,j})",
)
def turns(m: Model) -> Rows:
    """Any two operations in one tank take turns; the first row follows from the second."""
    for i, j in orders.multifunction_pairs(m):
        yield m.y[i - 1, i] + m.y[j - 1, j] >= 1
        yield orders.before(m, i, j - 1) + (1 - m.y[i - 1, j]) >= 3 - (m.y[i - 1, i] + m.y[j - 1, j])


LIU = Formulation(
    "liu",
    (
        mip.cycle_after_each.labelled("(E1)"),
        mip.travel.labelled("(E5)–(E7)"),
        mip.soak_min.labelled("(E3), (E4)"),
        mip.soak_max.labelled("(E3), (E4)"),
        bottleneck,
        stations.loading.labelled("(E2), (11)"),
        turns,
        orders.carriers,
    ),
    stretchable=True,
)
