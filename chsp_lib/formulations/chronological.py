"""Our own MIP for r-cycles, after the idea of Li and Fung (2014) as §3.3.9 describes it.

We have not seen their rows. Here (k, i) is the k-th time in the cycle that move i is made, whichever
carrier it lifts. If a tank is empty at the cycle's edge, its k-th lift takes out its k-th drop. If it is
full, the first lift takes out last cycle's carrier, and so each drop waits for the lift after its own.
The travel, cycle and station rows never ask whose carrier a move lifts, so they are those of Imp2.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations, permutations

from ..line.cycle import Cycle
from . import orders, refusals, stations
from .improved import IMP2
from .model import Expression, Model, Rows, family

SAME = r"t_{(k,i)} - (t_{(k,i-1)} + d_{i-1})"
NEXT = r"t_{(k+1,i)} - (t_{(k,i-1)} + d_{i-1})"
FULL = r"w_i = 1 - y_{(1,i-1),(1,i)}"


def copies_of(cycle: Cycle, i: int) -> list[int]:
    return [j for j in cycle.moves if cycle.stage(j) == cycle.stage(i)]


def _next_copy(cycle: Cycle, i: int) -> int:
    """After the last copy comes the first, of the next cycle."""
    copies = copies_of(cycle, i)
    return copies[(copies.index(i) + 1) % len(copies)]


def _full(m: Model, i: int) -> Expression:
    """w: 1 if a carrier is in this operation at the cycle's edge."""
    first = copies_of(m.cycle, i)[0]
    return 1 - m.y[first - 1, first]


def _stay_until_next_lift(m: Model, i: int) -> Expression:
    lift = _next_copy(m.cycle, i)
    start = m.t[lift] if lift > i else m.t[lift] + m.C
    return start - (m.t[i - 1] + m.d[i - 1])


@family("symmetry", "after §3.3.9", r"y_{(k,i),(l,i)} = 1 \quad k < l")
def in_time_order(m: Model) -> Rows:
    """The copies of every move are numbered in the order in which they are made."""
    for i, j in m.pairs:
        if m.cycle.stage(i) == m.cycle.stage(j):
            yield m.y[i, j] == 1


@family(
    "copies",
    "ours",
    r"y_{(k,i-1),(l,i)} = y_{(k,i),(l,i-1)} = 1 \quad k < l",
    r"y_{(k,i-1),(k,i)} = 1 - w_i",
)
def alternate(m: Model) -> Rows:
    """Drops and lifts alternate, and w says which of them begins."""
    for i, j in combinations(m.soaks, 2):
        if m.cycle.stage(i) == m.cycle.stage(j):
            yield m.y[i - 1, j] == 1
            yield m.y[i, j - 1] == 1
            yield m.y[i - 1, i] == m.y[j - 1, j]


@family("soak_min", "ours", SAME + r" \ge L_i - M w_i", NEXT + r" \ge L_i", FULL)
def soak_min(m: Model) -> Rows:
    """Each soak is long enough; the row with the later lift holds in both cases."""
    for i in m.soaks:
        yield m.stay(i) >= m.L[i] - m.M * _full(m, i)
        yield _stay_until_next_lift(m, i) >= m.L[i]


@family("soak_max", "ours", SAME + r" \le U_i", NEXT + r" \le U_i + M(1 - w_i)")
def soak_max(m: Model) -> Rows:
    """No soak is too long; the row with the earlier lift holds in both cases."""
    for i in m.limited_soaks:
        yield m.stay(i) <= m.U[i]
        yield _stay_until_next_lift(m, i) <= m.U[i] + m.M * (1 - _full(m, i))


def _in_operation(m: Model, i: int, move: int) -> Expression:
    """The carriers in operation i just after `move` starts: those at the edge, plus drops, less lifts."""
    copies = copies_of(m.cycle, i)
    drops = sum(m.y[j - 1, move] for j in copies if j - 1 != move)
    return _full(m, i) + drops - sum(orders.before(m, j, move) for j in copies)


@family(
    "no_overlap",
    "ours",
    r"w_i + \textstyle\sum_k (y_{(k,i-1),(l,j-1)} - y_{(k,i),(l,j-1)}) = 0 \quad s_i = s_j",
)
def empty_at_each_drop(m: Model) -> Rows:
    """When a carrier is brought to a shared tank, no other operation is using it."""
    for pair in orders.multifunction_pairs(m):
        for i, j in permutations(pair):
            if i < m.cycle.firsts[1]:  # one copy of operation i stands for them all
                yield _in_operation(m, i, j - 1) == 0


@family(
    "carriers",
    "ours",
    r"\textstyle\sum_i w_i + l - \sum_k y_{(k,n),(l,0)} \le \text{the number of carriers}",
)
def carriers(m: Model) -> Rows:
    """At no entry are there more carriers in the line than it has."""
    if m.cycle.line.carriers is None:
        return
    at_edge = sum(_full(m, i) for i in m.soaks if i < m.cycle.firsts[1])
    for entered, entry in enumerate(m.cycle.firsts, 1):
        left = sum(m.y[last, entry] for last in m.cycle.lasts)
        yield at_edge + entered - left <= min(m.cycle.line.carriers, m.cycle.most_laps)


def unlike_copies(cycle: Cycle) -> str | None:
    duplicated = any(len(op.tanks) > 1 for part in cycle.line.parts for op in part.operations)
    if duplicated or len(cycle.line.parts) > 1:
        return "needs copies that are all alike, so no part types and no duplicated tanks; use imp2"
    return None


def follow_carriers(m: Model, value: Callable[[Expression], int]) -> dict[int, int]:
    """For each move as §3.3 numbers it, by carrier, the number that it has in a solution of this model."""
    number = {first: first for first in m.cycle.firsts}
    for i in m.cycle.soaks:
        lift = number[i - 1] + 1
        number[i] = _next_copy(m.cycle, lift) if value(_full(m, i)) else lift
    return number


def renumbered(cycle: Cycle, order: Sequence[int]) -> list[int]:
    """An order of the moves, with the copies of each numbered as they come."""
    unused = {cycle.stage(i): copies_of(cycle, i) for i in order}
    return [unused[cycle.stage(i)].pop(0) for i in order]


CHRONOLOGICAL = replace(
    IMP2,
    name="chronological",
    printed=(),
    longer=(
        in_time_order,
        alternate,
        soak_min,
        soak_max,
        empty_at_each_drop,
        carriers,
        stations.loading_in_longer_cycles,
    ),
    refuses=(*refusals.SHARED, unlike_copies),
    copies_in_time_order=True,
)
