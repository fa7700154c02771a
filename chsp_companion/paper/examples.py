"""Small made-up lines. They are not benchmarks."""

from dataclasses import replace
from fractions import Fraction

from chsp_lib.line import Line, Operation, Part

# The lines of the lessons.
FOUR_TANKS = Line.from_route(
    [0, 1, 2, 3, 4, 5],
    [0, 4, 8, 12, 16, 20],
    [(30, 60), (45, 70), (20, 50), (60, 90)],
    [10] * 5,
    name="four tanks",
)
SLOW_BATH = Line.from_route(
    [0, 1, 2, 3, 4], [0, 2, 4, 6, 8], [(20, 40), (150, 180), (15, 30)], [6] * 4, name="slow bath"
)
TIGHT = Line.from_route(
    [0, 1, 2, 3, 0], [0, 1, 2, 5], [(14, 14), (13, 13), (11, 14)], [3, 3, 5, 7], name="tight line"
)
FIXED_SOAKS = Line.from_route(
    [0, 1, 2, 3, 4, 0],
    [0, 2, 3, 4, 5],
    [(11, 11), (20, 20), (29, 29), (24, 24)],
    [3, 2, 2, 2, 6],
    name="fixed soaks",
)
# The ledger's counterexamples. Most were found and shrunk by the finder; every run verifies them again.
ONE_SOAK = Line.from_route([0, 1, 0], [0, 1], [(0, None)], [1, 1], name="one soak")
SLOW_LOADING = ONE_SOAK.with_soak(0, min=3)
FAR_UNLOAD = Line.from_route([0, 1, 2], [0, 1, 2], [(0, None)], [1, 1], name="far unload station")
NO_REVERSE_ROW = Line.from_route([0, 1, 2, 0], [0, 1, 2], [(0, None), (1, None)], [1, 1, 2], name="two soaks")
NO_FIRST_ROW = Line.from_route([0, 1, 2, 0], [0, 1, 2], [(0, None), (2, None)], [2, 1, 2], name="two soaks")
TWICE_IN_TANK_1 = Line.from_route([0, 1, 2, 1, 0], [0, 1, 2], [(0, None)] * 3, [1] * 4, name="three soaks")
WORTH_A_PAUSE = Line.from_route(
    [0, 1, 2, 3, 0], [0, 1, 2, 3], [(0, 4), (9, 9), (7, None)], [1, 1, 1, 4], name="three soaks"
)
IDLE_PLACES = ONE_SOAK.with_soak(1, max=0).with_capacity(1, 3)
ONE_CARRIER = ONE_SOAK.with_capacity(1, 2).replace(carriers=1)
TWO_TANKS = ONE_SOAK.with_soak(1, min=3, max=6).with_capacity(1, 2, in_use=2)
ONE_STATION = ONE_SOAK.with_soak(0, min=1).replace(associated=True)
LOADS_IN_A_ROW = NO_REVERSE_ROW.with_soak(0, min=5).with_soak(2, min=0).replace(associated=True)
HALF_STEP = ONE_SOAK.with_soak(1, min=3).with_capacity(1, 2)
DUPLICATED = Line.from_route([0, [1, 2], 0], [0, 2, 8], [(6, 30)], [[3, 9], [3, 9]], name="two tanks")
MERGED = Line.from_route([0, 1, 0], [0, 8], [(6, 30)], [9, 9], capacity={1: 2}, name="merged")


def cut_after(line: Line, soaks: int, unload: int = 0) -> Line:
    """The first soaks of a line, then tank `unload`, with the move times unchanged."""
    route = (*line.operations[: soaks + 1], Operation(unload))
    return replace(line, parts=(Part(route),), name=f"{line.name}, {soaks} soaks")


def scaled(line: Line, factor: int | Fraction) -> Line:
    """The same line with all its times multiplied."""
    for i, op in enumerate(line.operations):
        line = line.with_soak(i, min=factor * op.min, max=op.max and factor * op.max)
    return line.with_speed(Fraction(1, factor))
