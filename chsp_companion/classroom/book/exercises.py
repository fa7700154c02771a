"""Exercises as editors that run in the browser. static/exercises.js brings them to life."""

import html
import json
import re
import subprocess
import warnings
from collections.abc import Sequence
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from .links import page_of
from .runtime import gather

RUNTIME = "_runtime"


def runs_in_the_book(cell: NotebookNode) -> bool:
    return "exercise" in cell.metadata and "needs-a-kernel" not in cell.metadata.get("tags", [])


def editor(cell: NotebookNode, earlier: Sequence[NotebookNode]) -> str:
    """The page grades the answer, so the call to `grade` is left out."""
    lesson = [each.source for each in earlier if each.cell_type == "code" and "exercise" not in each.metadata]
    code = re.sub(r"\s*^grade\(.*", "", cell.source, flags=re.MULTILINE)
    return box("exercise", cell.metadata.exercise["name"], code, lesson=lesson)


def box(task: str, name: str, code: str, **arguments: object) -> str:
    data = html.escape(json.dumps({"task": task, "name": name, "code": code, "arguments": arguments}))
    return f'<div class="chsp-editor" data-editor="{data}"><pre>{html.escape(code)}</pre></div>'


def add_runtime(paths: Sequence[Path], site: Path) -> str:
    """Returns a script that lists each page's exercises, and the runtime's files if they could be had."""
    files = None
    try:
        files = gather(site / RUNTIME)
    except (OSError, subprocess.SubprocessError) as error:
        cause = " ".join(str(getattr(error, "stderr", None) or error).split())[:300]
        advice = "All else works. To add them, build the book again with the network on"
        warnings.warn(f"the exercises could not get their Python ({cause}). {advice}", stacklevel=1)
    pages = {}
    for path in paths:
        cells = filter(runs_in_the_book, nbformat.read(path, as_version=4).cells)
        pages[page_of(path.stem)] = [cell.metadata.exercise["name"] for cell in cells]
    return f"const chspCourse = {json.dumps({'pages': pages, 'runtime': files})};\n"
