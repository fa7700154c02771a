"""A formulation with variables and an objective of its own."""

import json
from itertools import pairwise, permutations

import pytest

import chsp_lib as chsp
from chsp_lib.files import to_text
from chsp_companion.analysis.random_lines import small_line

EX1, IMP2 = chsp.load("ex1"), chsp.FORMULATIONS["imp2"]


def declare(m):
    m.x = {(i, j): m.binary(f"x_{i}_{j}") for i, j in permutations(m.moves, 2)}
    m.total = m.continuous("total")


@chsp.family("empty_travel")
def empty_travel(m):
    for i in m.moves:
        yield sum(m.x[i, j] for j in m.moves if j != i) == 1
        yield sum(m.x[j, i] for j in m.moves if j != i) == 1
    yield from (m.x[i, j] <= m.y[i, j] for i, j in m.ordered_pairs)
    yield m.total == sum(m.e[i + 1, j] * x for (i, j), x in m.x.items())
    m.minimize(m.total, "empty travel")


MINE = IMP2.plus(empty_travel, variables=[declare], name="mine")


@pytest.mark.parametrize("seed", range(6))
def test_the_least_empty_travel_is_that_of_the_best_order(seed):
    line = small_line(seed, 4)
    limit, tank = chsp.solve(line).cycle_time + 10, [op.tank for op in line.operations]
    timings = (chsp.time_order(line, [0, *rest]) for rest in permutations(range(1, 5)))
    orders = [timing.order for timing in timings if timing.schedule and timing.cycle_time <= limit]
    least = min(sum(line.travel[tank[i + 1]][tank[j]] for i, j in pairwise([*x, 0])) for x in orders)
    result = chsp.solve(line, MINE, extra=lambda m: [m.C <= float(limit)])
    assert (result.status, result.objective, result.violations) == ("optimal", least, [])


def test_a_result_says_what_its_objective_is():
    result = chsp.solve(EX1, MINE, extra=lambda m: [m.C <= 160])
    assert result.headline() == "ex1 by mine: cycle time 160 s; empty travel 40, optimal for this model"
    assert json.loads(to_text(result, ".json"))["objective"] == {"name": "empty travel", "value": 40}
    chsp.save(result, "result.json")
    assert chsp.load_schedule("result.json") == result.schedule
    assert "LP relaxation for empty travel 0" in repr(chsp.solve(EX1, MINE, relax=True))
    (row,) = chsp.compare(MINE, EX1, progress=False).itertuples()
    assert row.note == "it minimises empty travel" and row.lp_bound != row.lp_bound
    assert chsp.solve(EX1, "imp2").objective_name == chsp.solve(EX1, "cp").objective_name == ""


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["imp2", "cp"])
def test_an_objective_with_no_name_is_still_no_cycle_time(name):
    result = chsp.solve(EX1, name, extra=lambda m: m.minimize(-m.t[1]))
    assert "your objective -110" in result.headline()


def test_a_later_objective_replaces_an_earlier_one():
    def then_fastest(m):
        yield m.total <= 40
        m.minimize(m.C)

    result = chsp.solve(EX1, MINE, extra=then_fastest)
    assert (result.cycle_time, result.objective_name) == (160, "")


def test_new_variables_join_those_of_the_model():
    result = chsp.solve(EX1, chsp.FORMULATIONS["imp1"].plus(empty_travel, variables=[declare]))
    assert {"z_1", "t_max", "x_1_2", "total"} <= set(result.values)


def test_slips_with_variables_are_refused():
    twice = IMP2.plus(chsp.family("own")(lambda m: [m.continuous("t_1") >= 70]))
    for call in lambda: chsp.solve(EX1, twice), lambda: chsp.build(EX1, twice).write("model.mps"):
        with pytest.raises(chsp.InputError, match="two variables are called t_1"):
            call()
    with pytest.raises(chsp.InputError, match="whole numbers only; for total"):
        chsp.solve(EX1, chsp.FORMULATIONS["cp"].plus(variables=[declare]))
    with pytest.raises(chsp.InputError, match="variables must be a list"):
        IMP2.plus(empty_travel, variables=declare)


def test_a_refused_objective_leaves_the_model_as_it_was():
    model = chsp.build(EX1, "imp2")
    with pytest.raises(chsp.InputError, match="an objective is a sum"):
        model.minimize("C")
    assert chsp.solve(model).objective_name == ""
