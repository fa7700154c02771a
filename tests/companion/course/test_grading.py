"""An exercise accepts every right answer and no wrong one, and says where to look."""

import re
from functools import cache

import nbformat
import pytest
from places import ROOT

import chsp_lib as chsp
from chsp_companion.course import grade, notation
from chsp_companion.course.feedback import EXERCISES
from chsp_companion.course.highs import HIGHS
from chsp_companion.course.lines import COPPER, FOUR_TANKS, SLOW_BATH, TIGHT
from chsp_companion.paper.experiments import summary
from chsp_companion.paper.experiments.ideas import no_errand

NOTEBOOKS = sorted((ROOT / "notebooks").glob("[0-9]*.ipynb"))
EX1, MINI = chsp.load("ex1"), chsp.load("philu_mini")
TWO = SLOW_BATH.with_capacity(2, 2, in_use=2)


def each_soak(row):
    return lambda m: [row(m, i) for i in m.soaks]


def way_home(m, trip):
    return [m.C >= m.t[i] + m.d[i] + trip(i) for i in m.moves]


def travel(m, trip):
    return [m.t[j] >= m.t[i] + m.d[i] + trip(i, j) - m.M * (1 - m.y[i, j]) for i, j in m.ordered_pairs]


def home_again(m):
    return m.t_max + sum((m.d[i] + m.e[i + 1, 0]) * m.z[i] for i in m.later_moves)


def ring(m, i, j):
    return m.y[i - 1, i] + m.y[i, j - 1] + m.y[j - 1, j] + m.y[j, i - 1]


def narrower_windows(m):
    for i in m.soaks:
        yield m.stay(i) >= m.L[i] + 2 - m.M * (1 - m.y[i - 1, i])
        yield m.C + m.stay(i) >= m.L[i] + 2
        if m.U[i] is not None:
            yield m.stay(i) <= m.U[i] - 2
            yield m.C + m.stay(i) <= m.U[i] - 2 + m.M * m.y[i - 1, i]


def on_highs():
    return summary.performance(summary.timings(summary.results(), "highs")).seconds


# A right and a wrong answer to each exercise that only an earlier edition sets. Students hold copies.
NO_LONGER_SET = {
    "margin-of-a-schedule": (2, 6),
    "margin-for-a-target": (3, 4),
    "mend-copper": ([0, 41, 84, 50], [0, 41, 70, 50]),
    "even-entries": (lambda m: [2 * m.t[m.cycle.firsts[1]] == m.C], lambda m: [m.C == 86]),
    "one-carrier": (1352, 521),
    "soak-across-edge": (140, 50),
    "hoist-waits": (80, 120),
    "own-start-times": ([0, 70, 20], [0, 90, 20]),
    "best-order": ([0, 2, 4, 3, 1], [0, 2, 1, 4, 3]),
    "broken-row": ((8, 2), (7, 2)),
    "count-orders": (24, 120),
    "rescue-order": (FOUR_TANKS.with_soak(3, max=None), FOUR_TANKS.with_soak(1, max=None)),
    "upper-bound-ex2": (330, 290),
    "without-maximum": (160, 100),
    "return-rows": (
        lambda m: way_home(m, lambda i: m.e[i + 1, 0]),
        lambda m: way_home(m, lambda i: m.e[i, 0]),
    ),
    "linear-travel": (
        lambda m: travel(m, lambda i, j: m.e[i + 1, j]),
        lambda m: travel(m, lambda i, j: m.e[i, j]),
    ),
    "equality-on-ex1": (230, 190),
    "harmless-equality": (120, 120.9),
    "mend-the-cycle": (lambda m: [m.C >= home_again(m)], lambda m: [m.C == home_again(m)]),
    "pairs-in-a-tank": (3, 6),
    "forbidden-order": ([0, 1, 4, 5, 2, 3], [0, 1, 2, 3, 4, 5]),
    "no-overlap-rows": (
        lambda m: [ring(m, i, j) >= 3 for i, j in m.cycle.sharing],
        lambda m: [ring(m, i, j) >= 2 for i, j in m.cycle.sharing],
    ),
    "two-places": (93, 85),
    "cheapest-line": ((3, 4), (4, 6)),
    "per-carrier": (chsp.solve(TIGHT.with_soak(3, min=14), degree=2).cycle_time / 2, 68),
    "highest-bound": ("imp2", "imp1+"),
    "fastest-on-highs": (on_highs().idxmin(), on_highs().idxmax()),
    "worth-of-a-second": (0.5, 1),
    "name-the-verdict": ("Supported", "reproduced"),
    "which-rule-fails": ("as_printed", "linear_ordering"),
    "clock-time": (200, 3.2),
    "mend-a-schedule": ([0, 60, 180, 240, 80, 150], [0, 60, 170, 240, 80, 150]),
    "least-maximum": (37, 42),
    "find-the-contradiction": ([[2, 1], [0, 3, 2, 1]], [[2, 1], [0, 1, 3]]),
    "smallest-m": (160, 200),
    "own-counterexample": (EX1.with_soak(2, min=121), EX1.with_soak(1, max=None)),
    "shift-sum": (3, 5),
    "break-zhou": (TWO.with_soak(2, max=301), TWO.with_soak(2, max=200)),
    "count-carriers": (4, 3),
    "product-mix": (103, 86),
    "copy-soaks": ([19, 17, 18], [19, -73, 18]),
    "full-at-the-edge": ([0, 1, 0], [0, 1, 1]),
    "prune-or-branch": (["a"], ["a", "e"]),
    "which-choice": (("Liu", "IMP1"), ("imp1", "imp1")),
    "soak-rows-matter": (EX1.with_soak(2, min=400), EX1.with_soak(2, min=130)),
    "cut-off-point": (["B11"], ["B11", "B12", "B13"]),
    "own-cut": (each_soak(lambda m, i: m.C >= m.L[i]), each_soak(lambda m, i: m.C >= m.L[i] + 2 * m.d[i])),
    "free-loading": (284, 340),
    "loading-threshold": (1, 60),
    "three-verdicts": (["reproduced", "supported", "corrected"], ["reproduced", "supported", "supported"]),
    "printed-slip": (EX1.with_soak(0, move=60).with_soak(2, min=60), EX1),
    "fair-verdicts": (["remark", "no data", "consistent", "corrected"], ["corrected"] * 4),
    "which-ideas-survive": (["b", "d"], ["d"]),
    "break-a-rule": (EX1.with_soak(1, min=10, max=10), EX1),
    "valid-rule": (each_soak(lambda m, i: m.C >= m.L[i]), lambda m: [m.C >= 160]),
    "profile-value": (40, 20),
    "big-gain": (0, 3),
    "two-samples": (["undecided", "faster"], ["faster", "no different"]),
    "chain-worth": (1 / 3, 1),
    "cycle-in-a-gap": (chsp.feasible_cycle_times(MINI, 500)[0][1] + 0.5, 1000),
    "meet-the-target": (FOUR_TANKS.with_soak(1, min=26), FOUR_TANKS.with_soak(4, min=56)),
    "read-the-intervals": (["c"], ["a", "c"]),
    "first-cycles": ([1, 1, 2, 3], [1, 1, 2, 2]),
    "capstone-two-cycle": (
        (114, [[0, 27, 51, 86], [38, 69, 95, 16]]),
        (140, [[0, 27, 51, 16], [70, 97, 121, 86]]),
    ),
    "bounds-meet": (EX1.with_soak(1, min=0), EX1.with_soak(2, min=500)),
    "two-cycle-wins": (TIGHT.with_soak(3, max=11), TIGHT.with_soak(2, max=14)),
    "ring-sum": ([1, 0, 1, 0], [1, 1, 1, 0]),
    "late-lifts": (narrower_windows, lambda m: []),
}


@cache
def lessons():
    """By exercise: the imports and plain-model functions of its lesson, and its solutions."""
    found = {}
    for path in NOTEBOOKS:
        cells = nbformat.read(path, as_version=4).cells
        for cell, following in zip(cells, cells[1:]):
            if exercise := cell.metadata.get("exercise"):
                code = [c.source for c in cells if c.cell_type == "code" and "solve(HIGHS)" in c.source]
                setup = [source.partition("\nfound = ")[0] for source in code if "ui." not in source]
                found[exercise["name"]] = setup, re.findall(r"```python\n(.*?)```", following.source, re.S)
    return found


def test_each_exercise_is_set_by_a_lesson_or_kept_for_an_earlier_edition():
    assert set(EXERCISES) == {*NO_LONGER_SET, *lessons()} and not set(NO_LONGER_SET) & set(lessons())


@pytest.mark.parametrize("name", NO_LONGER_SET)
def test_the_exercises_of_earlier_editions_keep_working(name):
    right, wrong = (grade(name, answer) for answer in NO_LONGER_SET[name])
    assert (right.correct, wrong.correct) == (True, False), (right, wrong)


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("own-cut", each_soak(lambda m, i: m.C >= m.L[i])),
        ("own-cut", lambda m: m.C >= m.d[0] + max(m.L[1:-1])),
        ("own-cut", lambda m: [m.t[j] >= m.d[0] + m.e[1, j] for j in m.later_moves] + [m.C >= max(m.L)]),
        ("own-cut", lambda m: [m.C >= max(m.L), *travel(m, lambda i, j: m.e[i + 1, j])]),
        ("another-mini", MINI.replace(associated=True).with_soak(0, min=13)),
        ("bounds-meet", EX1.with_soak(0, min=300)),
        ("break-zhou", TWO.with_soak(2, min=80)),
        ("even-entries", lambda m: [m.t[m.cycle.firsts[1]] == 0.5 * m.C]),
        ("time-tin", (82.0, {0: 0, 1: 30, 2: 18, 3: 45})),
        ("find-the-contradiction", [[2, 1, 2], [3, 2, 1, 0]]),
        ("lost-order", [5, 6, 3, 4, 0, 1, 2]),
        ("best-order", "0 2 4 3 1"),
        ("valid-or-not", "D, a, (c)"),
    ],
)
def test_an_unusual_right_answer_is_accepted(name, answer):
    feedback = grade(name, answer)
    assert feedback.correct, feedback


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("own-cut", each_soak(lambda m, i: m.C >= m.L[i] + 2 * m.d[i]), "not valid"),
        ("own-cut", each_soak(lambda m, i: m.C >= m.L[i] + 2 * m.d[i - 1]), "not valid"),
        ("own-cut", lambda m: [m.C >= max(m.L), m.t[1] <= m.d[0] + m.L[1] + 40], "not valid"),
        ("own-cut", lambda m: [m.C >= max(m.L), m.C <= m.M], "not valid"),
        ("own-cut", lambda m: [m.C >= max(m.L), *(m.t[j] <= m.M for j in m.moves)], "not valid"),
        (
            "conditional-gap",
            lambda m: [m.t[b] >= m.t[a] + 40 - m.M * m.y[b, a] for a, b in ((1, 3), (3, 1))],
            "by enough",
        ),
        ("own-cut", lambda m: [m.C >= 1], "stays at 59"),
        ("room-in-a-soak", no_errand.rows, "outlast"),
        ("another-mini", MINI.with_soak(0, min=296), "120 s at most"),
        ("own-cut", lambda m: [m.C >= m.e[2][0]], "both indices in one bracket"),
        ("smallest-m", 160.5, "whole number"),
        ("loading-threshold", 0.5, "whole number"),
        ("idle-tank", 426.5, "whole number"),
        ("tolerant-bath", 90.5, "whole number"),
        ("bounds-meet", EX1.with_soak(0, max=30), "no schedule"),
        ("break-zhou", TWO.with_soak(1, min=40).with_soak(2, min=170, max=170), "narrowed"),
        ("even-entries", lambda m: [m.C == 86], "cannot hold a cycle time"),
        ("even-entries", lambda m: [2 * m.t[m.cycle.firsts[1]] >= m.C], "enter at 0 and"),
        ("own-claim", lambda line: not line.capacity, "these two numbers"),
        (
            "own-claim",
            lambda line: chsp.solve(line).cycle_time > max(op.min for op in line.operations[1:-1]),
            "120 s",
        ),
        ("waiting-time", 44, "Empty trips"),
        ("soak-times", [35, -39, 48], "crosses the edge"),
        ("time-tin", (86, [0, 23, 7, 32]), "start later"),
        ("time-tin", (82, [0, 11, 23, 34]), "in the order"),
        ("linear-row", lambda y, t1, t2, M: t2 <= t1 + 30 if y == 0 else t2 <= M, "does not use the M"),
        ("linear-row", lambda y, t1, t2, M: t2 < t1 + 30 + M * y, "never < or >"),
        ("linear-row", lambda y, t1, t2, M: t2 <= t1 + 30 + 1e9 * y, "does not use the M"),
        ("linear-row", lambda y, t1, t2, M: t2 <= t1 + 30 + M * (1 - y), "0 just when"),
        (
            "conditional-gap",
            lambda m: [m.t[b] >= m.t[a] + 40 - 10**5 * m.y[b, a] for a, b in ((1, 3), (3, 1))],
            "by enough",
        ),
        ("shared-tank-model", lambda *data: chsp.solve(chsp.Line.from_route(*data)), "rows yourself"),
        ("pulp-model", lambda *data: (None, [0, 1, 2]), "stands in no row"),
    ],
)
def test_a_wrong_answer_is_told_its_likely_slip(name, answer, words):
    feedback = grade(name, answer)
    assert feedback.correct is False and words in feedback.message, feedback


def changed_solution(name, old, new):
    setup, solutions = lessons()[name]
    if name == "pulp-model":  # its solution calls the lesson's own functions
        cells = nbformat.read(ROOT / "notebooks" / "10-from-a-blank-page.ipynb", as_version=4).cells
        parts = [
            cell.source for cell in cells if cell.source.startswith(("def new_problem", "def whole_problem"))
        ]
        solutions = ["\n".join([*parts, solutions[0]])]
    assert old in solutions[0]
    names = {"HIGHS": HIGHS}
    imports = "from itertools import *\nfrom ortools.sat.python import cp_model\nimport pulp"
    exec("\n".join([imports, *setup, solutions[0].replace(old, new)]), names)
    return names["answer"]


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("pulp-model", "e[i + 1, j]", "e[i, j]", ""),
        ("pulp-model", "e[i + 1, j]", "e[i + 1, j + 1]", ""),
        ("pulp-model", "d[i] + e[i + 1, j]", "d[j] + e[i + 1, j]", ""),
        ("pulp-model", "permutations(range(n + 1), 2)", "permutations(range(1, n + 1), 2)", "move 0 too"),
        ("pulp-model", "permutations(range", "combinations(range", "travel rows"),
        ("pulp-model", "C >= t[i] + d[i] + e[i + 1, 0]", "C >= t[i] + d[i]", ""),
        ("pulp-model", "+ d[i - 1])", "+ d[i])", ""),
        ("pulp-model", "problem += stay <= U[i]", "pass", "maximum of a soak that stays within"),
        (
            "pulp-model",
            "problem += C + stay <= U[i] + M * y[i - 1, i]",
            "pass",
            "maximum of a soak that crosses",
        ),
        ("pulp-model", "problem += C + stay >= L[i]", "pass", "minimum of a soak that crosses"),
        ("pulp-model", "if U[i] is not None", "if True", ""),
        ("pulp-model", "sum(d) + sum(L[1 : n + 1]) + e[n + 1, 0]", "1000", "Your M is too small"),
        ("pulp-model", "sum(d) + sum(L[1 : n + 1]) + e[n + 1, 0]", "sum(d) + max(L)", "Your M is too small"),
        ("pulp-model", '"C", lowBound=0', '"C", lowBound=0, cat="Integer"', "real numbers"),
        ("cp-model", "if U[i] is not None", "if True", "U[i] is None"),
        ("cp-model", "        y[j, i] = ~y[i, j]\n", "", "1 - y[i, j]"),
        ("shared-tank-model", "== 3", ">= 2", "ring rows"),
        ("shared-tank-model", "s[i] == s[j]", "s[i] == s[j] and j == i + 2", "ring rows"),
        ("places-model", "M * places[i]", "M / 4", "Your M is too small"),
        ("places-model", "sum(u.values()) == 1", "u[places[i]] == 1", "asks too much"),
        (
            "places-model",
            "problem += m * C + stay <= U[i] + big * (y[i - 1, i] + 1 - u[m])",
            "pass",
            "maximum",
        ),
        ("carrier-model", "1 + sum(1", "sum(1", "the carrier that enters"),
        ("carrier-model", "+ L[n + 1] + L[0] <= C", "+ L[0] <= C", "stations"),
        ("carrier-model", "max(e[n + 1, 0], L[0] + L[n + 1])", "0", ""),
        ("two-cycle-model", "range(4)) == 3", "range(4)) >= 0", "ring rows"),
        ("two-cycle-model", "UB = 2 * (", "UB = 1 * (", "asks too much"),
        ("room-in-a-soak", "<= mip.U[i]", "<= mip.U[i] - 1", "not valid"),
        ("room-in-a-soak", "mip.d[a] * ", "", "outlast"),
    ],
)
def test_each_slip_in_a_whole_model_is_caught(name, old, new, words):
    feedback = grade(name, changed_solution(name, old, new))
    assert feedback.correct is False and words in feedback.message, feedback


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("M = sum(d)", "M = 3 * sum(L) + 2 * sum(d)"),
        ("C + stay >= L[i]", "C + stay >= L[i] - M * y[i - 1, i]"),
        ("for i in range(n + 1):  # (6)", "for i in range(1, n + 1):"),
    ],
)
def test_another_correct_model_is_accepted(old, new):
    feedback = grade("pulp-model", changed_solution("pulp-model", old, new))
    assert feedback.correct, feedback


def test_a_counterexample_is_shown_with_its_line_and_picture():
    page = grade("own-cut", each_soak(lambda m, i: m.C >= m.L[i] + 2 * m.d[i]))._repr_html_()
    assert "empty travel e[i, j]" in page and '<img alt="Time–way diagram of ' in page
    assert "<img" not in grade("start-times", [0, 41, 9, 630])._repr_html_()
    assert "<b>x" not in grade("cp-model", lambda *data: {}["<b>x"])._repr_html_()


def test_notation_is_indexed_by_operation():
    n, s, d, e, L, U = notation(COPPER)
    assert (n, s, d, e[4, 1], L[3], U[0]) == (3, [0, 1, 2, 3, 0], [6, 7, 6, 11], 2, 48, None)
    assert {type(time) for time in [*d, *L, *e.values()]} == {int}


def test_a_missing_maximum_in_an_answer_is_named():
    def rows(m):
        for i in m.soaks:
            yield m.stay(i) <= m.U[i]

    assert "None where there is no maximum" in grade("room-in-a-soak", rows).message
