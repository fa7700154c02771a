import json
import subprocess
import sys
import time
from pathlib import Path

import pytest
from lines import FRACTIONAL

import chsp_lib as chsp
from chsp_companion import cli
from chsp_companion.course.folder import START_PAGE, course_folder


@pytest.fixture
def run(capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: (cli.main(words), *capfd.readouterr())


def test_json_is_one_object_and_nothing_else(tmp_path):
    chsp.save(FRACTIONAL, tmp_path / "line.json")
    command = [sys.executable, "-m", "chsp_lib", "solve", "line.json", "--formulation", "imp2", "--json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    data = json.loads(done.stdout)
    assert (done.returncode, done.stderr) == (0, "")
    assert list(data) == [
        "status",
        "cycle_time",
        "exact",
        "bound",
        "start_times",
        "violations",
        "seconds",
        "schedule",
    ]
    assert (data["cycle_time"], data["exact"], data["start_times"]) == (43.5, "87/2", [0, 14, 36, 23.5, 6])


def test_solve_save_check_and_plot(run, tmp_path):
    code, out, _ = run("solve", "philu", "--save", "result.json", "--plot", "philu.svg")
    assert code == 0 and "cycle time 521 s, proved optimal" in out and (tmp_path / "philu.svg").stat().st_size
    assert "can run" in run("check", "philu", "result.json")[1]
    (tmp_path / "bare.json").write_text('{"cycle_time": 290, "start_times": [0, 140, 270]}')
    code, out, _ = run("check", "ex1", "bare.json", "--json")
    assert (code, json.loads(out)) == (
        0,
        {"violations": ["the carrier stays 130 s in tank 1; the limit is 100 s"]},
    )


def test_any_status_exits_with_0(run):
    chsp.save(chsp.load("ex1").with_soak(0, max=100), "stuck.json")
    code, out, _ = run("solve", "stuck.json", "--json", "--plot", "a.png")
    assert (code, json.loads(out)["status"], json.loads(out)["cycle_time"]) == (0, "infeasible", None)
    assert "loading takes at most 100 s" in run("explain", "stuck.json")[1]
    assert "2 carriers in tank 1" in run("solve", "ex2", "--formulation", "phillips")[1]
    relaxed = json.loads(run("solve", "ex1", "--formulation", "liu", "--relax", "--json")[1])
    assert (relaxed["cycle_time"], relaxed["schedule"]) == (80, None)
    assert json.loads(run("solve", "ex1", "--degree", "2", "--json")[1])["cycle_time"] == 320


def test_explain(run):
    out = run("explain", "ex1", "--target", "150")[1]
    assert (
        "= 160, which is one cycle" in out and "at least 120 s" in out and "one more place in tank 2" in out
    )


@pytest.mark.parametrize(
    "words",
    [
        "",
        "solve",
        "solve nowhere.json",
        "solve ex1 --formulation lueng",
        "solve ex1 --formulation imp2 --solver nonsense",
        "solve ex1 --degree 0",
        "solve ex1 --degree two",
        "solve ex1 --time-limit -1",
        "solve ex1 --relax",
        "solve ex1 --plot a.bmp",
        "solve ex1 --plot no/folder/a.png",
        "solve ex1 --wrong",
        "solve line.json --save line.json",
        "check ex1 line.json",
        "explain ex1 --target soon",
        "claims --benchmarks nowhere",
        "experiments --lines 0",
    ],
)
def test_bad_input_gives_one_message_and_exit_code_2(run, words):
    chsp.save(chsp.load("ex1"), "line.json")
    code, out, err = run(*words.split())
    assert (code, out) == (2, "") and err.startswith("chsp: ") and err.count("\n") == 1


def test_the_course_copy_keeps_a_students_edits(tmp_path):
    folder = course_folder(str(tmp_path / "course"))
    (folder / START_PAGE).write_text("my notes")
    (folder / "01-first-line.ipynb").unlink()
    course_folder(str(folder))
    assert (folder / START_PAGE).read_text() == "my notes" and (folder / "01-first-line.ipynb").exists()


def first_edition_folder(folder):
    folder.mkdir()
    for name in START_PAGE, "01-first-line.ipynb", "04-bounds.ipynb":
        (folder / name).write_text(json.dumps({"cells": [{"source": "import chsp_lib"}], "metadata": {}}))
    return {path: path.read_bytes() for path in folder.iterdir()}


def test_a_new_edition_goes_beside_an_earlier_one(run, monkeypatch, tmp_path):
    folder, commands = tmp_path / "course", []
    before = first_edition_folder(folder)
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", commands.append)
    _, _, err = run("lab", str(folder))
    assert {path: path.read_bytes() for path in folder.iterdir() if path.is_file()} == before
    assert "untouched" in err and f"--LabApp.default_url=/lab/tree/edition-3/{START_PAGE}" in commands[0]
    assert (folder / "edition-3" / "06-bounds.ipynb").exists()
    (folder / "edition-3" / START_PAGE).write_text("my notes")
    for path in before:
        path.unlink()
    run("lab", str(folder))
    assert commands[1] == commands[0] and (folder / "edition-3" / START_PAGE).read_text() == "my notes"


def test_notebooks_of_ones_own_are_not_taken_for_an_edition(tmp_path):
    (tmp_path / "01-mine.ipynb").write_text(json.dumps({"cells": [], "metadata": {}}))
    (tmp_path / "02-broken.ipynb").write_bytes(b"\xff chsp_lib")
    assert (course_folder(str(tmp_path)) / START_PAGE).exists()
    (tmp_path / "99-mine.ipynb").write_text(json.dumps({"cells": ["import chsp_lib"], "metadata": {}}))
    assert not (course_folder(str(tmp_path)) / "edition-3").exists()


def test_explain_keeps_to_one_limit_shows_progress_and_flags_what_is_unproved(run, monkeypatch):
    chsp.save(chsp.generate(40, 6), "hard.json")
    code, out, _ = run("explain", "hard.json", "--time-limit", "0.3", "--target", "1")
    assert code == 0 and "the best order found. It is not proved optimal" in out and "no saving" in out
    real, solves = time.perf_counter, []

    def slow(line, **options):
        solves.append(options["time_limit"])
        return chsp.solve(line)

    monkeypatch.setattr(time, "perf_counter", lambda: real() + 1000 * len(solves))
    monkeypatch.setattr(cli.explain, "solve", slow)
    _, out, err = run("explain", "philu", "--time-limit", "3500")
    assert len(solves) == 4 and "ran out on 23 of 26 changes" in out and "trying changes" in err


def test_an_unwritable_place_is_found_before_the_solve(run, monkeypatch, tmp_path):
    def refuse(path, *_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(cli.solve, "solve", None)
    (tmp_path / "kept.json").touch(0o444)
    assert (
        "kept.json: cannot write it: the file is read-only" in run("solve", "ex1", "--save", "kept.json")[2]
    )
    monkeypatch.setattr(Path, "touch", refuse)  # file modes do not stop root, who may run these tests
    for option, name in ("--save", "a.json"), ("--plot", "a.png"):
        assert run("solve", "ex1", option, name) == (
            2,
            "",
            f"chsp: {name}: cannot write it: Permission denied\n",
        )


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_gives_one_message():
    import resource

    command = [sys.executable, "-B", "-m", "chsp_lib", "solve", "philu"]
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "chsp: cannot write the output: No space left on device\n")
    done = subprocess.run(
        [*command, "--save", "a.json"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
    )
    assert (done.returncode, done.stderr) == (2, "chsp: a.json: cannot write it: File too large\n")
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("words", "folder", "passed"),
    [
        ("--browser firefox", None, "--browser firefox"),
        ("mine --browser firefox", "mine", "--browser firefox"),
        ("--ServerApp.base_url /x mine", "mine", "--ServerApp.base_url /x"),
        ("--student mine --no-browser", "mine", "--no-browser"),
        ("--notebook-dir . --log-level 10 mine", "mine", "--notebook-dir . --log-level 10"),
        ("--no-browser mine", "mine", "--no-browser"),
        ("--port 9000 mine", "mine", "--port 9000"),
    ],
)
def test_lab_tells_an_options_value_from_the_folder(run, monkeypatch, words, folder, passed):
    seen = []
    monkeypatch.setattr(cli.lab, "course_folder", lambda folder, _: seen.append(folder) or Path())
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", seen.append)
    run("lab", *words.split())
    assert seen[0] == folder and passed in " ".join(seen[1]) and "mine" not in seen[1]


@pytest.mark.parametrize(("words", "ours"), [("", True), ("--gateway-url http://localhost:1", False)])
def test_lab_sends_without_delay_unless_its_kernels_are_elsewhere(run, monkeypatch, words, ours):
    seen = []
    monkeypatch.setattr("jupyterlab.labapp.LabApp.launch_instance", seen.append)
    run("lab", "mine", *words.split())
    assert any(word.endswith("cli.connection.Prompt") for word in seen[0]) == ours
