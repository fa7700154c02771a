"""Lessons 3 to 5: timing an order, contradictions, and what a chain tells."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise, product

from chsp_lib import Line, load, solve, time_order
from chsp_lib.line import exact, show, whole
from chsp_lib.rules import Chain, Link, longest_cycle, order_links, ratio, total

from ...analysis.explaining import explain
from ...analysis.sweeps import feasible_cycle_times
from ...paper.examples import FIXED_SOAKS, FOUR_TANKS, SLOW_BATH
from ..answers import an_order, best, changed, items, need, number, timed_by_hand
from ..feedback import Answer, enter, exercise
from ..lines import COPPER, TIN


@exercise
def best_order(answer: Answer) -> str:
    line = FOUR_TANKS.with_soak(1, min=55)
    timing = time_order(line, an_order(answer, 5))
    need(timing.schedule, repr(timing))
    need(timing.cycle_time == best(line), f"{timing!r}, and another order is faster.")
    return f"{timing!r}, which is optimal."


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


def _chains_through(line: Line, order: list[int], loop: Answer, any_trip: bool) -> Iterator[Chain]:
    """Every way to join the given moves by links of this order, or with `any_trip` by a direct trip."""
    timing = time_order(line, order)
    cycle, links = timing.cycle, order_links(timing.cycle, timing.order, timing.spans)
    moves = [whole(move, "A move", 0, len(order) - 1) for move in items(loop, None, "lists of move numbers")]
    moves = moves[:-1] if len(moves) > 1 and moves[0] == moves[-1] else moves
    need(1 < len(moves) == len(set(moves)), "A chain visits two moves or more, each once.")
    choices = []
    for i, j in pairwise([*moves, moves[0]]):
        trip = Link("travel", i, j, cycle.d[i], cycle.e(i + 1, j), int(order.index(j) < order.index(i)))
        own = [link for link in links if (link.tail, link.head) == (i, j)]
        need(own or any_trip, f"This order has no link {i} → {j}: none of the hoist, and none of a soak.")
        choices.append([trip, *own] if any_trip else own)
    return product(*choices)


def _contradiction(answer: Answer, line: Line, order: list[int], any_trip: bool = False) -> str:
    loops = items(answer, None, "a list of chains, each a list of moves")
    loops = [loops] if all(isinstance(move, int) for move in loops) else loops
    need(len(loops) <= 2, "A proof needs one chain or two.")
    floor, ceiling = 0.0, math.inf
    for chain in (chain for loop in loops for chain in _chains_through(line, order, loop, any_trip)):
        length, laps = total(chain)
        if laps == 0 and length > 0:
            return f"C cancels too, and your chain says that 0 ≥ {show(length)}."
        floor = max(floor, float(ratio(chain))) if laps > 0 else floor
        ceiling = min(ceiling, float(ratio(chain))) if laps < 0 else ceiling
    found = f"C ≥ {floor:g}" + ("" if ceiling == math.inf else f" and C ≤ {ceiling:g}")
    advice = "Try the highest floor that you know, and follow the pushes of a soak that is too long."
    need(floor > ceiling, f"At best your chains prove {found}, which is no contradiction. {advice}")
    return f"Your chains prove {found}, and no cycle time is both."


@exercise
def slowest_cycle(answer: Answer) -> str:
    ceiling = longest_cycle(time_order(COPPER, [0, 3, 2, 1]), Fraction(1000))
    value = number(answer, ceiling, "Which chain with a + C gives the lowest ceiling?")
    return f"The lowest ceiling is {value} s."


@exercise
def price_the_cuts(answer: Answer) -> str:
    line, cuts = COPPER.with_soak(2, min=39), {"a": (1, 32), "b": (1, 23), "c": (3, 39)}
    for (name, (i, least)), given in zip(cuts.items(), items(answer, 3, "three cycle times")):
        truth = time_order(line.with_soak(i, min=least), [0, 2, 1, 3]).cycle_time
        need(
            exact(given, "A cycle time") == truth,
            f"Look again at ({name}). Which chain now has the highest ratio of length to laps?",
        )
    return "A cut is shared among the laps of its chain, and gains only until another chain takes over."


def _worth(answer: Answer, line: Line, tank: int) -> str:
    worth = {limit.name: limit.worth for limit in explain(solve(line)).limits}
    advice = "That soak is on the chain, and the cycles that the chain spans share the saving."
    return f"It saves {number(answer, worth[f'the shortest soak in tank {tank}'], advice)} s."


@exercise
def cycle_in_a_gap(answer: Answer) -> str:
    line, value = load("philu_mini"), exact(answer, "The answer")
    need(best(line) < value <= 1000, "Choose a cycle time above the optimum, and at most 1000.")
    need(
        not any(low <= value <= high for low, high in feasible_cycle_times(line, 1000)),
        f"The line can run at {show(value)} s.",
    )
    return f"No schedule takes {show(value)} s, though faster ones exist."


def _reaches(answer: Answer, line: Line, target: int, seconds: int) -> str:
    pairs = [(answer.operations[i], line.operations[i]) for i in changed(answer, line)]
    need(all(new.max is not None for new, _ in pairs), "Keep the upper limits finite.")
    spent = sum(abs(new.min - old.min) + abs(new.max - old.max) for new, old in pairs)
    need(spent <= seconds, f"You moved the limits by {show(spent)} s in all.")
    need(best(answer) <= target, f"That line takes {show(best(answer))} s.")
    return f"{show(best(answer))} s, for {show(spent)} s of tolerance."


enter("time-copper", lambda answer: timed_by_hand(answer, COPPER, [0, 1, 3, 2]))
enter("time-tin", lambda answer: timed_by_hand(answer, TIN, [0, 2, 1, 3]))
enter("late-start", lambda answer: timed_by_hand(answer, COPPER, [0, 3, 2, 1]))
enter("two-laps", lambda answer: timed_by_hand(answer, COPPER.with_soak(2, min=39), [0, 2, 1, 3]))
enter("find-the-contradiction", lambda answer: _contradiction(answer, TIN, [0, 3, 2, 1], any_trip=True))
enter("prove-it-impossible", lambda answer: _contradiction(answer, FOUR_TANKS, [0, 3, 1, 2, 4]))
enter("chain-worth", lambda answer: _worth(answer, SLOW_BATH.with_capacity(2, 3), 2))
enter("worth-of-a-second", lambda answer: _worth(answer, FIXED_SOAKS, 3))
enter("meet-the-target", lambda answer: _reaches(answer, FOUR_TANKS, 98, 4))
enter("spend-the-seconds", lambda answer: _reaches(answer, COPPER, 50, 23))
