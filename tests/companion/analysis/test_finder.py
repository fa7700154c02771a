"""The counterexample finder."""

import pytest

import chsp_lib as chsp
from chsp_companion.analysis.finder import disagree
from chsp_companion.analysis.shrinking import shrink


def test_the_finder_rediscovers_ex1():
    found = chsp.find_counterexample("leung", time_limit=300)
    _, first, second, _ = found.line.operations
    assert found.first.cycle_time > found.second.cycle_time and first.max < second.min <= 5

    def fails(line):
        return disagree(chsp.solve(line, "leung"), chsp.solve(line))

    assert shrink(found.line, fails) == found.line


def test_the_finder_rediscovers_ex2():
    found = chsp.find_counterexample({"formulation": "cp", "no_overlap": "cyclic_shift"}, time_limit=300)
    route = [op.tank for op in found.line.operations]
    assert len(route) == 7 and route[1] == route[3] == route[5]


def test_the_finder_on_missing_families_own_rows_and_sound_models():
    assert chsp.find_counterexample({"formulation": "cp", "without": "travel"}).first.violations
    own = chsp.find_counterexample(
        {"formulation": "imp2", "extra": lambda m: [m.y[1, 3] == 1]}, time_limit=300
    )
    assert len(own.line.operations) == 5
    nothing = chsp.find_counterexample("imp2", "liu", lines=50, time_limit=300)
    assert not nothing and nothing.tried == 50 and "not a proof" in repr(nothing)


def test_the_finder_takes_a_size_and_says_how_many_lines_it_tried():
    sizes = []

    def watched(line):
        sizes.append(len(line.operations) - 2)
        return chsp.solve(line)

    nothing = chsp.find_counterexample(watched, soaks=7, lines=5, time_limit=300)
    assert sizes == [7] * 5 and repr(nothing).startswith("No counterexample among 5 lines.")
    assert not chsp.find_counterexample("leung", soaks=1, lines=20, features=())  # the fault needs two soaks
    hurried = chsp.find_counterexample("imp2", soaks=40, time_limit=0.1)
    assert hurried.tried < 2000 and "before the time ran out" in repr(hurried)


@pytest.mark.filterwarnings("ignore:your function for rows")
def test_a_slip_in_a_rule_gets_a_message_and_no_verdict():
    def forgetful(m):
        for i in m.soaks:
            m.t[i] >= m.t[i - 1]  # noqa: B015

    def unguarded(m):
        for i in m.soaks:
            yield m.stay(i) <= m.U[i]

    for rule, words in (
        (forgetful, "yield or a return missing"),
        (unguarded, "None where there is no maximum"),
    ):
        with pytest.raises(chsp.InputError, match=words):
            chsp.find_counterexample({"formulation": "imp2", "extra": rule}, lines=60, time_limit=1)
