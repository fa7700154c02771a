"""What a student hears back."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from chsp_lib.line import Line, Schedule

from ..display import alt_texts, markup, svg

Answer = Any  # whatever a student passes to `grade`
MARKS = {True: ("✓ Right.", "#2e9d63"), False: ("✗ Not yet.", "#d9642b"), None: ("✎ Your turn.", "#888")}
EXERCISES: dict[str, Callable[[Answer], str]] = {}


def enter(name: str, judge: Callable[[Answer], str]) -> None:
    """Enter an exercise. Its judge returns praise, or raises Wrong."""
    EXERCISES[name] = judge


def exercise(judge: Callable[[Answer], str]) -> None:
    enter(judge.__name__.replace("_", "-"), judge)


class Wrong(Exception):
    """What is wrong with an answer, and perhaps the line and the schedule that show it."""

    def __init__(self, message: str, line: Line | None = None, schedule: Schedule | None = None) -> None:
        super().__init__(message)
        self.line, self.schedule = line, schedule

    @property
    def evidence(self) -> str:
        if self.line is None:
            return ""
        tables = markup.line_tables(self.line)
        if self.schedule is None or not all(
            0 <= t < self.schedule.cycle_time for t in self.schedule.start_times
        ):
            return tables
        if sys.platform == "emscripten":  # a browser has no matplotlib
            return svg.diagram(self.line, self.schedule) + tables
        from chsp_lib.diagram.draw import height_for, time_way
        from chsp_lib.diagram.style import new_figure, picture_bytes

        figure = new_figure(9.6, height_for(self.line))
        time_way(self.line, self.schedule, figure.subplots())
        return markup.picture(picture_bytes(figure), alt_texts.of_diagram(self.line, self.schedule)) + tables


class Unanswered(Exception):
    """The three dots are still there."""


@dataclass(frozen=True, repr=False)
class Feedback:
    correct: bool | None
    message: str
    evidence: str = ""  # a counterexample, as our own markup

    def __repr__(self) -> str:
        return f"{MARKS[self.correct][0]} {self.message}"

    def _repr_html_(self) -> str:
        word, colour = MARKS[self.correct]
        return (
            f'<p style="border-left:4px solid {colour};padding:0.3em 0.7em"><b>{word}</b> '
            f"{markup.escape(self.message)}</p>{self.evidence}"
        )
