"""Lessons 23, 24 and 26 to 28: faults, published numbers, the ledger and the experiments."""

import random
from fractions import Fraction
from statistics import geometric_mean

from chsp_lib import load, solve
from chsp_lib.line import exact, show, whole

from ...analysis.random_lines import generate, small_line
from ...paper.examples import SLOW_BATH
from ...paper.experiments.quoted import SOLVER_GAP
from ..answers import a_line, best, called, items, need, number, one_of
from ..feedback import Answer, Wrong, enter, exercise


@exercise
def zhou_limit(answer: Answer) -> str:
    advice = "Write out both halves of (C12) for three places."
    limit = number(answer, 3 * SLOW_BATH.operations[2].min / 2, advice)
    return f"Beyond {limit} s, the floor of (C12) lies above its ceiling."


@exercise
def faults_cancel(answer: Answer) -> str:
    line = load("ex1").with_soak(1, min=55).with_soak(0, min=answer).replace(associated=True)
    truth, faulty = best(line), best(line, "leung", without="loading")
    need(truth == faulty, "With that loading time, the faulty model's cycle is not the optimum.")
    return "The number is right, and the schedule cannot run. Always check the schedule."


@exercise
def free_loading(answer: Answer) -> str:
    truth = best(load("philu_mini").replace(associated=True).with_soak(0, min=0))
    advice = "If loading takes no time, one station is as good as two, and no better."
    return f"{number(answer, truth, advice)} s: the stations differ only through the loading time."


def _longest_free_loading(name: str, answer: Answer) -> str:
    line, value = load(name).replace(associated=True), whole(answer, "The answer")
    free, then = best(line.with_soak(0, min=0)), best(line.with_soak(0, min=value))
    need(then == free < best(line.with_soak(0, min=value + 1)), "That is not the longest that costs nothing.")
    return "Up to there, a paper could leave out the stations and nobody would notice."


@exercise
def another_mini(answer: Answer) -> str:
    line, philu = a_line(answer), load("philu")
    kept = line.with_soak(0, min=philu.operations[0].min).operations[:-1]
    size = len(line.travel)
    need(
        kept == philu.operations[: len(kept)]
        and line.travel == tuple(row[:size] for row in philu.travel[:size]),
        "Keep philu's soaks, moves and travel times. You may choose where the line is cut, "
        "where it ends, the stations and the loading time.",
    )
    need(best(line) == 296, f"That reading gives {show(best(line))} s.")
    need(line.operations[0].min < 296, "The loading alone sets that cycle. Keep it to 120 s at most.")
    return "That line fits, but so do others: a matching number does not show which was meant."


def _verdicts(answer: Answer, noun: str, expected: list[tuple[str, str]]) -> None:
    given = items(answer, len(expected), f"a list of {len(expected)} strings")
    for k, (word, (verdict, hint)) in enumerate(zip(given, expected), 1):
        need(str(word).strip().lower() == verdict, f"Look at {noun} {k} again. {hint}")


@exercise
def three_verdicts(answer: Answer) -> str:
    firsts = [(line, line.operations[1]) for line in (generate(4, 2, seed) for seed in range(20))]
    raised = all(best(x.with_soak(1, min=op.min + 20)) >= best(x) for x, op in firsts)
    earlier = all(best(x.with_soak(1, min=0, max=(op.max or 0) - op.min)) <= best(x) for x, op in firsts)
    claims = [
        (best(load("philu").replace(carriers=2)) == 751, "reproduced", "It is about one line, so solve it."),
        (raised, "supported", "It is about all lines. Can a search refute it, and could one prove it?"),
        (earlier, "supported", "Try harder to break it: move a window a long way."),
    ]
    _verdicts(answer, "claim", [(word if holds else "corrected", hint) for holds, word, hint in claims])
    return "A value is computed again; a general statement is attacked."


@exercise
def fair_verdicts(answer: Answer) -> str:
    expected = {
        "remark": "Does the paper claim anything about such a line?",
        "no data": "Is your test like for like?",
        "consistent": "Did you solve anything?",
        "corrected": "You have both a counterexample and a repair.",
    }
    _verdicts(answer, "finding", list(expected.items()))
    return "Four findings, and only one of them is the paper's fault."


@exercise
def printed_slip(answer: Answer) -> str:
    result = solve(a_line(answer), "imp2", as_printed=True, time_limit=20)
    need(len(answer.operations) <= 5, "Use at most three soaks.")
    need(result.violations, f"On that line the printed model does no harm: {result.headline()}.")
    return f"The printed model returns a schedule that cannot run: {result.violations[0]}."


@exercise
def faster_move(answer: Answer) -> str:
    given, move = items(answer, 2, "a pair: a line, and the number of a move")
    line = a_line(given)
    i = whole(move, "The move", 0, len(line.operations) - 2)
    before, after = best(line), best(line.with_soak(i, move=(line.operations[i].move or 0) - 1))
    need(after > before, f"The optimum goes from {show(before)} s to {show(after)} s, as the claim allows.")
    return f"Refuted: the faster move raises the optimum from {show(before)} s to {show(after)} s."


@exercise
def own_claim(answer: Answer) -> str:
    plain = [load("ex1"), load("philu"), *(small_line(seed, 3) for seed in range(10))]
    # On the first, the cycle is exactly as long as the longest soak.
    close_calls = [load("ex1").with_capacity(2, 2).with_soak(0, min=120), load("ex1").with_capacity(1, 2)]
    large = [small_line(seed, 3, ["capacity"]) for seed in range(20)]
    for line in [*plain, load("ex1").with_capacity(2, 3), *close_calls, *large]:
        period, longest = best(line), max(op.min for op in line.operations[1:-1])
        if bool(verdict := called(answer, line)) != (period >= longest):
            raise Wrong(
                f"Your check says {verdict} on the line below, whose optimum is {show(period)} s and whose "
                f"longest minimum soak is {show(longest)} s. Compare just these two numbers.",
                line,
            )
    return "It holds on single tanks, and your check notices where it does not."


@exercise
def mean_of_times(answer: Answer) -> str:
    advice = "The geometric mean of k numbers is the k-th root of their product."
    number(answer, round(geometric_mean([1, 4, 128])), advice)
    return "One slow run moves it far less than the plain mean, so solver times are averaged this way."


@exercise
def profile_value(answer: Answer) -> str:
    a, b = [2, 9, 5, None, 30], [3, 4, 1, 8, 20]
    within = [own is not None and own <= 2 * min(own, other) for own, other in zip(a, b)]
    advice = "Compare A's time with twice the better of the two. A run that did not finish never counts."
    share = number(answer, Fraction(100 * sum(within), len(a)), advice)
    return f"A's curve stands at {share}% there."


def _finding(ratios: list[float]) -> str:
    draw = random.Random(0)
    means = sorted(geometric_mean(draw.choices(ratios, k=len(ratios))) for _ in range(1000))
    return "faster" if means[-26] < 1 else "slower" if means[25] > 1 else "undecided"


@exercise
def two_samples(answer: Answer) -> str:
    samples = {
        "A": [0.4, 0.6, 0.7, 0.7, 0.9, 1.0, 1.6, 2.1],
        "C": [0.85, 0.88, 0.9, 0.9, 0.92, 0.95, 0.97, 1.02],
    }
    for word, (name, ratios) in zip(items(answer, 2, "a list of two strings"), samples.items()):
        said = one_of(word, ["faster", "slower", "no different", "undecided"])
        need(said != "no different", f"No sample can show that {name} is exactly as fast as B.")
        need(said == _finding(ratios), f"Look at {name} again. Does its interval hold 1?")
    return "The smaller gain is the surer one."


@exercise
def misleading_sample(answer: Answer) -> str:
    ratios = [float(exact(ratio, "A ratio")) for ratio in items(answer, 10, "a list of ten ratios")]
    need(min(ratios) > 0 and sum(x < 1 for x in ratios) >= 9, "Nine ratios must lie between 0 and 1.")
    need(geometric_mean(ratios) <= 0.8, f"Their geometric mean is {geometric_mean(ratios):.3f}.")
    need(_finding(ratios) == "undecided", "Their interval lies below 1, so that sample does decide.")
    return "A count of wins and a good mean do not settle it."


@exercise
def big_gain(answer: Answer) -> str:
    line = generate(14, 2, whole(answer, "The seed"))
    gain = float(100 * (best(line, "imp2", relax=True) / best(line, "liu", relax=True) - 1))
    need(gain > 15, f"On that line the stronger rows add {gain:.1f}%.")
    return f"They add {gain:.1f}% there, and nothing at all on some other lines: a mean hides that."


@exercise
def rare_exception(answer: Answer) -> str:
    line = generate(7, 2, whole(answer, "The seed"))
    lead = float(best(line, "imp1+", relax=True) - best(line, "imp2", relax=True))
    need(lead >= 0.01, f"On that line, the bound of imp1+ minus that of imp2 is {lead:.3f} s.")
    return "What holds on every line of a sample need not hold on every line."


@exercise
def gap_of_one_line(answer: Answer) -> str:
    advice = "Over how many lines is the mean taken, and what is the gap of a line that was proved?"
    return f"About {number(answer, 90 * Fraction(str(SOLVER_GAP[8][5])), advice)}%, far from a proof."


enter("loading-threshold", lambda answer: _longest_free_loading("philu_mini", answer))
enter("bo1-threshold", lambda answer: _longest_free_loading("bo1", answer))
