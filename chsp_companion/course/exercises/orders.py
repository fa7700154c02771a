"""Lessons 3 to 5: timing an order, contradictions and bounds."""

import math
from collections.abc import Iterator
from itertools import pairwise, product

from chsp_lib.files import load
from chsp_lib.line import Line, exact, show, whole
from chsp_lib.rules.bounds import lower_bound, upper_bound
from chsp_lib.rules.chains import Chain, Link, order_links, ratio, total
from chsp_lib.rules.timing import time_order
from chsp_lib.solving import solve

from ...paper.examples import FOUR_TANKS
from ..answers import best, changed, items, need, number, timed_by_hand
from ..feedback import Answer, Unanswered, Wrong, exercise
from ..judge_models import shortest_first
from ..lines import COPPER, NICKEL, TIN, notation
from ..trials import trial_lines


@exercise
def time_copper(answer: Answer) -> str:
    return timed_by_hand(answer, COPPER, [0, 1, 3, 2])


@exercise
def time_tin(answer: Answer) -> str:
    return timed_by_hand(answer, TIN, [0, 2, 1, 3])


@exercise
def best_order(answer: Answer) -> str:
    line = FOUR_TANKS.with_soak(1, min=55)
    timing = time_order(line, answer)
    need(timing.schedule, repr(timing))
    need(timing.cycle_time == best(line), f"{timing!r}, and another order is faster.")
    return f"{timing!r}, which is optimal."


@exercise
def late_start(answer: Answer) -> str:
    return timed_by_hand(answer, COPPER, [0, 3, 2, 1])


@exercise
def two_laps(answer: Answer) -> str:
    return timed_by_hand(answer, COPPER.with_soak(2, min=39), [0, 2, 1, 3])


@exercise
def least_maximum(answer: Answer) -> str:
    value, order = whole(answer, "The answer", 19), [0, 2, 3, 1]
    timing = time_order(TIN.with_soak(1, max=value), order)
    need(timing.schedule, "The order still cannot run. What must all happen while the carrier is in tank 1?")
    need(
        not time_order(TIN.with_soak(1, max=value - 1), order).schedule,
        "That is enough, and so is less. The soak begins only when move 0 has ended.",
    )
    return f"With that limit the order runs, in {show(timing.cycle_time)} s."


def _chains_through(line: Line, order: list[int], loop: Answer) -> Iterator[Chain]:
    """Every way to join the given moves by links of this order."""
    timing = time_order(line, order)
    cycle, links = timing.cycle, order_links(timing.cycle, timing.order, timing.spans)
    moves = [whole(move, "A move", 0, len(order) - 1) for move in items(loop, None, "lists of move numbers")]
    moves = moves[:-1] if len(moves) > 1 and moves[0] == moves[-1] else moves
    need(1 < len(moves) == len(set(moves)), "A chain visits two moves or more, each once.")
    choices = []
    for i, j in pairwise([*moves, moves[0]]):
        trip = Link("travel", i, j, cycle.d[i], cycle.e(i + 1, j), int(order.index(j) < order.index(i)))
        choices.append([trip, *(link for link in links if (link.tail, link.head) == (i, j))])
    return product(*choices)


@exercise
def find_the_contradiction(answer: Answer) -> str:
    loops = items(answer, None, "a list of chains, each a list of moves")
    loops = [loops] if all(isinstance(move, int) for move in loops) else loops
    floor, ceiling = 0.0, math.inf
    for chain in (chain for loop in loops for chain in _chains_through(TIN, [0, 3, 2, 1], loop)):
        length, laps = total(chain)
        if laps == 0 and length > 0:
            return f"C cancels too, and your chain says that 0 ≥ {show(length)}."
        floor = max(floor, float(ratio(chain))) if laps > 0 else floor
        ceiling = min(ceiling, float(ratio(chain))) if laps < 0 else ceiling
    found = f"C ≥ {floor:g}" + ("" if ceiling == math.inf else f" and C ≤ {ceiling:g}")
    advice = "Add a chain with a higher floor, or find a lower ceiling."
    if ceiling == math.inf:
        advice = "One of them needs a maximum, whose link runs backwards, from move i to move i - 1."
    need(floor > ceiling, f"At best your chains prove {found}, which is no contradiction. {advice}")
    return f"Your chains prove {found}, and no cycle time is both."


@exercise
def bounds_by_hand(answer: Answer) -> str:
    upper, hoist, tank = items(answer, 3, "three numbers: UB, the hoist's bound and the best tank bound")
    n, _, d, e, L, _ = notation(NICKEL)
    ub = upper_bound(NICKEL)
    home = {ub - e[n + 1, 0]: "UB: the hoist must also come home from the unload station."}
    number(upper, ub, "UB takes every move and every soak.", "UB takes each soak's minimum.", home)
    advice = "The hoist's bound is all the moves, and the shortest e[i + 1, 0] of any move i."
    if exact(hoist, "The hoist's bound") != sum(d) + min(e[i + 1, 0] for i in range(1, n + 1)):
        number(hoist, sum(d) + min(e[i + 1, 0] for i in range(n + 1)), advice, advice)
    sums = [d[i - 1] + L[i] + d[i] + e[i + 1, i - 1] for i in range(1, n + 1)]
    advice = "A tank's bound is the move in, the soak, the move out and the trip e[i + 1, i - 1]."
    number(
        tank, max(sums), advice, advice, {min(sums): "That tank bound is valid, but another tank gives more."}
    )
    return f"The optimum, {show(best(NICKEL))} s, lies between your bounds."


@exercise
def own_lower_bound(answer: Answer) -> str:
    need(callable(answer), "The answer should be a function of n, s, d, e, L and U.")
    for line in shortest_first([load("ex1"), load("ex2"), *trial_lines(30, "shared", soaks=(3, 4, 5))]):
        n, s, d, _, L, _ = data = notation(line)
        if (given := answer(*data)) is ...:
            raise Unanswered
        bound, optimum = exact(given, "Your bound"), solve(line)
        if optimum.cycle_time is not None and bound > optimum.cycle_time:
            text = (
                f"On the line below your bound is {show(bound)} s, but {show(optimum.cycle_time)} s can run."
            )
            raise Wrong(f"{text} Do you add up things that may overlap?", line, optimum.schedule)
        busy = max(sum(d[i - 1] + L[i] + d[i] for i in range(1, n + 1) if s[i] == tank) for tank in s[1:-1])
        if bound < busy:
            raise Wrong(
                f"On the line below your bound is {show(bound)} s, but one tank is taken for {busy} s.", line
            )
    return "It never exceeds the optimum on our lines, and it counts every visit to a shared tank."


@exercise
def bounds_meet(answer: Answer) -> str:
    changed(answer, load("ex1"))
    need(solve(answer).schedule, "That line has no schedule at all, so there is no optimum to bound.")
    low, high = lower_bound(answer), upper_bound(answer)
    need(low == high, f"LB is {show(low)} and UB is {show(high)}. Which terms does UB have that LB lacks?")
    return f"Both are {show(low)}, so the optimum is known without a solver."
