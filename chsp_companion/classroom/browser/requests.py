"""What a page may ask of the worker. Each answer is a dict with its HTML."""

import io
import linecache
import traceback
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from html import escape

from chsp_lib.files import parse_line
from chsp_lib.line import InputError
from chsp_lib.solving import Result, solve

from ...course import grade
from ...course.feedback import Feedback
from ...display import markup
from ...plant.move_tables import move_table
from ...plant.reading import attempt
from ...widgets.views import View, show
from ..cells import run_cell
from .lesson_code import needed_by
from .stand_ins import Missing

YOUR_CODE = "your code"
MOST_PRINTED = 5000  # letters
SECONDS = 10  # for each of the two methods that we try on a reader's line
TOO_LARGE = (
    "This line is beyond what can be proved in a browser. The notebooks have a stronger solver for it."
)


def exercise(name: str, code: str, lesson: Sequence[str]) -> dict[str, object]:
    """Run a student's code after what it needs of the lesson's cells, and grade its `answer`."""
    names: dict[str, object] = {"__name__": "__main__"}
    printed, shown = io.StringIO(), ""
    linecache.cache[YOUR_CODE] = len(code), None, code.splitlines(keepends=True), YOUR_CODE
    try:
        with redirect_stdout(io.StringIO()):
            run_cell(needed_by(code, lesson), names, "the lesson")
        names.pop("answer", None)
        with redirect_stdout(printed), redirect_stderr(printed):
            if (value := run_cell(code, names, YOUR_CODE)) is not None:
                shown = _as_html(value)
            unnamed = Feedback(None, "Your code must give the name answer a value.")
            feedback = grade(name, names["answer"]) if "answer" in names else unnamed
    except (Exception, SystemExit) as error:
        feedback = Feedback(False, "Your code stopped with an error.", _pre(_own_lines(error)))
    html = _pre(printed.getvalue()) + shown + feedback._repr_html_()
    return {"correct": feedback.correct, "html": html}


def _as_html(value: object) -> str:
    with suppress(Missing):  # a chart, or a search that is too hard
        if isinstance(value, View | Result):
            return show(value).as_html(live=True)
        if hasattr(value, "_repr_html_"):
            return value._repr_html_()
    return markup.paragraph(repr(value))


def _own_lines(error: BaseException) -> str:
    """A traceback without our code or the libraries'."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == YOUR_CODE]
    return "".join([*traceback.format_list(frames[-3:]), *traceback.format_exception_only(error)])


def _pre(text: str) -> str:
    ending = "\n…" if len(text) > MOST_PRINTED else ""
    return f"<pre>{escape(text[:MOST_PRINTED] + ending)}</pre>" if text else ""


def _solved(table: str) -> Result:
    line = parse_line(table.encode(), "your line")
    try:
        return solve(line, time_limit=SECONDS)
    except Missing:  # our own search has handed over to CP-SAT
        return solve(line, solver="highs", time_limit=SECONDS)


def own_line(code: str) -> dict[str, object]:
    """Solve the line in a pasted table."""
    result, notes = attempt(lambda: _solved(code))
    if isinstance(result, InputError):
        return {"html": Feedback(False, markup.sentence(result) + notes)._repr_html_()}
    html = markup.paragraph((notes if result.settled else f"{notes}\n{TOO_LARGE}").strip()) + _as_html(result)
    if result.schedule:
        header, *rows = move_table(result.line, result.schedule)
        html += f"<h2>The hoist's programme</h2><div>{markup.table(header, rows)}</div>"
    return {"html": f"{html}<h2>The line as we read it</h2>{markup.line_tables(result.line)}"}
