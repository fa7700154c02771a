"""The text of the notebooks: questions, links and stored outputs. test_lessons.py runs them."""

import re

import nbformat
import prose
import pytest
from places import ROOT

import chsp_lib as chsp
from chsp_companion.course.editions import is_way_back, slide_type
from chsp_companion.course.folder import EDITION

FOLDER = ROOT / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("[0-9]*.ipynb"))
GLOSSARY, LECTURE = FOLDER / "glossary.ipynb", FOLDER / "lecture.ipynb"
WORDS_A_MINUTE = 45  # with formulas, pictures and a pencil
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def cells_of(path):
    return nbformat.read(path, as_version=4).cells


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


def prose_of(path):
    return "\n".join(cell.source for cell in cells_of(path) if cell.cell_type == "markdown")


def minutes_of(path):
    return int(re.search(r"about (\d+) minutes", prose_of(path))[1])


@pytest.mark.parametrize("path", NOTEBOOKS[1:], ids=lambda path: path.stem)
def test_a_lesson_reads_in_the_time_that_it_states_and_leads_to_the_next(path):
    words = len(prose_of(path).partition("## Exercises")[0].split())
    assert words <= WORDS_A_MINUTE * minutes_of(path) and minutes_of(path) <= 40
    following = [*NOTEBOOKS, NOTEBOOKS[0]][NOTEBOOKS.index(path) + 1]
    assert f"]({following.name})" in cells_of(path)[-2].source


def test_the_start_page_has_each_lessons_title_and_question():
    for path in NOTEBOOKS[1:]:
        title, _, question, *_ = prose_of(path).splitlines()
        row = f"[{title.partition('. ')[2]}]({path.name}) | {question.strip('*')} |"
        assert row in prose_of(NOTEBOOKS[0])


def test_the_course_stays_short():
    assert sum(len(prose_of(path).split()) for path in NOTEBOOKS) < 54_500


def test_a_link_to_a_lesson_has_its_number():
    pages = [prose_of(path) for path in FOLDER.glob("*.ipynb")]
    pages += [path.read_text(encoding="utf-8") for path in ROOT.glob("docs/*.md")]
    links = re.findall(r"\[(?:[Ll]essons? )?(\d+)\]\((?:\.\./notebooks/)?(\d\d)-", "".join(pages))
    assert len(links) > 100 and [link for link in links if int(link[0]) != int(link[1])] == []


def test_the_three_hour_route_can_be_followed_and_the_teachers_page_has_it_too():
    rows = re.findall(
        r"^\| \[\d+\]\((.*?)\) \|([^|]*)\| (none|\d) \| (\d+) \|$", prose_of(NOTEBOOKS[0]), re.M
    )
    teaching = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    assert sum(int(minutes) for *_, minutes in rows) == 180
    for name, skipped, exercise, minutes in rows:
        text = prose_of(FOLDER / name)
        assert all(f"## {section}\n" in text for section in re.findall(r"\*(.*?)\*", skipped))
        assert exercise == "none" or f"**Exercise {exercise}.**" in text
        assert f"{name}) |{skipped}| {exercise} | {minutes} |" in teaching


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
            assert "image/png" not in kinds or len(output.metadata["image/png"].alt) > 30, (
                "no alternative text"
            )
            assert 'alt=""' not in output.get("data", {}).get("text/html", "")
            assert not any("widget" in kind for kind in kinds), "store outputs with .ci/refresh.py"
