"""Exercises on building models, and on the models that go wrong."""

from ..files import load
from ..formulations import MIPS, Model, Rows, build
from ..line import exact, show
from ..line.examples import FOUR_TANKS
from ..line.random_lines import small_line
from ..rules.timing import time_order
from ..solving import solve
from .feedback import Answer, best, changed, exercise, need, number, replaces, with_rows


def _test_lines(*features: str, soaks: int = 3) -> list:
    return [small_line(seed, soaks, features) for seed in range(6)]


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
    return replaces(answer, "cycle", "cp", [FOUR_TANKS, *_test_lines()])


@exercise
def linear_travel(answer: Answer) -> str:
    return replaces(answer, "travel", "imp2", [FOUR_TANKS, load("ex1"), *_test_lines()])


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
    line, value = load("ex1"), exact(answer, "The answer")
    old, truth = best(line.with_soak(1, max=value), "leung"), best(line.with_soak(1, max=value))
    need(old == truth, f"With that limit Leung's model gives {show(old)}, and the optimum is {show(truth)}.")
    need(best(line.with_soak(1, max=value - 1), "leung") > truth, "That works, and so does a smaller limit.")
    return "From there on, the hoist can do all its waiting before move 1, and come home just in time."


@exercise
def mend_the_cycle(answer: Answer) -> str:
    return replaces(answer, "cycle", "imp1", [load("ex1"), FOUR_TANKS, *_test_lines()])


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
    return replaces(answer, "no_overlap", "cp", [load("ex2"), *_test_lines("shared", soaks=5)])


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
def soak_rows_matter(answer: Answer) -> str:
    changed(answer, load("ex1"))
    weak, strong = (float(best(answer, name, relax=True)) for name in ("liu", "imp2"))
    need(strong >= 1.5 * weak, f"The bounds are {weak:.1f} for liu and {strong:.1f} for imp2.")
    return (
        f"{strong:.1f} against {weak:.1f}: the strong row sees the long soak, "
        "and the weak one hides it behind M."
    )


@exercise
def own_cut(answer: Answer) -> str:
    for line in [load("ex1"), load("ex2"), *_test_lines(), FOUR_TANKS]:
        need(
            with_rows(answer, line, "imp2").cycle_time == best(line),
            f"Your inequality is not valid: it cuts off the optimum of {line.name}.",
        )
    before, after = (
        best(FOUR_TANKS, "imp2", relax=True),
        with_rows(answer, FOUR_TANKS, "imp2", relax=True).cycle_time or 0,
    )
    need(
        after > before + 1,
        f"It is valid on our lines, but the bound on the four tanks stays at {float(after):.1f}.",
    )
    return (
        "It cuts off no optimum that we tried, "
        f"and lifts the bound on the four tanks from {float(before):.1f} to {float(after):.1f}."
    )
