"""Linearised rows for large tanks (§3.2.6)."""

from . import orders, stations
from .mip import STAY
from .model import Model, Rows, family


def _bottleneck_latex(big: str) -> tuple[str, ...]:
    return (
        r"\textstyle\sum_m u_{i,m} = 1",
        rf"L_i - {big}(2 - y_{{i-1,i}} - u_{{i,m}}) \le (m-1)C + {STAY} \le U_i + {big}(1 - u_{{i,m}})",
        rf"L_i - {big}(1 - u_{{i,m}}) \le mC + {STAY} \le U_i + {big}(y_{{i-1,i}} + 1 - u_{{i,m}})",
    )


def _bottleneck_rows(m: Model, i: int, big: float) -> Rows:
    y = m.y[i - 1, i]
    yield sum(m.u[i, k] for k in m.cycle.levels(i)) == 1
    for k in m.cycle.levels(i):
        unused = 1 - m.u[i, k]
        yield (k - 1) * m.C + m.stay(i) >= m.L[i] - big * (1 - y + unused)
        yield k * m.C + m.stay(i) >= m.L[i] - big * unused
        if m.U[i] is not None:
            yield (k - 1) * m.C + m.stay(i) <= m.U[i] + big * unused
            yield k * m.C + m.stay(i) <= m.U[i] + big * (y + unused)


@family(
    "bottleneck",
    "(17), (18), (20), (23), (24)",
    *_bottleneck_latex("M_i"),
    r"M_i = M \times \text{the number of values of } m",
)
def bottleneck(m: Model) -> Rows:
    """With k places in use a soak spans up to k cycles, so a row that is off needs several times M."""
    for i in m.bottlenecks:
        yield from _bottleneck_rows(m, i, m.M * len(m.cycle.levels(i)))


@family("bottleneck", "(17), (18), (20), (23), (24)", *_bottleneck_latex("M"))
def bottleneck_as_printed(m: Model) -> Rows:
    """As printed: the plain M, which can be too small to switch a row off."""
    for i in m.bottlenecks:
        yield from _bottleneck_rows(m, i, m.M)


# What a model takes from §3.2 where it has no rows of its own.
BORROWED = (bottleneck, stations.loading, orders.pairwise, orders.carriers)
