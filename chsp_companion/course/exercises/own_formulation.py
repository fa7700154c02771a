"""Lessons 29 and 30: the finder, and from an idea to a comparison."""

from collections.abc import Callable
from itertools import permutations

from chsp_lib import Line, load, solve
from chsp_lib.formulations import Model, Rows
from chsp_lib.line import show, whole

from ...analysis.finder import find_counterexample
from ..answers import a_line, best, items, labels, need, number, one_of
from ..feedback import Answer, Wrong, enter, exercise
from ..judge_rows import valid_on, with_rows
from ..lines import COPPER, GOLD, NICKEL, notation
from ..trials import trial_lines
from .strength import valid_cut

# With no empty trips, move 2 can fill soak 1 to the last second.
JUST_FITS = Line.from_route([0, 1, 2, 0], [0, 0, 0], [(3, 3), (1, None)], [1, 1, 3], name="test line")
# Each errand fits into soak 1, but no two do.
CROWDED = Line.from_route(range(5), [0] * 5, [(0, 5), (0, None), (0, None)], [3] * 4, name="test line")
IDEAS: dict[str, Callable[[Model], Rows]] = {
    "a": lambda mip: [mip.t[1] == mip.d[0] + mip.L[1]],
    "b": lambda mip: [mip.C <= mip.M],
    "c": lambda mip: [sum(1 - mip.y[i - 1, i] for i in mip.soaks) <= 2],
    "d": lambda mip: [mip.C >= sum(mip.d.values())],
}


@exercise
def barred_moves(answer: Answer) -> str:
    line, i = load("philu"), 12
    n, _, d, e, _, U = notation(line.with_soak(i, max=45))
    given = {whole(move, "A move", 0, n) for move in items(answer, None, "a list of move numbers")}
    need(not given & {i - 1, i}, f"Moves {i - 1} and {i} begin and end the soak, so they are no errands.")
    barred = {a for a in range(i - 1) if e[i, a] + d[a] + e[a + 1, i] > U[i]}
    need(given == barred, "For each move, add the way there, the move, and the way back from where it ends.")
    return "Each of them gives the model one row."


@exercise
def longer_separation(answer: Answer) -> str:
    _, _, d, e, L, _ = notation(load("philu"))
    hint = "What must the hoist do after move 4, before it can set out for move 10?"
    slips = {d[4] + e[5, 10]: f"That is the direct trip, but move 10 is barred from soak 5. {hint}"}
    return f"They start at least {number(answer, d[4] + L[5] + d[5] + e[6, 10], hint, slips=slips)} s apart."


@exercise
def room_in_a_soak(answer: Answer) -> str:
    valid_on(answer, [JUST_FITS, load("ex1"), COPPER, NICKEL, GOLD, *trial_lines(60)])
    for line in *trial_lines(16), CROWDED:
        n, _, d, _, _, U = notation(line)
        for rest in permutations(range(1, n + 1)):
            order = [0, *rest]
            for i in range(1, n + 1):
                from_the_drop = (order * 2)[order.index(i - 1) + 1 :]
                errands = from_the_drop[: from_the_drop.index(i)]
                crowded = U[i] is not None and sum(d[a] for a in errands) > U[i]
                if crowded and with_rows(answer, line, "imp2", order, without="soak_max").schedule:
                    raise Wrong(
                        f"Your rows are valid, but on the line below they allow the order {order}. There the "
                        f"moves {errands} are made during soak {i}, and together they outlast its maximum.",
                        line,
                    )
    return "We found no schedule that it forbids. That is no proof, and says nothing about its speed."


@exercise
def read_the_intervals(answer: Answer) -> str:
    # Whether each agrees on every line, and the upper end of its interval.
    found = {"a": (True, 1.3), "b": (False, 0.3), "c": (True, 0.95), "d": (True, 1.6)}
    given = labels(answer, found)
    for name in sorted(given):
        need(found[name][0], f"Look at idea ({name}) again. Read its first column too.")
        need(found[name][1] < 1, f"Look at idea ({name}) again. Where does its interval lie, beside 1?")
    need(given, "You left out an idea that may be reported.")
    return "A modest gain that is sure counts for more than a large one that may be luck."


@exercise
def which_ideas_survive(answer: Answer) -> str:
    given = labels(answer, IDEAS)
    for name, rows in IDEAS.items():
        found = find_counterexample({"formulation": "imp2", "extra": rows}, features=(), lines=60)
        if found and name in given:
            raise Wrong(f"Idea ({name}) loses the optimum of the line below.", found.line)
        need(found or name in given, "You left out an idea that survives. The finder compares optima alone.")
    return "One of the two is a valid inequality, and the other merely keeps an optimum."


@exercise
def mend_the_turnover(answer: Answer) -> str:
    valid_on(answer, [load("ex1"), COPPER, NICKEL, *trial_lines(30)])
    bound = with_rows(answer, COPPER, "imp2", relax=True).cycle_time or 0
    need(bound > best(COPPER) - 0.001, f"Your rows leave time out: the LP bound is only {float(bound):g} s.")
    return "We found no schedule that they forbid, and the LP bound now equals the optimum."


def _loses_the_optimum(answer: Answer, rows: Callable[[Model], Rows], idea: str) -> str:
    line = a_line(answer)
    need(2 <= len(line.operations) - 2 <= 6, "Use two to six soaks.")
    truth, ruled = best(line, "imp2"), solve(line, "imp2", extra=rows, time_limit=20)
    need(ruled.cycle_time != truth, f"Your line takes {show(truth)} s with {idea}, and without it.")
    return f"The optimum, of {show(truth)} s, is lost with {idea}."


@exercise
def refute_two_ideas(answer: Answer) -> str:
    need(isinstance(answer, dict), "Answer with a dict that has a line for each of two letters.")
    lines = {one_of(name, IDEAS): line for name, line in answer.items()}
    need(len(lines) == 2, "Give a line for each of two different ideas.")
    need(not any(a_line(x).capacity or x.least_degree > 1 for x in lines.values()), "Use basic lines.")
    return " ".join(_loses_the_optimum(line, IDEAS[name], f"idea ({name})") for name, line in lines.items())


@exercise
def break_a_rule(answer: Answer) -> str:
    return _loses_the_optimum(answer, lambda mip: [mip.y[mip.moves[-1], 1] == 1], "the rule")


enter("valid-rule", lambda answer: valid_cut(answer, load("ex1")))
