"""The made-up lines of the lessons, and a line's numbers under the paper's names."""

from typing import Any, NamedTuple

from chsp_lib.line import InputError, Line, expect_line, int_or_float

from ..paper.examples import FIXED_SOAKS, FOUR_TANKS, SLOW_BATH, TIGHT  # noqa: F401 (for the notebooks)

# The lessons work these through.
THREE_BATHS = Line.from_route(
    [0, 1, 2, 3, 4], [0, 3, 6, 9, 12], [(20, 40), (50, 75), (25, 35)], [8] * 4, name="three baths"
)
RINSED_TWICE = Line.from_route(
    [0, 1, 2, 3, 2, 4],
    [0, 2, 4, 6, 8],
    [(30, 60), (10, 40), (45, 80), (10, 40)],
    [6, 6, 6, 6, 8],
    name="rinsed twice",
)

# The exercises are set on these.
COPPER = Line.from_route(
    [0, 1, 2, 3, 0], [0, 2, 5, 7], [(35, 60), (22, 40), (48, 70)], [6, 7, 6, 11], name="copper"
)
TIN = Line.from_route(
    [0, 1, 2, 3, 4], [0, 2, 4, 7, 9], [(18, 30), (64, 90), (16, 44)], [5, 6, 7, 5], name="tin"
)
NICKEL = Line.from_route(
    [0, 1, 2, 3, 4], [0, 4, 8, 11, 14], [(10, 35), (20, 60), (30, 65)], [8, 8, 7, 7], name="nickel"
)
ZINC = Line.from_route([0, 1, 2, 0], [0, 4, 10], [(25, 45), (90, None)], [7, 9, 15], name="zinc")
GOLD = Line.from_route([0, 1, 2, 3, 4], [0, 2, 4, 6, 8], [(19, 23), (17, 19), (18, 20)], [5] * 4, name="gold")
PHOSPHATE = Line.from_route(
    [0, 1, 2, 3, 4], [0, 3, 5, 8, 10], [(15, 35), (200, 240), (20, 45)], [7, 6, 7, 6], name="phosphate"
)
RINSED_THRICE = Line.from_route(
    [0, 1, 2, 1, 3, 1, 4],
    [0, 3, 6, 9, 12],
    [(10, 30), (70, 110), (10, 30), (60, 100), (10, 30)],
    [6, 6, 6, 9, 9, 12],
    name="rinsed thrice",
)


class Notation(NamedTuple):
    n: int
    s: list[int]
    d: list[Any]
    e: dict[tuple[int, int], Any]
    L: list[Any]
    U: list[Any]


def notation(line: Line) -> Notation:
    """n, s, d, e, L and U as plain numbers, indexed by operation. U[i] is None where there is no limit."""
    expect_line(line)
    route = line.operations
    if line.least_degree > 1:
        raise InputError(f"{line.name} has duplicated tanks, so its operations have no single tank s[i]")
    s = [op.tanks[0] for op in route]
    return Notation(
        n=len(route) - 2,
        s=s,
        d=[int_or_float(op.move) for op in route[:-1]],
        e={(i, j): int_or_float(line.travel[a][b]) for i, a in enumerate(s) for j, b in enumerate(s)},
        L=[int_or_float(op.min) for op in route],
        U=[None if op.max is None else int_or_float(op.max) for op in route],
    )
