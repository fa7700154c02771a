"""Lessons 6 to 9: the basic model, its constant M, and the equality (A1)."""

from fractions import Fraction
from itertools import product

from chsp_lib.files import load
from chsp_lib.formulations.libraries import load_library
from chsp_lib.line import Line, Schedule, show, whole
from chsp_lib.rules.checker import check
from chsp_lib.solving import solve

from ...analysis.finder import disagree
from ...paper.examples import FIXED_SOAKS, FOUR_TANKS
from ..answers import a_line, an_order, best, items, need, number, optimal
from ..feedback import Answer, Unanswered, exercise
from ..judge_models import solves_every_line
from ..judge_rows import row_test
from ..lines import COPPER, TIN, ZINC, notation
from ..trials import trial_lines


@exercise
def read_the_switches(answer: Answer) -> str:
    order = an_order(answer, 5)
    for (i, j), value in {(1, 2): 0, (1, 3): 1, (1, 4): 0, (2, 3): 1, (2, 4): 0, (3, 4): 0}.items():
        first, second = (i, j) if value else (j, i)
        need(
            order.index(first) < order.index(second),
            f"y[{i}, {j}] = {value} says that move {first} comes before move {second}.",
        )
    return "Six switches, and exactly one order that fits them."


@exercise
def broken_row(answer: Answer) -> str:
    equation, soak = (whole(value, "Each number") for value in items(answer, 2, "a pair: (equation, i)"))
    schedule = Schedule.from_starts(TIN, 110, [0, 23, 11, 40])
    (fault,) = check(TIN, schedule)
    lift = schedule.moves[fault.moves[-1]]
    need(equation in (7, 8), "The hoist has time for all its trips. Work out the three soaks.")
    need(soak == lift.index, f"Soak {soak} is not the one. Work out each soak's length from its switch.")
    need(
        equation == 7 + lift.spans,
        f"That is the soak. But what is y[{soak - 1}, {soak}], and so which row is on?",
    )
    return f"In the checker's words: {fault}."


@exercise
def cp_model(answer: Answer) -> str:
    return solves_every_line(answer, [load("ex1"), *trial_lines(40)])


@exercise
def least_m(answer: Answer) -> str:
    n, _, d, _, L, U = notation(COPPER)
    period, t = 83, [0, 41, 70, 50]
    stays = {i: t[i] - (t[i - 1] + d[i - 1]) for i in range(1, n + 1)}
    needs = [period + stay - U[i] if stay >= 0 else L[i] - stay for i, stay in stays.items()]
    value = number(
        answer,
        max(needs),
        "Each soak has one inequality that is switched off, and M must be enough for all three.",
        "The cycle time is always enough, but this schedule needs less.",
    )
    return f"The three soaks need {', '.join(map(str, needs))}, so M must be at least {value}."


@exercise
def smallest_m(answer: Answer) -> str:
    line, value = load("ex1"), whole(answer, "M", 1)
    result = solve(line, "imp2", big_m=value)
    need(
        result.cycle_time == best(line),
        f"With that M, {result.headline()}. Which row that is off needs most?",
    )
    need(
        solve(line, "imp2", big_m=value - 1).cycle_time != best(line),
        "That M works, and so does a smaller one.",
    )
    return "Here it equals the optimum, which we do not know in advance: hence UB."


@exercise
def linear_row(answer: Answer) -> str:
    need(callable(answer), "The answer should be a function of y, t1, t2 and M.")
    load_library("mip")
    import pulp

    problem = pulp.LpProblem()
    variables = [problem.add_variable(name) for name in ("y", "t1", "t2")]
    if (row := answer(*variables, 200)) is ...:
        raise Unanswered
    need(isinstance(row, pulp.LpConstraint), "Return one inequality, with <= or >=.")
    for y, t1, t2 in product((0, 1), (0, 70, 200), (0, 30, 30.5, 100, 100.5, 200)):
        for variable, value in zip(variables, (y, t1, t2)):
            variable.varValue = value
        wanted = y == 1 or t2 <= t1 + 30
        need(
            row.valid(1e-9) == wanted,
            f"With y = {y}, t1 = {t1} and t2 = {t2} your row {'fails' if wanted else 'holds'}. "
            "M must vanish when y is 0, and loosen the row when y is 1, by arithmetic alone.",
        )
    return "It bites when y is 0, and says nothing when y is 1."


@exercise
def pulp_model(answer: Answer) -> str:
    return solves_every_line(answer, [load("ex1"), FIXED_SOAKS, *trial_lines(40)], fractions=True)


@exercise
def blank_page(answer: Answer) -> str:
    windows = [(30, 45), (55, None), (20, 32)]
    line = Line.from_route([0, 2, 1, 3, 0], [0, 3, 5, 9], windows, [10, 7, 11, 14], name="your line")
    return optimal(answer, line)


@exercise
def conditional_gap(answer: Answer) -> str:
    allows = row_test(answer, FOUR_TANKS)
    near = [(t1, t1 + gap) for t1 in (110, 130) for gap in (40, -40, 39.5, -39.5, 80, -80, 20, -20)]
    for (t1, t3), t2 in product([*near, (207, 18)], (15, 215)):
        start = dict(enumerate(map(Fraction, [0, t1, t2, t3, 5])))
        wanted = abs(t3 - t1) >= 40
        need(
            allows(Fraction(225), start) == wanted,
            f"Your rows {'forbid' if wanted else 'allow'} t[1] = {t1} with t[3] = {t3:g}, "
            "in a cycle of m.M = 225. "
            "You need a row for each order of the two moves, which is off in the other order, by enough.",
        )
    return "Either move may come first, and the other keeps its distance."


@exercise
def two_optima(answer: Answer) -> str:
    restricted, true = items(answer, 2, "two numbers: the optimum under (A1), and the true one")
    advice = "Under (A1), can the order 0, 2, 1 keep soak 1 within its window? If not, what is left?"
    number(restricted, best(ZINC, "leung"), advice, advice)
    advice = "For the true optimum, add up the chain through moves 2 and 1."
    number(true, best(ZINC), advice, advice)
    return f"The equality costs this line {show(best(ZINC, 'leung') - best(ZINC))} s in every cycle."


@exercise
def tolerant_bath(answer: Answer) -> str:
    value = whole(answer, "The answer", 26)
    old, truth = best(ZINC.with_soak(1, max=value), "leung"), best(ZINC.with_soak(1, max=value))
    need(old == truth, f"With that limit (A1) gives {show(old)} s, and the optimum is {show(truth)} s.")
    need(
        best(ZINC.with_soak(1, max=value - 1), "leung") > truth,
        "That works, and so does a smaller limit. The soak begins when move 0 has ended.",
    )
    return "From there on, the hoist can do all its waiting before move 1, and come home just in time."


@exercise
def own_counterexample(answer: Answer) -> str:
    line = a_line(answer)
    need(len(line.operations) == 4, "Use exactly two soaks.")
    need(line.operations != load("ex1").operations, "That is ex1. Find one of your own.")
    need(line.operations != ZINC.operations, "That is the zinc line. Find one of your own.")
    old, truth = solve(line, "leung"), solve(line)
    need(
        disagree(old, truth),
        f"Leung's model is right on that line: {old.headline()}. "
        "Soak 2 must be long, and the window of soak 1 too narrow to take up the wait.",
    )
    return f"{old.headline()}; {truth.headline()}."
