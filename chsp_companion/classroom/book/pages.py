"""A notebook as a page of the book, or as its slides."""

import re
from collections.abc import Mapping
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_output

from ...course.editions import is_way_back, slide_type
from ...display import markup
from ...paper.index import contents
from ...paper.index.lessons import lessons_on
from .exercises import editor, runs_in_the_book
from .links import DOWNLOAD, HOW_TO_RUN, to_pages, to_sources

SHOWN = ("image/png", "text/html", "text/markdown", "text/plain")
TO_BE_CHECKED = f'This exercise does not run in a browser: it <a href="{HOW_TO_RUN}">needs the notebook</a>.'
A_TASK = f'For the next task you must <a href="{HOW_TO_RUN}">run the notebook</a>.'
A_STILL = f'This is a still picture. To use the controls, <a href="{HOW_TO_RUN}">run the notebook</a>.'
RUNNING = "## Running the notebooks\n"
OFFER = f"""
**<a href="{DOWNLOAD}.zip" download>Download the course</a>** and unpack it. The folder that holds
`pyproject.toml` is your copy of the repository, so open a terminal there for the commands below.
"""


def page(path: Path, panels: Mapping[str, str]) -> NotebookNode:
    """`panels` has the HTML of the widgets that work in the book, by their cells' ids."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells = [cell for cell in notebook.cells if not is_way_back(cell)]
    for place, cell in enumerate(notebook.cells):
        if runs_in_the_book(cell):
            cell.outputs = [_html(editor(cell, notebook.cells[:place]))]
            cell.metadata.tags = ["remove-input"]
        elif cell.cell_type == "markdown":
            cell.source = to_sources(cell.source).replace(RUNNING, RUNNING + OFFER)
            if "needs-a-kernel" in cell.metadata.get("tags", []):
                cell.source = f'<p class="chsp-note">{A_TASK}</p>\n\n{cell.source}'
        elif cell.cell_type == "code":
            cell.outputs = _outputs(cell, panels)
            if cell.metadata.get("jupyter", {}).get("source_hidden"):
                cell.metadata.tags = [*cell.metadata.get("tags", []), "hide-input"]
    if path.stem == "the-paper":
        notebook.cells.append(new_markdown_cell(_all_of_the_paper()))
    return notebook


def _html(text: str) -> NotebookNode:
    return new_output("display_data", {"text/html": text})


def _outputs(cell: NotebookNode, panels: Mapping[str, str]) -> list[NotebookNode]:
    if cell.id in panels:
        return [_html(panels[cell.id])]
    if "exercise" in cell.metadata:
        return [_html(f'<p class="chsp-note">{TO_BE_CHECKED}</p>')]
    outputs = list(cell.outputs)
    for output in outputs:
        if picture := output.get("metadata", {}).get("image/png"):
            cell.metadata.mystnb = {"image": picture}  # MyST-NB reads the alternative text from the cell
        if "data" in output:
            output.data = {kind: output.data[kind] for kind in SHOWN if kind in output.data}
            for kind in output.data.keys() & {"text/html", "text/markdown"}:
                output.data[kind] = to_pages(output.data[kind])
    if cell.metadata.get("widget"):
        outputs.append(_html(f'<p class="chsp-note">{A_STILL}</p>'))
    return outputs


def _all_of_the_paper() -> str:
    """Spelt out, so that the book's search finds it and can lead to a row."""
    table = "<tr><th>in the paper</th><th>what it says</th><th>lessons</th></tr>"
    for item in contents().values():
        says, words, cites = map(markup.escape, (item.says, item.words, item.cites))
        lessons = [f'<a href="{each.file}">{markup.escape(each.title)}</a>' for each in lessons_on(item)]
        table += f'<tr id="{item.ref.replace(" ", "-")}"><td>{item.ref}</td>'
        table += f'<td>{says} <div class="chsp-note">{words} <div>{cites}</div></div></td>'
        table += f"<td>{', '.join(lessons)}</td></tr>"
    return f'## All the parts\n\n<table class="table">{to_pages(table)}</table>'


def deck(page: NotebookNode) -> NotebookNode:
    """Each heading starts a slide, and Jupyter's slide types mark the notes."""
    page.cells = [cell for cell in page.cells if slide_type(cell) != "skip"]
    for cell in page.cells:
        if cell.cell_type == "markdown":  # the slides are built apart from the pages that they link to
            cell.source = re.sub(
                r"\[([^]]+)\]\(([\w-]+)\.ipynb([^)]*)\)", r'<a href="\2.html\3">\1</a>', cell.source
            )
        if slide_type(cell) == "notes":
            cell.source = f'<aside class="notes">\n\n{re.sub("(?m)^> ?", "", cell.source)}\n\n</aside>'
        if "hide-input" in cell.metadata.get("tags", []):
            cell.metadata.tags.append("remove-input")
    return page
