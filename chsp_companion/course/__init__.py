"""The exercises of the notebooks. Each answer is judged by computing, never against a stored key."""

from chsp_lib.line import InputError, require_known

from ..display.markup import sentence
from . import exercises
from .feedback import EXERCISES, Answer, Feedback, Unanswered, Wrong
from .folder import example_sheet
from .lines import notation
from .slips import explain_error


def grade(exercise: str, answer: Answer) -> Feedback:
    """Check an answer. `...` counts as not answered yet, and nothing a student writes stops the notebook."""
    require_known("exercise", [exercise], EXERCISES)
    try:
        if answer is ... or answer is None:
            raise Unanswered
        return Feedback(True, EXERCISES[exercise](answer))
    except Unanswered:
        return Feedback(None, "Replace the three dots with your answer, and run this cell again.")
    except (Wrong, InputError) as fault:
        return Feedback(False, sentence(fault), getattr(fault, "evidence", ""))
    except Exception as error:
        return Feedback(False, explain_error(error, answer))
