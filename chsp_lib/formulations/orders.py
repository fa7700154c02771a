"""Rows about the order of the moves alone. They have no M, and read the same in CP and in a MIP."""

from collections.abc import Sequence
from itertools import combinations

from .model import Expression, Model, Row, Rows, family


def before(m: Model, i: int, j: int) -> Expression:
    """y[i, j]; a move from a tank into the same tank lifts before it lowers."""
    return 1 if i == j else m.y[i, j]


def _in_turn(m: Model, soaks: Sequence[int]) -> Row:
    """Going round drop, lift, drop, lift, ... must pass the cycle's edge exactly once."""
    steps = sum(m.y[i - 1, i] + before(m, i, j - 1) for i, j in zip(soaks, [*soaks[1:], soaks[0]]))
    return steps == 2 * len(soaks) - 1


def multifunction_pairs(m: Model) -> list[tuple[int, int]]:
    """Soaks i < j in one tank, other than two copies of one operation."""
    return [(i, j) for i, j in m.cycle.sharing if m.cycle.stage(i) != m.cycle.stage(j)]


@family("no_overlap", "(13)", r"y_{i-1,i} + y_{i,j-1} + y_{j-1,j} + (1 - y_{i-1,j}) = 3 \quad s_i = s_j")
def pairwise(m: Model) -> Rows:
    """Any two operations in one tank take turns."""
    for pair in multifunction_pairs(m):
        yield _in_turn(m, pair)


@family("no_overlap", "(14)", r"\textstyle\sum_{p=1}^r (y_{i_p-1,i_p} + y_{i_p,i_{p+1}-1}) = 2r - 1")
def cyclic_shift(m: Model) -> Rows:
    """The operations of a tank take turns in the order of the route, which asks too much."""
    for users in m.cycle.by_tank.values():
        if len({m.cycle.stage(i) for i in users}) > 1:
            yield _in_turn(m, users)


@family(
    "copies",
    "(32)",
    r"y_{(p,i-1),(p,i)} + y_{(p,i),(q,i-1)} + y_{(q,i-1),(q,i)} + (1 - y_{(p,i-1),(q,i)}) = 3",
)
def copies_pairwise(m: Model) -> Rows:
    """Any two copies of an operation take turns in their tank."""
    for i, j in m.cycle.sharing:
        if m.cycle.stage(i) == m.cycle.stage(j):
            yield _in_turn(m, (i, j))


@family("copies", "(33)", r"\textstyle\sum_{p=1}^r (y_{(p,i-1),(p,i)} + y_{(p,i),(p+1,i-1)}) = 2r - 1")
def copies_aggregated(m: Model) -> Rows:
    """The copies of an operation use their tank in the order in which they entered."""
    for stage in dict.fromkeys(map(m.cycle.stage, m.soaks)):
        copies = [i for i in m.soaks if m.cycle.stage(i) == stage]
        if len(copies) > 1:
            yield _in_turn(m, copies)


@family("symmetry", "(26)", r"y_{(p,0),(p+1,0)} = 1")
def symmetry(m: Model) -> Rows:
    """Carriers of one part type are numbered in the order in which they enter."""
    for p, q in m.cycle.entries:
        yield m.y[p, q] == 1


@family("carriers", "(25)", r"1 + \textstyle\sum_i \left(\sum_m m\,u_{i,m} - y_{i-1,i}\right) \le k")
def carriers(m: Model) -> Rows:
    """The carrier that enters and those already in the line are at most k."""
    if m.cycle.line.carriers is None:
        return
    in_use = len(m.soaks) + sum(k * chosen for (_, k), chosen in m.u.items())
    at_edge = in_use - sum(m.y[i - 1, i] for i in m.cycle.soaks)
    # In a longer cycle the count peaks at some entry, so the row is repeated for each.
    for q in m.cycle.firsts:
        entered = sum(before(m, p, q) for p in m.cycle.firsts)
        left = sum(m.y[p, q] for p in m.cycle.lasts)
        yield at_edge + entered - left <= min(m.cycle.line.carriers, m.cycle.most_laps)


@family("carriers", "(25)", r"1 + \textstyle\sum_i \left(m \sum_m u_{i,m} - y_{i-1,i}\right) \le k")
def carriers_as_printed(m: Model) -> Rows:
    """As printed, m stands outside the sum; read as the capacity, it counts idle places too."""
    if m.cycle.line.carriers is not None:
        yield 1 + sum(m.cycle.capacity(i) - m.y[i - 1, i] for i in m.cycle.soaks) <= m.cycle.line.carriers


@family("linear_ordering", "§3.2.8", r"1 \le y_{i,j} + y_{j,k} + y_{k,i} \le 2")
def linear_ordering(m: Model) -> Rows:
    """No three moves precede each other in a ring."""
    for i, j, k in combinations(m.later_moves, 3):
        yield m.y[i, j] + m.y[j, k] + m.y[k, i] <= 2
        yield m.y[i, j] + m.y[j, k] + m.y[k, i] >= 1
