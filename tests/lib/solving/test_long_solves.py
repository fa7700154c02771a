"""Fine grids, searches cut short, and the news from a running solve. Effort is work, not seconds."""

import io
import random
from dataclasses import replace
from fractions import Fraction

import pytest
from brute_force import brute_force
from lines import random_line, some_extensions
from test_brute_force import LONGER, ROUNDS, agrees

import chsp_lib as chsp
from chsp_lib.line.cycle import unfold
from chsp_lib.solving import Budget, watching
from chsp_lib.solving.backends import logs
from chsp_lib.solving.search import relaxed_cp, search
from chsp_lib.solving.standing import Standing
from chsp_companion.analysis.random_lines import partly_open
from chsp_companion.paper.examples import scaled

PHILU = chsp.load("philu")


def five_moves(soak):
    first = [{"tank": 0, "move": 1}, {"tank": 1, "min": 1, "max": 4, "move": 3}, {"tank": 0}]
    second = [{"tank": 0, "move": 1}, {"tank": 2, "min": soak, "move": 1}, {"tank": 2, "max": 15, "move": 3}]
    parts = [{"operations": first}, {"operations": [*second, {"tank": 0, "min": 5}]}]
    return chsp.load({"positions": [0, 1, 1], "associated": True, "parts": parts})


def jittered(line, seed):
    """Every window moves by a hair, which makes near-ties of what were ties."""
    dice = random.Random(seed)

    def shaken(op):
        low, high = (dice.choice([0, 1e-9, 1e-4, 1 / 3, 0.1 + 0.2]) for _ in range(2))
        least, most = op.min + Fraction(str(low)), None if op.max is None else op.max + Fraction(str(high))
        return replace(op, min=least, max=most and max(least, most)) if op.min else op

    return line.replace(parts=[replace(p, operations=tuple(map(shaken, p.operations))) for p in line.parts])


def proved_within(work, line, degree=None):
    progress = search(unfold(line, degree), Budget(work=work))
    assert progress.finished and chsp.check(line, progress.best.schedule, tolerance=0) == []
    return progress.best.cycle_time


@pytest.mark.parametrize("soak", [73, 73.0001, 220 / 3, "73.000000000000000000001"])
def test_decimals_cost_no_work(soak):
    assert proved_within(0.1, five_moves(soak)) == Fraction(str(soak)) + 10


def test_neither_a_float_nor_a_small_unit_stalls_a_longer_cycle():
    plain = proved_within(3, PHILU, 2)
    assert proved_within(3, scaled(PHILU, 1000), 2) == 1000 * plain
    thirds = proved_within(3, PHILU.with_soak(5, min="100/3"), 2)
    assert 0 < abs(proved_within(3, PHILU.with_soak(5, min=100 / 3), 2) - thirds) < 1e-12


def test_rounding_lets_few_false_orders_through(monkeypatch):
    calls, run = [], relaxed_cp.run
    monkeypatch.setattr(relaxed_cp, "run", lambda *given, **named: calls.append(1) or run(*given, **named))
    proved_within(10, jittered(chsp.generate(24, 2, 16).with_speed(1.0031234567), 0))
    assert 0 < len(calls) <= 6


def test_the_two_searches_agree_where_the_brute_force_is_too_slow():
    for seed in range(20 * ROUNDS):
        line = partly_open(7 + seed % 3, seed) if seed % 2 else chsp.generate(7 + seed % 3, 3, seed)
        agrees(chsp.solve(line), chsp.solve(line, solver="cp-sat").cycle_time)


@pytest.mark.parametrize("block", range(3))
def test_fine_data_against_the_brute_force(block):
    for seed in range(block, 45 * ROUNDS, 3):
        for options, degree in ({}, None), ({"soaks": 2}, 2), ({"soaks": 2, "parts": 2}, None):
            line = jittered(random_line(seed, some_extensions(seed, LONGER), **options), seed)
            best = brute_force(line, degree)
            for solver in None, "cp-sat":
                agrees(chsp.solve(line, degree=degree, solver=solver), best)


def test_cp_gives_the_same_answer_on_a_fine_grid():
    assert chsp.solve(scaled(PHILU, 1000), "cp").cycle_time == 521_000
    for seed in range(25 * ROUNDS):
        line = scaled(random_line(seed, some_extensions(seed, ["shared", "carriers", "loading"])), 6000)
        agrees(chsp.solve(line, "cp"), brute_force(line))  # 6000 makes the optimum a whole number


def test_cp_names_a_fine_grid_as_the_cause():
    line = chsp.generate(30, 3, 0)
    assert "fine a grid" not in repr(chsp.solve(line, "cp", time_limit=0.3))
    assert "steps of 0.001 s" in repr(chsp.solve(line.with_soak(1, min=40.001), "cp", time_limit=0.3))


@pytest.mark.slow
def test_more_work_buys_a_better_schedule():
    line = partly_open(98, seed=0)
    cuts = [i for i, op in enumerate(line.operations[1:-1], 1) if op.max is None]
    cut_at_open_soaks = sorted(range(99), key=lambda i: -sum(cut <= i for cut in cuts))
    turn = cut_at_open_soaks.index(0)
    plain = chsp.time_order(line, cut_at_open_soaks[turn:] + cut_at_open_soaks[:turn]).cycle_time
    results = [search(unfold(line), Budget(work=work)).best for work in (0.01, 0.06, 0.2)]
    assert plain >= results[0].cycle_time > results[1].cycle_time > results[2].cycle_time
    assert all(chsp.check(line, best.schedule) == [] for best in results)


@pytest.fixture
def at_once(monkeypatch):
    monkeypatch.setattr(watching, "QUIET_SECONDS", 0)
    monkeypatch.setattr(watching, "SECONDS_BETWEEN", 0)


@pytest.mark.parametrize(
    ("formulation", "solver"),
    [(None, None), ("cp", None), *(("imp2", s) for s in ("highs", "scip", "cp-sat"))],
)
def test_the_news_never_contradicts_the_optimum(formulation, solver, monkeypatch, at_once):
    line, news = chsp.generate(8, 2.5, 3), []
    optimum, post = chsp.solve(line).cycle_time, Standing.post

    def noted(self, *values, **named):
        post(self, *values, **named)
        news.append((self.best and self.best * self.unit, self.bound and self.bound * self.unit))

    monkeypatch.setattr(Standing, "post", noted)
    with watching.shown_by([].append):
        chsp.solve(line, formulation, solver=solver)
    bests, bounds = ([value for value in side if value] for side in zip(*news))
    assert max(bounds) - 0.01 <= optimum <= min(bests) + 0.01


def test_a_terminal_sees_the_news_and_a_pipe_does_not(monkeypatch, at_once):
    for is_terminal in True, False:
        screen = io.StringIO()
        screen.isatty = lambda is_terminal=is_terminal: is_terminal
        monkeypatch.setattr("sys.stderr", screen)
        chsp.solve(PHILU, degree=2)
        said = screen.getvalue()
        assert (
            ("best so far 1042 s, lower bound" in said and said.endswith("\r")) if is_terminal else not said
        )


def test_cbcs_log_is_read():
    standing = Standing()
    logs.follow(
        "cbc", standing, ["Cbc0010I After 0 nodes, 1 on tree, 1e+50 best solution, best possible 80 (0.1"]
    )
    assert standing.now() == (None, 80)
    logs.follow("cbc", standing, ["Cbc0012I Integer solution of 99.5 found by DiveCoefficient"])
    assert standing.now() == (99.5, 80)
