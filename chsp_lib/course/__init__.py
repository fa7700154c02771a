"""The exercises of the notebooks. Each answer is judged by computing, never against a stored key."""

# Importing a topic enters its exercises in EXERCISES.
from ..line import InputError, require_known
from . import basics, checking, extensions, models
from .feedback import EXERCISES, Answer, Feedback, Unanswered, Wrong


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
        return Feedback(False, str(fault).rstrip(".") + ".")
    except Exception as error:
        return Feedback(False, f"Trying your answer raised {type(error).__name__}: {error}")
