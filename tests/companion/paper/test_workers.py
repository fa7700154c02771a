"""Experiments on several processes, and on a Dask cluster that the tests start on this machine."""

import os
import socket
import subprocess
import sys
import time
from multiprocessing import active_children

import psutil
import pytest
from machines import still_running

import chsp_lib as chsp
from chsp_companion import cli
from chsp_companion.paper.experiments import runner, workers

JOBS = [runner.Job("timing", f"random-4-2-{seed}", "imp2", "highs", 1, 30) for seed in range(5)]
pytestmark = pytest.mark.slow


def dying(marks, times):
    """A formulation whose process dies while it builds a line of three soaks, so many times over."""

    @chsp.family("fatal")
    def fatal(m):
        if len(m.soaks) == 3 and len(list(marks.iterdir())) < times:
            (marks / str(os.getpid())).touch()
            os._exit(1)
        return []

    marks.mkdir()
    return runner.Job("timing", "random-3-2-0", chsp.FORMULATIONS["imp2"].plus(fatal), "highs", 1, 30)


def holds_each_once(path, jobs):
    rows = runner.read(path)
    assert sorted(row["line"] for row in rows) == sorted(job.line for job in jobs)
    for row in rows:
        optimum = chsp.solve(runner.line_named(row["line"])).cycle_time
        assert float(row["value"]) == pytest.approx(optimum, abs=1e-3)


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed", reason="the extra `dask` is not installed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as started:
        yield started.scheduler_address


def test_a_lost_process_loses_nothing(tmp_path):
    jobs, path = [*JOBS[:3], dying(tmp_path / "marks", 1), *JOBS[3:]], tmp_path / "results.csv"
    assert len(list(runner.run(jobs, path, workers=2))) == len(jobs)
    assert len(list((tmp_path / "marks").iterdir())) == 1
    holds_each_once(path, jobs)


def test_processes_that_keep_dying_end_the_run_with_its_results_saved(tmp_path):
    jobs, path = [*JOBS, dying(tmp_path / "marks", 99)], tmp_path / "results.csv"
    with pytest.raises(chsp.InputError, match="resume"):
        list(runner.run(jobs, path, workers=2))
    assert len(runner.read(path)) >= len(JOBS) - 1


def test_a_run_that_is_given_up_leaves_no_worker_behind(tmp_path):
    slow = [runner.Job("timing", f"random-19-2.5-{seed}", "cp", "cp-sat", 1, 600) for seed in range(4)]
    run = runner.run([JOBS[0], *slow], tmp_path / "results.csv", workers=2)
    next(run)
    busy = [psutil.Process(child.pid) for child in active_children()]
    run.close()
    assert len(busy) == 2 and not psutil.wait_procs(busy, timeout=20)[1]


@pytest.mark.parametrize("end", ["terminate", "kill"])
def test_no_process_outlives_the_command(tmp_path, end):
    options = "--jobs 2 --formulations imp2 liu --time-limit 600"
    program = psutil.Popen([sys.executable, "-m", "chsp_lib", "experiments", *options.split()])
    while sum(bool(child.children()) for child in program.children()) < 2:  # both workers have a solver
        assert program.poll() is None
        time.sleep(0.1)
    children = program.children(recursive=True)
    getattr(program, end)()
    program.wait()
    assert not still_running(children)


def test_a_lost_dask_worker_loses_nothing(tmp_path, cluster):
    jobs, path = [*JOBS[:3], dying(tmp_path / "marks", 1), *JOBS[3:]], tmp_path / "results.csv"
    assert len(list(runner.run(jobs, path, dask=cluster))) == len(jobs)
    assert len(list((tmp_path / "marks").iterdir())) == 1
    holds_each_once(path, jobs)


WITHOUT_US = """
import sys
sys.modules["chsp_lib"] = sys.modules["chsp_companion"] = None
import distributed
local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
apart = sys.argv[1] == "scheduler"
with distributed.LocalCluster(n_workers=1, processes=apart, protocol="tcp://", **local) as cluster:
    print(cluster.scheduler_address, flush=True)
    sys.stdin.read()
"""


@pytest.mark.parametrize("lacking", ["scheduler", "worker"])
def test_only_dasks_workers_need_the_package(tmp_path, lacking):
    """A worker in a process of its own can import the package; one in the scheduler's process cannot."""
    pytest.importorskip("distributed", reason="the extra `dask` is not installed")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", WITHOUT_US, lacking], **pipes) as cluster:
        run = runner.run(JOBS[:1], tmp_path / "results.csv", dask=cluster.stdout.readline().strip())
        if lacking == "scheduler":
            assert list(run) == JOBS[:1]
        else:
            with pytest.raises(chsp.InputError, match="a Dask worker lacks chsp_"):
                list(run)


def test_the_command_resumes_one_file_either_way(tmp_path, cluster, monkeypatch, capsys):
    monkeypatch.setattr(runner, "SIZES", (3,))
    command = ["experiments", "--out", str(tmp_path / "r.csv"), "--formulations", "imp2"]
    for options, new in (["--jobs", "2"], 6), (["--lines", "2", "--dask", cluster], 6), (["--lines", "2"], 0):
        assert cli.main([*command, *options]) == 0
        assert f"; {new} of them are new" in capsys.readouterr().out


def test_bad_options_get_a_plain_message(tmp_path, monkeypatch, capsys):
    def refusal(*options):
        assert cli.main(["experiments", "--out", str(tmp_path / "r.csv"), *options]) == 2
        return capsys.readouterr().err

    assert "--jobs" in refusal("--jobs", "0")
    assert "not allowed" in refusal("--jobs", "2", "--dask", "x")
    assert "fixed plan" in refusal("--table-9", "--lines", "2")
    assert "solver" in refusal("--jobs", "2", "--solvers", "hihgs", "--formulations", "imp2")
    pytest.importorskip("distributed", reason="the extra `dask` is not installed")
    monkeypatch.setattr(workers, "SECONDS_TO_CONNECT", 0.5)
    with socket.socket() as unused:  # ours, and not listening
        unused.bind(("127.0.0.1", 0))
        assert "no Dask scheduler answers" in refusal("--dask", f"tcp://127.0.0.1:{unused.getsockname()[1]}")
    assert "give the address" in refusal("--dask", "")
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "pip install" in refusal("--dask", "")
