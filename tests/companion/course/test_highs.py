"""The solver for plain PuLP models, where PuLP's own CBC cannot run."""

import pulp
import pytest
from machines import break_cbc

import chsp_lib as chsp
from chsp_companion.course import grade
from chsp_companion.course.highs import HIGHS


@pytest.fixture(autouse=True)
def without_cbc(monkeypatch, tmp_path):
    break_cbc(monkeypatch, tmp_path)


def solved(rows, sense=pulp.LpMinimize):
    problem = pulp.LpProblem("small", sense)
    x, y = problem.add_variable("x", lowBound=0), problem.add_variable("y", cat="Binary")
    x.varValue = y.varValue = 7  # as after an earlier solve
    for row in rows(x, y):
        problem += row
    assert problem.solve(HIGHS) == problem.status
    return problem.sol_status, x.value(), y.value()


def test_it_minimises_maximises_and_takes_no_objective():
    best = pulp.LpSolutionOptimal
    assert solved(lambda x, y: [x + 2 * y, x + 3 * y >= 1.5]) == (best, 1.5, 0)
    assert solved(lambda x, y: [x + 4 * y, x + 3 * y <= 3.5], pulp.LpMaximize) == (best, 0.5, 1)
    assert solved(lambda x, y: [x + y == 0.25]) == (best, 0.25, 0)


def test_an_infeasible_problem_has_no_values():
    assert solved(lambda x, y: [x, x + y <= -1]) == (pulp.LpSolutionInfeasible, None, None)


def test_slips_get_a_plain_message():
    with pytest.raises(chsp.InputError, match="^the objective can improve without end$"):
        solved(lambda x, y: [x, x >= y], pulp.LpMaximize)
    with pytest.raises(pulp.PulpError, match="Repeated variable names"):
        solved(lambda x, y: [x, pulp.LpProblem().add_variable("x") >= 1])


@pytest.mark.filterwarnings("ignore:PULP_CBC_CMD is deprecated")
def test_an_answer_that_runs_cbc_is_told_what_to_use():
    def answer(*data):
        problem = pulp.LpProblem()
        problem += problem.add_variable("C", lowBound=0)
        problem.solve()

    assert "problem.solve(HIGHS)" in grade("pulp-model", answer).message


def test_an_answer_that_asks_for_pulps_own_highs_is_told_what_to_use():
    def answer(*data):
        raise pulp.PulpSolverError("HiGHS: Not Available")

    assert "problem.solve(HIGHS)" in grade("pulp-model", answer).message
