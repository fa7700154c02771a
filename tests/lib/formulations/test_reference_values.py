"""The known optima, LP values and wrong answers."""

from fractions import Fraction

import pytest
from lines import FIGURE_2, FRACTIONAL, TWO_CYCLE
from machines import CBC

import chsp_lib as chsp
from chsp_lib.formulations import MIPS

OPTIMA = {"ex1": (160, 160), "ex2": (290, 290), "philu": (521, 521), "philu_mini": (284, 340)}
LP = {
    "ex1": (70, 100, 102.56, 70, 100, 102.56, 80, 100),
    "ex2": (190, 190, 206.97, 190, 190, 206.97, 230, 230),
    "philu": (211, 211, 211.04, 211, 211, 211.04, 217, 217),
    "philu_mini": (203, 203, 203.57, 203, 203, 203.57, 217, 217),
}


@pytest.mark.parametrize("name", OPTIMA)
@pytest.mark.parametrize("formulation", [None, "cp", "zhou", "imp1", "imp1+", "liu", "imp2"])
def test_optima(name, formulation):
    for associated, optimum in zip((False, True), OPTIMA[name]):
        result = chsp.solve(chsp.load(name).replace(associated=associated), formulation)
        assert (result.status, result.cycle_time, result.bound, result.gap) == (
            "optimal",
            optimum,
            optimum,
            0,
        )
        assert result.violations == []
        if (name, formulation, associated) == ("philu_mini", "imp1+", True):  # HiGHS can prove 363 here
            assert all("found it a solution with 340" in note for note in result.notes)
        else:
            assert result.notes == ()
        assert isinstance(result.cycle_time, Fraction)


def test_the_schedules_of_the_figures():
    assert chsp.solve(chsp.load("ex1")).schedule.start_times == (0, 50, 20)
    assert chsp.solve(chsp.load("ex2")).schedule.start_times == (0, 60, 180, 240, 80, 150)
    philu = chsp.load("philu").replace(associated=True, carriers=4)
    figure = chsp.Schedule.from_starts(philu, 521, FIGURE_2)
    assert chsp.check(philu, figure) == []
    assert chsp.solve(philu).schedule.order == figure.order


def test_bounds():
    philu = chsp.load("philu")
    lines = chsp.load("ex1"), chsp.load("ex2"), philu, philu.replace(associated=True)
    assert [chsp.upper_bound(line) for line in lines] == [200, 330, 1352, 1472]
    assert (chsp.lower_bound(lines[0], as_printed=True), chsp.lower_bound(lines[0])) == (80, 160)


@pytest.mark.parametrize("formulation", [None, "cp", "imp2"])
def test_carriers(formulation):
    for associated, optima in (False, [1352, 751, 568, 521]), (True, [1472, 827, 616, 521]):
        lines = (chsp.load("philu").replace(carriers=k, associated=associated) for k in (1, 2, 3, 4))
        assert [chsp.solve(line, formulation).cycle_time for line in lines] == optima


@pytest.mark.parametrize("name", LP)
@pytest.mark.parametrize("as_printed", [False, True])
def test_relaxations(name, as_printed):
    options = {"relax": True, "as_printed": as_printed, "no_overlap": "pairwise"}
    results = [chsp.solve(chsp.load(name), model, **options) for model in MIPS]
    assert [float(result.cycle_time) for result in results] == pytest.approx(LP[name], abs=0.005)
    assert all(result.schedule is None and result.values for result in results)


@pytest.mark.parametrize(
    ("name", "formulation", "options", "value", "fault"),
    [
        ("ex1", "phillips", {}, 200, None),
        ("ex1", "leung", {}, 200, None),
        ("ex1", "leung+", {}, 200, None),
        ("ex2", "cp", {"no_overlap": "cyclic_shift"}, 330, None),
        ("ex2", "imp2", {"no_overlap": "cyclic_shift"}, 330, None),
        ("ex2", "phillips", {}, 190, "tank"),
        ("philu", "imp2", {"as_printed": True}, 488, "travel"),
        ("ex1", "phillips", {"as_printed": True}, 100, "tank"),
        ("ex1", "zhou", {"as_printed": True}, 100, "tank"),
        ("philu", "zhou", {"as_printed": True}, 455, "travel"),
    ],
)
def test_wrong_answers(name, formulation, options, value, fault):
    result = chsp.solve(chsp.load(name), formulation, **options)
    assert (result.status, result.cycle_time) == ("optimal", value)
    kinds = {violation.kind for violation in result.violations}
    assert fault in kinds if fault else not kinds


def test_phillips_allows_the_known_collision():
    starts = (0, 60, 170, 140, 80, 180)
    result = chsp.solve(
        chsp.load("ex2"), "phillips", extra=lambda m: [m.t[i] == t for i, t in enumerate(starts)]
    )
    assert (result.cycle_time, result.schedule.start_times) == (190, starts)
    assert {violation.kind for violation in result.violations} == {"tank"}


def test_phillips_rule_keeps_the_primitive_schedule():
    in_route_order = lambda m: [m.y[pair] == 1 for pair in m.pairs]  # noqa: E731
    assert chsp.solve(chsp.load("ex2"), "phillips", extra=in_route_order).cycle_time == 330


@pytest.mark.parametrize("solver", ["highs", "scip", CBC, "cp-sat"])
def test_a_fractional_optimum(solver):
    for result in (
        chsp.solve(FRACTIONAL, "imp2", solver=solver),
        chsp.solve(FRACTIONAL, solver=solver),
        chsp.solve(FRACTIONAL),
    ):
        assert (result.status, result.cycle_time) == ("optimal", Fraction(87, 2))
        assert result.schedule.start_times == (0, 14, 36, Fraction(47, 2), 6)
    assert chsp.solve(FRACTIONAL, "cp").cycle_time == 50


@pytest.mark.parametrize("formulation", [None, "cp", "imp2", "imp1+"])
def test_a_two_cycle_that_pays(formulation):
    assert [chsp.solve(TWO_CYCLE, formulation, degree=r).cycle_time for r in (1, 2)] == [43, 68]


@pytest.mark.parametrize("formulation", MIPS)
def test_every_mip_finishes_philu_on_cp_sat(formulation):
    result = chsp.solve(chsp.load("philu"), formulation, solver="cp-sat", time_limit=120)
    assert (result.status, result.cycle_time) == ("optimal", 521)


@pytest.mark.parametrize("formulation", [None, "imp2"])
def test_times_with_more_digits_than_a_float(formulation):
    line = chsp.load("philu_mini").with_speed(1 / 3 + 0.7).with_soak(3, min=120 + 0.1 + 0.2)
    result = chsp.solve(line, formulation)
    assert result.violations == [] and result.status == "optimal"
    assert result.cycle_time == chsp.solve(line, solver="cp-sat").cycle_time


def test_the_generator():
    narrow, wide = chsp.generate(14, 1.5, seed=3), chsp.generate(14, 2.5, seed=3)
    assert narrow == chsp.generate(14, "3/2", seed=3) != chsp.generate(14, 1.5, seed=4)
    assert narrow.positions == wide.positions and len(narrow.operations) == 16
    for i, (a, b) in enumerate(zip(narrow.operations[1:-1], wide.operations[1:-1]), 1):
        assert 40 <= a.min == b.min <= 180 and (a.max, b.max) == (int(1.5 * a.min), int(2.5 * a.min))
        assert 13 <= a.move == narrow.travel[i][i + 1] + 12 <= 17


@pytest.mark.parametrize("seed", range(6))
def test_insertion_agrees_with_cp_sat_beyond_brute_force(seed):
    line = (
        chsp.generate(11, 2, seed).replace(carriers=3 + seed, associated=seed % 2 == 1).with_soak(0, min=60)
    )
    line = line.with_capacity(4, 1 + seed % 3)
    assert chsp.solve(line).cycle_time == chsp.solve(line, solver="cp-sat").cycle_time


def test_cp_sat_takes_over_when_insertion_gives_up(monkeypatch):
    from chsp_lib.solving.search import insertion

    for cells in 1_000, 300_000, 3_000_000:
        monkeypatch.setattr(insertion, "CELLS_PER_SECOND", cells / insertion.PATIENCE)
        result = chsp.solve(chsp.generate(14, 2))
        assert (result.status, result.cycle_time) == ("optimal", 443)
