"""The constraints on an order of moves, as links, and the closed chains that they form.

With the order fixed, every constraint reads  t[head] >= t[tail] + length - laps * C.  Around a closed
chain of such links the start times cancel, which leaves  laps * C >= length.
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..line.cycle import Cycle
from ..line.times import common_denominator, in_steps


class Link(NamedTuple):
    """t[head] >= t[tail] + move + wait - laps * C. An upper limit runs backwards, with negative terms."""

    kind: str  # travel, min or max
    tail: int
    head: int
    move: Fraction
    wait: Fraction
    laps: int
    operations: tuple[int, ...] = ()  # whose limits make up the wait

    @property
    def length(self) -> Fraction:
        return self.move + self.wait

    @property
    def in_time_order(self) -> tuple[int, int]:
        """The earlier move and the later one."""
        return (self.head, self.tail) if self.kind == "max" else (self.tail, self.head)


Chain = tuple[Link, ...]


def total(links: Sequence[Link]) -> tuple[Fraction, int]:
    """The length of a chain, and the cycles that it spans."""
    times = [time for link in links for time in (link.move, link.wait)]
    scale = common_denominator(times)
    length = Fraction(sum(in_steps(time, scale) for time in times), scale)
    return length, sum(link.laps for link in links)


def ratio(chain: Chain) -> Fraction:
    length, laps = total(chain)
    return length / laps


def order_links(cycle: Cycle, order: Sequence[int], spans: Mapping[int, int]) -> list[Link]:
    """All constraints on an order that starts with move 0; the hoist's round comes first."""
    d, L, U = cycle.d, cycle.L, cycle.U
    rank = {i: k for k, i in enumerate(order)}
    links = [Link("travel", i, j, d[i], cycle.e(i + 1, j), j == 0) for i, j in zip(order, [*order[1:], 0])]

    def window(
        i: int, j: int, move: Fraction, least: Fraction, most: Fraction | None, *operations: int
    ) -> None:
        laps = spans[j] if operations == (j,) and j in spans else int(rank[j] <= rank[i])
        links.append(Link("min", i, j, move, least, laps, operations))
        if most is not None:
            links.append(Link("max", j, i, -move, -most, -laps, operations))

    def previous(j: int, among: list[int]) -> int:
        return min(among, key=lambda i: (rank[j] - rank[i] - 1) % len(order))

    for i in cycle.soaks:
        window(i - 1, i, d[i - 1], L[i], U[i], i)
    associated = cycle.line.associated
    for q in cycle.firsts:
        p = previous(q, [i for i in cycle.firsts if cycle.s[i] == cycle.s[q]])
        window(p, q, Fraction(0), L[q], None if associated else U[q], q)
        if associated:
            p = previous(q, cycle.lasts)
            window(p, q, d[p], *cycle.changeover(p, q), p + 1, q)
    for q in cycle.lasts:
        p = previous(q, [i for i in cycle.lasts if cycle.s[i + 1] == cycle.s[q + 1]])
        window(p, q, d[p] - d[q], L[p + 1], None if associated else U[p + 1], p + 1)
    return links


def earliest_starts(cycle: Cycle, links: list[Link], period: Fraction) -> tuple[dict[int, Fraction], Chain]:
    """Bellman-Ford from move 0: the earliest start times, or a closed chain that is too long."""
    scale = math.lcm(cycle.grid, period.denominator)
    lap = in_steps(period, scale)
    arcs = [
        (k.tail, k.head, in_steps(k.move, scale) + in_steps(k.wait, scale) - k.laps * lap, k) for k in links
    ]
    start: dict[int, int] = {0: 0}
    pushed_by: dict[int, Link] = {}
    while True:
        changed = None
        for tail, head, length, link in arcs:
            if head not in start or start[tail] + length > start[head]:
                start[head], pushed_by[head], changed = start[tail] + length, link, head
        if changed is None:
            return {i: Fraction(time, scale) for i, time in start.items()}, ()
        trail: dict[int, Link] = {}
        while changed in pushed_by and changed not in trail:
            trail[changed] = pushed_by[changed]
            changed = trail[changed].tail
        if changed in trail:
            chain = list(trail.values())[list(trail).index(changed) :][::-1]
            turn = min(range(len(chain)), key=lambda k: (chain[k].kind == "max", chain[k].tail))
            return {}, (*chain[turn:], *chain[:turn])
