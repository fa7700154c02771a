"""What sets the editions of a notebook apart. All are made from the one in `notebooks`."""

import re

import nbformat
from nbformat import NotebookNode

# Whatever is folded away in a text is an answer, unless it is a hint.
_ANSWER = re.compile(r"\n*<details><summary>(?!Hint<).*?</details>", re.S)
_KEYS = ("numbers", "exercise", "book_values")  # metadata that holds results, or points to them


def slide_type(cell: NotebookNode) -> str:
    return cell.metadata.get("slideshow", {}).get("slide_type", "")


def is_way_back(cell: NotebookNode) -> bool:
    """The last cell of a lesson, for those whom Run All has taken there."""
    return "chsp-way-back" in cell.source


def for_students(text: str) -> str:
    """A notebook with no outputs, answers, solutions or speaker's notes."""
    notebook = nbformat.reads(text, as_version=4)
    notebook.metadata.chsp_for_students = True
    for cell in notebook.cells:
        for key in _KEYS:
            cell.metadata.pop(key, None)
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
        else:
            cell.source = cell.metadata.pop("for_students", _ANSWER.sub("", cell.source)).strip()
    notebook.cells = [cell for cell in notebook.cells if cell.source and slide_type(cell) != "notes"]
    return nbformat.writes(notebook) + "\n"
