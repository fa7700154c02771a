import ast
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from pathlib import Path

import pytest
from brute_force import feasible_ranges
from lines import FIGURE_2, random_line, some_extensions

import chsp_lib as chsp
from chsp_lib.rules import checker

EX1 = chsp.load("ex1")


def faults(line, cycle_time, starts):
    return chsp.check(line, chsp.Schedule.from_starts(line, cycle_time, starts))


def test_it_imports_no_model():
    tree = ast.parse(Path(checker.__file__).read_text(encoding="utf-8"))
    ours = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level}
    assert ours == {"line"}


def test_a_violation_is_data_and_a_sentence():
    (fault,) = faults(EX1, 290, [0, 140, 270])
    assert str(fault) == "the carrier stays 130 s in tank 1; the limit is 100 s"
    assert (fault.kind, fault.time, fault.tank, fault.actual, fault.limit) == ("soak", 140, 1, 130, 100)


@pytest.mark.parametrize(
    ("line", "cycle_time", "starts", "kinds"),
    [
        (EX1, 160, [0, 50, 20], []),
        (EX1, 160, [5, 55, 25], []),
        (EX1, 161, [0, 50, 19], ["travel"]),
        (EX1, 159, [0, 50, 20], ["soak"]),
        (EX1, 199, [0, 50, 180], ["travel"]),
        (EX1, 0, [0, 50, 20], ["cycle"]),
        (EX1, 200, [0, 50, 380], ["cycle", "tank"]),
        (EX1.replace(carriers=1), 160, [0, 50, 20], ["carriers"]),
        (EX1.replace(carriers=1), 200, [0, 50, 180], []),
        (EX1.with_soak(0, min=161), 160, [0, 50, 20], ["loading"]),
        (EX1.with_soak(3, max=159), 160, [0, 50, 20], ["loading"]),
        (EX1.with_soak(0, min=121), 160, [0, 50, 20], []),
        (EX1.with_soak(0, min=121).replace(associated=True), 160, [0, 50, 20], ["loading"]),
        (EX1.with_soak(0, max=119).replace(associated=True), 160, [0, 50, 20], ["loading"]),
        (EX1.with_soak(0, max=119).with_soak(3, min=1).replace(associated=True), 160, [0, 50, 20], []),
        (EX1.with_capacity(2, 2), 80, [0, 50, 20], []),
    ],
)
def test_each_rule(line, cycle_time, starts, kinds):
    assert [fault.kind for fault in faults(line, cycle_time, starts)] == kinds


def test_capacity_and_places_in_use():
    schedule = chsp.Schedule.from_starts(EX1.with_capacity(2, 2), 80, [0, 50, 20])
    assert [fault.kind for fault in chsp.check(EX1, schedule)] == ["tank"]
    assert [fault.kind for fault in chsp.check(EX1.with_capacity(2, 3, in_use=3), schedule)] == ["in_use"]


def test_a_schedule_for_another_line_is_a_violation_not_a_crash():
    schedule = chsp.solve(EX1).schedule
    wrong = [
        chsp.solve(chsp.load("ex2")).schedule,
        replace(schedule, moves=()),
        replace(schedule, moves=schedule.moves * 2),
        replace(schedule, moves=(*schedule.moves[:2], replace(schedule.moves[2], target=99))),
        replace(schedule, moves=tuple(replace(move, part=4) for move in schedule.moves)),
    ]
    assert all({fault.kind for fault in chsp.check(EX1, each)} == {"route"} for each in wrong)


def test_every_start_of_figure_2_has_limited_room():
    line = chsp.load("philu")
    assert all(faults(line, 521, [t - 30 * (i == k) for i, t in enumerate(FIGURE_2)]) for k in range(13))


@pytest.mark.parametrize("block", range(3))
def test_shifting_a_tight_start_makes_it_object(block):
    """Our schedules start every move as early as possible, and the cycle is as short as possible."""
    hair = Fraction(1, 1000)
    for seed in range(block, 120, 3):
        line = random_line(seed, some_extensions(seed))
        if schedule := chsp.solve(line).schedule:
            assert chsp.check(line, replace(schedule, cycle_time=schedule.cycle_time - hair))
            for k, move in enumerate(schedule.moves[1:], 1):
                moves = (
                    *schedule.moves[:k],
                    replace(move, start=move.start - hair),
                    *schedule.moves[k + 1 :],
                )
                assert chsp.check(line, replace(schedule, moves=moves))


def test_timing_of_every_order_equals_the_brute_force():
    for seed in range(40):
        line = random_line(
            seed, some_extensions(seed, ["shared", "decimals", "carriers", "associated", "loading"]), 4
        )
        timings = [chsp.time_order(line, [0, *rest]) for rest in permutations(range(1, 5))]
        assert sorted(t.cycle_time for t in timings if t.schedule) == sorted(
            low for low, _ in feasible_ranges(line)
        )
        for timing in timings:
            assert not chsp.check(line, timing.schedule) if timing.schedule else timing.reason


def test_a_contradiction_names_its_limits():
    timing = chsp.time_order(EX1.with_soak(1, min=10, max=30), [0, 2, 1])
    assert timing.cycle_time is None
    assert "take at least 50" in timing.reason and "the longest soak in tank 1 leave only 40" in timing.reason
    with pytest.raises(chsp.InputError, match="each of the moves 0 to 2 once"):
        chsp.time_order(EX1, [0, 1, 1])


def test_a_longer_cycle_from_a_list_of_starts_for_each_carrier():
    line = chsp.load("ex1")
    twice = chsp.Schedule.from_starts(line, 320, [[0, 50, 180], [160, 210, 20]])
    assert twice.carriers_per_cycle == 2 and chsp.check(line, twice) == []
    overtaking = chsp.Schedule.from_starts(line, 320, [[0, 50, 20], [160, 210, 180]])
    assert {fault.kind for fault in chsp.check(line, overtaking)} == {"tank"}
