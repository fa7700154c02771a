"""Two steps for `nbgrader autograde`, so that one cell costs neither its whole notebook nor the class."""

import atexit
from contextlib import suppress
from pathlib import Path
from typing import Any

import nbformat
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_output
from nbgrader.converters import Autograde
from nbgrader.preprocessors import Execute, NbGraderPreprocessor
from traitlets.config import Config

Resources = dict[str, Any]
Processed = tuple[NotebookNode, Resources]
FATAL = "ended the kernel, or could not be stopped; the notebook was marked without it"


def configure(config: Config) -> None:
    """For nbgrader_config.py."""
    config.Autograde.sanitize_preprocessors = [Mend, *Autograde.sanitize_preprocessors.default()]
    usual = Autograde.autograde_preprocessors.default()
    config.Autograde.autograde_preprocessors = [Restart if step is Execute else step for step in usual]
    config.Restart.raise_on_iopub_timeout = True  # an earlier release's configuration turns this off


class Mend(NbGraderPreprocessor):
    """Let each role of the released notebook have one cell. A copy becomes an ordinary cell."""

    def preprocess(self, notebook: NotebookNode, resources: Resources) -> Processed:
        course, work = self.parent.parent.coursedir, resources["nbgrader"]
        folder = course.format_path(course.release_directory, ".", work["assignment"])
        released = nbformat.read(Path(folder, f"{work['notebook']}.ipynb"), as_version=4).cells
        cells, roles = notebook.cells, [_role(cell) for cell in notebook.cells]
        last_with_role = dict(zip(roles, cells))
        for cell in cells:
            cell.metadata.pop("nbgrader", None)
        place = len(cells)  # where a missing cell belongs: before the next one that has a role
        for original in reversed(
            [cell for cell in released if "grade_id" in cell.metadata.get("nbgrader", {})]
        ):
            role = _role(original)
            if roles.count(role) != 1:
                fate = "copied" if role in roles else "deleted"
                _tell_teacher(self, resources, f"the cell {role} was {fate}")
            if role in roles:
                last_with_role[role].metadata = original.metadata
                place = cells.index(last_with_role[role])
            elif not original.metadata.nbgrader.solution:  # an empty answer would replace the student's
                cells.insert(place, original)
        if any(_role(cell) == "student" for cell in released):
            cells.insert(0, new_code_cell('student = ""  # added in marking, which needs no ID'))
        return notebook, resources


class StartAgain(Exception):
    """A cell has been struck off, and the kernel is gone."""


class Restart(Execute):
    """If a cell ends the kernel or will not stop, run the notebook again without that cell."""

    iopub_timeout = 10  # seconds in which a cell must fall silent; a busy machine may miss nbgrader's 4

    def preprocess(self, notebook: NotebookNode, resources: Resources) -> Processed:
        while True:
            with suppress(StartAgain):
                return super().preprocess(notebook, resources)

    def preprocess_cell(self, cell: NotebookNode, resources: Resources, index: int) -> Processed:
        try:
            return super().preprocess_cell(cell, resources, index)
        except (DeadKernelError, CellTimeoutError):
            cell.metadata.tags = [self.skip_cells_with_tag]
            # Without an error, a test that is skipped would count as passed.
            cell.outputs = [new_output("error", traceback=[f"This cell {FATAL}."])]
            _tell_teacher(self, resources, f"the cell {_role(cell)} {FATAL}")
            raise StartAgain from None

    def on_cell_executed(self, **event: Any) -> None:
        # `exit()` ends the kernel a moment later, when another cell would get the blame.
        if any(item["source"] == "ask_exit" for item in event["execute_reply"]["content"].get("payload", [])):
            raise DeadKernelError
        super().on_cell_executed(**event)


def _role(cell: NotebookNode) -> str | None:
    """Some editors drop the metadata, but our cells have their role for an id too."""
    return cell.metadata.get("nbgrader", {}).get("grade_id", cell.get("id"))


def _tell_teacher(step: NbGraderPreprocessor, resources: Resources, fault: str) -> None:
    """At once, and again at the end, as the log of a class is long."""
    text = f"Look at {resources['nbgrader']['student']}'s {resources['nbgrader']['notebook']}: {fault}."
    step.log.warning(text)
    atexit.register(step.log.warning, text)
