"""The notebooks as a student meets them: exercises, controls, prose and links. nbval compares the outputs."""

import ast
import re
import shutil
from fractions import Fraction
from pathlib import Path

import ipywidgets as w
import nbformat
import numpy
import pytest
from matplotlib import pyplot

import chsp_lib as chsp
from chsp_lib.course import grade
from chsp_lib.widgets.live import Live

FOLDER = Path(__file__).parents[1] / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("[0-9]*.ipynb"))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def cells_of(path):
    return nbformat.read(path, as_version=4).cells


def run(source, names):
    """Run a cell, and return the value of its last expression."""
    tree = ast.parse(source)
    last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, "cell", "exec"), names)
    return last and eval(compile(ast.Expression(last.value), "cell", "eval"), names)


def descendants(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from descendants(child)


def extremes(control):
    if isinstance(control, w.IntSlider | w.FloatSlider | w.Play):
        return [control.min, control.max]
    if isinstance(control, w.Dropdown):
        values = [value for _, value in control.options]
        return values if len(values) < 7 else [values[0], values[-1]]
    if isinstance(control, w.Checkbox):
        return [True, False]
    return ["", "<b>$x_1$ 9"] if isinstance(control, w.Text) else []


def drive(live):
    panel, seen = list(descendants(live.children[0])), {(live.view.text, live.view.png, live.view.html)}
    first = live.view.png
    for control in panel:
        start = getattr(control, "value", None)
        for value in extremes(control):
            control.value = value
            view = live.wait()
            assert view.text or view.png or view.html
            seen.add((view.text, view.png, view.html))
        if extremes(control):
            control.value = start
    for control in panel:
        if isinstance(control, w.Button) and not control.disabled:
            control.click()
            live.wait()
    live.reset()
    assert live.wait().png == first
    assert len(seen) > 1, "no control changes anything"


@each_notebook
def test_exercises_prose_and_controls(path, monkeypatch, caplog, tmp_path):
    monkeypatch.chdir(shutil.copytree(FOLDER, tmp_path / "course"))
    cells, names, widgets, exercises = cells_of(path), {}, [], 0
    for cell, following in zip(cells, [*cells[1:], None]):
        if cell.cell_type != "code":
            continue
        value = run(cell.source, names)
        if isinstance(value, Live):
            widgets.append(value)
        if exercise := cell.metadata.get("exercise"):
            assert not value.correct
            assert "<summary>Hint</summary>" in following.source
            solution = re.search(r"```python\n(.*?)```", following.source, re.S)[1]
            for source, correct in (solution, True), (exercise["wrong_answer"], False):
                attempt = dict(names)
                run(source, attempt)
                feedback = grade(exercise["name"], attempt["answer"])
                assert feedback.correct is correct, (exercise["name"], feedback)
                assert "raised" not in feedback.message
            assert grade(exercise["name"], object()).correct is False
            exercises += 1
    assert not stale_prose(cells, names)
    assert widgets
    assert exercises >= 3 or path.stem == "00-start"
    for live in widgets:
        drive(live)
    pyplot.close("all")
    assert not [
        record for record in caplog.records if record.exc_info
    ]  # ipywidgets only logs a callback's error


NOT_RESULTS = [
    r"<details>.*?</details>|\*\*Exercise.*",  # an exercise's givens; its grader holds its answer
    r"\]\(.*?\)|`.*?`|^# [^\n]*|^\| \d+ ",  # links, code, and the notebooks' own numbers
    r"(§|section )[\d.]+|\([A-F]?\d+\)|\\tag\{.*?\}|\b(19|20)\d\d\b",  # references to the literature
    r"\d+.minute",
]


def stale_prose(cells, names):
    """A text cell's metadata `numbers` computes the numbers that it states, in their order."""
    stale = []
    for cell in cells:
        if cell.cell_type == "markdown":
            prose = re.sub("|".join(NOT_RESULTS), "", cell.source, flags=re.S | re.M)
            stated = re.findall(r"\d+\.\d+|\d\d+|\d(?= s\b)", prose)
            computed = numpy.ravel(eval(cell.metadata.get("numbers", "()"), dict(names)))
            if [Fraction(number) for number in stated] != list(computed):
                stale.append((stated, list(computed), cell.source))
    return stale


@pytest.mark.parametrize(
    ("old", "new"), [("1352 s down to 521", "521 s down to 1352"), ("521", "420"), ("Next:", "It saves 8 s.")]
)
def test_a_wrong_number_in_the_prose_is_noticed(old, new):
    cells, line = cells_of(FOLDER / "01-first-line.ipynb"), chsp.load("philu")
    names = {"chsp": chsp, "line": line, "best": chsp.solve(line)}
    assert not stale_prose(cells, names)
    cells[-1].source = cells[-1].source.replace(old, new)
    assert len(stale_prose(cells, names)) == 1


@each_notebook
def test_reads_without_a_kernel(path):
    for cell in cells_of(path):
        for target in (
            re.findall(r"\]\((?!https?:)([^)]+)\)", cell.source) if cell.cell_type == "markdown" else ()
        ):
            assert (FOLDER / target).exists()
        assert cell.cell_type != "code" or cell.execution_count
        for output in cell.get("outputs", []):
            assert output.output_type != "error" and output.get("name") != "stderr"
            kinds = set(output.get("data", {"text/html": ""}))
            assert kinds & {"image/png", "text/html", "text/markdown"}, "a raw dump"
            assert not any("widget" in kind for kind in kinds), "store outputs with .ci/refresh.py"
