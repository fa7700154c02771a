"""Exercises on published numbers, the ledger, the finder and the experiments."""

from statistics import geometric_mean

from ..analysis.finder import disagree, find_counterexample
from ..files import load
from ..formulations import MIPS
from ..line import exact, show, whole
from ..line.random_lines import generate, small_line
from ..solving import solve
from .feedback import Answer, a_line, best, exercise, need, number, with_rows


@exercise
def free_loading(answer: Answer) -> str:
    truth = best(load("philu_mini").replace(associated=True).with_soak(0, min=0))
    value = number(
        answer,
        truth,
        "No setting of the stations beats the dissociated optimum.",
        "If loading takes no time, one station is as good as two.",
    )
    return f"{value} s: the configurations differ only through the loading time."


@exercise
def loading_threshold(answer: Answer) -> str:
    line, value = load("philu_mini").replace(associated=True), exact(answer, "The answer")
    free, then = best(line.with_soak(0, min=0)), best(line.with_soak(0, min=value))
    need(then == free, f"With that loading time the optimum is {show(then)} s.")
    need(best(line.with_soak(0, min=value + 1)) > free, "The two still agree at a longer loading time.")
    return "Up to there, a paper could leave out the stations and nobody would notice."


@exercise
def another_mini(answer: Answer) -> str:
    line, philu = a_line(answer), load("philu")
    kept = line.operations[:-1]
    need(
        kept == philu.operations[: len(kept)] and line.travel == philu.travel,
        "Cut philu short, and change no number.",
    )
    need(best(line) == 296, f"That reading gives {show(best(line))} s.")
    return "One more honest reading of 'the first eight tanks', and one more optimum."


@exercise
def name_the_verdict(answer: Answer) -> str:
    from ..claims.evidence import Evidence
    from ..claims.ledger import VERDICTS, Claim, Entry

    need(answer in VERDICTS, f"Choose from {', '.join(VERDICTS)}.")
    verdict = Entry(Claim("example", "0", "", True, bool), Evidence(True, tried=10_000)).verdict
    need(answer == verdict, "It is a general statement, no line broke it, and a search is not a proof.")
    return "However many lines agree, the next one might not."


@exercise
def printed_slip(answer: Answer) -> str:
    result = solve(a_line(answer), "imp2", as_printed=True, time_limit=20)
    need(len(answer.operations) <= 5, "Use at most three soaks.")
    need(result.violations, f"On that line the printed model does no harm: {result.headline()}.")
    return f"The printed model returns a schedule that cannot run: {result.violations[0]}."


@exercise
def own_claim(answer: Answer) -> str:
    need(callable(answer), "The answer should be a function of a line.")
    for line in [load("ex1"), load("philu"), *(small_line(seed, 3) for seed in range(30))]:
        truth = best(line) >= max(op.min for op in line.operations[1:-1])
        need(
            bool(answer(line)) == truth,
            f"Your check says {answer(line)} on {line.name}, where the statement is {truth}.",
        )
    doubled = load("ex1").with_capacity(2, 3)
    need(
        not answer(doubled),
        "Your check passes ex1 with three places in tank 2, where the statement is false. "
        "Does it solve the line?",
    )
    return "It holds on single tanks, and your check notices where it does not."


@exercise
def which_rule_fails(answer: Answer) -> str:
    need(answer in ("linear_ordering", "as_printed"), 'Answer "linear_ordering" or "as_printed".')
    found = find_counterexample({"formulation": "imp2", answer: True}, lines=30)
    need(found, f"With {answer}, imp2 was right on all {found.tried} lines tried.")
    return f"Line {found.tried} of the search already shows it."


@exercise
def own_counterexample(answer: Answer) -> str:
    line = a_line(answer)
    need(len(line.operations) == 4, "Use exactly two soaks.")
    need(line.operations != load("ex1").operations, "That is ex1. Find one of your own.")
    old, truth = solve(line, "leung"), solve(line)
    need(disagree(old, truth), f"Leung's model is right on that line: {old.headline()}.")
    return f"{old.headline()}; {truth.headline()}."


@exercise
def valid_rule(answer: Answer) -> str:
    line = load("ex1")
    need(
        with_rows(answer, line, "imp2", relax=True).cycle_time != best(line, "imp2", relax=True),
        "Your rows leave the LP bound of ex1 as it is.",
    )
    found = find_counterexample(lambda each: with_rows(answer, each, "imp2"), features=(), lines=40)
    need(
        not found,
        f"The finder breaks it: with your rows, {found.first and found.first.headline()}; "
        f"but {found.second and found.second.headline()}",
    )
    return f"It raises the bound, and survived {found.tried} lines. Now prove it."


@exercise
def mean_of_times(answer: Answer) -> str:
    number(
        answer,
        round(geometric_mean([1, 4, 128])),
        "Multiply the three, and take the cube root.",
        "That leans towards the ordinary mean, which one slow run rules.",
    )
    return "One slow run barely moves it, which is why solver times are averaged this way."


@exercise
def fastest_on_highs(answer: Answer) -> str:
    from ..experiments import summary

    need(answer in MIPS, f"Choose from {', '.join(MIPS)}.")
    seconds = summary.performance(summary.timings(summary.results(), "highs")).seconds
    need(
        seconds[answer] == seconds.min(),
        f"{answer} has a mean of {seconds[answer]:.1f} s, and another model has less.",
    )
    return f"{answer} has the least geometric mean in our run."


@exercise
def big_gain(answer: Answer) -> str:
    line = generate(14, 2, whole(answer, "The seed"))
    gain = float(100 * (best(line, "imp2", relax=True) / best(line, "liu", relax=True) - 1))
    need(gain > 15, f"On that line the stronger rows add {gain:.1f}%.")
    return f"They add {gain:.1f}% there, and nothing at all on some other lines: a mean hides that."
