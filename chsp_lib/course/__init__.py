"""The exercises of the notebooks. Each answer is judged by computing, never against a stored key."""

from typing import Any

from ..errors import InputError, unknown
from . import basics, checking, extensions, models
from .feedback import Feedback, Unanswered, Wrong

_EXERCISES = {
    name.replace("_", "-"): check
    for module in (basics, models, extensions, checking)
    for name, check in vars(module).items()
    if callable(check) and check.__module__ == module.__name__ and not name.startswith("_")
}


def grade(exercise: str, answer: Any) -> Feedback:
    """Check an answer. `...` counts as not answered yet, and nothing a student writes stops the notebook."""
    if exercise not in _EXERCISES:
        raise unknown("exercise", exercise, _EXERCISES)
    try:
        if answer is ... or answer is None:
            raise Unanswered
        return Feedback(True, _EXERCISES[exercise](answer))
    except Unanswered:
        return Feedback(None, "Replace the three dots with your answer, and run this cell again.")
    except (Wrong, InputError) as fault:
        return Feedback(False, str(fault).rstrip(".") + ".")
    except Exception as error:
        return Feedback(False, f"Trying your answer raised {type(error).__name__}: {error}")


__all__ = ["grade"]
