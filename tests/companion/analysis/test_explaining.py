from fractions import Fraction

import pytest
from brute_force import brute_force, feasible_ranges
from lines import EXTENSIONS, FRACTIONAL, random_line, some_extensions

import chsp_lib as chsp
from chsp_lib.diagram.style import new_figure
from chsp_companion.analysis import conflicts
from chsp_companion.course.lines import FOUR_TANKS, SLOW_BATH

EX1 = chsp.load("ex1")


def test_the_chain_adds_up_on_every_kind_of_line():
    longer = [feature for feature in EXTENSIONS if feature != "in_use"]
    results = [chsp.solve(random_line(seed, some_extensions(seed))) for seed in range(80)]
    results += [
        chsp.solve(random_line(seed, some_extensions(seed, longer), 2, parts=2)) for seed in range(20)
    ]
    for result in (result for result in results if result.schedule):
        why = chsp.explain(result)
        assert why.laps >= 1 and sum(time for _, time in why.terms) == why.laps * result.cycle_time
        assert why.highlight and all(limit.worth >= 0 for limit in why.limits)


def test_what_a_second_is_worth():
    why = chsp.explain(chsp.solve(FRACTIONAL))
    assert why.sum().endswith("= 87, which is 2 cycles of 43.5")
    assert {limit.worth for limit in why.limits} == {Fraction(1, 2)}
    (limit,) = chsp.explain(chsp.solve(EX1)).limits
    assert limit == ("the shortest soak in tank 2", 120, 1)


def test_a_limit_tied_with_another_chain_is_worth_nothing():
    (limit,) = chsp.explain(chsp.solve(EX1.with_soak(0, min=160))).limits
    assert limit.worth == 0


def test_improvements_are_real_and_ranked():
    line = SLOW_BATH.replace(carriers=2)
    ranked = chsp.improvements(line)
    assert ranked[0].change == "one more place in tank 2"
    assert [item.saving for item in ranked] == sorted((item.saving for item in ranked), reverse=True)
    assert all(item.saving == brute_force(line) - brute_force(item.result.line) > 0 for item in ranked)
    assert chsp.improvements(EX1.replace(carriers=1))[0].change == "one more carrier"


def test_a_conflict_is_minimal():
    def meets(line, target):
        best = brute_force(line)
        return best is not None and (target is None or best <= target)

    for seed in range(50):
        line = random_line(seed, some_extensions(seed), soaks=3)
        best = brute_force(line)
        target = best and best * Fraction(9, 10)
        clash = chsp.conflict(line, target)
        assert clash.minimal and not meets(clash.line, target)
        left = dict(conflicts._limits(clash.line))
        assert all(meets(left[name](clash.line), target) for name in clash.limits)
        assert best is None or chsp.conflict(line, best) is None


def test_a_conflict_in_words():
    assert chsp.conflict(EX1.with_soak(0, max=100)).limits == (
        "loading takes at most 100 s",
        "soak 2 (tank 2) takes at least 120 s",
    )
    assert "hoist's own moves" in repr(chsp.conflict(EX1, 20))


def test_feasible_cycle_times_equal_the_brute_force():
    with_gaps = 0
    for seed in range(60):
        line, merged = random_line(seed, some_extensions(seed), soaks=2 + seed % 3), []
        for low, high in sorted((low, min(high, 250)) for low, high in feasible_ranges(line) if low <= 250):
            if merged and low <= merged[-1][1]:
                low, high = merged[-1][0], max(high, merged.pop()[1])
            merged.append((low, high))
        assert chsp.feasible_cycle_times(line, 250) == merged
        with_gaps += len(merged) > 1
    assert with_gaps


def test_a_sweep_marks_where_the_order_changes():
    found = chsp.sweep(lambda least: FOUR_TANKS.with_soak(1, min=least, max=least + 30), range(28, 39, 2))
    assert found.cycle_times == [100, 102, 104, 109, 109, 109] and found.changes == (3,)
    ax = found.plot(new_figure().subplots())
    assert [list(line.get_xdata()) for line in ax.lines] == [[28, 30, 32], [34, 36, 38], [33, 33]]


def test_only_a_sound_schedule_is_explained():
    with pytest.raises(chsp.InputError, match="can run"):
        chsp.explain(chsp.solve(chsp.load("ex2"), "phillips"))


def test_no_two_limits_share_a_name():
    names = [limit.name for limit in chsp.explain(chsp.solve(chsp.load("ex2"))).limits]
    assert sorted(names) == [f"the shortest soak in tank 1 (operation {i})" for i in (1, 3, 5)]
    twins = EX1.replace(parts=[chsp.Part(EX1.operations, "rack")] * 2)
    assert {limit.name for limit in chsp.explain(chsp.solve(twins)).limits} == {
        f"the shortest soak in tank 2 (operation 2 of part {k})" for k in (0, 1)
    }
