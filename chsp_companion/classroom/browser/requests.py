"""What a page may ask of the worker. Each answer is a dict with its HTML."""

import io
import linecache
import math
import traceback
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from html import escape
from unittest.mock import patch

from chsp_lib.files import parse_line
from chsp_lib.line import MOST_OPERATIONS, InputError
from chsp_lib.solving import Result, search, solve
from chsp_lib.solving.search import insertion

from ...course import grade
from ...course.feedback import Feedback
from ...display import markup
from ...plant.move_tables import short_move_table
from ...plant.reading import attempt
from ...widgets.views import View, show
from ..cells import needed_by, run_cell
from .stand_ins import Missing

YOUR_CODE = "your code"
SECONDS = 10  # for each of the two methods that we try on a reader's line
TOO_LARGE = (
    "This line is beyond what can be proved in a browser. The notebooks may find a much shorter cycle."
)


def exercise(name: str, code: str, lesson: Sequence[str], earlier: Sequence[str] = ()) -> dict[str, object]:
    """Run a student's code after what it needs of the lesson and of earlier answers; grade its `answer`."""
    names: dict[str, object] = {"__name__": "__main__"}
    shown = ""
    linecache.cache[YOUR_CODE] = len(code), None, code.splitlines(keepends=True), YOUR_CODE
    try:
        with redirect_stdout(io.StringIO()):
            run_cell(needed_by(code, lesson, earlier), names, "the lesson")
        left_over = names.get("answer")  # from above, where this code uses it
        if (value := run_cell(code, names, YOUR_CODE)) is not None:
            shown = _as_html(value)
        unnamed = Feedback(None, "Your code must give the name answer a value. Is it spelt just so?")
        feedback = grade(name, names["answer"]) if names.get("answer") is not left_over else unnamed
    except Missing as lack:
        feedback = Feedback(None, f"{lack}.")
    except (Exception, SystemExit) as error:
        feedback = Feedback(False, "Your code stopped with an error.", _own_lines(error))
    return {"correct": feedback.correct, "html": shown + feedback._repr_html_()}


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
    text = "".join([*traceback.format_list(frames[-3:]), *traceback.format_exception_only(error)])
    return f"<pre>{escape(text.replace(f'{InputError.__module__}.', '')[:5000])}</pre>"


def own_line(code: str) -> dict[str, object]:
    """Solve the line in a pasted table."""
    line, notes = attempt(lambda: parse_line(code.encode(), "your line"))
    if isinstance(line, InputError):
        return {"html": markup.paragraph(f"We could not read {markup.sentence(line)}{notes}")}
    # No CP-SAT can take over here, so our own search goes on for longer.
    patient = patch.multiple(insertion, MANY_MOVES=MOST_OPERATIONS, PATIENCE=SECONDS)
    with patient, patch.object(search, "_on_cp_sat"):
        result = solve(line, time_limit=SECONDS)
    if not result.settled:
        with suppress(InputError):  # a line that no MIP can express
            other = solve(line, solver="highs", time_limit=SECONDS)
            result = min(result, other, key=lambda each: (not each.settled, each.cycle_time or math.inf))
    html = markup.paragraph((notes if result.settled else f"{notes}\n{TOO_LARGE}").strip()) + _as_html(result)
    if result.schedule:
        header, *rows = short_move_table(line, result.schedule)
        html += f"<h2>The hoist's programme</h2><div>{markup.table(header, rows)}</div>"
    return {"html": f"{html}<h2>The line as we read it</h2>{markup.line_tables(line)}"}
