"""Lessons 6 to 8, 10 and 12: bounds, the search, the basic model and the equality (A1)."""

from fractions import Fraction
from itertools import product

from chsp_lib import Line, Schedule, check, load, lower_bound, solve, time_order, upper_bound
from chsp_lib.line import exact, show, whole

from ...analysis.finder import disagree
from ...paper.examples import FIXED_SOAKS, FOUR_TANKS, scaled
from ..answers import a_line, an_order, best, called, changed, items, need, number, optimal
from ..feedback import Answer, Wrong, enter, exercise
from ..judge_models import shortest_first, solves_every_line
from ..judge_rows import row_test
from ..lines import COPPER, NICKEL, TIN, ZINC, notation
from ..trials import trial_lines

BLANK_PAGE = Line.from_route(
    [0, 2, 1, 3, 0], [0, 3, 5, 9], [(30, 45), (55, None), (20, 32)], [10, 7, 11, 14], name="your line"
)


@exercise
def two_floors(answer: Answer) -> str:
    short = Line.from_route([0, 1, 2, 3], [0, 2, 5, 7], [(35, 60), (22, 40)], [6, 7, 6])  # copper, to move 2
    for given, order in zip(items(answer, 2, "two numbers"), ([0, 1, 2], [0, 2, 1])):
        advice = f"In the order {order}, which chain is the longest? Move 2 ends the route, at tank 3."
        need(exact(given, "Each floor") == time_order(short, order).cycle_time, advice)
    return "No order of the whole line is faster than the partial order from which it grows."


@exercise
def runners_up(answer: Answer) -> str:
    orders = {tuple(an_order(order, 13)) for order in items(answer, None, "a list of orders")}
    for timing in (time_order(load("philu"), order) for order in sorted(orders)):
        need(timing.schedule and timing.schedule.cycle_time <= 600, f"One is not fast enough. {timing}")
    need(len(orders) >= 5, "Some are missing. Do you drop a partial order that could still lead to one?")
    return "A search that drops only floors above 600 s also proves that there are no others."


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


def _broken_row(answer: Answer, asked: list[str]) -> str:
    given = [exact(value, "Each number") for value in items(answer, len(asked), f"({', '.join(asked)})")]
    schedule = Schedule.from_starts(TIN, 110, [0, 23, 11, 40])
    (fault,) = check(TIN, schedule)
    lift, t, d = schedule.moves[fault.moves[-1]], schedule.start_times, notation(TIN).d
    i = lift.index
    truth = [7 + lift.spans, i, lift.spans * schedule.cycle_time + t[i] - t[i - 1] - d[i - 1]]
    need(given == truth[: len(asked)], "For each soak, find its switch, its row and its length.")
    return f"In the checker's words: {fault}."


@exercise
def conditional_gap(answer: Answer) -> str:
    near = [(t1, t1 + apart) for t1 in (110, 130) for apart in (40, -40, 39.5, -39.5, 80, -80, 20, -20)]
    for scale, pairs in (1, [*near, (207, 18)]), (10**4, [(22 * 10**5, 18)]):  # no fixed M suits both
        allows = row_test(answer, scaled(FOUR_TANKS, scale))
        for (t1, t3), t2 in product(pairs, (15, 215)):
            start, wanted = dict(enumerate(map(Fraction, [0, t1, t2, t3, 5]))), abs(t3 - t1) >= 40
            too_strict = "In the other order an M must switch a row off, and by enough. Is there one?"
            advice = too_strict if wanted else "Each order needs a row that is on, and asks for 40 s."
            need(
                allows(Fraction(225 * scale), start) == wanted,
                f"Your rows {'forbid' if wanted else 'allow'} t[1] = {t1} with t[3] = {t3:g}, "
                f"in a cycle of mip.M = {225 * scale}. {advice}",
            )
    return "Either move may come first, and the other keeps its distance."


@exercise
def two_optima(answer: Answer) -> str:
    restricted, true = items(answer, 2, "two numbers: the optimum under (A1), and the true one")
    advice = "Under (A1), can the order 0, 2, 1 keep soak 1 within its window? If not, what is left?"
    number(restricted, best(ZINC, "leung"), advice)
    advice = "For the true optimum, add up the chain through moves 2 and 1."
    number(true, best(ZINC), advice)
    return f"The equality costs this line {show(best(ZINC, 'leung') - best(ZINC))} s in every cycle."


def _harmless_maximum(answer: Answer, line: Line) -> str:
    value = whole(answer, "The answer", int(line.operations[1].min) + 1)
    old, truth = best(line.with_soak(1, max=value), "leung"), best(line.with_soak(1, max=value))
    less = best(line.with_soak(1, max=value - 1), "leung")
    advice = "Step 3 must allow just what step 2 needs, and the soak begins when move 0 has ended."
    need(old == truth < less, f"{value} is not it. {advice}")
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


@exercise
def three_steps(answer: Answer) -> str:
    t3, t2, latest = (exact(time, "Each time") for time in items(answer, 3, "three numbers"))
    _, _, d, e, L, U = notation(COPPER.with_soak(3, min=130, max=None))
    need(t3 == L[3] - e[3, 0], "Step 1: which move is the latest, and so what does (A1) put for C in soak 3?")
    need(t2 == t3 + d[3] + e[4, 2], "Step 2: what must the hoist do between the starts of moves 3 and 2?")
    need(latest == d[0] + U[1] + d[1] + U[2], "Step 3: follow the carrier from move 0 to move 2.")
    return "Step 2 needs more than step 3 allows, so (A1) loses this order at every cycle time."


@exercise
def bounds_by_hand(answer: Answer) -> str:
    upper, hoist, tank = items(answer, 3, "three numbers: UB, the hoist's bound and the best tank bound")
    n, _, d, e, L, _ = notation(NICKEL)
    ub = upper_bound(NICKEL)
    home = {ub - e[n + 1, 0]: "UB: the hoist must also come home from the unload station."}
    number(upper, ub, "UB: add up the moves, minima and trip home in the exercise's table.", slips=home)
    advice = "The hoist's bound is all the moves, and the shortest e[i + 1, 0] of any move i."
    if exact(hoist, "The hoist's bound") != sum(d) + min(e[i + 1, 0] for i in range(1, n + 1)):
        number(hoist, sum(d) + min(e[i + 1, 0] for i in range(n + 1)), advice)
    sums = [d[i - 1] + L[i] + d[i] + e[i + 1, i - 1] for i in range(1, n + 1)]
    advice = "A tank's bound is the move in, the soak, the move out and the trip e[i + 1, i - 1]."
    number(tank, max(sums), advice, slips={min(sums): "That bound is valid, but another tank gives more."})
    return f"The optimum, {show(best(NICKEL))} s, lies between your bounds."


@exercise
def own_lower_bound(answer: Answer) -> str:
    for line in shortest_first([load("ex1"), load("ex2"), *trial_lines(30, "shared", soaks=(3, 4, 5))]):
        n, s, d, _, L, _ = data = notation(line)
        bound, optimum = exact(called(answer, *data), "Your bound"), solve(line)
        said = f"On the line below your bound is {show(bound)} s, but"
        if optimum.cycle_time is not None and bound > optimum.cycle_time:
            text = f"{said} {show(optimum.cycle_time)} s can run. Do you add up things that may overlap?"
            raise Wrong(text, line, optimum.schedule)
        busy = max(sum(d[i - 1] + L[i] + d[i] for i in range(1, n + 1) if s[i] == tank) for tank in s[1:-1])
        if bound < busy:
            raise Wrong(f"{said} one tank is taken for {busy} s.", line)
    return "It never exceeds the optimum on our lines, and it counts every visit to a shared tank."


@exercise
def bounds_meet(answer: Answer) -> str:
    changed(answer, load("ex1"))
    need(solve(answer).schedule, "That line has no schedule at all, so there is no optimum to bound.")
    low, high = lower_bound(answer), upper_bound(answer)
    need(low == high, f"LB is {show(low)} and UB is {show(high)}. Which terms does UB have that LB lacks?")
    return f"Both are {show(low)}, so the optimum is known without a solver."


@exercise
def pulp_model(answer: Answer) -> str:
    return solves_every_line(answer, [load("ex1"), FIXED_SOAKS, *trial_lines(40)], fractions=True)


enter("broken-row", lambda answer: _broken_row(answer, ["equation", "i"]))
enter("broken-soak", lambda answer: _broken_row(answer, ["equation", "i", "seconds"]))
enter("cp-model", lambda answer: solves_every_line(answer, [load("ex1"), *trial_lines(40)]))
enter("blank-page", lambda answer: optimal(answer, BLANK_PAGE))
enter("tolerant-bath", lambda answer: _harmless_maximum(answer, ZINC))
enter("harmless-equality", lambda answer: _harmless_maximum(answer, load("ex1")))
