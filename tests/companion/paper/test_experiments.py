from itertools import takewhile

import nbformat
import pandas as pd
import pytest
from machines import break_cbc
from places import ROOT, SAVED

import chsp_lib as chsp
from chsp_companion import cli
from chsp_companion.analysis.ratios import ratio
from chsp_companion.cli import speed
from chsp_companion.paper.claims.timings import BASE, STRONGER, WITH_INEQUALITIES
from chsp_companion.paper.experiments import results_file, runner, summary
from chsp_companion.paper.experiments.ideas import IDEAS

JOBS = [runner.Job("timing", line, "imp2", "highs", 1, 30) for line in ("ex1", "ex2", "random-4-2-0")]


def test_a_run_resumes_and_survives_a_torn_row(tmp_path):
    path = tmp_path / "results.csv"
    run = runner.run(JOBS, path)
    next(run), next(run)
    run.close()
    path.write_bytes(path.read_bytes()[:-9])
    assert runner.still_to_do(JOBS, path) == JOBS[1:]
    list(runner.run(JOBS[1:], path))
    rows = runner.read(path)
    assert [row["line"] for row in rows] == [job.line for job in JOBS] and not runner.still_to_do(JOBS, path)
    assert float(rows[1]["value"]) == 290 and "ortools" in rows[1]["versions"] and rows[1]["hardware"]


@pytest.mark.parametrize("saved_as", [bytes, lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n")])
def test_a_results_file_of_format_1_opens_whole_and_resumes(tmp_path, saved_as):
    original, path = SAVED / "format-1" / "results.csv", tmp_path / "results.csv"
    path.write_bytes(saved_as(original.read_bytes()))
    before = runner.read(path)
    assert [row["value"] for row in before] == ["160.0000", "290.0000"] and len(summary.results(path)) == 2
    assert list(runner.run(runner.still_to_do(JOBS, path), path)) == JOBS[2:]
    *kept, new = runner.read(path)
    assert kept == before and new["nodes"] and not new["work"]


@pytest.mark.parametrize("saving", [{}, {"sep": ";", "decimal": ","}, {"sep": "\t"}])
def test_results_saved_by_a_spreadsheet_are_the_same_and_resume(tmp_path, saving):
    original, path = tmp_path / "original.csv", tmp_path / "saved.csv"
    list(runner.run(JOBS[:2], original))
    table = pd.read_csv(original).astype({"threads": float, "time_limit": float}).rename(columns=str.title)
    table.iloc[:, ::-1].to_csv(path, index=False, **saving)
    pd.testing.assert_frame_equal(summary.results(path), summary.results(original))
    assert list(runner.run(runner.still_to_do(JOBS, path), path)) == JOBS[2:]
    assert list(summary.results(path).value[:2]) == [160, 290] and not runner.still_to_do(JOBS, path)


@pytest.mark.parametrize(
    "numbers",
    [
        "1,080.5;1,080;0.125;0;12,345",
        "1.080,5;1.080;0,125;0;12.345",
        "1080.5;1080;0.125;0;12345",
        "１０８０．５;1080;0.125;NaN;12345",
    ],
)
def test_a_thousands_mark_in_the_results_is_not_taken_for_a_decimal_one(tmp_path, numbers):
    path = tmp_path / "results.csv"
    path.write_text(
        ";".join(results_file.COLUMNS) + f"\nmip;ex1;imp2;highs;1;60;optimal;{numbers};;;2 cores\n"
    )
    (row,) = results_file.read(path)
    assert [float(row[name]) for name in ("value", "bound", "seconds", "nodes")] == [
        1080.5,
        1080,
        0.125,
        12345,
    ]


def test_columns_of_ones_own_in_the_results_are_passed_over_and_kept(tmp_path):
    path = tmp_path / "results.csv"
    list(runner.run(JOBS[:2], path))
    before, table = runner.read(path), pd.read_csv(path, dtype=str)
    table.insert(3, "My note", ["slow; why?", "fine"])
    table.to_csv(path, index=False, sep=";")
    with pytest.warns(UserWarning, match="passed over your own 'My note'"):
        assert runner.read(path) == before
        assert list(runner.run(runner.still_to_do(JOBS, path), path)) == JOBS[2:]
        assert len(runner.read(path)) == len(JOBS)
    assert list(pd.read_csv(path)["My note"][:2]) == ["slow; why?", "fine"]
    table.rename(columns={"seconds": "secnds"}).to_csv(path, index=False)
    with pytest.raises(chsp.InputError, match="has the column 'secnds' in place of seconds"):
        runner.read(path)


def test_a_spoilt_number_in_the_results_is_named(tmp_path):
    path = tmp_path / "results.csv"
    list(runner.run(JOBS[:1], path))
    path.write_text(path.read_text().replace("160.0000", "#VALUE!", 1))
    with pytest.raises(chsp.InputError, match="line 2: value must be a number"):
        summary.results(path)


def test_another_file_is_left_alone(tmp_path, capsys):
    path = tmp_path / "notes.csv"
    path.write_text("my,notes\n")
    assert cli.main(["experiments", "--out", str(path)]) == 2
    assert path.read_text() == "my,notes\n" and "not a results file" in capsys.readouterr().err


def test_the_command_runs_a_product_once(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(runner, "SIZES", (3,))
    command = [
        "experiments",
        "--out",
        str(tmp_path / "r.csv"),
        "--formulations",
        "cp",
        "liu",
        "--solvers",
        "cp-sat",
        "scip",
    ]
    for new in 12, 0:
        assert cli.main(command) == 0
        assert f"12 results are in {tmp_path / 'r.csv'}; {new} of them" in capsys.readouterr().out


def test_the_time_limit_reaches_each_optimum_and_a_proved_one_is_not_solved_again(monkeypatch, capsys):
    monkeypatch.setattr(runner, "SIZES", (3,))
    command = ["experiments", "--out", "r.csv", "--formulations", "imp2", "--time-limit"]
    assert cli.main([*command, "50"]) == 0
    runs = summary.results("r.csv")
    assert set(zip(runs.kind, runs.time_limit)) == {("timing", 50), ("optimum", 50)}
    assert cli.main([*command, "40"]) == 0 and "; 3 of them are new" in capsys.readouterr().out


def test_the_usual_plan_leaves_out_a_cbc_that_cannot_run(monkeypatch, tmp_path):
    break_cbc(monkeypatch, tmp_path)
    with pytest.warns(UserWarning, match="CBC.*left out"):
        solvers = {job.solver for job in runner.one_hour_plan()}
    assert "scip" in solvers and "cbc" not in solvers


def test_the_stored_run_is_the_whole_plan_and_is_sound():
    assert runner.still_to_do(runner.one_hour_plan() + runner.paper_plan(), runner.stored_results()) == []
    runs = summary.results()
    assert set(runs.violations) == {"0"}
    timed = runs[runs.kind.isin(["timing", "idea"]) & runs.optimum.notna()]
    assert not (timed.value < timed.optimum - 1e-3).any()
    exact = timed[~timed.formulation.isin(["phillips", "leung", "leung+", "cp"])]
    assert not (exact.bound > exact.optimum + 1e-3).any()
    assert (exact[exact.solved].value == exact[exact.solved].optimum).all()


def test_stored_relaxations_are_what_the_models_give_today():
    for row in summary.results().query("kind == 'lp'").iloc[::37].itertuples():
        result = chsp.solve(runner.line_named(row.line), row.formulation, relax=True)
        assert float(result.cycle_time) == pytest.approx(row.value, abs=1e-3)


@pytest.mark.slow
def test_the_benchmark_runs(monkeypatch):
    monkeypatch.setattr(runner, "SIZES", (4,))
    monkeypatch.setattr(speed, "SPEEDS", (80,))
    monkeypatch.setattr(speed, "partly_open", lambda soaks, seed: chsp.load("ex1"))
    text = "\n".join(speed.report(1, 30))
    assert "| 100 | 160 | 160 | 160 | 160 | 160 |" in text
    assert "| philu |" in text and "| all | 3 of 3 | 3 |" in text


def test_the_docs_give_the_ratios_of_the_stored_run():
    page, runs = (ROOT / "docs" / "claims.md").read_text(encoding="utf-8"), summary.results()
    table_9, ideas = summary.timings(runs, "gurobi"), summary.ideas(runs)
    for first, second in WITH_INEQUALITIES:
        assert f"`{first}` over `{second}` | {ratio(table_9, first, second, 'work')}" in page
    for pairs in BASE, STRONGER:
        means = [ratio(table_9, *pair, "work").mean for pair in pairs]
        assert f"pairs | {min(means):.2f} to {max(means):.2f};" in page
    for idea in IDEAS:
        assert f"*{idea.name}* over `imp2` | {ratio(ideas, idea.name, 'imp2', 'work')}" in page


def test_the_lessons_rows_are_those_that_were_timed():
    lesson = nbformat.read(ROOT / "notebooks" / "30-your-own-formulation.ipynb", as_version=4)
    names = {"chsp": chsp, "imp2": chsp.FORMULATIONS["imp2"]}
    for cell in takewhile(lambda cell: "## Measure it" not in cell.source, lesson.cells):
        if "@chsp.family" in cell.source and cell.cell_type == "code" or "def separations" in cell.source:
            exec(cell.source.partition("ui.show")[0], names)

    def rows(line, model):
        return [str(row) for row in chsp.build(line, model).problem.constraints()]

    philu = chsp.load("philu")
    for line in philu, *(chsp.generate(n, mu, 0) for n in (14, 19, 24) for mu in (1.5, 2, 2.5)):
        for name, idea in zip(["mended", "separated"], IDEAS[1:]):
            assert rows(line, names[name]) == rows(line, idea)
    assert len(rows(philu, names["mended"])) == len(rows(philu, "imp2")) + 6
