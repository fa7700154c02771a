"""Lessons 1 and 2: a line and its diagram."""

from itertools import pairwise

from chsp_lib.files import load
from chsp_lib.line import Schedule, show, whole

from ..answers import best, changed, items, need, number, runs
from ..feedback import Answer, exercise
from ..lines import COPPER, notation

PERIOD, STARTS = 74, [0, 41, 9, 63]  # the schedule of copper that lesson 2 hands out


@exercise
def lone_carrier(answer: Answer) -> str:
    line = load("philu_mini")
    truth = best(line.replace(carriers=1))
    slips = {
        truth + line.operations[0].min: "You counted the loading, which needs no hoist and goes on meanwhile."
    }
    value = number(
        answer, truth, "Count every move and every soak.", "Each soak needs only its minimum.", slips
    )
    return f"A lone carrier needs {value} s, and the hoist spends most of that waiting."


@exercise
def idle_tank(answer: Answer) -> str:
    line, value = load("philu"), whole(answer, "The answer")
    now, then = best(line), best(line.with_soak(9, min=value))
    need(then == now, f"A minimum of {value} s in tank 9 lengthens the cycle to {show(then)} s.")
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
def soak_times(answer: Answer) -> str:
    d = notation(COPPER).d
    for i, given in enumerate(items(answer, 3, "a list of three numbers"), 1):
        stay = STARTS[i] - (STARTS[i - 1] + d[i - 1])
        truth, doubt = stay % PERIOD, f"Check soak {i}."
        slips = {
            stay: f"Soak {i} crosses the edge, so it gains a whole cycle.",
            truth + d[i - 1]: f"Soak {i} begins only when move {i - 1} has ended.",
        }
        number(given, truth, doubt, doubt, slips)
    return "All three lie in their windows."


@exercise
def waiting_time(answer: Answer) -> str:
    _, _, d, e, _, _ = notation(COPPER)
    steps = list(pairwise([*Schedule.from_starts(COPPER, PERIOD, STARTS).order, 0]))
    free = PERIOD - sum(d)
    wrong_trips = sum(e[i, j] for i, j in steps)
    slips = {
        free: "Empty trips are work too.",
        free - wrong_trips: "The trip after move i starts at operation i + 1: it takes e[i + 1, j].",
    }
    advice = "Take the four moves and the four empty trips away from the cycle time."
    value = number(answer, free - sum(e[i + 1, j] for i, j in steps), advice, advice, slips)
    return f"The hoist waits for {value} s."


@exercise
def start_times(answer: Answer) -> str:
    runs(COPPER, Schedule.from_starts(COPPER, 90, items(answer, 4, "a list of four start times")))
    return "That schedule can run for ever."
