"""What a student hears back, and the checks that many exercises share."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..formulations import Model, Rows
from ..line import Line, Schedule, exact, show
from ..rules.checker import check
from ..solving import Result, solve
from ..solving.markup import escape

Answer = Any  # whatever a student passes to `grade`
EXERCISES: dict[str, Callable[[Answer], str]] = {}


def exercise(judge: Callable[[Answer], str]) -> None:
    """Enter an exercise under its function's name. The function returns praise, or raises Wrong."""
    EXERCISES[judge.__name__.replace("_", "-")] = judge


class Wrong(Exception):
    """What is wrong with an answer."""


class Unanswered(Exception):
    """The three dots are still there."""


@dataclass(frozen=True, repr=False)
class Feedback:
    correct: bool | None
    message: str

    def _parts(self) -> tuple[str, str]:
        return {
            True: ("✓ Right.", "#2e9d63"),
            False: ("✗ Not yet.", "#d9642b"),
            None: ("✎ Your turn.", "#888"),
        }[self.correct]

    def __repr__(self) -> str:
        return f"{self._parts()[0]} {self.message}"

    def _repr_html_(self) -> str:
        word, colour = self._parts()
        return (
            f'<p style="border-left:4px solid {colour};padding:0.3em 0.7em"><b>{word}</b> '
            f"{escape(self.message)}</p>"
        )


def need(condition: object, otherwise: str) -> None:
    if not condition:
        raise Wrong(otherwise)


def number(answer: Answer, truth: Fraction | int, too_low: str, too_high: str) -> str:
    """Judge a number to two decimals; return the true one as text."""
    value = exact(answer, "The answer")
    need(value >= truth - 0.006, f"That is too low. {too_low}")
    need(value <= truth + 0.006, f"That is too high. {too_high}")
    return show(truth)


def a_line(answer: Answer) -> Line:
    need(isinstance(answer, Line), f"The answer should be a line, not {type(answer).__name__}.")
    return answer


def changed(answer: Answer, original: Line) -> list[int]:
    """The operations whose windows differ from the original's; nothing else may."""
    line = restored = a_line(answer)
    need(len(line.operations) == len(original.operations), f"Start from {original.name}, and keep its route.")
    for i, op in enumerate(original.operations):
        restored = restored.with_soak(i, min=op.min, max=op.max)
    need(
        restored.replace(name=original.name, source=original.source) == original, "Change the windows alone."
    )
    return [i for i, (a, b) in enumerate(zip(line.operations, original.operations)) if a != b]


def best(line: Line, formulation: str | None = None, **options: Any) -> Fraction:
    """The cycle time, which an exercise needs to exist."""
    result = solve(line, formulation, time_limit=20, **options)
    if result.status != "optimal" or result.cycle_time is None:
        raise Wrong(f"{result.headline()}.")
    return result.cycle_time


def runs(line: Line, cycle_time: int, starts: Answer) -> None:
    if violations := check(line, Schedule.from_starts(line, cycle_time, starts)):
        raise Wrong(f"The checker objects: {violations[0]}")


def with_rows(answer: Answer, line: Line, formulation: str, **options: Any) -> Result:
    """Solve a model with the student's rows in it."""
    need(callable(answer), "The answer should be a function that takes the model m and yields rows.")

    def rows(model: Model) -> Rows:
        for row in answer(model) or ():
            if row is ...:
                raise Unanswered
            yield row

    return solve(line, formulation, extra=rows, time_limit=20, **options)


def replaces(
    answer: Callable[[Model], Rows], family: str, formulation: str, lines: list[Line], **options: Any
) -> str:
    """The student's rows must do the work of a family on each line: no less, and no more."""
    for line in lines:
        result = with_rows(answer, line, formulation, without=family, **options)
        if result.violations:
            raise Wrong(f"On {line.name} your rows allow a schedule that cannot run: {result.violations[0]}")
        truth = best(line, formulation, **options)
        found = "no schedule" if result.cycle_time is None else show(result.cycle_time)
        need(
            result.cycle_time == truth,
            f"Your rows ask too much: {line.name} gets {found}, but {show(truth)} can run.",
        )
    return f"Your rows give the right optimum, and a schedule that can run, on all {len(lines)} test lines."
