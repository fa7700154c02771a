"""Batches of partial orders of a simple cycle, and how one more move is inserted into them.

A partial order holds the moves of a stretch of the route, and a narrow slice [low, high] of cycle
times. Taking the kinder end of the slice in every constraint leaves plain differences of start times,
whose longest paths we keep as a matrix. NumPy then extends a thousand orders in one step.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...line.cycle import Cycle
from .scale import Scale
from .separation import Separation


class Batch(NamedTuple):
    """Moves are numbered in the sequence in which they are inserted.

    The last axis runs over the partial orders, as NumPy is quick only along a long last axis.
    """

    apart: NDArray  # [a, b]: move b starts at least this long after move a
    tour: NDArray  # [place]: the move at that place in the order
    extra: NDArray  # [move]: m - 1 for the soak that came in with the move
    low: NDArray
    high: NDArray

    def only(self, chosen: NDArray | slice) -> Batch:
        return Batch(*(column[..., chosen] for column in self))


def insertion_sequence(cycle: Cycle, horizon: float) -> list[int]:
    """Grow a stretch of the route from its narrowest windows, since those leave the fewest orders."""
    n = len(cycle.soaks)
    move = float(sum(cycle.d.values())) / (n + 1)
    widths = [
        horizon if (most := cycle.U[i]) is None else min(float(most - cycle.L[i]), horizon)
        for i in cycle.soaks
    ]
    logs = np.log(np.array(widths) + move)
    growth = np.concatenate([[0], np.cumsum(logs - logs.mean() + 0.2)]).tolist()
    stretches = [(0.0, [a]) for a in range(n + 1)]
    for size in range(1, n + 1):
        stretches = [
            (
                min(left[0], right[0]) + math.exp(min(growth[a + size] - growth[a], 500)),
                [*left[1], a + size] if left[0] <= right[0] else [*right[1], a],
            )
            for a, (left, right) in enumerate(zip(stretches, stretches[1:]))
        ]
    return stretches[0][1]


def _by_way_of(move: int, times: NDArray) -> NDArray:
    """[a, b]: from move a to move b, with `move` between them."""
    return times[:, move, None] + times[move]


class Inserter:
    """The data of a line in whole steps, arranged for insertion."""

    def __init__(self, cycle: Cycle, scale: Scale, apart: Separation, top: int) -> None:
        self.cycle, self.scale, self.top = cycle, scale, top
        self.sequence = insertion_sequence(cycle, float(top / scale.steps))
        self.step_of = {move: step for step, move in enumerate(self.sequence)}
        travel, gap = (matrix[np.ix_(self.sequence, self.sequence)] for matrix in (apart.travel, apart.gap))
        largest = max(top, int(gap.max()), scale.up(max(cycle.L))) * (cycle.most_laps + 8)
        self.dtype = np.int32 if largest < 2**31 else np.int64
        self.gap = gap.astype(self.dtype)
        self.rounds = self._rounds(travel)
        # After each step, the moves still to come on either side that lie farthest from those inserted.
        distance, route = np.cumsum(gap + gap.T, axis=0), np.array(self.sequence)
        later = np.triu(np.ones_like(distance, bool), 1)
        sides = [np.where(later & side, distance, -1) for side in (route < route[0], route > route[0])]
        self.farthest = [
            [int(side[k].argmax()) for side in sides if side[k].max() >= 0] for k in range(len(gap))
        ]
        self.soaks = [0] + [
            i if self.step_of.get(i - 1, k) < k else i + 1 for k, i in enumerate(self.sequence) if k
        ]
        self.windows = {i: self._window(i) for i in cycle.soaks}

    def _rounds(self, travel: NDArray) -> dict[int, tuple[NDArray, int]]:
        """For each step, a cost for each leg of the hoist's round, and a charge for the moves still to come.

        Together they never exceed the finished round, whatever we charge for a move: a leg that could take
        it in for less is made cheaper by the difference. A move mostly costs its least detour and one more
        trip between its tanks, since the hoist cannot carry straight on with a carrier that has to soak.
        """
        legs, charges, rounds = self.gap, 0, {}
        for k, move in reversed(list(enumerate(self.sequence))[1:]):
            rounds[k] = legs, min(charges, self.top)
            detour = int((_by_way_of(k, travel) - travel)[:k, :k].min())
            through = _by_way_of(k, legs)
            charge = min(detour + self.scale.down(self.cycle.e(move, move + 1)), int(through[:k, :k].min()))
            legs, charges = np.clip(through - charge, 0, legs), charges + charge
        return rounds

    def _window(self, i: int) -> tuple[int, int]:
        cycle, most = self.cycle, self.cycle.U[i]
        longest = self.top * cycle.levels(i)[-1]
        if most is not None:
            longest = min(longest, self.scale.up(cycle.d[i - 1] + most))
        return self.scale.down(cycle.d[i - 1] + cycle.L[i]), longest

    def roots(self, edges: list[int]) -> Batch:
        count, ends = len(edges) - 1, np.array(edges, self.dtype)
        one_move = np.zeros((1, count), np.intp)
        return Batch(
            np.zeros((1, 1, count), self.dtype), one_move, one_move.astype(np.int8), ends[:-1], ends[1:]
        )

    def extend(self, batch: Batch) -> Batch:
        """Insert the next move at every place where it fits, keeping the orders in their sequence."""
        new = len(batch.tour)
        soak = self.soaks[new]
        levels = self.cycle.levels(soak)
        extra = np.full(len(batch.low), levels[0] - 1, np.int8)
        if len(levels) > 1:
            extra = np.tile(np.array(levels, np.int8) - 1, len(batch.low))
            batch = batch.only(np.repeat(np.arange(len(batch.low)), len(levels)))
        apart, before, low, high = np.ascontiguousarray(batch.apart), batch.tour, batch.low, batch.high
        count = len(low)
        after = np.concatenate([before[1:], before[:1]])
        # Flat indices, since `take` is several times as quick as indexing by three arrays.
        pair, every = before * len(self.sequence) + after, np.arange(count)
        at_before, at_after = before * count + every, after * count + every

        # The new move is tied to its neighbours in the order, and to its mate at the soak's other end.
        ends_soak = self.sequence[new] == soak
        mate = self.step_of[soak - 1 if ends_soak else soak]
        places = np.arange(new, dtype=np.int16)[:, None]
        ahead_of_mate = places < (places * (before == mate)).sum(axis=0, dtype=np.int16)
        laps = extra + (ahead_of_mate == ends_soak)
        shortest, longest = self.windows[soak][0] - laps * high, laps * low - self.windows[soak][1]
        from_mate, to_mate = (shortest, longest) if ends_soak else (longest, shortest)
        from_before, to_after = self.gap[:, new].take(before), self.gap[new].take(after)
        room = -apart.take(after * (new * count) + at_before)
        room[-1] += high
        fits = from_before + to_after <= room
        to_after[-1] -= high
        fits &= to_after + apart[:, mate].take(at_after) + from_mate <= 0
        fits &= to_mate + apart[mate].take(at_before) + from_before <= 0
        fits &= to_mate + from_mate <= 0

        # The hoist's round must fit the cycle, and leave time for a trip to the farthest moves to come.
        legs, still_to_come = self.rounds[new]
        spare = high - legs.take(pair).sum(axis=0, dtype=self.dtype) - still_to_come
        fits &= (_by_way_of(new, legs) - legs).take(pair) <= spare
        for far in self.farthest[new - 1]:
            fits &= (_by_way_of(far, self.gap).take(pair) <= room).any(axis=0)

        parent, place = np.divmod(np.flatnonzero(fits.T), new)
        chosen, moves = place * count + parent, np.arange(new)[:, None]
        old = apart.take(parent, axis=2)
        into = np.maximum(
            apart.take(moves * (new * count) + at_before.take(chosen)) + from_before.take(chosen),
            old[:, mate] + from_mate.take(chosen),
        )
        onward = np.maximum(
            apart.take(moves * count + (after.take(chosen) * (new * count) + parent)) + to_after.take(chosen),
            old[mate] + to_mate.take(chosen),
        )
        grown = np.empty((new + 1, new + 1, len(parent)), self.dtype)
        np.maximum(old, into[:, None] + onward, out=grown[:new, :new])
        grown[:new, new], grown[new, :new], grown[new, new] = into, onward, 0
        tour = np.empty((new + 1, len(parent)), np.intp)
        tour[1:] = tours = before.take(parent, axis=1)
        np.copyto(tour[:new], tours, where=moves <= place)
        tour[place + 1, np.arange(len(parent))] = new
        extras = np.concatenate([batch.extra, extra[None]]).take(parent, axis=1)
        return self._admissible(Batch(grown, tour, extras, low[parent], high[parent]), new)

    def _admissible(self, batch: Batch, new: int) -> Batch:
        """Drop the orders that overfill a tank, need too many carriers or leave no time to load."""
        cycle, step, soak = self.cycle, self.step_of, self.soaks[new]
        present = {i: k for k, i in enumerate(self.soaks[: new + 1]) if k}
        mates = [i for i in cycle.by_tank[cycle.s[soak]] if i in present]
        changeover = cycle.line.associated and new == len(cycle.soaks)
        if len(mates) == 1 and not cycle.line.carriers and not changeover:
            return batch
        rank, keep = np.argsort(batch.tour, axis=0), np.ones(len(batch.low), bool)

        def inside(soaks: Collection[int], move: int) -> NDArray:
            drop, lift = (rank[[step[i - back] for i in soaks]] for back in (1, 0))
            begun = (rank[step[move]] - drop) % (new + 1) < (lift - drop) % (new + 1)
            return (batch.extra[[present[i] for i in soaks]] + begun).sum(axis=0)

        if len(mates) > 1:
            for i in mates:
                keep &= inside(mates, i - 1) <= cycle.capacity(i)
        if cycle.line.carriers:
            keep &= inside(present, min(present) - 1) <= min(cycle.line.carriers, cycle.most_laps)
        if changeover:
            first, last, (least, most) = step[0], step[new], cycle.changeover(new, 0)
            lap = rank[first] < rank[last]
            keep &= lap * batch.high - batch.apart[first, last] >= self.scale.down(cycle.d[new] + least)
            if most is not None:
                keep &= lap * batch.low + batch.apart[last, first] <= min(
                    self.scale.up(cycle.d[new] + most), self.top
                )
        return batch.only(keep)

    def read(self, batch: Batch, row: int) -> tuple[list[int], dict[int, int]]:
        """A complete order in the paper's numbering, with each soak's m."""
        order = [self.sequence[step] for step in batch.tour[:, row].tolist()]
        return order, {i: extra + 1 for i, extra in zip(self.soaks, batch.extra[:, row].tolist()) if i}
