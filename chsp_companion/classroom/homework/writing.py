"""Write the sets as nbgrader's source notebooks."""

import secrets
import tomllib
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from chsp_lib.line.drafts import write_whole

from .sets import SETS

TEXTS = Path(__file__).with_name("sets")
MARKING = """from chsp_companion.classroom.homework.marking import configure
configure(c)
"""
CONFIG = f"""c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "hoist"

# The folder through which sets are released and collected. Everyone must be able to write to it.
# c.Exchange.root = "/srv/nbgrader/exchange"

# A cell that takes longer than this many seconds is stopped, and gets no points.
c.Execute.timeout = 60

# Mark every notebook, even one in which a cell was copied or deleted, or ends the kernel.
{MARKING}"""
IMPORTS = """import chsp_lib as chsp
from chsp_companion import widgets as ui
from chsp_companion.classroom.homework import Sheet
from chsp_companion.course import notation
"""


def write_course(folder: str | Path) -> Iterator[str]:
    """Add what is missing to a course folder, and say what was done. No file is ever replaced."""
    root = Path(folder).expanduser()
    config = root / "nbgrader_config.py"
    files = {config: CONFIG}
    for name in SETS:
        notebook = source_notebook(name, course=secrets.token_hex(4), secret=secrets.token_hex(8))
        files[root / "source" / name / f"{name}.ipynb"] = nbformat.writes(notebook) + "\n"
    for path, text in files.items():
        if path.exists():
            yield f"kept  {path}"
            continue
        write_whole(path, text.encode(), make_folder=True)
        yield f"wrote {path}"
    if b"homework.marking" not in config.read_bytes():
        yield f"So that no one notebook can stop the marking, add these lines to {config}:\n\n{MARKING}"
    yield f"Next, activate the virtual environment, and run this in {root}:"
    yield f"    nbgrader generate_assignment {next(iter(SETS))}"
    if not find_spec("nbgrader"):
        yield 'nbgrader is not installed here; in the clone, run pip install -e ".[homework]"'


def source_notebook(name: str, course: str, secret: str) -> NotebookNode:
    text = tomllib.loads(
        (TEXTS / f"{name.partition('-')[2].replace('-', '_')}.toml").read_text(encoding="utf-8")
    )
    points = sum(problem["points"] for problem in text["problem"])
    instructions = (TEXTS / "instructions.md").read_text(encoding="utf-8").strip()
    opening = f"# {text['title']}\n\n*{text['follows']} · {points} points*\n\n{instructions}"
    cells = [
        _marked(new_markdown_cell(opening), "opening"),
        new_code_cell('student = ""  # your ID', id="student"),
        _marked(new_code_cell(f'{IMPORTS}\nsheet = Sheet("{name}", "{course}", student)\nsheet'), "sheet"),
    ]
    for number, problem in enumerate(text["problem"], 1):
        cells += _problem_cells(number, problem, secret)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return new_notebook(cells=cells, metadata={"kernelspec": kernel})


def _problem_cells(number: int, problem: dict[str, Any], secret: str) -> list[NotebookNode]:
    name, answer = problem["name"], problem["answer"]
    statement = f"## {number}. {problem['title']} ({problem['points']} points)\n\n{problem['text'].strip()}"
    test = (
        f'sheet.check("{name}", {answer})\n'
        f'### BEGIN HIDDEN TESTS\nsheet.mark("{name}", {answer}, "{secret}")\n### END HIDDEN TESTS'
    )
    return [
        _marked(new_markdown_cell(statement), f"{name}-text"),
        _marked(new_code_cell(f'case = sheet.case("{name}")\ncase'), f"{name}-case"),
        _marked(new_code_cell(problem["cell"].strip()), f"{name}-answer", solution=True, locked=False),
        _marked(new_code_cell(test), name, grade=True, points=problem["points"]),
    ]


def _marked(cell: NotebookNode, name: str, **role: object) -> NotebookNode:
    usual = {
        "schema_version": 3,
        "grade_id": name,
        "grade": False,
        "solution": False,
        "locked": True,
        "task": False,
    }
    cell.id, cell.metadata["nbgrader"] = name, usual | role
    return cell
