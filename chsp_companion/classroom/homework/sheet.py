"""One student's problems of one set: showing them, trying an answer, and marking it."""

import io
import os
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

from IPython.display import HTML, display

from chsp_lib.line import InputError, expect, require_known

from ...course.feedback import Answer, Unanswered, Wrong
from ...course.slips import explain_error
from .problem import Case
from .sets import SETS

HIDDEN_CASES = 10


class NoPoints(AssertionError):
    def _render_traceback_(self) -> list[str]:
        """What IPython shows: the reason, and not the way through our files."""
        return [str(self)]


class Sheet:
    """`course` is any text that sets one class apart from another. Capitals in an ID do not matter."""

    def __init__(self, name: str, course: str, student: str | int) -> None:
        require_known("problem set", [name], SETS)
        self._problems, self._course, self._typed = SETS[name], course, _plain(student)
        self.student = _whose(student)

    def __repr__(self) -> str:
        return f"These are the lines of {self.student}."

    def case(self, name: str) -> Case:
        require_known("problem", [name], self._problems)
        return self._problems[name].case(f"{self._course}/{name}/{self.student}")

    def check(self, name: str, answer: Answer) -> None:
        """What a student may know beforehand: that an answer has its form, or works on their own line."""
        case, problem = self.case(name), self._problems[name]
        with self._failing_on_a_fault(answer):
            (problem.read or problem.judge)(answer, case)
        if problem.read:
            print("This has the form of an answer. Whether it is right, you learn when it is marked.")
        else:
            print("This works on your own line. It will be marked on other lines as well.")

    def mark(self, name: str, answer: Answer, secret: str) -> None:
        """Raise an error unless the answer is right. The hidden lines come from `secret`."""
        case, problem = self.case(name), self._problems[name]
        with self._failing_on_a_fault(answer):
            problem.judge(answer, case)
            for turn in range(1, 1 if problem.read else HIDDEN_CASES + 1):
                problem.judge(answer, problem.case(f"{secret}/{name}", turn))
        print("Right.")

    @contextmanager
    def _failing_on_a_fault(self, answer: Answer) -> Iterator[None]:
        try:
            # nbgrader gives no points to a cell that shows so much as a warning.
            with redirect_stderr(io.StringIO()), redirect_stdout(io.StringIO()):
                yield
        except Unanswered:
            raise NoPoints("There is no answer yet.") from None
        except (Wrong, InputError) as fault:
            if evidence := getattr(fault, "evidence", ""):
                display(HTML(evidence))
            other = self._typed not in ("", self.student)
            note = f" (This was handed in by {self.student}, but worked for {self._typed}.)" if other else ""
            raise NoPoints(f"{fault}{note}") from None
        except Exception as error:
            raise NoPoints(explain_error(error, answer)) from error


def _plain(student: str | int) -> str:
    return unicodedata.normalize("NFKC", str(student)).strip().casefold()


def _whose(typed: str | int) -> str:
    """In marking, the student is whoever handed the notebook in, whatever it says."""
    step, folder = os.environ.get("NBGRADER_EXECUTION"), Path.cwd()
    if step == "autograde":
        return _plain(folder.parent.name)  # nbgrader works in autograded/STUDENT/SET
    expect(typed, str | int, 'your ID between quotes, as in student = "ab123"')
    if known := _plain(typed) or _plain(os.environ.get("JUPYTERHUB_USER", "")):
        return known
    # `nbgrader generate_solution` does not name itself, but it works in the teacher's source/SET.
    if step == "validate" or (folder.parent.name == "source" and Path("../../nbgrader_config.py").exists()):
        return "the teacher"
    raise InputError("type your ID between the quotes in the cell above, and run that cell again")
