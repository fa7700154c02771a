"""Exact timing: the least cycle time for a given order of moves, or why it has none.

With the order fixed, every constraint reads  t[head] >= t[tail] + length - laps * C.  Around a closed
chain of such links the start times cancel, which leaves  laps * C >= length. We raise C to the value
that each violated chain asks for, until none is violated or one asks for a *shorter* cycle.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product

from .cycle import Cycle, unfold
from .errors import InputError
from .line import Line
from .schedule import Schedule
from .times import common_denominator, show, whole

MOST_LEVEL_CHOICES = 5000


@dataclass(frozen=True)
class Link:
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


@dataclass(frozen=True, repr=False)
class Timing:
    """The best schedule for an order and the chain that sets its cycle time, or the contradiction."""

    cycle: Cycle
    order: tuple[int, ...]  # numbered as in Cycle
    spans: Mapping[int, int]
    schedule: Schedule | None
    chain: Chain = ()  # asks for a cycle at least this long
    conflict: Chain = ()  # asks for a shorter cycle than `chain` does, or cannot close at all
    crowding: str = ""  # a tank or the stock of carriers that the order overfills, whatever the times

    @property
    def cycle_time(self) -> Fraction | None:
        return self.schedule.cycle_time if self.schedule else None

    @cached_property
    def levels(self) -> dict[int, int]:
        """Each soak's m, the number of places in use."""
        rank = {i: k for k, i in enumerate(self.order)}
        return {i: spans + (rank[i - 1] < rank[i]) for i, spans in self.spans.items()}

    @property
    def reason(self) -> str:
        """Why the order has no schedule; empty if it has one."""
        if self.schedule or self.crowding:
            return self.crowding
        length, laps = total(self.conflict)
        if laps == 0:
            asked = [link for link in self.conflict if link.kind != "max"]
            allowed = [link for link in self.conflict if link.kind == "max"]
            return (
                f"{self._list(asked)} take at least {show(total(asked)[0])}, "
                f"but {self._list(allowed)} leave only {show(-total(allowed)[0])}"
            )
        needed = f"at least {show(ratio(self.chain))}" if self.chain else "more"
        return (
            f"{self._list(self.conflict)} allow a cycle of at most {show(length / laps)}, "
            f"but {self._list(self.chain)} need {needed}"
        )

    def _list(self, links: Sequence[Link]) -> str:
        """The times that some links add up, by name if they are few and by kind if they are many."""
        names = list(dict.fromkeys(name for link in links for name, _ in terms(self.cycle, link)))
        if len(names) > 4:
            tanks: dict[str, list[str]] = {}
            for kind, _, tank in (name.partition(" soak in tank ") for name in names):
                if tank:
                    tanks.setdefault(kind, []).append(tank)
            stations = [name for name in names if name.endswith("loading")]
            soaks = [
                f"{kind} soak{'s' * (len(found) > 1)} (tank {', '.join(found)})"
                for kind, found in tanks.items()
            ]
            names = [*soaks, *stations, "the hoist's moves and trips" + " between them" * bool(soaks)]
        return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))

    def __repr__(self) -> str:
        order = ", ".join(map(self.cycle.label, self.order))
        if self.schedule:
            return f"Order {order}: cycle time {show(self.schedule.cycle_time)} {self.cycle.line.unit}"
        return f"Order {order} has no schedule: {self.reason}."


def total(links: Sequence[Link]) -> tuple[Fraction, int]:
    """The length of a chain, and the cycles that it spans."""
    times = [time for link in links for time in (link.move, link.wait)]
    scale = common_denominator(times)  # adding whole numbers is several times faster
    length = Fraction(sum(time.numerator * (scale // time.denominator) for time in times), scale)
    return length, sum(link.laps for link in links)


def ratio(chain: Chain) -> Fraction:
    length, laps = total(chain)
    return length / laps


def limit_name(cycle: Cycle, kind: str, i: int) -> str:
    word = "shortest" if kind == "min" else "longest"
    if i in cycle.soaks:
        return f"the {word} soak in tank {cycle.line.tank_name(cycle.s[i])}"
    return f"the {word} {'loading' if i in cycle.firsts else 'unloading'}"


def terms(cycle: Cycle, link: Link) -> list[tuple[str, Fraction]]:
    """The named times that add up to a link's length; those that are zero are left out."""
    before, after = link.in_time_order
    sign = -1 if link.kind == "max" else 1
    named = [(f"move {cycle.label(before)}", sign * cycle.d[before])] if link.move else []
    if link.kind == "travel":
        ends = (cycle.line.tank_name(cycle.s[i]) for i in (before + 1, after))
        named.append(("the trip from tank {} to tank {}".format(*ends), link.wait))
    for i in link.operations:
        named.append(
            (limit_name(cycle, link.kind, i), sign * ((cycle.L if sign > 0 else cycle.U)[i] or Fraction(0)))
        )
    # Unloading is timed from drop to drop, so the later move is taken off again.
    named.append((f"move {cycle.label(after)}", link.length - sum(time for _, time in named)))
    return [(name, time) for name, time in named if time]


def time_order(line: Line, order: Sequence[int], *, degree: int | None = None) -> Timing:
    """Time an order of moves exactly, with the best number of places in use in each large tank.

    In a simple cycle `order` lists the move numbers. Otherwise the moves are counted on from carrier
    to carrier, as in `Schedule.moves`. Any rotation of an order is the same order.
    """
    cycle = unfold(line, degree)
    places = [whole(place, "a move") for place in order]
    if sorted(places) != list(range(len(cycle.moves))):
        raise InputError(
            f"an order must list each of the moves 0 to {len(cycle.moves) - 1} once, not {places}"
        )
    moves = [cycle.moves[place] for place in places]
    choices = [cycle.levels(i) for i in cycle.soaks]
    if math.prod(map(len, choices)) > MOST_LEVEL_CHOICES:
        raise InputError(f"the tanks can be filled in over {MOST_LEVEL_CHOICES} ways; fix some with in_use")
    timings = [time_exactly(cycle, moves, dict(zip(cycle.soaks, levels))) for levels in product(*choices)]
    return min(timings, key=lambda timing: timing.cycle_time or math.inf)


def time_schedule(line: Line, schedule: Schedule) -> Timing:
    """Time the order of a schedule anew, with the same places in use."""
    cycle = unfold(line, schedule.carriers_per_cycle // sum(part.count for part in line.parts))
    given = {(move.part, move.copy, move.index): move for move in schedule.moves}
    moves = {i: given.get(cycle.who[i]) for i in cycle.moves}
    if any(move is None or move.source != cycle.s[i] for i, move in moves.items()):
        raise InputError("the schedule does not take the duplicated tanks in turn, or is for another line")
    start = {i: given[cycle.who[i]].start for i in cycle.moves}
    levels = {i: given[cycle.who[i]].spans + (start[i - 1] < start[i]) for i in cycle.soaks}
    return time_exactly(cycle, sorted(cycle.moves, key=start.__getitem__), levels)


def time_exactly(
    cycle: Cycle, order: Sequence[int], levels: Mapping[int, int], at_least: Fraction = Fraction(0)
) -> Timing:
    """Time one order, given each soak's m (1 where missing). Every move starts as early as it can."""
    turn = order.index(0)
    order = (*order[turn:], *order[:turn])
    rank = {i: k for k, i in enumerate(order)}
    spans = {i: levels.get(i, 1) - (rank[i - 1] < rank[i]) for i in cycle.soaks}
    if crowding := next(_crowding(cycle, rank, spans), ""):
        return Timing(cycle, order, spans, None, crowding=crowding)
    links = order_links(cycle, order, spans)
    chain = tuple(links[: len(order)])  # the hoist's own round
    period = max(ratio(chain), at_least)
    while True:
        starts, violated = earliest_starts(cycle, links, period)
        if not violated:
            return Timing(cycle, order, spans, cycle.schedule(period, starts, spans), chain)
        if total(violated)[1] <= 0:
            return Timing(cycle, order, spans, None, chain, violated)
        chain, period = violated, ratio(violated)


def forced_schedule(timing: Timing) -> Schedule:
    """What the order gives if upper limits and crowding are ignored, so that its fault can be drawn."""
    links = [link for link in order_links(timing.cycle, timing.order, timing.spans) if link.kind != "max"]
    starts, violated = earliest_starts(timing.cycle, links, period := Fraction(0))
    while violated:
        starts, violated = earliest_starts(timing.cycle, links, period := ratio(violated))
    return timing.cycle.schedule(period, starts, timing.spans)


def longest_cycle(timing: Timing, at_most: Fraction) -> Fraction:
    """The longest cycle time, up to `at_most`, at which a feasible order still runs."""
    links = order_links(timing.cycle, timing.order, timing.spans)
    while violated := earliest_starts(timing.cycle, links, at_most)[1]:
        at_most = ratio(violated)
    return at_most


def _crowding(cycle: Cycle, rank: Mapping[int, int], spans: Mapping[int, int]) -> Iterator[str]:
    def inside(i: int, move: int) -> int:
        return spans[i] + (rank[i - 1] <= rank[move]) - (rank[i] <= rank[move])

    for tank, users in cycle.by_tank.items():
        for i in users:
            count = sum(inside(j, i - 1) for j in users)
            if count > cycle.capacity(i):
                yield (
                    f"move {cycle.label(i - 1)} would leave {count} carriers in tank "
                    f"{cycle.line.tank_name(tank)}, which holds {cycle.capacity(i)}"
                )
    for first in cycle.firsts if cycle.line.carriers else ():
        count = sum(inside(i, first) for i in cycle.soaks)
        if count > (cycle.line.carriers or 0):
            yield f"it would keep {count} carriers in use, and the line has {cycle.line.carriers}"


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

    def steps(time: Fraction) -> int:
        return time.numerator * (scale // time.denominator)

    lap = steps(period)
    arcs = [(k.tail, k.head, steps(k.move) + steps(k.wait) - k.laps * lap, k) for k in links]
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
