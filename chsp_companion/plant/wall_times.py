"""The times that a wall chart prints. People run those, and not the exact ones, so they are checked too."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from chsp_lib import Line, Schedule, check
from chsp_lib.line.cycle import unfold
from chsp_lib.line.times import common_denominator

PLACES = {"ms": 0, "s": 1, "min": 3, "h": 5}  # about a tenth of a second
MORE_PLACES = 2  # that we spend on times which are exact, or at least can run


class Printed(NamedTuple):
    line: Line
    schedule: Schedule
    places: int
    miss: Fraction = Fraction(0)  # the most by which the rounded times break a limit

    def clock(self, time: Fraction) -> str:
        """All times have the same decimals, so that a column lines up."""
        return f"{float(round(time, self.places)):.{self.places}f}"

    def floor(self, margin: Fraction) -> Fraction:
        """A margin is a promise, so it is rounded down."""
        return Fraction(math.floor(max(margin, 0) * 10**self.places), 10**self.places)


def printed(line: Line, schedule: Schedule) -> Printed:
    """With the fewest decimals that are exact; or else the fewest that pass the checker."""
    minima = [op.min for part in line.parts for op in part.operations if op.min]
    shortest = min(minima + [move.end(line) - move.start for move in schedule.moves])
    two_digits = next(places for places in count() if shortest * 10**places >= 10)
    least = max(PLACES.get(line.unit, 2), two_digits)
    choices = range(least, least + MORE_PLACES + 1)
    grid = math.lcm(unfold(line).grid, common_denominator([schedule.cycle_time, *schedule.start_times]))
    for places in choices:
        if 10**places % grid == 0:
            return Printed(line, schedule, places)
    for places in choices:
        if not check(line, rounded := _rounded(schedule, places), tolerance=0):
            return Printed(line, rounded, places)
    # Each start is off by half a step at most, and so is each of the cycles that a soak spans.
    misses = [Fraction(k, 10**places) for k in range(1, 3 + sum(move.spans for move in schedule.moves))]
    miss = next((miss for miss in misses if not check(line, rounded, tolerance=miss)), misses[-1])
    return Printed(line, schedule, places, miss)


def _rounded(schedule: Schedule, places: int) -> Schedule:
    moves = tuple(replace(move, start=round(move.start, places)) for move in schedule.moves)
    return Schedule(round(schedule.cycle_time, places), moves)
