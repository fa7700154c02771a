"""Phillips and Unger (1976), as revised in §4.1: the cycle-time equality and faulty tank rows."""

from itertools import permutations

from . import mip, orders, stations
from .bottlenecks import bottleneck
from .formulation import Formulation
from .model import Model, Rows, family


def _latex(first_trip: str, second_trip: str) -> tuple[str, ...]:
    return (
        r"y_{i-1,i} + y_{j-1,j} \ge 1 \quad s_i = s_j",
        r"t_{j-1} \ge t_{i-1} + d_{i-1} + L_i + d_i + " + first_trip + " - M(1 - y_{i-1,j-1})",
        r"t_{i-1} \ge t_{j-1} + d_{j-1} + L_j + d_j + " + second_trip + " - M y_{i-1,j-1}",
    )


def spaced_rows(m: Model, as_printed: bool, big_m: float) -> Rows:
    for pair in orders.multifunction_pairs(m):
        yield m.y[pair[0] - 1, pair[0]] + m.y[pair[1] - 1, pair[1]] >= 1
        if pair[0] + 1 == pair[1]:
            continue
        for i, j in permutations(pair):
            trip = m.e[i + 1, j] if as_printed else m.e[i + 1, j - 1]
            busy = m.d[i - 1] + m.L[i] + m.d[i] + trip
            yield m.t[j - 1] >= m.t[i - 1] + busy - big_m * (1 - m.y[i - 1, j - 1])


@family("no_overlap", "(A9)–(A11)", *_latex("e_{i+1,j}", "e_{j+1,i}"))
def spaced_drops(m: Model) -> Rows:
    """Drops into one tank are a shortest soak apart, which does not keep longer soaks apart."""
    # With the printed trips, UB is too small to switch a row off.
    return spaced_rows(m, as_printed=True, big_m=2 * m.M)


@family("no_overlap", "(A9)–(A11)", *_latex("e_{i+1,j-1}", "e_{j+1,i-1}"))
def spaced_drops_mended(m: Model) -> Rows:
    """The same, with the empty trip ending where the next move starts."""
    return spaced_rows(m, as_printed=False, big_m=m.M)


PHILLIPS = Formulation(
    "phillips",
    (
        mip.cycle_ends_on_return,
        mip.latest_move,
        mip.travel.labelled("(A5), (A6)"),
        mip.soak_min,
        mip.soak_max,
        bottleneck,
        stations.loading,
        spaced_drops,
        orders.carriers,
    ),
    variables=(mip.latest_move_variables,),
    printed=(mip.travel_without_reverse,),
)
