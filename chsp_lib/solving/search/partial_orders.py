"""Batches of partial orders of a simple cycle, and how one more move is inserted into them.

A partial order holds the moves of a stretch of the route, and a narrow slice [low, high] of cycle
times. Taking the kinder end of the slice in every constraint leaves plain differences of start times,
whose longest paths we keep as a matrix. NumPy then extends a thousand orders in one step.
"""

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

    def only(self, chosen: NDArray | slice) -> "Batch":
        return Batch(*(column[..., chosen] for column in self))


class Ties(NamedTuple):
    """What would hold the new move at each place of each order, as arrays [place, order].

    It has a neighbour on either side, and a mate at the other end of its soak. Each time is a least one,
    as in `Batch.apart`; an upper limit counts backwards, and so is negative.
    """

    before: NDArray
    after: NDArray
    from_before: NDArray
    to_after: NDArray
    from_mate: NDArray
    to_mate: NDArray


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


def _pick(apart: NDArray, a: NDArray | int, b: NDArray | int, order: NDArray) -> NDArray:
    """apart[a, b, order], but several times as quick as indexing by three arrays."""
    moves, _, orders = apart.shape
    return apart.take(a * (moves * orders) + (b * orders + order))


def _longest_paths(apart: NDArray, order: NDArray, ties: Ties, mate: int) -> NDArray:
    """The matrices of some orders, with a row and a column for the new move. Each has one set of ties."""
    new, old = len(apart), apart.take(order, axis=2)
    moves = np.arange(new)[:, None]
    # A path reaches the new move from its neighbour or from its mate, and leaves it likewise.
    into = np.maximum(
        _pick(apart, moves, ties.before, order) + ties.from_before, old[:, mate] + ties.from_mate
    )
    onward = np.maximum(ties.to_after + _pick(apart, ties.after, moves, order), ties.to_mate + old[mate])
    grown = np.empty((new + 1, new + 1, len(order)), apart.dtype)
    np.maximum(old, into[:, None] + onward, out=grown[:new, :new])
    grown[:new, new], grown[new, :new], grown[new, new] = into, onward, 0
    return grown


def _inserted(tours: NDArray, place: NDArray) -> NDArray:
    """Each tour with the new move behind its place."""
    new, count = tours.shape
    longer = np.empty((new + 1, count), np.intp)
    longer[1:] = tours  # all move one place on, and then those up to the place move back
    np.copyto(longer[:new], tours, where=np.arange(new)[:, None] <= place)
    longer[place + 1, np.arange(count)] = new
    return longer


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
        mate = self.step_of[soak - 1 if self.sequence[new] == soak else soak]
        batch = self._for_each_level(batch, soak)
        ties = self._ties(batch, soak, mate)
        order, place = np.divmod(np.flatnonzero(self._fits(batch, ties, mate).T), new)
        chosen = place * len(batch.low) + order  # [place, order] as one flat index
        children = Batch(
            _longest_paths(batch.apart, order, Ties(*(tie.take(chosen) for tie in ties)), mate),
            _inserted(batch.tour.take(order, axis=1), place),
            batch.extra.take(order, axis=1),
            batch.low[order],
            batch.high[order],
        )
        return self._admissible(children, new)

    def _for_each_level(self, batch: Batch, soak: int) -> Batch:
        """A copy of each order for each m that the new soak may have."""
        levels, count = self.cycle.levels(soak), len(batch.low)
        extra = np.full((1, count * len(levels)), levels[0] - 1, np.int8)
        if len(levels) > 1:
            extra[0] = np.tile(levels, count) - 1
            batch = batch.only(np.repeat(np.arange(count), len(levels)))
        apart = np.ascontiguousarray(batch.apart)  # or each `_pick` would copy it
        return Batch(apart, batch.tour, np.concatenate([batch.extra, extra]), batch.low, batch.high)

    def _ties(self, batch: Batch, soak: int, mate: int) -> Ties:
        new, before = len(batch.tour), batch.tour
        after = np.concatenate([before[1:], before[:1]])
        from_before, to_after = self.gap[:, new].take(before), self.gap[new].take(after)
        to_after[-1] -= batch.high  # after the last place comes the first move of the next cycle

        # The soak crosses one more edge if the move that ends it stands ahead of the one that begins it.
        ends_soak, places = self.sequence[new] == soak, np.arange(new, dtype=np.int16)[:, None]
        place_of_mate = (places * (before == mate)).sum(axis=0, dtype=np.int16)
        laps = batch.extra[new] + ((places < place_of_mate) == ends_soak)
        shortest, longest = self.windows[soak]
        forwards, backwards = shortest - laps * batch.high, laps * batch.low - longest
        from_mate, to_mate = (forwards, backwards) if ends_soak else (backwards, forwards)
        return Ties(before, after, from_before, to_after, from_mate, to_mate)

    def _fits(self, batch: Batch, ties: Ties, mate: int) -> NDArray:
        """[place, order]: whether the new move can go there."""
        new, every = len(batch.tour), np.arange(len(batch.low))
        # No closed path through the new move may be longer than 0. There are four.
        back = _pick(batch.apart, ties.after, ties.before, every)
        fits = ties.to_after + back + ties.from_before <= 0
        fits &= ties.to_after + _pick(batch.apart, ties.after, mate, every) + ties.from_mate <= 0
        fits &= ties.to_mate + _pick(batch.apart, mate, ties.before, every) + ties.from_before <= 0
        fits &= ties.to_mate + ties.from_mate <= 0

        # The hoist's round must still fit the cycle, with the detour and the moves to come.
        leg = ties.before * len(self.sequence) + ties.after  # [before, after] as one flat index
        costs, still_to_come = self.rounds[new]
        spare = batch.high - costs.take(leg).sum(axis=0, dtype=self.dtype) - still_to_come
        fits &= (_by_way_of(new, costs) - costs).take(leg) <= spare

        # Some leg must have room for a trip to each of the farthest moves to come.
        room = -back
        room[-1] += batch.high
        for far in self.farthest[new - 1]:
            fits &= (_by_way_of(far, self.gap).take(leg) <= room).any(axis=0)
        return fits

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
