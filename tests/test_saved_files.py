"""Files that the release d0de61a wrote open whole. The samples in saved/ are never edited."""

import shutil
from pathlib import Path

import chsp_lib as chsp
from chsp_lib import widgets as ui
from chsp_lib.experiments import runner, summary

SAVED = Path(__file__).parent / "saved" / "d0de61a"


def test_a_move_table_with_letters_opens_and_is_written_the_same():
    line = chsp.load(SAVED / "line.json")
    schedule = chsp.load_schedule(SAVED / "moves.csv", line)
    assert schedule == chsp.load_schedule(SAVED / "result.json")
    assert schedule.cycle_time == 466.5 and chsp.check(line, schedule) == []
    chsp.save(chsp.Result(line, "optimal", schedule=schedule), "moves.csv")
    assert Path("moves.csv").read_bytes() == (SAVED / "moves.csv").read_bytes()


def test_results_with_nodes_and_work_open_and_resume():
    path = Path(shutil.copy(SAVED / "results.csv", "results.csv"))
    runs = summary.results(path)
    assert (list(runs.value), list(runs.nodes), runs.work[1]) == ([290, 290], [1, 1], 0.000133)
    jobs = [runner.Job("timing", "ex2", "imp2", solver, 1, 30) for solver in ("highs", "gurobi", "scip")]
    assert list(runner.run(runner.still_to_do(jobs, path), path)) == jobs[2:]
    assert path.read_bytes().startswith((SAVED / "results.csv").read_bytes())


def test_a_draft_is_restored_as_it_was_typed():
    Path("my-drafts").mkdir()
    shutil.copy(SAVED / "draft.json", "my-drafts")
    bench = ui.editor(chsp.load("ex1"))
    bench.restore()
    assert bench.cells[1][3].value == "5:" and "not '5:'" in bench.wait().text
    bench.cells[1][3].value = "240"
    assert bench.line == chsp.load(SAVED / "line.json").replace(name="Ätzlinie")
