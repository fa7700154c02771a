"""Gurobi as a backend. Without gurobipy, or once its licence has lapsed, these skip and say why."""

import json
import os
import subprocess
import sys
import threading

import pytest
from brute_force import brute_force
from lines import FOR_MIPS, random_line, some_extensions

import chsp_lib as chsp
from chsp_lib.formulations import MIPS
from chsp_lib.solving.backends import gurobi
from chsp_lib.solving.stopping import Stopped, stoppable

HARD = chsp.generate(19, 2.5, 1)
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def licensed():
    try:
        chsp.solve(chsp.load("ex1"), "imp2", solver="gurobi")
    except chsp.InputError as refusal:
        if "not installed" in str(refusal) or "no valid licence" in str(refusal):
            pytest.skip(str(refusal))
        raise


def command(*arguments, **environment):
    words = [
        sys.executable,
        "-m",
        "chsp_lib",
        "solve",
        *arguments,
        "--formulation",
        "imp2",
        "--solver",
        "gurobi",
    ]
    return subprocess.run(words, capture_output=True, text=True, **environment)


def test_it_agrees_with_the_brute_force(licensed):
    for seed in range(30):
        line = random_line(seed, some_extensions(seed, FOR_MIPS))
        result, best = chsp.solve(line, "imp2", solver="gurobi"), brute_force(line)
        assert (result.status, result.cycle_time) == ("infeasible" if best is None else "optimal", best)
        assert not result.violations
    assert chsp.solve(chsp.load("philu"), "imp2", solver="Gurobi", relax=True).cycle_time == 217


def test_every_model_of_the_paper_fits_the_licence(licensed):
    for name in MIPS:
        assert chsp.solve(chsp.generate(24, 1.5, 1), name, solver="gurobi").status == "optimal"


def test_at_the_time_limit_it_hands_in_its_schedule_and_its_bound(licensed):
    result = chsp.solve(HARD, "imp2", solver="gurobi", time_limit=4)
    assert (result.status, result.violations) == ("feasible", [])
    assert 0 < result.bound < result.cycle_time and result.nodes and result.work


def test_the_seed_and_the_threads_reach_it_and_the_effort_repeats(licensed):
    def effort(**options):
        result = chsp.solve(chsp.load("philu"), "imp2", solver="gurobi", **options)
        assert result.cycle_time == 521
        return result.nodes, result.work

    assert effort() == effort() != effort(seed=1)
    assert effort(threads=2) != effort()


def test_it_can_be_stopped_and_then_used_again(licensed):
    stop = threading.Event()
    threading.Timer(1, stop.set).start()
    with pytest.raises(Stopped), stoppable(stop):
        chsp.solve(HARD, "phillips", solver="gurobi")
    assert chsp.solve(chsp.load("ex1"), solver="gurobi").cycle_time == 160


def test_it_is_loaded_before_the_helper_reads_its_input(tmp_path, monkeypatch):
    """On Windows the other order blocks. This stand-in tells whether the reading thread has started."""
    (tmp_path / "gurobipy.py").write_text(
        "import sys, threading\nsys.exit(f'loaded beside {threading.active_count() - 1} threads')"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    assert "loaded beside 0 threads" in command("ex1").stderr


def test_it_is_silent(licensed):
    done = command("philu", "--json")
    assert json.loads(done.stdout)["cycle_time"] == 521 and not done.stderr


def test_a_model_that_is_too_large(licensed):
    try:
        chsp.solve(chsp.generate(60), "imp2", solver="gurobi", relax=True)
    except chsp.InputError as refusal:
        assert "too large for Gurobi's size-limited licence" in str(refusal)
    else:
        pytest.skip("this machine has a full licence")


def test_a_licence_that_has_lapsed(licensed, tmp_path, monkeypatch):
    (tmp_path / "gurobi.lic").write_text("TYPE=PIP\nVERSION=1\nEXPIRATION=2001-01-01\nKEY=00000000\n")
    monkeypatch.setenv("GRB_LICENSE_FILE", str(tmp_path / "gurobi.lic"))
    done = command("ex1")
    assert done.returncode == 2 and "no valid licence" in done.stderr and not done.stdout


def test_without_the_extra(monkeypatch):
    monkeypatch.setattr(gurobi, "find_spec", lambda name: None)
    with pytest.raises(chsp.InputError, match="pip install gurobipy"):
        chsp.solve(chsp.load("ex1"), "imp2", solver="gurobi")
