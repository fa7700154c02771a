"""Exercises on the line, its diagram, orders and bounds."""

from fractions import Fraction
from math import factorial

from ..files import load
from ..line import exact, show
from ..line.examples import FOUR_TANKS
from ..rules.bounds import lower_bound, upper_bound
from ..rules.timing import time_order
from ..solving import solve
from .feedback import Answer, best, changed, exercise, need, number, runs


@exercise
def one_carrier(answer: Answer) -> str:
    truth = best(load("philu").replace(carriers=1))
    value = number(
        answer,
        truth,
        "With one carrier nothing overlaps: count every move and every soak.",
        "Loading overlaps with the rest, and each soak needs only its minimum.",
    )
    return f"A lone carrier needs {value} s, and the hoist spends most of that waiting."


@exercise
def idle_tank(answer: Answer) -> str:
    line, value = load("philu"), exact(answer, "The answer")
    now, then = best(line), best(line.with_soak(9, min=value))
    need(then == now, f"A minimum of {show(value)} s in tank 9 lengthens the cycle to {show(then)} s.")
    need(
        best(line.with_soak(9, min=value + 1)) > now,
        "The cycle time holds, and it would hold for a longer soak too.",
    )
    return "Up to there the soak is free; one second more, and the cycle grows."


@exercise
def one_window(answer: Answer) -> str:
    touched = changed(answer, load("philu"))
    need(len(touched) == 1, f"Change exactly one window, not {len(touched)}.")
    need(best(answer) < 500, f"That line takes {show(best(answer))} s. Try another tank, or a wider window.")
    return f"One window brings the cycle down to {show(best(answer))} s."


@exercise
def soak_across_edge(answer: Answer) -> str:
    line = load("ex1")
    period, t1, t2 = 200, 70, 20
    truth = period + t2 - (t1 + line.operations[1].move)
    value = number(
        answer,
        truth,
        "It runs to the edge, and on into the next cycle.",
        "It begins only when move 1 has ended.",
    )
    return f"The soak lasts {value} s."


@exercise
def hoist_waits(answer: Answer) -> str:
    line = load("ex1")
    route = line.operations
    busy = sum(op.move for op in route[:-1]) + sum(
        line.travel[route[i + 1].tanks[0]][route[j].tanks[0]] for i, j in ((0, 2), (2, 1), (1, 0))
    )
    value = number(
        answer,
        best(line) - busy,
        "There are only three moves and three empty trips.",
        "Empty trips are work too.",
    )
    return f"The hoist waits for {value} s, all of it at the load station."


@exercise
def own_start_times(answer: Answer) -> str:
    runs(load("ex1"), 180, answer)
    return "That schedule can run for ever."


@exercise
def count_orders(answer: Answer) -> str:
    truth = factorial(len(FOUR_TANKS.operations) - 2)
    value = number(answer, truth, "Count the infeasible ones too.", "Move 0 always comes first.")
    return f"There are {value} orders."


@exercise
def best_order(answer: Answer) -> str:
    line = FOUR_TANKS.with_soak(1, min=55)
    timing = time_order(line, answer)
    need(timing.schedule, repr(timing))
    need(timing.cycle_time == best(line), f"{timing!r}, and another order is faster.")
    return f"{timing!r}, which is optimal."


@exercise
def rescue_order(answer: Answer) -> str:
    touched = changed(answer, FOUR_TANKS)
    need(len(touched) == 1, f"Change exactly one window, not {len(touched)}.")
    timing = time_order(answer, [0, 1, 3, 2, 4])
    need(timing.schedule, repr(timing))
    return f"{timing!r}."


@exercise
def upper_bound_ex2(answer: Answer) -> str:
    value = number(
        answer,
        upper_bound(load("ex2")),
        "Add all six moves and all five soaks.",
        "The last move ends at the load station, so no trip follows it.",
    )
    return f"UB is {value} s."


@exercise
def bounds_meet(answer: Answer) -> str:
    changed(answer, load("ex1"))
    low, high = lower_bound(answer), upper_bound(answer)
    need(low == high, f"LB is {show(low)} and UB is {show(high)}.")
    return f"Both are {show(low)}, so the optimum is known without a solver."


@exercise
def smallest_m(answer: Answer) -> str:
    line, value = load("ex1"), exact(answer, "M")
    result = solve(line, "imp2", big_m=value)
    need(result.cycle_time == best(line), f"With that M, {result.headline()}.")
    need(
        solve(line, "imp2", big_m=value - Fraction(1)).cycle_time != best(line),
        "That M works, and so does a smaller one.",
    )
    return (
        "Any smaller M cuts the optimum off. Here it equals the optimum, "
        "which we do not know in advance: hence UB."
    )
