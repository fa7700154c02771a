"""Zhou and Li (2003), as revised in §4.3: the hoist may wait, but the multi-tank bounds are invalid."""

from ..line.cycle import Cycle
from . import mip, orders, refusals, stations
from .formulation import Formulation
from .model import Model, Rows, family


@family(
    "bottleneck",
    "(C10), (C11)",
    rf"L_i - M(1 - y_{{i-1,i}}) \le (m-1)C + {mip.STAY} \le U_i + M(1 - y_{{i-1,i}})",
    rf"L_i - M y_{{i-1,i}} \le mC + {mip.STAY} \le U_i + M y_{{i-1,i}}",
)
def fixed_bottleneck(m: Model) -> Rows:
    """With k tanks in use, a soak lasts between k - 1 and k cycles."""
    for i in m.bottlenecks:
        k, y = m.cycle.capacity(i), m.y[i - 1, i]
        for laps, off in (k - 1, 1 - y), (k, y):
            yield laps * m.C + m.stay(i) >= m.L[i] - m.M * off
            if m.U[i] is not None:
                yield laps * m.C + m.stay(i) <= m.U[i] + m.M * off


@family("tank_bounds", "(C12)", r"U_i / m \le C \le L_i / (m-1)")
def tank_bounds(m: Model) -> Rows:
    """Bounds on C that swap L and U, and so cut off good schedules."""
    for i in m.bottlenecks:
        k = m.cycle.capacity(i)
        yield m.U[i] is not None and k * m.C >= m.U[i]  # no cycle time reaches an infinite U / k
        yield (k - 1) * m.C <= m.L[i]


def chosen_places(cycle: Cycle) -> str | None:
    for i in cycle.soaks:
        if len(cycle.levels(i)) > 1:
            tank = cycle.line.tank_name(cycle.s[i])
            return f"cannot choose how many places of tank {tank} to use; fix that with in_use, or use imp2"
    return None


ZHOU = Formulation(
    "zhou",
    (
        mip.cycle_after_latest,
        mip.latest_move.labelled("(C2)–(C4)"),
        mip.travel.labelled("(C5), (C6)"),
        mip.soak_min.labelled("(C7), (C8)"),
        mip.soak_max.labelled("(C7), (C8)"),
        fixed_bottleneck,
        tank_bounds,
        stations.loading.labelled("(C9), (11)"),
        orders.pairwise,
        orders.carriers,
    ),
    variables=(mip.latest_move_variables,),
    printed=(mip.travel_without_reverse.labelled("(C5), (C6)"),),
    refuses=(*refusals.SHARED, chosen_places),
)
