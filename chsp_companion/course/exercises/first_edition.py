"""Exercises that only the first edition of the notebooks sets. Students hold copies of those."""

from math import factorial

from chsp_lib.files import load, parse_line
from chsp_lib.formulations import MIPS, Model, Rows, build
from chsp_lib.line import Schedule, show, whole
from chsp_lib.rules.bounds import upper_bound
from chsp_lib.rules.timing import time_order
from chsp_lib.solving import solve

from ...analysis.explaining import explain
from ...analysis.finder import find_counterexample
from ...paper.examples import FIXED_SOAKS, FOUR_TANKS, SLOW_BATH, TIGHT
from ..answers import best, changed, need, number, runs
from ..feedback import Answer, exercise
from ..judge_rows import replaces
from ..trials import trial_lines
from .tanks import nothing_to_spare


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
    runs(line := load("ex1"), Schedule.from_starts(line, 180, answer))
    return "That schedule can run for ever."


@exercise
def count_orders(answer: Answer) -> str:
    truth = factorial(len(FOUR_TANKS.operations) - 2)
    value = number(answer, truth, "Count the infeasible ones too.", "Move 0 always comes first.")
    return f"There are {value} orders."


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
def fastest_on_highs(answer: Answer) -> str:
    from ...paper.experiments import summary

    need(answer in MIPS, f"Choose from {', '.join(MIPS)}.")
    seconds = summary.performance(summary.timings(summary.results(), "highs")).seconds
    need(
        seconds[answer] == seconds.min(),
        f"{answer} has a mean of {seconds[answer]:.1f} s, and another model has less.",
    )
    return f"{answer} has the least geometric mean in our run."


@exercise
def two_places(answer: Answer) -> str:
    truth = best(SLOW_BATH.with_soak(2, min=170).with_capacity(2, 2))
    value = number(
        answer,
        truth,
        "A place is also tied up while the hoist empties and refills it.",
        "Two places share the work.",
    )
    return f"Each place turns over once in two cycles of {value} s."


@exercise
def cheapest_line(answer: Answer) -> str:
    return nothing_to_spare(answer, SLOW_BATH, 60)


@exercise
def per_carrier(answer: Answer) -> str:
    truth = best(TIGHT.with_soak(3, min=14), degree=2) / 2
    value = number(
        answer,
        truth,
        "A narrower window cannot make the line faster.",
        "Divide the cycle between its two carriers, which can still overlap.",
    )
    return f"{value} s a carrier."


@exercise
def worth_of_a_second(answer: Answer) -> str:
    worth = {limit.name: limit.worth for limit in explain(solve(FIXED_SOAKS)).limits}[
        "the shortest soak in tank 3"
    ]
    value = number(
        answer, worth, "That soak is on the chain.", "The chain spans two cycles, which share the saving."
    )
    return f"It saves {value} s."


@exercise
def clock_time(answer: Answer) -> str:
    truth = parse_line(b"tank,position,min,move\n0,0,,1\n1,1,3:20,1\n0,0,,", "exercise.csv").operations[1].min
    value = number(
        answer, truth, "The part before the colon is minutes.", "It is minutes and seconds, not hours."
    )
    return f"It is read as {value} s."


@exercise
def mend_a_schedule(answer: Answer) -> str:
    runs(line := load("ex2"), Schedule.from_starts(line, 300, answer))
    return "The checker finds no violation."


@exercise
def without_maximum(answer: Answer) -> str:
    truth = best(load("ex1"), "cp", without="soak_max")
    value = number(
        answer,
        truth,
        "The long soak in tank 2 still has its minimum.",
        "Dropping rows cannot lengthen the cycle.",
    )
    return f"It stays {value} s: no upper limit binds on ex1."


@exercise
def return_rows(answer: Answer) -> str:
    return replaces(answer, "cycle", "cp", [FOUR_TANKS, *trial_lines(16)])


@exercise
def linear_travel(answer: Answer) -> str:
    return replaces(answer, "travel", "imp2", [FOUR_TANKS, load("ex1"), *trial_lines(16)])


@exercise
def equality_on_ex1(answer: Answer) -> str:
    truth = best(load("ex1").with_soak(2, min=150), "leung")
    value = number(
        answer,
        truth,
        "The fast order needs a wait at the load station, which the equality forbids.",
        "The hoist can see one carrier through.",
    )
    return f"Leung's model falls back on the primitive schedule, {value} s."


@exercise
def harmless_equality(answer: Answer) -> str:
    line, value = load("ex1"), whole(answer, "The answer")
    old, truth = best(line.with_soak(1, max=value), "leung"), best(line.with_soak(1, max=value))
    need(old == truth, f"With that limit Leung's model gives {show(old)}, and the optimum is {show(truth)}.")
    need(best(line.with_soak(1, max=value - 1), "leung") > truth, "That works, and so does a smaller limit.")
    return "From there on, the hoist can do all its waiting before move 1, and come home just in time."


@exercise
def mend_the_cycle(answer: Answer) -> str:
    return replaces(answer, "cycle", "imp1", [load("ex1"), FOUR_TANKS, *trial_lines(16)])


@exercise
def pairs_in_a_tank(answer: Answer) -> str:
    truth = build(load("ex2"), "cp").row_counts["no_overlap"]
    value = number(
        answer, truth, "Three operations use tank 1.", "A pair needs one row, whichever comes first."
    )
    return f"There are {value} rows."


@exercise
def forbidden_order(answer: Answer) -> str:
    line = load("ex2")
    timing = time_order(line, answer)
    need(timing.schedule, f"That order cannot run at all: {timing.reason}")
    order = timing.order

    def in_this_order(m: Model) -> Rows:
        return [m.y[i, j] == 1 for k, i in enumerate(order) for j in order[k + 1 :]]

    need(
        solve(line, "cp", no_overlap="cyclic_shift", extra=in_this_order).status == "infeasible",
        "The cyclic shift allows that order.",
    )
    return f"{timing!r}, and the cyclic shift forbids it."


@exercise
def no_overlap_rows(answer: Answer) -> str:
    return replaces(answer, "no_overlap", "cp", [load("ex2"), *trial_lines(12, "shared", soaks=(3, 4, 5))])


@exercise
def highest_bound(answer: Answer) -> str:
    line = load("ex2")
    bound = best(line, answer, relax=True)
    need(
        bound == max(best(line, name, relax=True) for name in MIPS),
        f"{answer} gives {float(bound):.1f}, and another model gives more.",
    )
    return f"{answer} gives {float(bound):g}; here the base models win."


@exercise
def name_the_verdict(answer: Answer) -> str:
    from ...paper.claims.evidence import Evidence
    from ...paper.claims.ledger import VERDICTS, Claim, Entry

    answer = str(answer).strip().lower()
    need(answer in VERDICTS, f"Choose from {', '.join(VERDICTS)}.")
    verdict = Entry(Claim("example", "0", "", True, bool), Evidence(True, tried=10_000)).verdict
    need(answer == verdict, "It is a general statement, no line broke it, and a search is not a proof.")
    return "However many lines agree, the next one might not."


@exercise
def which_rule_fails(answer: Answer) -> str:
    need(answer in ("linear_ordering", "as_printed"), 'Answer "linear_ordering" or "as_printed".')
    found = find_counterexample({"formulation": "imp2", answer: True}, lines=30)
    need(found, f"With {answer}, imp2 was right on all {found.tried} lines tried.")
    return f"Line {found.tried} of the search already shows it."
