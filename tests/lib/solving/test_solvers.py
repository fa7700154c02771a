"""Limits, interrupts, silence and repeatability, on every solver."""

import os
import signal
import subprocess
import sys
import threading

import pulp
import pytest
from brute_force import brute_force
from lines import random_line
from machines import CBC, needs_cbc

import chsp_lib as chsp
from chsp_lib.solving.backends.cbc import can_run, cbc_path
from chsp_lib.solving.stopping import Stopped, stoppable

HARD = chsp.generate(40, 6)  # no solver here comes near a proof, so only a limit or a stop ends its solve
WAYS = [
    (None, None),
    (None, "cp-sat"),
    ("cp", None),
    *(("imp2", s) for s in ("highs", "scip", "cbc", "cp-sat") if s != "cbc" or can_run()),
]
each_way = pytest.mark.parametrize(("formulation", "solver"), WAYS)


def python(code):
    return subprocess.run(
        [sys.executable, "-W", "error", "-c", code], capture_output=True, text=True, timeout=200
    )


@pytest.mark.slow
@each_way
@pytest.mark.parametrize("limit", [0.001, 1])
def test_a_solve_cut_short_is_never_optimal(formulation, solver, limit):
    result = chsp.solve(HARD, formulation, solver=solver, time_limit=limit)
    assert result.status == ("feasible" if result.schedule else "unknown")
    assert result.violations == []
    if result.schedule and result.bound is not None:
        assert result.bound < result.cycle_time and 0 < result.gap <= 1
    assert formulation or (result.schedule and result.bound)


@needs_cbc
def test_a_solver_object_from_pulp():
    solver = pulp.COIN_CMD(path=cbc_path(), msg=False)
    assert chsp.solve(chsp.load("ex2"), "imp2", solver=solver).status == "optimal"
    assert chsp.solve(chsp.generate(19, 3), "imp2", solver=solver, time_limit=1).status in (
        "feasible",
        "unknown",
    )
    assert solver.timeLimit is None
    loose = pulp.COIN_CMD(path=cbc_path(), msg=False, gapRel=0.5)
    assert chsp.solve(chsp.load("ex2"), "imp2", solver=loose).status == "feasible"


@pytest.mark.slow
@each_way
def test_stop_ends_the_solve_and_the_next_one_works(formulation, solver):
    stop = threading.Event()
    threading.Timer(0.7, stop.set).start()
    with pytest.raises(Stopped), stoppable(stop):
        chsp.solve(HARD, formulation, solver=solver, time_limit=100)
    assert chsp.solve(chsp.load("ex1"), formulation, solver=solver).cycle_time == 160


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT to itself")
def test_ctrl_c_works_every_time():
    done = python(f"""
import os, signal, threading, chsp_lib as chsp
signal.signal(signal.SIGINT, signal.default_int_handler)
for formulation, solver in {WAYS}:
    assert chsp.solve(chsp.load("ex1"), formulation, solver=solver).cycle_time == 160
    threading.Timer(0.6, os.kill, (os.getpid(), {signal.SIGINT.value})).start()
    try:
        chsp.solve(chsp.generate(40, 6), formulation, solver=solver)
    except KeyboardInterrupt:
        print("stopped")
""")
    assert done.stdout.split() == ["stopped"] * len(WAYS), done.stderr


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT to itself")
def test_ctrl_c_while_a_solver_loads_does_not_break_it():
    done = python("""
import os, signal, sys, time, chsp_lib as chsp
signal.signal(signal.SIGINT, signal.default_int_handler)
class Interrupter:
    def find_spec(self, name, *_):
        if name == "ortools.util":  # which CP-SAT's compiled module imports as it starts
            sys.meta_path.remove(self)
            os.kill(os.getpid(), signal.SIGINT)
            time.sleep(0.1)
sys.meta_path.insert(0, Interrupter())
try:
    chsp.solve(chsp.load("ex2"), solver="cp-sat")
except KeyboardInterrupt:
    print(chsp.solve(chsp.load("ex2"), solver="cp-sat").cycle_time)
""")
    assert done.stdout.strip() == "290", done.stderr


def test_solvers_are_silent_and_warn_of_nothing():
    done = python(f"""
import chsp_lib as chsp
for formulation, solver in {WAYS}:
    chsp.solve(chsp.load("ex2"), formulation, solver=solver)
""")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_importing_loads_no_solver_and_no_plotting():
    heavy = "ortools", "pulp", "matplotlib", "ipywidgets", "IPython", "numpy", "pandas"
    done = python(
        f"import sys, chsp_lib; chsp_lib.load('philu'); print([m for m in {heavy} if m in sys.modules])"
    )
    assert done.stdout.strip() == "[]"


@each_way
@pytest.mark.parametrize("threads", [1, 2])
def test_the_same_call_gives_the_same_schedule(formulation, solver, threads):
    line = chsp.generate(6, 3, seed=2)
    results = [chsp.solve(line, formulation, solver=solver, threads=threads, seed=5) for _ in range(3)]
    assert len({result.schedule for result in results}) == 1
    assert results[0].cycle_time == chsp.solve(line).cycle_time


@pytest.mark.parametrize("solver", ["highs", "scip", CBC])
def test_relaxations_agree(solver):
    result = chsp.solve(chsp.load("ex2"), "imp1+", relax=True, solver=solver)
    assert result.status == "optimal" and float(result.cycle_time) == pytest.approx(206.97, abs=0.005)


def test_the_largest_line_gets_an_answer_within_any_limit():
    line = chsp.generate(198, 20)
    result = chsp.solve(line, time_limit=1)
    assert result.status == "feasible" and result.bound < result.cycle_time and result.violations == []
    assert chsp.solve(line, "imp2", linear_ordering=True, time_limit=0.2).status == "unknown"


def test_a_search_cut_short_has_a_head_start(monkeypatch):
    monkeypatch.setattr("chsp_lib.solving.search._on_cp_sat", lambda progress, budget: None)
    line = chsp.generate(100, 200)
    result = chsp.solve(line)
    assert result.status == "feasible" and result.violations == []
    assert result.cycle_time < chsp.upper_bound(line) / 2
    for line, simple in (chsp.load("philu"), 521), (chsp.load("ex1").with_capacity(2, 2), 80):
        result = chsp.solve(line, degree=3)
        assert result.cycle_time <= 3 * simple and result.violations == []


def test_highs_gets_a_second_try_when_it_rejects_its_own_answer():
    line = random_line(39, ["decimals"])
    assert chsp.solve(line, "imp2", solver="highs").cycle_time == brute_force(line)
