"""Lessons 9, 11, 20 and 21: big M, branch and bound, LP bounds and valid inequalities."""

from collections.abc import Callable
from fractions import Fraction
from itertools import permutations, product

from chsp_lib import Line, load, solve
from chsp_lib.formulations.libraries import load_library
from chsp_lib.line import exact, show, whole

from ...paper.examples import FOUR_TANKS
from ..answers import best, called, changed, items, labels, need, number, one_of
from ..feedback import Answer, enter, exercise
from ..judge_rows import valid_on, with_rows
from ..lines import COPPER, NICKEL, THREE_BATHS, TIN, ZINC, notation
from ..trials import trial_lines


def _branched(answer: Answer, bounds: list[int], schedules: str) -> str:
    """The nodes in `schedules` have whole switches. No node is named, or two tries would find the answer."""
    nodes = dict(zip("abcdefgh", bounds))
    given, branched, incumbent = labels(answer, nodes), set(), 120
    for name, bound in nodes.items():
        if name in schedules:
            incumbent = min(incumbent, bound)
        elif bound < incumbent:
            branched.add(name)
    need(given.isdisjoint(schedules), "A node of yours has whole switches, so there is nothing to branch on.")
    need(given <= branched, "A node of yours cannot beat the incumbent. What is the incumbent at each visit?")
    need(given == branched, "You left out a node that may beat the incumbent of the moment of its visit.")
    return "A better incumbent closes nodes that would otherwise have been searched."


@exercise
def node_bound(answer: Answer) -> str:
    for given, value in zip(items(answer, 2, "two numbers: with y[1, 2] = 1, and with y[1, 2] = 0"), (1, 0)):
        bound = best(TIN, "imp2", relax=True, extra=lambda mip, value=value: [mip.y[1, 2] == value])
        advice = f"With y[1, 2] = {value}, which rows have lost their M, and what chain do they form?"
        number(given, bound, advice)
    return "One decision, and both bounds lie far above the root's."


@exercise
def search_gap(answer: Answer) -> str:
    incumbent, bounds = 250, [230, 205, 241]
    gap = 100 * Fraction(incumbent - min(bounds), incumbent)
    slips = {
        100 - Fraction(100 * max(bounds), incumbent): "Any open node may hold the optimum: take the least.",
        gap / 100: "Give it in per cent.",
        gap * incumbent / min(bounds): "Divide by the incumbent, and not by the bound.",
    }
    advice = "The gap is (incumbent - bound) / incumbent, here in per cent."
    return f"The gap is {number(answer, gap, advice, slips=slips)}%."


def _both_bounds(line: Line) -> list[Fraction]:
    return [best(line, name, relax=True) for name in ("liu", "imp2")]


@exercise
def lp_by_hand(answer: Answer) -> str:
    given, bounds = items(answer, 2, "two numbers: (Liu, Imp2)"), _both_bounds(ZINC)
    advice = "For Liu's model, find the earliest start of move 1, and put it into row (6)."
    number(given[0], bounds[0], advice)
    advice = "For Imp2, add row (6) of move 2 to the strong row of soak 2, so that t[2] drops out."
    number(given[1], bounds[1], advice)
    return "The one row without M makes the whole difference."


@exercise
def rows_to_add(answer: Answer) -> str:
    # A row is the factors of C, t[1], t[2] and t[3], and its right side.
    rows = {"a": (0, 1, 0, 0, 41), "b": (0, 0, 1, 0, 9), "c": (1, -1, 1, 0, 77), "d": (1, 0, -1, 1, 76)}
    rows |= {"e": (1, -1, 0, 0, 12), "f": (1, 0, -1, 0, 13), "g": (1, 0, 0, -1, 11)}
    cycles, *starts, total = (sum(rows[name][k] for name in labels(answer, rows)) for k in range(5))
    need(cycles and not any(starts), "In the sum of your rows, C must stay and every start time drop out.")
    line = COPPER.with_soak(2, min=70, max=90).with_soak(3, min=70, max=90)
    proved = f"Your rows add up to {cycles} C ≥ {total}, so C ≥ {total / cycles:.2f}."
    need(total / cycles > best(line, "imp2", relax=True) - 1e-4, f"{proved} Another sum proves more.")
    return f"{proved} That is the LP bound."


@exercise
def where_bounds_part(answer: Answer) -> str:
    least = whole(answer, "The minimum", 1)
    here, above = (_both_bounds(ZINC.with_soak(2, min=soak)) for soak in (least, least + 1))
    advice = "The bounds do not part there. Write each as a formula, with L[2] as an unknown."
    need(here[1] - here[0] < 1e-4 < above[1] - above[0], advice)
    return "Up to there, row (6) for move 1 decides both bounds, and the strong row gains nothing."


@exercise
def which_choice(answer: Answer) -> str:
    for given, line in zip(items(answer, 2, 'two strings, each "imp1" or "liu"'), (COPPER, TIN)):
        bounds = {name: best(line, name, relax=True) for name in ("imp1", "liu")}
        advice = f"Not on {line.name}. Is one of its later soaks long beside the first?"
        need(bounds[one_of(given, bounds)] == max(bounds.values()), advice)
    return "A dominant soak favours the strong rows; without one, the base rows gain more."


@exercise
def soak_rows_matter(answer: Answer) -> str:
    changed(answer, load("ex1"))
    weak, strong = map(float, _both_bounds(answer))
    need(strong >= 1.5 * weak, f"The bounds are {weak:.1f} for liu and {strong:.1f} for imp2.")
    return f"{strong:.1f} against {weak:.1f}: M loosens the weak row, and the strong row has no M."


@exercise
def cut_off_point(answer: Answer) -> str:
    y, z, moves = {(1, 2): 0.3, (1, 3): 0.4, (2, 3): 0.9}, {1: 0.5, 2: 0.2, 3: 0.3}, (1, 2, 3)
    before = y | {(j, i): 1 - value for (i, j), value in y.items()}
    holds = {
        "B11": all(y[i, j] <= 1 - z[i] for i, j in y),
        "B12": all(z[j] <= y[i, j] for i, j in y),
        "B13": all(1 - z[i] <= sum(before[i, j] for j in moves if j != i) + 1e-9 for i in moves),
    }
    given, broken = labels(answer, holds), {name for name, held in holds.items() if not held}
    need(given <= broken, "The point satisfies all three rows of a family that you chose.")
    need(given == broken, "The point breaks a row of a family that you left out.")
    return "One broken row is enough for a family to cut the point off."


@exercise
def valid_or_not(answer: Answer) -> str:
    candidates: dict[str, Callable[[dict[tuple[int, int], int], dict[int, int]], bool]] = {
        "a": lambda y, z: y[1, 2] + y[2, 3] - y[1, 3] <= 1,
        "b": lambda y, z: z[3] >= y[1, 3] + y[2, 3] - 1,
        "c": lambda y, z: z[1] + z[2] <= 1 - y[1, 3] + y[1, 2],
        "d": lambda y, z: 3 * z[4] <= y[1, 4] + y[2, 4] + y[3, 4],
        "e": lambda y, z: y[1, 2] <= y[1, 3] + y[2, 3],
    }
    given, valid = labels(answer, candidates), set(candidates)
    for order in permutations([1, 2, 3, 4]):
        y = {(i, j): int(order.index(i) < order.index(j)) for i, j in permutations(order, 2)}
        valid = {name for name in valid if candidates[name](y, {i: int(i == order[-1]) for i in order})}
        need(given <= valid, f"The order {[0, *order]} breaks one that you chose. Write down its switches.")
    need(given == valid, "You left out one that every order satisfies.")
    return "One order refutes an inequality; only an argument about all orders proves one."


@exercise
def two_case_cut(answer: Answer) -> str:
    a, b = (exact(value, "Each number") for value in items(answer, 2, "two numbers: (a, b)"))
    for switch, floor in (0, a), (1, a + b):
        truth = best(NICKEL, "imp2", extra=lambda mip, switch=switch: [mip.y[1, 2] == switch])
        case = f"With y[1, 2] = {switch} your row says C ≥ {show(floor)}."
        need(floor <= truth, f"{case} That is not valid: an order of that kind runs in less.")
        need(floor == truth, f"{case} That is valid, but no order of that kind is so fast.")
    return "Each case is exact, so this row alone lifts the LP bound to the optimum."


def valid_cut(answer: Answer, line: Line, reach: Fraction | float = 0) -> str:
    """The rows must hold on every basic line, and raise imp2's LP bound on this one, to `reach` at least."""
    valid_on(answer, [line, load("ex1"), COPPER, TIN, NICKEL, THREE_BATHS, *trial_lines(80)])
    before = best(line, "imp2", relax=True)
    after = with_rows(answer, line, "imp2", relax=True).cycle_time or 0
    said = f"It forbids no schedule that we tried, and the bound on {line.name}"
    need(after > before + 1e-4, f"{said} stays at {float(before):g}.")
    need(after > reach - 1e-4, f"{said} rises to {float(after):g}. That is short of {float(reach):g}.")
    return f"{said} rises from {float(before):g} to {float(after):g}. Our search is no proof, so write one."


@exercise
def cut_for_short_soaks(answer: Answer) -> str:
    line = load("ex1").with_soak(1, min=30).with_soak(2, min=25).replace(name="this line")
    return valid_cut(answer, line, best(line))


@exercise
def least_m(answer: Answer) -> str:
    n, _, d, _, L, U = notation(COPPER)
    period, t = 83, [0, 41, 70, 50]
    stays = {i: t[i] - (t[i - 1] + d[i - 1]) for i in range(1, n + 1)}
    needs = [period + stay - U[i] if stay >= 0 else L[i] - stay for i, stay in stays.items()]
    advice = "Each soak has one inequality that is off. M must be just enough for all three."
    value = number(answer, max(needs), advice)
    return f"The three soaks need {', '.join(map(str, needs))}, so M must be at least {value}."


def _smallest_m(answer: Answer, line: Line) -> str:
    value = whole(answer, "M", 1)
    works = [solve(line, "imp2", big_m=M).cycle_time == best(line) for M in (value, value - 1)]
    advice = "Which row that is off misses by most? Choose the optimal start times that make that least."
    need(works == [True, False], f"{value} is not it. {advice}")
    return "To find it we needed the optimal schedules, which we do not know in advance: hence UB."


@exercise
def linear_row(answer: Answer) -> str:
    load_library("mip")
    import pulp

    problem = pulp.LpProblem()
    variables = [problem.add_variable(name) for name in ("y", "t1", "t2")]
    row = called(answer, *variables, 200)
    need(isinstance(row, pulp.LpConstraint), "Return one inequality, with <= or >=.")
    need(str(row) != str(answer(*variables, 300)), "Your row does not use the M. No `if` can replace it.")
    for y, t1, t2 in product((0, 1), (0, 70, 200), (0, 30, 30.5, 100, 100.5, 200)):
        for variable, value in zip(variables, (y, t1, t2)):
            variable.varValue = value
        wanted = y == 1 or t2 <= t1 + 30
        fault = "fails, but it should hold" if wanted else "holds, but the rule forbids these times"
        said = f"With y = {y}, t1 = {t1} and t2 = {t2} your row {fault}."
        advice = "Multiply M by an expression that is 0 just when the rule applies."
        need(row.valid(1e-9) == wanted, f"{said} {advice}")
    return "It is on when y is 0, and off when y is 1."


enter("prune-or-branch", lambda answer: _branched(answer, [104, 120, 113, 131, 117], "c"))
enter("nodes-to-branch", lambda answer: _branched(answer, [120, 116, 113, 117, 125, 109, 114, 98], "ce"))
enter("own-cut", lambda answer: valid_cut(answer, FOUR_TANKS))
enter("smallest-m", lambda answer: _smallest_m(answer, load("ex1")))
enter("m-for-a-long-soak", lambda answer: _smallest_m(answer, load("ex1").with_soak(1, min=150, max=175)))
