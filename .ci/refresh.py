"""Run the notebooks and store their outputs: `python .ci/refresh.py [NOTEBOOK ...]`.

With no argument it takes them all, and writes docs/errata.md too.
"""

import runpy
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from chsp_companion.paper.course_files import course_notebooks

ROOT = Path(__file__).resolve().parents[1]
WIDGET = "application/vnd.jupyter.widget-view+json"


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    where = {"metadata": {"path": str(path.parent)}}
    NotebookClient(
        notebook, timeout=120, record_timing=False, store_widget_state=False, resources=where
    ).execute()
    for cell in notebook.cells:
        if "nbval-ignore-output" in cell.metadata.get("tags", []):  # a progress bar, which is gone by now
            cell.outputs = []
        cell.metadata.pop("widget", None)
        for output in cell.get("outputs", []):
            # Without its kernel a widget would show an error in place of its static picture.
            if output.get("data", {}).pop(WIDGET, None):
                cell.metadata.widget = True  # for the book
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    nbformat.write(notebook, path)


if __name__ == "__main__":
    everything = [path for path in course_notebooks() if path.stem != "glossary"]  # it has no code
    for path in map(Path, sys.argv[1:] or everything):
        started = time.perf_counter()
        refresh(path)
        print(f"{path.name}: {time.perf_counter() - started:.0f} s", flush=True)
    if not sys.argv[1:]:
        runpy.run_path(str(ROOT / "docs" / "write_errata.py"), run_name="__main__")
