"""Stored counterexamples. Most were found and shrunk by the finder; every run verifies them again."""

from dataclasses import replace

from ..line import Line, Operation, Part

ONE_SOAK = Line.from_route([0, 1, 0], [0, 1], [(0, None)], [1, 1], name="one soak")
SLOW_LOADING = ONE_SOAK.with_soak(0, min=3)
FAR_UNLOAD = Line.from_route([0, 1, 2], [0, 1, 2], [(0, None)], [1, 1], name="far unload station")
NO_REVERSE_ROW = Line.from_route([0, 1, 2, 0], [0, 1, 2], [(0, None), (1, None)], [1, 1, 2], name="two soaks")
NO_FIRST_ROW = Line.from_route([0, 1, 2, 0], [0, 1, 2], [(0, None), (2, None)], [2, 1, 2], name="two soaks")
IDLE_PLACES = ONE_SOAK.with_soak(1, max=0).with_capacity(1, 3)
ONE_CARRIER = ONE_SOAK.with_capacity(1, 2).replace(carriers=1)
TWO_TANKS = ONE_SOAK.with_soak(1, min=3, max=6).with_capacity(1, 2, in_use=2)
ONE_STATION = ONE_SOAK.with_soak(0, min=1).replace(associated=True)
LOADS_IN_A_ROW = NO_REVERSE_ROW.with_soak(0, min=5).with_soak(2, min=0).replace(associated=True)
HALF_SECOND = Line.from_route(
    [0, 1, 2, 3, 4, 0],
    [0, 2, 3, 4, 5],
    [(11, 11), (20, 20), (29, 29), (24, 24)],
    [3, 2, 2, 2, 6],
    name="fixed soaks",
)
HALF_STEP = ONE_SOAK.with_soak(1, min=3).with_capacity(1, 2)
TWO_CYCLE = Line.from_route(
    [0, 1, 2, 3, 0], [0, 1, 2, 5], [(14, 14), (13, 13), (11, 14)], [3, 3, 5, 7], name="tight line"
)
DUPLICATED = Line.from_route([0, [1, 2], 0], [0, 2, 8], [(6, 30)], [[3, 9], [3, 9]], name="two tanks")
MERGED = Line.from_route([0, 1, 0], [0, 8], [(6, 30)], [9, 9], capacity={1: 2}, name="merged")


def cut_after(line: Line, soaks: int, unload: int = 0) -> Line:
    """The first soaks of a line, then tank `unload`, with the move times unchanged."""
    route = (*line.operations[: soaks + 1], Operation(unload))
    return replace(line, parts=(Part(route),), name=f"{line.name}, {soaks} soaks")
