"""Exercises that only the first edition of the notebooks sets. Students hold copies of those."""

from math import factorial

from chsp_lib.files import load, parse_line
from chsp_lib.formulations import MIPS, build
from chsp_lib.rules import time_order, upper_bound

from ...analysis.finder import find_counterexample
from ...paper.examples import FOUR_TANKS, SLOW_BATH, TIGHT
from ..answers import best, changed, need, number, one_of, runs_at
from ..feedback import Answer, enter, exercise
from ..judge_rows import replaces, with_rows
from ..trials import trial_lines
from .tanks import nothing_to_spare


@exercise
def soak_across_edge(answer: Answer) -> str:
    line = load("ex1")
    period, t1, t2 = 200, 70, 20
    truth = period + t2 - (t1 + line.operations[1].move)
    advice = "It runs to the edge, and on into the next cycle.", "It begins only when move 1 has ended."
    return f"The soak lasts {number(answer, truth, *advice)} s."


@exercise
def count_orders(answer: Answer) -> str:
    truth = factorial(len(FOUR_TANKS.operations) - 2)
    advice = "Count the infeasible ones too.", "Move 0 always comes first."
    return f"There are {number(answer, truth, *advice)} orders."


@exercise
def rescue_order(answer: Answer) -> str:
    touched = changed(answer, FOUR_TANKS)
    need(len(touched) == 1, f"Change exactly one window, not {len(touched)}.")
    timing = time_order(answer, [0, 1, 3, 2, 4])
    need(timing.schedule, repr(timing))
    return f"{timing!r}."


@exercise
def upper_bound_ex2(answer: Answer) -> str:
    truth = upper_bound(load("ex2"))
    advice = (
        "Add all six moves and all five soaks.",
        "The last move ends at the load station, so no trip follows it.",
    )
    return f"UB is {number(answer, truth, *advice)} s."


@exercise
def fastest_on_highs(answer: Answer) -> str:
    from ...paper.experiments import summary

    answer = one_of(answer, MIPS)
    seconds = summary.performance(summary.timings(summary.results(), "highs")).seconds
    need(
        seconds[answer] == seconds.min(),
        f"{answer} has a mean of {seconds[answer]:.1f} s, and another model has less.",
    )
    return f"{answer} has the least geometric mean in our run."


@exercise
def two_places(answer: Answer) -> str:
    truth = best(SLOW_BATH.with_soak(2, min=170).with_capacity(2, 2))
    advice = "A place is also tied up while the hoist empties and refills it.", "Two places share the work."
    return f"Each place turns over once in two cycles of {number(answer, truth, *advice)} s."


@exercise
def per_carrier(answer: Answer) -> str:
    truth = best(TIGHT.with_soak(3, min=14), degree=2) / 2
    advice = (
        "A narrower window cannot make the line faster.",
        "Divide the cycle between its two carriers, which can still overlap.",
    )
    return f"{number(answer, truth, *advice)} s a carrier."


@exercise
def clock_time(answer: Answer) -> str:
    truth = parse_line(b"tank,position,min,move\n0,0,,1\n1,1,3:20,1\n0,0,,", "exercise.csv").operations[1].min
    advice = "The part before the colon is minutes.", "It is minutes and seconds, not hours."
    return f"It is read as {number(answer, truth, *advice)} s."


@exercise
def without_maximum(answer: Answer) -> str:
    truth = best(load("ex1"), "cp", without="soak_max")
    advice = "The long soak in tank 2 still has its minimum.", "Dropping rows cannot lengthen the cycle."
    return f"It stays {number(answer, truth, *advice)} s: no upper limit binds on ex1."


@exercise
def equality_on_ex1(answer: Answer) -> str:
    truth = best(load("ex1").with_soak(2, min=150), "leung")
    advice = (
        "The fast order needs a wait at the load station, which the equality forbids.",
        "The hoist can see one carrier through.",
    )
    return f"Leung's model falls back on the primitive schedule, {number(answer, truth, *advice)} s."


@exercise
def pairs_in_a_tank(answer: Answer) -> str:
    truth = build(load("ex2"), "cp").row_counts["no_overlap"]
    advice = "Three operations use tank 1.", "A pair needs one row, whichever comes first."
    return f"There are {number(answer, truth, *advice)} rows."


@exercise
def forbidden_order(answer: Answer) -> str:
    line = load("ex2")
    timing = time_order(line, answer)
    need(timing.schedule, f"That order cannot run at all: {timing.reason}")
    shifted = with_rows(lambda _: [], line, "cp", timing.order, no_overlap="cyclic_shift")
    need(shifted.status == "infeasible", "The cyclic shift allows that order.")
    return f"{timing!r}, and the cyclic shift forbids it."


@exercise
def highest_bound(answer: Answer) -> str:
    bounds = {name: float(best(load("ex2"), name, relax=True)) for name in MIPS}
    name = one_of(answer, bounds)
    need(bounds[name] == max(bounds.values()), f"{name} gives {bounds[name]:.1f}, and another gives more.")
    return f"{name} gives {bounds[name]:g}; here the base models win."


@exercise
def name_the_verdict(answer: Answer) -> str:
    from ...paper.claims.evidence import Evidence
    from ...paper.claims.ledger import VERDICTS, Claim, Entry

    verdict = Entry(Claim("example", "0", "", True, bool), Evidence(True, tried=10_000)).verdict
    need(
        one_of(answer, VERDICTS) == verdict,
        "It is a general statement, no line broke it, and a search is not a proof.",
    )
    return "However many lines agree, the next one might not."


@exercise
def which_rule_fails(answer: Answer) -> str:
    answer = one_of(answer, ("linear_ordering", "as_printed"))
    found = find_counterexample({"formulation": "imp2", answer: True}, lines=30)
    need(found, f"With {answer}, imp2 was right on all {found.tried} lines tried.")
    return f"Line {found.tried} of the search already shows it."


def _replaces(answer: Answer, family: str, formulation: str) -> str:
    shared = [load("ex2"), *trial_lines(12, "shared", soaks=(3, 4, 5))]
    lines = shared if family == "no_overlap" else [FOUR_TANKS, load("ex1"), *trial_lines(16)]
    return replaces(answer, family, formulation, lines)


enter("own-start-times", lambda answer: runs_at(answer, load("ex1"), 180))
enter("cheapest-line", lambda answer: nothing_to_spare(answer, SLOW_BATH, 60))
enter("mend-a-schedule", lambda answer: runs_at(answer, load("ex2"), 300))
enter("return-rows", lambda answer: _replaces(answer, "cycle", "cp"))
enter("linear-travel", lambda answer: _replaces(answer, "travel", "imp2"))
enter("mend-the-cycle", lambda answer: _replaces(answer, "cycle", "imp1"))
enter("no-overlap-rows", lambda answer: _replaces(answer, "no_overlap", "cp"))
