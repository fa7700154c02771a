"""Small lines made up for teaching. They are not benchmarks."""

from ..line import Line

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
