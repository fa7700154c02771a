"""The paper's CP formulation (§3.2.9, and §3.3.8 for longer cycles): indicator rows, and no M."""

from . import orders, stations
from .formulation import Formulation
from .model import Model, Rows, When, family


@family(
    "travel",
    "(3), (4)",
    r"y_{i,j} = 1 \to t_j \ge t_i + d_i + e_{i+1,j}",
    r"y_{i,j} = 0 \to t_i \ge t_j + d_j + e_{j+1,i}",
)
def travel(m: Model) -> Rows:
    """The hoist needs time to finish one move and reach the next."""
    for i, j in m.pairs:
        yield When(m.y[i, j], m.t[j] >= m.t[i] + m.d[i] + m.e[i + 1, j])
        yield When(~m.y[i, j], m.t[i] >= m.t[j] + m.d[j] + m.e[j + 1, i])


@family("cycle", "(6)", r"C \ge t_i + d_i + e_{i+1,0}")
def cycle(m: Model) -> Rows:
    """The hoist is back at the load station when the cycle ends."""
    for i in m.moves:
        yield m.C >= m.t[i] + m.d[i] + m.e[i + 1, 0]


@family(
    "soak_min",
    "(7), (8)",
    r"y_{i-1,i} = 1 \to t_i - (t_{i-1} + d_{i-1}) \ge L_i",
    r"y_{i-1,i} = 0 \to C + t_i - (t_{i-1} + d_{i-1}) \ge L_i",
)
def soak_min(m: Model) -> Rows:
    """Each soak is long enough, whether or not it crosses the cycle's edge."""
    for i in m.soaks:
        yield When(m.y[i - 1, i], m.stay(i) >= m.L[i])
        yield When(~m.y[i - 1, i], m.C + m.stay(i) >= m.L[i])


@family(
    "soak_max",
    "(7), (8)",
    r"y_{i-1,i} = 1 \to t_i - (t_{i-1} + d_{i-1}) \le U_i",
    r"y_{i-1,i} = 0 \to C + t_i - (t_{i-1} + d_{i-1}) \le U_i",
)
def soak_max(m: Model) -> Rows:
    """No soak is too long."""
    for i in m.limited_soaks:
        yield When(m.y[i - 1, i], m.stay(i) <= m.U[i])
        yield When(~m.y[i - 1, i], m.C + m.stay(i) <= m.U[i])


@family(
    "bottleneck",
    "(15), (16), (20)–(22)",
    r"\textstyle\sum_m u_{i,m} = 1",
    r"u_{i,m} = 1,\ y_{i-1,i} = 1 \to L_i \le (m-1)C + t_i - (t_{i-1} + d_{i-1}) \le U_i",
    r"u_{i,m} = 1,\ y_{i-1,i} = 0 \to L_i \le mC + t_i - (t_{i-1} + d_{i-1}) \le U_i",
)
def bottleneck(m: Model) -> Rows:
    """With k places of a tank in use, a soak lasts between k - 1 and k cycles."""
    for i in m.bottlenecks:
        yield sum(m.u[i, k] for k in m.cycle.levels(i)) == 1
        for k in m.cycle.levels(i):
            for order, laps in (m.y[i - 1, i], k - 1), (~m.y[i - 1, i], k):
                yield When([order, m.u[i, k]], laps * m.C + m.stay(i) >= m.L[i])
                if m.U[i] is not None:
                    yield When([order, m.u[i, k]], laps * m.C + m.stay(i) <= m.U[i])


CP = Formulation(
    "cp",
    (travel, cycle, soak_min, soak_max, bottleneck, stations.loading, orders.pairwise, orders.carriers),
    kind="cp",
)
