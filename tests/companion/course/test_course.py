"""The notebooks as a student meets them: exercises, controls, prose and links. nbval compares the outputs."""

import re

import ipywidgets as w
import nbformat
import prose
import pytest
from matplotlib import pyplot
from places import ROOT

import chsp_lib as chsp
from chsp_companion.classroom.book.frames import run_cell
from chsp_companion.course import grade
from chsp_companion.course.editions import is_way_back, slide_type
from chsp_companion.course.folder import EDITION
from chsp_companion.widgets.live import Live
from chsp_companion.widgets.playing import Screen
from chsp_companion.widgets.views import View

FOLDER = ROOT / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("[0-9]*.ipynb"))
GLOSSARY, LECTURE = FOLDER / "glossary.ipynb", FOLDER / "lecture.ipynb"
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def cells_of(path):
    return nbformat.read(path, as_version=4).cells


def descendants(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from descendants(child)


def extremes(control):
    if isinstance(control, w.IntSlider | w.FloatSlider | Screen):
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
            # A slider may reach values that make no line, but a list should offer none.
            assert not (isinstance(control, w.Dropdown) and view.text.startswith("These values do not work"))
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


def shown_by(source, names, capsys):
    """Run a cell; return its value, and what a student would see of it."""
    value = run_cell(source, names)
    view = value.wait() if isinstance(value, Live) else value
    look = [view.text, view.html, view.png] if isinstance(view, View) else [repr(view)]
    return value, re.sub(r"took \d+\.\d+ s", "", repr([*look, capsys.readouterr().out]))


def try_exercise(exercise, solutions, names):
    assert "<summary>Hint</summary>" in solutions
    attempts = [(code, True) for code in re.findall(r"```python\n(.*?)```", solutions, re.S)]
    assert attempts
    for source, correct in [*attempts, (exercise["wrong_answer"], False)]:
        attempt = prose.HELPERS | names
        run_cell(source, attempt)
        feedback = grade(exercise["name"], attempt["answer"])
        assert feedback.correct is correct, (exercise["name"], feedback)
        assert "raised" not in feedback.message
        spoilt = [name for name in names if name != "answer" and attempt[name] is not names[name]]
        assert not spoilt, "a solution changes a name that the lesson uses"
    assert grade(exercise["name"], object()).correct is False


@pytest.mark.parametrize(
    "path",
    [
        pytest.param(path, id=path.stem, marks=[] if path.stem[:2] in ("03", "25") else pytest.mark.slow)
        for path in [*NOTEBOOKS, LECTURE]
    ],
)
def test_exercises_prose_and_controls(path, caplog, capsys):
    """In an empty folder, like a notebook that has been copied alone."""
    cells, names, widgets, first_run = cells_of(path), {}, [], {}
    for cell, following in zip(cells, [*cells[1:], None]):
        if cell.cell_type != "code":
            continue
        value, first_run[cell.source] = shown_by(cell.source, names, capsys)
        assert isinstance(value, Live) == cell.metadata.get("widget", False), "store it with .ci/refresh.py"
        if isinstance(value, Live):
            widgets.append(value)
        if exercise := cell.metadata.get("exercise"):
            assert value.correct is (None if "..." in cell.source else False)
            try_exercise(exercise, following.source, names)
    assert not (stale := prose.faults(cells, names)), "\n".join(stale)
    for source, seen in reversed(first_run.items()):
        assert shown_by(source, names, capsys)[1] == seen, f"a second run of this cell differs:\n{source}"
    assert widgets or path.stem.endswith("capstone")
    assert sum("exercise" in cell.metadata for cell in cells) >= 3 or path.stem in ("00-start", "lecture")
    for live in widgets:
        drive(live)
    pyplot.close("all")
    # ipywidgets only logs a callback's error
    assert not [record for record in caplog.records if record.exc_info]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1352 s down to 521", "521 s down to 1352"),
        ("521", "420"),
        ("Next:", "It saves 87 s."),
        ("Next:", r"So $C \ge 2 \times (10 + 20) = 50$."),
    ],
)
def test_a_wrong_number_in_the_prose_is_noticed(old, new):
    cell, line = cells_of(FOLDER / "01-first-line.ipynb")[-2], chsp.load("philu")
    names = {"line": line, "best": chsp.solve(line), "alone": chsp.solve(line.replace(carriers=1))}
    assert not prose.faults([cell], names)
    cell.source = cell.source.replace(old, new)
    assert prose.faults([cell], names)


@each_notebook
def test_every_question_hides_its_answer(path):
    for cell in cells_of(path):
        if cell.source.startswith(("**Predict", "**Try this")):
            assert "<details><summary>Answer</summary>" in cell.source
        assert cell.cell_type != "code" or not re.search(r"^\s*assert\b", cell.source, re.M)


@each_notebook
def test_the_last_cell_leads_back_to_the_title(path):
    first, *_, last = cells_of(path)
    title = first.source.splitlines()[0].removeprefix("# ")
    assert is_way_back(last) and f"(#{title.replace(' ', '-')})" in last.source
    assert re.fullmatch(r"[\w .?-]+", title, re.ASCII), "JupyterLab cannot follow a link to such a title"


def test_the_lecture_has_notes_for_every_slide_and_they_fill_90_minutes():
    cells = cells_of(LECTURE)
    kinds = [slide_type(cell) for cell in cells if slide_type(cell) in ("slide", "notes")]
    assert kinds == ["slide", "notes"] * (len(kinds) // 2)
    assert all(
        cell.source.startswith("#") == (slide_type(cell) == "slide")
        for cell in cells
        if cell.cell_type != "code"
    )
    assert (
        sum(int(minutes) for cell in cells for minutes in re.findall(r"Notes · (\d+) minute", cell.source))
        == 90
    )


def test_every_equation_of_section_3_is_displayed():
    text = "".join(cell.source for path in NOTEBOOKS for cell in cells_of(path))
    shown = set(re.findall(r"\\tag\{(\w+)\}", text) + re.findall(r"\$ \| \((\d+)\) \|", text))
    assert shown >= {*map(str, range(1, 49)), "A1", "A9", "A10", "A11", "B11", "B12", "B13"}


@pytest.mark.parametrize(
    "path", [*NOTEBOOKS, GLOSSARY, LECTURE, FOLDER / "the-paper.ipynb"], ids=lambda path: path.stem
)
def test_reads_without_a_kernel(path):
    terms = {cell.source.splitlines()[0].lstrip("# ").replace(" ", "-") for cell in cells_of(GLOSSARY)}
    assert nbformat.read(path, as_version=4).metadata.chsp_edition == EDITION
    for cell in cells_of(path):
        links = re.findall(r"\]\((?!https?:)([^)#]+)#?([^)]*)\)", cell.source)
        for target, term in links if cell.cell_type == "markdown" else ():
            assert (FOLDER / target).exists() and term in {"", *terms}
        assert cell.cell_type != "code" or cell.execution_count
        for output in cell.get("outputs", []):
            assert output.output_type != "error" and output.get("name") != "stderr"
            kinds = set(output.get("data", {"text/html": ""}))
            assert kinds & {"image/png", "text/html", "text/markdown"}, "a raw dump"
            assert not any("widget" in kind for kind in kinds), "store outputs with .ci/refresh.py"
