"""What a reader can do with a formulation: change it, extend it, export it, and be refused."""

from fractions import Fraction

import pytest
from lines import TWO_CYCLE, duplicated_line, random_line
from machines import CBC, needs_cbc
from ortools.linear_solver.python import model_builder

import chsp_lib as chsp
from chsp_lib.formulations import MIPS
from chsp_companion.paper import examples

EX1, EX2, MINI = map(chsp.load, ("ex1", "ex2", "philu_mini"))


@pytest.mark.parametrize("name", chsp.FORMULATIONS)
def test_every_family_is_labelled_and_can_be_switched_off(name):
    line = EX2.with_soak(1, max=90).with_capacity(2, 2, in_use=2).replace(carriers=3)
    full = chsp.build(line, name)
    for family in full.families:
        assert family.label and family.latex and family.purpose
        assert chsp.build(line, name, without=family.name).size.constraints < full.size.constraints
        assert chsp.solve(line, name, without=[family.name]).status in ("optimal", "infeasible")


@pytest.mark.parametrize("name", ["cp", "imp2"])
@pytest.mark.parametrize(
    ("line", "family", "kind"),
    [
        (MINI, "travel", "travel"),
        (MINI, "soak_min", "soak"),
        (MINI, "soak_max", "soak"),
        (MINI.replace(associated=True), "loading", "loading"),
        (MINI.replace(carriers=2), "carriers", "carriers"),
        (EX2, "no_overlap", "tank"),
    ],
)
def test_the_checker_sees_what_a_family_prevented(name, line, family, kind):
    assert kind in {fault.kind for fault in chsp.solve(line, name, without=family).violations}


@pytest.mark.parametrize("name", ["cp", "imp2"])
def test_own_constraint_and_objective(name):
    model = chsp.build(EX1, name)
    model.add(model.C == 180)
    model.minimize(-model.t[1])
    result = chsp.solve(model)
    assert (result.status, result.cycle_time, result.objective, result.violations) == (
        "optimal",
        180,
        -110,
        [],
    )


def test_an_indicator_row_of_ones_own():
    rule = lambda m: [chsp.When(m.y[2, 1], m.C >= 170)]  # noqa: E731
    assert chsp.solve(EX1, "cp", extra=rule).cycle_time == 170


def test_cp_sat_claims_no_proof_for_a_mip_that_it_only_approximates():
    result = chsp.solve(EX1, "imp2", solver="cp-sat", extra=lambda m: [3 * m.t[2] >= 2 * m.t[1]])
    assert (result.status, result.bound, result.violations) == ("feasible", None, [])


def test_stretchable_moves():
    line = chsp.Line.from_route([0, 1, 2, 3, 0], range(4), [(0, 4), (9, 9), (7, None)], [1, 1, 1, 4])
    stretched = chsp.solve(line, "liu", stretch=True)
    assert stretched.cycle_time < chsp.solve(line, "liu").cycle_time
    assert {fault.kind for fault in stretched.violations} == {"pause"}


def test_m_and_the_linear_ordering_rows():
    assert chsp.solve(EX1, "imp2", big_m=100).status == "infeasible"
    plain, more = (chsp.build(EX2, "imp2", linear_ordering=on) for on in (False, True))
    assert more.size.constraints - plain.size.constraints == 20 and chsp.solve(more).cycle_time == 290


@pytest.mark.parametrize("solver", ["highs", "scip", CBC])
def test_a_huge_m_lets_no_impossible_schedule_through(solver):
    for line, optimum in (EX1, 160), (TWO_CYCLE, 43):
        result = chsp.solve(line, "imp2", big_m=10**8, solver=solver)
        assert (result.cycle_time, result.violations) == (optimum, [])


def test_zhous_bounds_stay_in():
    assert chsp.solve(examples.TWO_TANKS, "zhou").cycle_time == 3
    assert chsp.solve(examples.TWO_TANKS).cycle_time == Fraction(5, 2)
    assert chsp.solve(examples.TWO_TANKS.with_soak(1, max=None), "zhou").status == "infeasible"


@pytest.mark.parametrize("name", MIPS)
@pytest.mark.parametrize("kind", [pytest.param("lp", marks=needs_cbc), "mps"])
def test_another_solver_reads_the_export(name, kind, tmp_path):
    import subprocess

    from chsp_lib.solving.backends.cbc import cbc_path

    line = EX2.with_soak(2, min=50.5).replace(name="=1+1\nEnd <b>", tank_names=["a b", "$x$", "\\", "c"])
    model, path = chsp.build(line, name), tmp_path / f"model.{kind}"
    model.write(path)
    assert "=1+1" not in path.read_text()
    if kind == "mps":
        other, solver = model_builder.Model(), model_builder.Solver("scip")
        assert other.import_from_mps_file(str(path))
        solver.solve(other)
        value = solver.objective_value
    else:
        log = subprocess.run(
            [cbc_path(), str(path), "solve"], capture_output=True, text=True, check=True
        ).stdout
        value = float(log.split("Objective value:")[1].split()[0])
    assert value == pytest.approx(float(chsp.solve(model).cycle_time))


@pytest.mark.parametrize(
    ("line", "formulation", "options", "words"),
    [
        (EX2.with_capacity(1, 2), "imp2", {}, "share the multi-capacity tank 1.*default method"),
        (EX1.with_capacity(2, 2), "cp", {"degree": 2}, "multi-degree.*default method"),
        (EX1.with_capacity(2, 2, 2), None, {"degree": 2}, "in_use is defined for simple cycles"),
        (EX1.with_capacity(2, 2), "zhou", {}, "in_use, or use imp2"),
        (EX2, "cp", {"no_overlap": "phillips"}, "imp2"),
        (duplicated_line(0), "cp", {"copies": "aggregated"}, "pairwise"),
        (duplicated_line(0), None, {"degree": 3}, "multiple of 2"),
        (EX1, "cp", {"relax": True}, "no LP relaxation"),
        (EX1, None, {"relax": True}, "name one"),
        (EX1, "cp", {"solver": "highs"}, "cp-sat only"),
        (EX1, "imp2", {"stretch": True}, "only liu"),
        (EX1, "lueng", {}, "did you mean 'leung'"),
        (EX1, "imp2", {"without": "travle"}, "did you mean 'travel'"),
        (EX1, "imp2", {"solver": "higs"}, "did you mean 'highs'"),
        (EX1, "imp2", {"with_out": "travel"}, "did you mean 'without'"),
        (EX1, None, {"timelimit": 3}, "did you mean 'time_limit'"),
        (EX1, None, {"time_limit": 0}, "above 0"),
        (EX1, None, {"time_limit": float("nan")}, "finite"),
        (EX1, None, {"degree": 10**9}, "we accept up to"),
        ("ex1", None, {}, "load"),
    ],
)
def test_refusals_say_what_to_do(line, formulation, options, words):
    with pytest.raises(chsp.InputError, match=words):
        chsp.solve(line, formulation, **options)


def test_a_line_with_no_schedule():
    line = EX1.with_soak(0, max=100)
    for name in None, *chsp.FORMULATIONS:
        result = chsp.solve(line, name)
        assert (result.status, result.cycle_time, result.schedule, result.violations) == (
            "infeasible",
            None,
            None,
            [],
        )


def test_the_aggregated_rule_has_fewer_rows():
    line = random_line(1, soaks=2)
    counts = [
        chsp.build(line, "cp", degree=4, copies=rule).row_counts["copies"]
        for rule in ("pairwise", "aggregated")
    ]
    assert counts == [12, 2]
