"""A reader's own formulation goes wherever a name goes."""

import dataclasses
import subprocess
import sys

import pytest
from lines import TWO_CYCLE
from machines import needs_cbc

import chsp_lib as chsp
from chsp_lib.formulations import MIPS, mip, orders
from chsp_lib.solving.backends.cbc import cbc_path
from chsp_companion import cli
from chsp_companion import widgets as ui
from chsp_companion.paper.experiments import plots, runner, summary

EX1, EX2 = chsp.load("ex1"), chsp.load("ex2")
IMP2 = chsp.FORMULATIONS["imp2"]
ODD_NAME = '=_my, "best" <b>$x$ | 酸'


@chsp.family("turnover", "(X1)", r"C \ge L_i + d_{i-1} + d_i")
def turnover(m):
    """A tank is filled and emptied once a cycle."""
    for i in m.soaks:
        yield m.C >= m.L[i] + m.d[i - 1] + m.d[i]


@chsp.family("first bath first")
def shortcut(m):
    for j in m.later_moves[1:]:
        yield m.y[1, j] == 1


MINE = IMP2.plus(turnover, name="mine")


def test_it_is_a_value():
    assert MINE == IMP2.plus(turnover, name="mine") != IMP2 and len({MINE, IMP2, MINE}) == 2
    assert MINE.without(turnover, name="imp2") == IMP2 and turnover not in IMP2.families
    assert IMP2.plus(turnover).without("cycle").name == "imp2 + turnover without cycle"
    with pytest.raises(dataclasses.FrozenInstanceError):
        MINE.name = "other"


def test_solve_and_build():
    result = chsp.solve(EX1, MINE)
    assert (result.formulation, result.cycle_time, result.violations) == ("mine", 160, [])
    assert chsp.solve(EX1, MINE, relax=True).cycle_time == 150
    assert chsp.solve(EX1, MINE, relax=True, without="turnover").cycle_time == 100
    assert chsp.build(EX1, MINE).row_counts["turnover"] == 2
    assert chsp.solve(TWO_CYCLE, MINE, degree=2).cycle_time == 68
    assert chsp.solve(EX1, chsp.FORMULATIONS["cp"].plus(shortcut)).cycle_time == 200
    assert chsp.solve(chsp.generate(150), MINE, time_limit=0.001).formulation == "mine"


@pytest.mark.parametrize("name", chsp.FORMULATIONS)
def test_nothing_depends_on_the_name(name):
    def outcome(formulation, line, **options):
        try:
            model = chsp.build(line, formulation, **options)
        except chsp.InputError as error:
            return type(error)
        return model.size, model.families, chsp.solve(model).cycle_time

    disguised = chsp.FORMULATIONS[name].plus(name="liu" if name == "cp" else "cp")
    for line, options in (EX1, {"as_printed": True}), (EX1, {"stretch": True}), (EX1.with_capacity(2, 2), {}):
        assert outcome(disguised, line, **options) == outcome(name, line, **options)


def test_a_family_that_is_off_or_replaced_stays_so_in_every_variant():
    bare = IMP2.without("travel", "loading", "copies")
    for degree in 1, 2:
        built = chsp.build(EX1, bare, degree=degree, as_printed=True, copies="aggregated")
        assert not {"travel", "loading", "copies"} & set(built.row_counts)
        assert mip.travel in chsp.build(EX1, bare.plus(mip.travel), degree=degree, as_printed=True).families
    assert chsp.solve(EX2, IMP2.without("no_overlap").plus(orders.cyclic_shift)).cycle_time == 330


def test_the_finder():
    found = chsp.find_counterexample(IMP2.plus(shortcut), time_limit=300)
    assert found.first.cycle_time > found.second.cycle_time
    assert not chsp.find_counterexample(MINE, IMP2, lines=10, time_limit=300)


def test_the_equation_widgets():
    assert turnover.latex[0] in ui.equations(MINE).markdown
    panel = ui.compare_equations(MINE, "imp2")
    assert panel.wait().text == "mine and imp2 differ in: turnover."
    panel.controls["right"].label = "mine"
    assert "same rows" in panel.wait().text


def test_the_experiments_and_their_plots(tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "SIZES", (3,))
    names, path = [MINE.plus(name=ODD_NAME), IMP2.plus(name="_bare"), "imp2"], tmp_path / "results.csv"
    jobs = runner.timing_jobs(1, ["highs"], [1], 30, names) + runner.lp_jobs(names)[6:12]
    list(runner.run(jobs, path))
    assert runner.still_to_do(jobs, path) == [] and ",=" not in path.read_text(encoding="utf-8")
    results, shown = summary.results(path), ["imp2", ODD_NAME, "_bare"]
    runs = summary.timings(results, "highs")
    assert list(summary.performance(runs).index) == list(summary.relaxations(results))[3:] == shown
    for figure in plots.profile(runs), plots.scaling(runs):
        labels = [text.get_text().replace("\\$", "$") for text in figure.legends[0].get_texts()]
        labels = [label.replace("[9178]", "酸") for label in labels]  # where no font has that letter
        assert labels[:3] == shown


@needs_cbc
def test_a_name_stays_text(tmp_path):
    odd = IMP2.plus(chsp.family(ODD_NAME, ODD_NAME)(turnover.rows), name=ODD_NAME)
    for view in ui.equations(odd), ui.compare_equations(odd, "imp2").view:
        assert not any(raw in view.html + view.markdown for raw in ("<b>", "$x$", "| 酸"))
    chsp.build(EX1, odd).write(tmp_path / "odd.lp")
    log = subprocess.check_output([cbc_path(), tmp_path / "odd.lp", "solve"], text=True)
    assert float(log.split("Objective value:")[1].split()[0]) == 160


def test_a_ninth_model_needs_only_its_entry_in_the_list(monkeypatch, capsys, tmp_path):
    monkeypatch.setitem(chsp.FORMULATIONS, "mine", MINE)
    monkeypatch.setattr(runner, "SIZES", (3,))
    assert cli.main(["solve", "ex1", "--formulation", "mine"]) == 0
    assert cli.main(["experiments", "--formulations", "mine", "--out", str(tmp_path / "r.csv")]) == 0
    assert "ex1 by mine: cycle time 160" in capsys.readouterr().out
    assert ui.compare_equations("mine").controls["left"].label == "mine" and len(MIPS) == 8


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda: IMP2.plus(turnover.rows), "@chsp.family"),
        (lambda: IMP2.plus(turnover, turnover), "turnover already"),
        (lambda: IMP2.plus(orders.cyclic_shift), "no_overlap already.*without"),
        (lambda: IMP2.plus(chsp.family("symmetry")(turnover.rows)), "symmetry already"),
        (lambda: IMP2.without("travle"), "did you mean 'travel'"),
        (lambda: IMP2.plus(turnover, name=""), "needs a name"),
        (lambda: chsp.family(turnover.rows), "needs a name"),
        (lambda: chsp.Formulation("x", [turnover], kind="lp"), "unknown kind"),
        (lambda: runner.lp_jobs([MINE.plus(name="imp2")]), "imp2 is taken"),
        (lambda: runner.lp_jobs([MINE, MINE.plus(shortcut, name="mine")]), "mine is taken"),
        (lambda: runner.timing_jobs(1, ["highs"], [1], 1, ["mien"]), "unknown formulation"),
    ],
)
def test_slips_are_named(slip, words):
    with pytest.raises(chsp.InputError, match=words):
        slip()


def with_a_named_limit(m):
    for i, limit in enumerate(m.U[1:-1], 1):
        yield m.stay(i) <= limit


@pytest.mark.parametrize("base", ["imp2", "cp"])
@pytest.mark.parametrize(
    "rows",
    [
        lambda m: [m.stay(2) <= m.U[2]],
        lambda m: [m.stay(2) <= m.U[2] + m.M * m.y[1, 2]],
        lambda m: [m.U[2] - m.t[2] >= 0],
        lambda m: [m.stay(2) <= m.U[2] - 2],
        lambda m: m.add(m.U[2] >= m.C),
        with_a_named_limit,
    ],
)
def test_a_missing_maximum_is_not_read_as_zero(base, rows):
    with pytest.raises(chsp.InputError, match=r"m.U\[i\] is None where there is no maximum"):
        chsp.solve(chsp.load("ex1"), base, extra=rows)
    assert sys.getprofile() is None
    assert chsp.build(chsp.load("ex1").with_soak(2, max=500), base, extra=rows).row_counts["own"]


def test_a_function_that_gives_no_rows_gets_a_warning():
    line = chsp.load("ex1")
    with pytest.warns(UserWarning, match="is a yield or a return missing"):
        assert "gave None" in chsp.solve(line, "imp2", extra=lambda m: None).notes[0]
    added = chsp.solve(line, "imp2", extra=lambda m: m.add(m.C >= 170))
    assert (added.cycle_time, added.notes) == (170, ())
