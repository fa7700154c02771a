"""Seeded random lines: the paper's generator (§5.1.2), and small lines for finding counterexamples."""

import math
import random
from collections.abc import Callable, Collection
from functools import partial
from itertools import accumulate

from chsp_lib import InputError, Line
from chsp_lib.line import MOST_OPERATIONS, Number, as_names, exact, require_known, show, whole

FEATURES = ("shared", "capacity", "in_use", "carriers", "loading", "associated")


def drawn_between(draw: Callable[[], float], low: int, high: int) -> int:
    """`draw` is a generator's random(), the one method whose sequence Python promises to keep."""
    return low + int((high - low + 1) * draw())


def generate(soaks: int, mu: Number = 2, seed: int = 0) -> Line:
    """A line by the recipe of Che et al. (2015), as changed in §5.1.2.

    The windows are [L, mu L], rounded down, and nothing else depends on `mu`.
    """
    n, width = whole(soaks, "the number of soaks", 1, MOST_OPERATIONS - 2), exact(mu, "mu")
    if width < 1:
        raise InputError(f"mu must be at least 1, not {show(width)}")
    draw = random.Random(1000 * whole(seed, "the seed") + n).random
    steps = [drawn_between(draw, 1, 5) for _ in range(n + 1)]
    least = [drawn_between(draw, 40, 180) for _ in range(n)]
    return Line.from_route(
        range(n + 2),
        [0, *accumulate(steps)],
        [(time, math.floor(width * time)) for time in least],
        [step + 12 for step in steps],
        name=f"random-{n}-{show(width)}-{seed}",
        source="generated as in M. Horváth, A unified modeling framework and improved formulations "
        "for single-hoist cyclic scheduling, §5.1.2",
    )


def small_line(seed: int, soaks: int, features: Collection[str] = ()) -> Line:
    """A small line with a mix of fixed, narrow and open windows, and the given FEATURES."""
    features = as_names(features, "features")
    require_known("feature", features, FEATURES)
    draw = random.Random(seed).random
    number = partial(drawn_between, draw)
    tanks = list(range(1, soaks + 1))
    if "shared" in features:
        for k in range(2, soaks):
            earlier = [tank for tank in tanks[: k - 1] if tank != tanks[k - 1]]
            if earlier and draw() < 0.65:
                tanks[k] = earlier[number(0, len(earlier) - 1)]
        tanks = [sorted(set(tanks)).index(tank) + 1 for tank in tanks]
    positions = [0, *accumulate(number(1, 3) for _ in range(max(tanks) + 1))]
    route = [0, *tanks, 0 if "associated" in features or draw() < 0.5 else max(tanks) + 1]
    positions = positions[: max(route) + 1]
    moves = [abs(positions[a] - positions[b]) + number(0, 2) for a, b in zip(route, route[1:])]
    tight = draw() < 0.6
    windows: list[tuple[int, int | None]] = []
    for _ in tanks:
        least, kind = number(0, 30), draw()
        windows.append(
            (least, least + number(0, 1) * number(1, 12) if kind < (0.75 if tight else 0.2) else None)
        )
    line = Line.from_route(
        route, positions, windows, moves, name=f"small-{seed}", associated="associated" in features
    )
    if "carriers" in features:
        line = line.replace(carriers=number(1, 3))
    single = [k for k, tank in enumerate(tanks, 1) if tanks.count(tank) == 1]
    if single and {"capacity", "in_use"} & set(features):
        k, room, least = single[number(0, len(single) - 1)], number(2, 3), number(10, 90)
        line = line.with_soak(k, min=least, max=least + number(0, 50))
        line = line.with_capacity(route[k], room, room if "in_use" in features else None)
    if "loading" in features:
        line = line.with_soak(0, min=number(0, 40)).with_soak(soaks + 1, min=number(0, 1) * number(0, 15))
    return line


def partly_open(soaks: int, seed: int) -> Line:
    """A generated line in which a third of the soaks have no maximum. Long ones are hard to prove."""
    line, draw = generate(soaks, 2, seed), random.Random(seed).random
    for i in sorted(range(1, soaks + 1), key=lambda _: draw())[: round(soaks / 3)]:
        line = line.with_soak(i, max=None)
    return line
