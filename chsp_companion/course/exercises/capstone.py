"""Lesson 22. Its two lines are described in words there, and never handed out."""

from chsp_lib import Line, upper_bound

from ..answers import a_schedule, best, items, need, number, optimal, runs, timed_by_hand
from ..feedback import Answer, enter, exercise
from ..lines import notation

ANODISING = Line.from_route(
    [0, 1, 2, 3, 2, 4, 0],
    [0, 2, 4, 7, 9],
    [(25, 45), (10, 40), (220, 250), (10, 35), (30, 45)],
    [6, 6, 7, 7, 9, 13],
    capacity={3: 3},
    associated=True,
    carriers=3,
    name="anodising",
).with_soak(0, min=25)
DYEING = Line.from_route(
    [0, 1, 2, 3, 4], [0, 2, 4, 6, 8], [(22, 26), (19, 21), (30, 34)], [5] * 4, name="dyeing"
)


@exercise
def capstone_bounds(answer: Answer) -> str:
    upper, lower = items(answer, 2, "two numbers: UB, and the bound from the anodising tank")
    _, _, d, e, L, _ = notation(ANODISING)
    ub = upper_bound(ANODISING)
    slips = {ub - L[0]: "UB: in the primitive schedule, can the next carrier leave as soon as one is home?"}
    number(upper, ub, "UB takes every move and every soak.", "UB takes each soak's minimum.", slips)
    turnover, advice = d[2] + L[3] + d[3] + e[4, 2], "How often must each place in that tank turn over?"
    number(lower, turnover / 3, advice)
    return "The optimum lies between these two."


@exercise
def capstone_fumes(answer: Answer) -> str:
    runs(ANODISING, schedule := a_schedule(answer, ANODISING, degree=1))
    t, walk = schedule.start_times, [(0, 1), (1, 3), (3, 4), (4, 0)]
    need(sum(t[i] < t[j] for i, j in walk) == 3, "One carrier is etched during another's second rinse.")
    optimum = best(ANODISING, "imp2", extra=lambda mip: [sum(mip.y[step] for step in walk) == 3])
    need(schedule.cycle_time == optimum, "That obeys the new rule, but a shorter cycle does too.")
    return "It runs, it obeys the new rule, and no shorter cycle does."


enter("capstone-order", lambda answer: timed_by_hand(answer, DYEING, [0, 3, 1, 2]))
enter("capstone-schedule", lambda answer: optimal(answer, ANODISING))
enter("capstone-two-cycle", lambda answer: optimal(answer, DYEING, degree=2))
