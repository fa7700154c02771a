import math

import pandas as pd
import pytest
from brute_force import brute_force
from lines import FOR_MIPS, FRACTIONAL, random_line, some_extensions
from machines import CBC

import chsp_lib as chsp
from chsp_companion import widgets as ui
from chsp_companion.analysis.ratios import ratio
from chsp_companion.paper.experiments.ideas import IDEAS

EX1, IMP2 = chsp.load("ex1"), chsp.FORMULATIONS["imp2"]


def test_a_row_for_each_line_and_formulation(capsys):
    runs = chsp.compare([IDEAS[0], "imp2", "phillips", "cp"], [EX1, "ex2", FRACTIONAL])
    assert "solve/s" in capsys.readouterr().err
    assert list(runs.line) == ["ex1"] * 4 + ["ex2"] * 4 + [FRACTIONAL.name] * 4
    assert list(runs.formulation[:4]) == ["turnover", "imp2", "phillips", "cp"]
    assert list(runs.cycle_time[:8]) == [160, 160, 200, 160, 290, 290, 190, 290]
    assert list(runs.lp_bound[:3]) == [160, 100, 70] and math.isnan(runs.lp_bound[3])
    assert list(runs.agrees[:8]) == [True, True, False, True] * 2 and not runs.agrees[11]
    assert set(runs.status) == {"optimal"} and runs.nodes.notna().all() and (runs.seconds > 0).all()
    assert "2 carriers" in runs.note[6]


def test_the_right_value_does_not_agree_if_it_cannot_run():
    early = chsp.family("early")(lambda m: [m.t[2] == 0])
    line = EX1.with_soak(0, min=300)
    (row,) = chsp.compare(IMP2.without("travel").plus(early), line, progress=False).itertuples()
    assert row.cycle_time == row.optimum and not row.agrees


@pytest.mark.parametrize("solver", ["highs", "scip", CBC, "cp-sat"])
def test_every_bundled_solver_counts_nodes(solver, capsys):
    runs = chsp.compare(["imp2"], [chsp.generate(8, 2)], solver=solver, progress=False)
    assert runs.agrees[0] and runs.nodes[0] > 0 and capsys.readouterr().err == ""


def test_lines_of_one_name_infeasible_lines_and_refusals():
    lines = [EX1, EX1.with_capacity(2, 2), EX1.with_soak(0, max=1)]
    runs = chsp.compare(["zhou"], lines, progress=False)
    assert list(runs.line) == ["ex1", "ex1 (2)", "ex1 (3)"]
    assert list(runs.status) == ["optimal", "unsupported", "infeasible"]
    assert runs.agrees[[0, 2]].all() and runs.agrees.isna()[1] and "cannot choose" in runs.note[1]
    board = ui.scoreboard(runs, "zhou").html
    assert ">2 of 2, 1 not expressible<" in board and ">2 of 2<" in board and ui.profile(runs).png


def test_without_a_proof_nothing_is_said_to_agree():
    runs = chsp.compare(["cp"], [chsp.generate(40, 3)], time_limit=0.3, progress=False)
    assert math.isnan(runs.optimum[0]) and runs.agrees.isna()[0]
    assert "0 of 0, 1 undecided in time" in ui.scoreboard(runs, "cp", by="seconds").html


@pytest.mark.parametrize(
    ("formulations", "lines", "cause"),
    [
        ([], [EX1], "no formulations"),
        (["imp2"], [], "no lines"),
        (["imp3"], [EX1], "imp3"),
        (["imp2", IMP2.without("travel", name="imp2")], [EX1], "two formulations are called imp2"),
    ],
)
def test_bad_input(formulations, lines, cause):
    with pytest.raises(chsp.InputError, match=cause):
        chsp.compare(formulations, lines)


def table_of(a, b, names=None):
    """Efforts by line; a negative one is a run that was cut off."""
    rows = [
        (names[k] if names else f"line {k}", model, abs(x), "optimal" if x > 0 else "feasible")
        for model, efforts in (("a", a), ("b", b))
        for k, x in enumerate(efforts)
    ]
    return pd.DataFrame(rows, columns=["line", "formulation", "work", "status"])


def test_a_ratio_and_its_interval():
    few = ratio(table_of([1, 2, 108], [4, 8, 54]), "a", "b", "work")
    assert few.mean == pytest.approx(0.5) and str(few) == "0.50"
    steady, wild = (ratio(table_of(a, [4] * 6), "a", "b", "work") for a in ([2] * 6, [0.25, 16] * 3))
    assert steady[:3] == pytest.approx((0.5, 0.5, 0.5))
    assert wild.mean == pytest.approx(0.5) and wild.low < 0.5 and wild.high > 1


def test_a_run_that_was_cut_off_early_gets_no_credit():
    assert ratio(table_of([-10, -10], [-30, 20]), "a", "b", "work").mean == 1
    assert ratio(table_of([-10], [5]), "a", "b", "work").mean == pytest.approx(2)


def test_three_widths_of_one_line_are_one_piece_of_evidence():
    efforts = [x for x in (1, 2, 3, 5, 8, 13) for _ in range(3)]
    names = [f"random-14-{mu}-{seed}" for seed in range(6) for mu in ("1.5", "2", "2.5")]
    related, apart = (ratio(table_of(efforts, [4] * 18, each), "a", "b", "work") for each in (names, None))
    assert related.low < apart.low < apart.high < related.high


def test_a_profile_gives_a_wrong_model_no_credit():
    runs = chsp.compare(["leung", "imp2"], [EX1], progress=False)
    curves = {line.get_label(): max(line.get_ydata()) for line in ui.profile(runs).figure.axes[0].lines}
    assert curves == {"leung": 0, "imp2": 100}
    with pytest.raises(chsp.InputError, match="only Gurobi"):
        ui.profile(runs, "work")


@pytest.mark.parametrize("idea", IDEAS, ids=lambda idea: idea.name)
def test_our_ideas_against_the_brute_force(idea):
    for seed in range(40):
        line = random_line(seed, some_extensions(seed, FOR_MIPS))
        result = chsp.solve(line, idea)
        assert (result.cycle_time, result.violations) == (brute_force(line), [])


def test_the_chronological_model_says_what_it_cannot_do():
    twins = chsp.Line.from_route([0, [1, 2], 0], [0, 2, 8], [(6, 30)], [9, 9])
    with pytest.raises(chsp.Unsupported, match="all alike"):
        chsp.solve(twins, "chronological")
    with pytest.raises(chsp.Unsupported, match="by carrier"):
        chsp.solve(EX1, "chronological", degree=2, copies="aggregated")


def test_the_default_method_is_a_contender():
    runs = chsp.compare([None, "leung", "default"], ["ex1", "ex2"], progress=False)
    assert runs[["line", "formulation", "cycle_time", "agrees"]].values.tolist()[:3] == [
        ["ex1", "default", 160, True],
        ["ex1", "leung", 200, False],
        ["ex2", "default", 290, True],
    ]
    assert all(ui.scoreboard(runs, "leung", by).html for by in ("nodes", "seconds")) and ui.profile(runs).png
