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
    """One row per partial order. Moves are numbered in the sequence in which they are inserted."""

    apart: NDArray  # [row, a, b]: move b starts at least this long after move a
    tour: NDArray  # [row, place]: the move at that place in the order
    extra: NDArray  # [row, move]: m - 1 for the soak that came in with the move
    low: NDArray
    high: NDArray

    def rows(self, chosen: NDArray | slice) -> Batch:
        return Batch(*(column[chosen] for column in self))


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


class Inserter:
    """The data of a line in whole steps, arranged for insertion."""

    def __init__(self, cycle: Cycle, scale: Scale, apart: Separation, top: int) -> None:
        self.cycle, self.scale, self.top = cycle, scale, top
        self.sequence = insertion_sequence(cycle, float(top / scale.steps))
        self.step_of = {move: step for step, move in enumerate(self.sequence)}
        travel, gap = (matrix[np.ix_(self.sequence, self.sequence)] for matrix in (apart.travel, apart.gap))
        largest = max(top, int(gap.max()), scale.up(max(cycle.L))) * (cycle.most_laps + 8)
        self.dtype = np.int32 if largest < 2**31 else np.int64
        self.travel, self.gap = travel.astype(self.dtype), gap.astype(self.dtype)
        # The least by which each later move will lengthen the hoist's round.
        detours = [
            int((travel[:k, k, None] + travel[None, k, :k] - travel[:k, :k]).min())
            for k in range(1, len(gap))
        ]
        self.still_to_come = [sum(detours[k:]) for k in range(len(gap))]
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

    def _window(self, i: int) -> tuple[int, int]:
        cycle, most = self.cycle, self.cycle.U[i]
        longest = self.top * cycle.levels(i)[-1]
        if most is not None:
            longest = min(longest, self.scale.up(cycle.d[i - 1] + most))
        return self.scale.down(cycle.d[i - 1] + cycle.L[i]), longest

    def roots(self, edges: list[int]) -> Batch:
        count, ends = len(edges) - 1, np.array(edges, self.dtype)
        one_move = np.zeros((count, 1), np.intp)
        return Batch(
            np.zeros((count, 1, 1), self.dtype), one_move, one_move.astype(self.dtype), ends[:-1], ends[1:]
        )

    def extend(self, batch: Batch) -> Batch:
        """Insert the next move at every place where it fits, keeping the rows in order."""
        new = batch.tour.shape[1]
        soak = self.soaks[new]
        choices = np.array(self.cycle.levels(soak), self.dtype) - 1
        if len(choices) > 1:
            batch = batch.rows(np.repeat(np.arange(len(batch.low)), len(choices)))
        extra = np.tile(choices, len(batch.low) // len(choices))[:, None]
        apart, before, low, high = batch.apart, batch.tour, batch.low[:, None], batch.high[:, None]
        after = np.concatenate([before[:, 1:], before[:, :1]], axis=1)

        # The new move is tied to its neighbours in the order, and to its mate at the soak's other end.
        ends_soak = self.sequence[new] == soak
        mate = self.step_of[soak - 1 if ends_soak else soak]
        ahead_of_mate = np.cumsum(before == mate, axis=1) == 0
        laps = extra + (ahead_of_mate == ends_soak)
        shortest, longest = self.windows[soak][0] - laps * high, laps * low - self.windows[soak][1]
        from_mate, to_mate = (shortest, longest) if ends_soak else (longest, shortest)
        from_before, to_after, skipped = (
            self.gap[:, new][before],
            self.gap[new][after],
            self.travel[before, after],
        )
        detour = self.travel[:, new][before] + self.travel[new][after] - skipped
        hoist_round = skipped.sum(axis=1, keepdims=True) + detour
        to_after[:, -1:] -= high

        every = np.arange(len(before))[:, None]
        row, place = np.nonzero(
            (hoist_round + self.still_to_come[new] <= high)
            & (to_after + apart[every, after, before] + from_before <= 0)
            & (to_after + apart[every, after, mate] + from_mate <= 0)
            & (to_mate + apart[every, mate, before] + from_before <= 0)
            & (to_mate + from_mate <= 0)
        )
        at = row, place, None
        into = np.maximum(
            apart[row, :, before[row, place]] + from_before[at], apart[row, :, mate] + from_mate[at]
        )
        onward = np.maximum(apart[row, after[row, place]] + to_after[at], apart[row, mate] + to_mate[at])
        grown = np.zeros((len(row), new + 1, new + 1), self.dtype)
        np.maximum(apart[row], into[:, :, None] + onward[:, None, :], out=grown[:, :new, :new])
        grown[:, :new, new], grown[:, new, :new] = into, onward
        slot, cut = np.arange(new + 1), place[:, None]
        tour = np.where(slot == cut + 1, new, before[row[:, None], slot - (slot > cut)])
        extras = np.concatenate([batch.extra, extra], axis=1)[row]
        return self._admissible(
            self._with_time_to_spare(Batch(grown, tour, extras, batch.low[row], batch.high[row])), new
        )

    def _with_time_to_spare(self, batch: Batch) -> Batch:
        """Drop the orders that leave the hoist no time for a trip to the farthest moves still to come."""
        before = batch.tour
        after = np.concatenate([before[:, 1:], before[:, :1]], axis=1)
        room = -batch.apart[np.arange(len(before))[:, None], after, before]
        room[:, -1] += batch.high
        keep = np.ones(len(before), bool)
        for far in self.farthest[before.shape[1] - 1]:
            keep &= (self.gap[:, far][before] + self.gap[far][after] <= room).any(axis=1)
        return batch if keep.all() else batch.rows(keep)

    def _admissible(self, batch: Batch, new: int) -> Batch:
        """Drop the orders that overfill a tank, need too many carriers or leave no time to load."""
        cycle, step, soak = self.cycle, self.step_of, self.soaks[new]
        present = {i: k for k, i in enumerate(self.soaks[: new + 1]) if k}
        mates = [i for i in cycle.by_tank[cycle.s[soak]] if i in present]
        changeover = cycle.line.associated and new == len(cycle.soaks)
        if len(mates) == 1 and not cycle.line.carriers and not changeover:
            return batch
        rank, keep = np.argsort(batch.tour, axis=1), np.ones(len(batch.low), bool)

        def inside(soaks: Collection[int], move: int) -> NDArray:
            drop, lift = (rank[:, [step[i - back] for i in soaks]] for back in (1, 0))
            begun = (rank[:, step[move], None] - drop) % (new + 1) < (lift - drop) % (new + 1)
            return (batch.extra[:, [present[i] for i in soaks]] + begun).sum(axis=1)

        if len(mates) > 1:
            for i in mates:
                keep &= inside(mates, i - 1) <= cycle.capacity(i)
        if cycle.line.carriers:
            keep &= inside(present, min(present) - 1) <= min(cycle.line.carriers, cycle.most_laps)
        if changeover:
            first, last, (least, most) = step[0], step[new], cycle.changeover(new, 0)
            lap = rank[:, first] < rank[:, last]
            keep &= lap * batch.high - batch.apart[:, first, last] >= self.scale.down(cycle.d[new] + least)
            if most is not None:
                keep &= lap * batch.low + batch.apart[:, last, first] <= min(
                    self.scale.up(cycle.d[new] + most), self.top
                )
        return batch.rows(keep)

    def read(self, batch: Batch, row: int) -> tuple[list[int], dict[int, int]]:
        """A complete order in the paper's numbering, with each soak's m."""
        order = [self.sequence[step] for step in batch.tour[row].tolist()]
        return order, {i: extra + 1 for i, extra in zip(self.soaks, batch.extra[row].tolist()) if i}
