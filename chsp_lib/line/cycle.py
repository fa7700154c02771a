"""The data of one cycle in the paper's notation (§3.1, §3.3).

The operations of all carriers that enter in a cycle are numbered in one run: copy p of operation i
has the number p(n + 2) + i. So i - 1 and i + 1 mean what they mean in a simple cycle, and one
statement of a constraint serves simple cycles, r-cycles and several part types.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product
from typing import TypeVar

from .data import Line, expect_line
from .errors import InputError, Unsupported
from .schedule import Move, Schedule
from .times import common_denominator, in_steps, whole

MOST_MOVES = 200
Time = TypeVar("Time", Fraction, float)


@dataclass(frozen=True)
class Cycle:
    line: Line
    degree: int
    who: tuple[tuple[int, int, int], ...]  # (part, copy, index) of each operation
    s: tuple[int, ...]  # tank
    L: tuple[Fraction, ...]  # least stay
    U: tuple[Fraction | None, ...]  # longest stay
    d: Mapping[int, Fraction]  # duration of the move that ends the operation

    def e(self, i: int, j: int) -> Fraction:
        """Empty travel from the tank of operation i to the tank of operation j."""
        return self.line.travel[self.s[i]][self.s[j]]

    @cached_property
    def moves(self) -> list[int]:
        return list(self.d)

    @cached_property
    def soaks(self) -> list[int]:
        return [i for i in self.moves if self.who[i][2]]

    @cached_property
    def firsts(self) -> list[int]:
        """Move 0 of each carrier."""
        return [i for i in self.moves if not self.who[i][2]]

    @cached_property
    def lasts(self) -> list[int]:
        """Move n of each carrier."""
        return [i for i in self.moves if i + 1 not in self.d]

    @cached_property
    def place(self) -> dict[int, int]:
        """Where each move stands in `moves`, and so in a schedule."""
        return {i: k for k, i in enumerate(self.moves)}

    @property
    def simple(self) -> bool:
        return len(self.firsts) == 1

    @cached_property
    def by_tank(self) -> dict[int, list[int]]:
        """The soaks that use each tank."""
        users: dict[int, list[int]] = {}
        for i in self.soaks:
            users.setdefault(self.s[i], []).append(i)
        return users

    @cached_property
    def sharing(self) -> list[tuple[int, int]]:
        """Pairs of soaks i < j in one tank."""
        return [pair for users in self.by_tank.values() for pair in combinations(users, 2)]

    @cached_property
    def entries(self) -> list[tuple[int, int]]:
        """Move 0 of each copy of a part, with move 0 of its next copy."""
        return [(p, q) for p, q in zip(self.firsts, self.firsts[1:]) if self.who[p][0] == self.who[q][0]]

    def stage(self, i: int) -> tuple[int, int]:
        """What all copies of an operation have in common: the part and the index."""
        return self.who[i][0], self.who[i][2]

    def capacity(self, i: int) -> int:
        return self.line.in_use.get(self.s[i]) or self.line.capacity.get(self.s[i], 1)

    def levels(self, i: int) -> range:
        """The values of m, the number of places in use, that soak i may take."""
        fixed = self.line.in_use.get(self.s[i])
        return range(fixed, fixed + 1) if fixed else range(1, self.capacity(i) + 1)

    def changeover(self, last: int, first: int) -> tuple[Fraction, Fraction | None]:
        """The window at an associated station, from the end of move `last` to move `first`."""
        unload, load = self.U[last + 1], self.U[first]
        if unload is None and not self.L[last + 1]:
            unload = Fraction(0)
        return self.L[last + 1] + self.L[first], None if unload is None or load is None else unload + load

    def station_gaps(self, d: Mapping[int, Time], L: Sequence[Time]) -> list[tuple[int, int, Time]]:
        """(i, j, time) where the stations keep move j from starting within `time` after move i.

        The caller brings d and L in its own numbers; in Liu's model, d holds variables.
        """
        s, firsts, lasts = self.s, self.firsts, self.lasts
        gaps = [(p, q, L[q]) for p, q in product(firsts, firsts) if s[p] == s[q]]
        gaps += [(p, q, d[p] + L[p + 1] - d[q]) for p, q in product(lasts, lasts) if s[p + 1] == s[q + 1]]
        if self.line.associated:
            gaps += [(p, q, d[p] + L[p + 1] + L[q]) for p, q in product(lasts, firsts)]
        return gaps

    @cached_property
    def station_limits(self) -> list[list[tuple[int, int, Fraction]]]:
        """The upper limits on loading and unloading, as groups of (i, j, time).

        In each group, some move j must next start within `time` of the start of its move i.
        """
        d, U, s = self.d, self.U, self.s
        if self.line.associated:
            limits = [[(p, q, self.changeover(p, q)[1]) for p in self.lasts] for q in self.firsts]
            groups = [[(p, q, d[p] + most) for p, q, most in group if most is not None] for group in limits]
            return [group for group in groups if len(group) == len(self.lasts)]
        loads = [
            [(p, q, most) for p in self.firsts if s[p] == s[q]]
            for q in self.firsts
            if (most := U[q]) is not None
        ]
        return loads + [
            [(p, q, d[p] + most - d[q]) for q in self.lasts if s[p + 1] == s[q + 1]]
            for p in self.lasts
            if (most := U[p + 1]) is not None
        ]

    @cached_property
    def times(self) -> list[Fraction]:
        """The data, or enough of them that the rest are their sums and differences."""
        tanks = set(self.s)
        origins = tanks if self.line.positions is None else [self.s[0]]
        trips = [self.line.travel[a][b] for a in origins for b in tanks]
        return [*self.L, *(u for u in self.U if u), *self.d.values(), *trips]

    @cached_property
    def grid(self) -> int:
        """The fewest whole steps per time unit that hold all the data."""
        return common_denominator(self.times)

    @cached_property
    def step(self) -> Fraction:
        """The longest time of which all the data are multiples: 1000, if whole seconds are written in ms."""
        return Fraction(math.gcd(*(in_steps(time, self.grid) for time in self.times)), self.grid)

    @cached_property
    def most_laps(self) -> int:
        """The most cycles that a closed chain of constraints can span.

        The least cycle time of an order is the length of such a chain over that number, so this
        bounds its denominator, in grid steps.
        """
        stations = 0 if self.simple else 2 * len(self.firsts)
        return 1 + stations + sum(self.levels(i)[-1] for i in self.soaks)

    def label(self, i: int) -> str:
        """What to call move or operation i: 3 in a simple cycle, otherwise (1,3), (2,3), ... by carrier."""
        carrier = sum(first <= i for first in self.firsts)
        return str(self.who[i][2]) if self.simple else f"({carrier},{self.who[i][2]})"

    def schedule(
        self,
        cycle_time: Fraction,
        starts: Mapping[int, Fraction],
        spans: Mapping[int, int],
        pauses: Mapping[int, Fraction] | None = None,
    ) -> Schedule:
        moves = []
        for i in self.moves:
            part, copy, index = self.who[i]
            pause = (pauses or {}).get(i, Fraction(0))
            moves.append(Move(index, self.s[i], self.s[i + 1], starts[i], spans.get(i, 0), part, copy, pause))
        return Schedule(cycle_time, tuple(moves))


def unfold(line: Line, degree: int | None = None) -> Cycle:
    """One cycle in which each part type enters `degree` times its count.

    Copy k uses the k-th of a group of duplicated tanks (§3.3.7), so the degree must let every tank
    take its turn; the default is the least that does.
    """
    expect_line(line)
    degree = line.least_degree if degree is None else whole(degree, "the degree", 1)
    if degree % line.least_degree:
        raise InputError(
            f"the duplicated tanks of {line.name} take turns, so the degree must be a multiple "
            f"of {line.least_degree}, not {degree}"
        )
    size = sum(degree * part.count * (len(part.operations) - 1) for part in line.parts)
    if size > MOST_MOVES:
        raise InputError(f"a cycle of degree {degree} has {size} moves; we accept up to {MOST_MOVES}")
    who: list[tuple[int, int, int]] = []
    s, least, most, d = [], [], [], {}
    for number, part in enumerate(line.parts):
        for copy in range(degree * part.count):
            tanks = [op.tanks[copy % len(op.tanks)] for op in part.operations]
            for index, operation in enumerate(part.operations):
                if index + 1 < len(tanks):
                    d[len(who)] = part.move_time(index, tanks[index], tanks[index + 1])
                who.append((number, copy, index))
                least.append(operation.min)
                most.append(operation.max)
            s += tanks
    cycle = Cycle(line, degree, tuple(who), tuple(s), tuple(least), tuple(most), d)
    if not cycle.simple and any(number > 1 for number in line.in_use.values()):
        raise Unsupported("in_use is defined for simple cycles only; in a longer cycle, give capacity alone")
    return cycle
