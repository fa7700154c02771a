"""Files that earlier releases wrote open whole. The samples in saved/ are never edited."""

import shutil
from pathlib import Path

from lines import SHEET
from places import SAVED

import chsp_lib as chsp
from chsp_lib.files import parse_line
from chsp_companion import widgets as ui
from chsp_companion.paper.experiments import runner, summary
from chsp_companion.plant import unfinished

FIRST, SECOND = SAVED / "format-1", SAVED / "d0de61a"


def test_files_of_format_1_still_open():
    line = chsp.load(FIRST / "line.json")
    assert (line.carriers, line.capacity, line.tank_name(1), line.parts[1].count) == (4, {1: 2}, "Ätzen", 2)
    for name in "schedule.json", "result.json":
        schedule = chsp.load_schedule(FIRST / name)
        assert chsp.check(line, schedule) == [] and schedule.cycle_time == chsp.solve(line).cycle_time
    assert chsp.load(FIRST / "line.csv") == parse_line(SHEET.encode(), "line.csv")
    assert chsp.load_schedule(FIRST / "moves.csv", line) == chsp.load_schedule(FIRST / "schedule.json")
    assert unfinished.read(FIRST / "draft.json").rows[2] == ("2", "20", "2:", "", "20", "", "")


def test_a_move_table_with_letters_opens_and_is_written_the_same():
    line = chsp.load(SECOND / "line.json")
    schedule = chsp.load_schedule(SECOND / "moves.csv", line)
    assert schedule == chsp.load_schedule(SECOND / "result.json")
    assert schedule.cycle_time == 466.5 and chsp.check(line, schedule) == []
    chsp.save(chsp.Result(line, "optimal", schedule=schedule), "moves.csv")
    assert Path("moves.csv").read_bytes() == (SECOND / "moves.csv").read_bytes()


def test_results_with_nodes_and_work_open_and_resume():
    path = Path(shutil.copy(SECOND / "results.csv", "results.csv"))
    runs = summary.results(path)
    assert (list(runs.value), list(runs.nodes), runs.work[1]) == ([290, 290], [1, 1], 0.000133)
    jobs = [runner.Job("timing", "ex2", "imp2", solver, 1, 30) for solver in ("highs", "gurobi", "scip")]
    assert list(runner.run(runner.still_to_do(jobs, path), path)) == jobs[2:]
    assert path.read_bytes().startswith((SECOND / "results.csv").read_bytes())


def test_a_draft_is_restored_as_it_was_typed():
    Path("my-drafts").mkdir()
    shutil.copy(SECOND / "draft.json", "my-drafts")
    bench = ui.editor(chsp.load("ex1"))
    bench.restore()
    assert bench.cells[1][3].value == "5:" and "not '5:'" in bench.wait().text
    bench.cells[1][3].value = "240"
    assert bench.line == chsp.load(SECOND / "line.json").replace(name="Ätzlinie")
