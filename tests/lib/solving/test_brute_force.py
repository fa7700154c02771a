"""Every exact method against a search over all orders, on seeded random lines."""

import os

import pytest
from brute_force import brute_force
from lines import EXTENSIONS, TWO_CYCLE, duplicated_line, random_line, some_extensions
from machines import CBC

import chsp_lib as chsp

ROUNDS = int(os.environ.get("CHSP_TEST_ROUNDS", 1))  # raise it for a longer search
EXACT_MIPS = ("imp1", "imp1+", "liu", "imp2")
LONGER = [feature for feature in EXTENSIONS if feature != "in_use"]


def agrees(result, best):
    assert (result.status, result.cycle_time) == ("infeasible" if best is None else "optimal", best)
    assert result.violations == []


def default_agrees(line, degree=None):
    best = brute_force(line, degree)
    for solver in None, "cp-sat":
        agrees(chsp.solve(line, degree=degree, solver=solver), best)
    if best is not None:
        assert chsp.lower_bound(line, degree) <= best <= chsp.upper_bound(line, degree)
    return best


def models_agree(line, best, degree=None, **options):
    try:
        whole_numbers = chsp.solve(line, "cp", degree=degree, **options)
    except chsp.Unsupported as refusal:
        assert "default method" in str(refusal)
        return
    assert whole_numbers.violations == []
    assert whole_numbers.cycle_time is None or whole_numbers.cycle_time >= best
    for name in EXACT_MIPS:
        agrees(chsp.solve(line, name, degree=degree, **options), best)


@pytest.mark.parametrize("features", [(), *((feature,) for feature in EXTENSIONS)], ids=str)
def test_each_extension_alone(features):
    for seed in range(10 * ROUNDS):
        line = random_line(seed, features)
        best = default_agrees(line)
        if seed % 2:
            models_agree(line, best)


@pytest.mark.parametrize("block", range(4))
def test_extensions_together(block):
    for seed in range(block, 120 * ROUNDS, 4):
        line = random_line(seed, some_extensions(seed))
        models_agree(line, default_agrees(line))


@pytest.mark.parametrize("seed", range(8 * ROUNDS))
def test_six_soaks(seed):
    default_agrees(random_line(seed, some_extensions(seed), soaks=6))


def test_lines_where_a_detour_beats_the_direct_trip():
    noted = 0
    for seed in range(40 * ROUNDS):
        line = random_line(seed, ["shortcuts", *some_extensions(seed, ["decimals", "associated", "loading"])])
        best = default_agrees(line)
        result = chsp.solve(line, "imp2")
        assert result.notes or result.cycle_time == best
        noted += bool(result.notes)
    assert noted


@pytest.mark.parametrize("block", range(3))
def test_two_cycles(block):
    for seed in range(block, 45 * ROUNDS, 3):
        line = random_line(seed, some_extensions(seed, LONGER), soaks=2 + (seed % 5 == 0))
        best = default_agrees(line, 2)
        models_agree(line, best, 2, copies="aggregated" if seed % 2 else "pairwise")
        simple = chsp.solve(line).cycle_time
        assert simple is None or best <= 2 * simple


@pytest.mark.parametrize("block", range(3))
def test_two_part_types(block):
    for seed in range(block, 45 * ROUNDS, 3):
        line = random_line(seed, some_extensions(seed, LONGER), soaks=2, parts=2)
        models_agree(line, default_agrees(line))


def test_three_cycles_and_production_ratios():
    for seed in range(8 * ROUNDS):
        features = some_extensions(seed, ["loading", "associated", "carriers"])
        line = random_line(seed, features, soaks=1)
        models_agree(line, default_agrees(line, 3), 3, copies="aggregated")
        mixed = random_line(seed, features, soaks=1, parts=2)
        mixed = mixed.replace(parts=(mixed.parts[0], chsp.Part(mixed.parts[1].operations, count=2)))
        models_agree(mixed, default_agrees(mixed))


def test_duplicated_tanks_at_their_true_positions():
    for seed in range(8 * ROUNDS):
        line = duplicated_line(seed)
        models_agree(line, default_agrees(line))


def test_restricted_models_are_never_below_the_optimum():
    above = 0
    for seed in range(40 * ROUNDS):
        line = random_line(seed, some_extensions(seed, [f for f in EXTENSIONS if f != "shared"]))
        best = brute_force(line)
        for name in "phillips", "leung", "leung+":
            result = chsp.solve(line, name)
            assert result.violations == []
            assert result.cycle_time is None or result.cycle_time >= best
            above += result.cycle_time != best
    assert above


@pytest.mark.parametrize("solver", ["scip", CBC, "cp-sat"])
def test_other_solvers(solver):
    for seed in range(20 * ROUNDS):
        line = random_line(seed, some_extensions(seed, [f for f in EXTENSIONS if f != "shared"]))
        agrees(chsp.solve(line, EXACT_MIPS[seed % 4], solver=solver), brute_force(line))


@pytest.mark.parametrize(("degree", "soaks", "lines"), [(2, 2, 40), (2, 3, 8), (3, 1, 10), (3, 2, 2)])
def test_copies_numbered_in_time_order(degree, soaks, lines):
    features = [feature for feature in LONGER if feature != "capacity"]
    for seed in range(lines * ROUNDS):
        line = random_line(seed, some_extensions(seed, features), soaks=soaks)
        agrees(chsp.solve(line, "chronological", degree=degree), brute_force(line, degree))


def test_the_two_numberings_agree_where_the_brute_force_is_too_slow():
    for seed in range(8 * ROUNDS):
        line = random_line(seed, ["shared", *some_extensions(seed, ["carriers", "loading"])], soaks=4)
        agrees(chsp.solve(line, "chronological", degree=2), chsp.solve(line, degree=2).cycle_time)
    assert chsp.solve(TWO_CYCLE, "chronological", degree=3).cycle_time == 111
