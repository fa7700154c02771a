"""What a problem consists of, and how a student's own case of it is drawn.

A student and a teacher may have different releases, so a released problem must go on drawing the same cases.
"""

import random
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar

from chsp_lib.line import Line, exact, show

from ...analysis.random_lines import drawn_between
from ...course.answers import a_schedule, items, need
from ...course.feedback import Answer
from ...display import markup

Item = TypeVar("Item")
MOST_DRAWS = 5000


class Dice:
    """`turn` is 0 for a student's own case, and counts the hidden ones."""

    def __init__(self, seed: str, turn: int = 0) -> None:
        self._draw, self.turn = random.Random(f"{seed}/{turn}").random, turn
        self.number = partial(drawn_between, self._draw)

    def shuffled(self, things: Sequence[Item]) -> list[Item]:
        return sorted(things, key=lambda _: self._draw())

    def line(
        self, route: Sequence[int], least: tuple[int, int] = (15, 90), room: tuple[int, int] = (10, 45)
    ) -> Line:
        """Tanks in a row. Each minimum is drawn from `least`, and each window's width from `room`."""
        positions = [0]
        for _ in range(max(route)):
            positions.append(positions[-1] + self.number(2, 5))
        moves = [abs(positions[a] - positions[b]) + self.number(2, 7) for a, b in zip(route, route[1:])]
        minima = [self.number(*least) for _ in route[1:-1]]
        windows = [(minimum, minimum + self.number(*room)) for minimum in minima]
        return Line.from_route(route, positions, windows, moves, name="your line")


@dataclass(frozen=True, repr=False)
class Case:
    """A line, and whatever else its problem gives. `given` says the same in words."""

    line: Line
    given: str = ""
    order: tuple[int, ...] = ()
    soak: int = 0
    arguments: tuple[Any, ...] = ()  # for a student's function

    def _repr_html_(self) -> str:
        return f"{markup.line_tables(self.line)}<b>{markup.paragraph(self.given)}</b>"

    def __repr__(self) -> str:
        return self.given or "<table>"


@dataclass(frozen=True)
class Problem:
    """`draw` returns None for a line that does not show the effect. `read` and `judge` raise Wrong.

    `read` looks at an answer's form alone. A problem without one asks for a function, and has hidden cases.
    """

    draw: Callable[[Dice], Case | None]
    judge: Callable[[Answer, Case], object]
    read: Callable[[Answer, Case], object] | None = None

    def case(self, seed: str, turn: int = 0) -> Case:
        dice = Dice(seed, turn)
        for _ in range(MOST_DRAWS):
            if found := self.draw(dice):
                return found
        raise RuntimeError(f"none of {MOST_DRAWS} lines shows this problem's effect")


def asking_for(
    names: Sequence[str],
    draw: Callable[[Dice], Case | None],
    truth: Callable[[Case], Sequence[Fraction | int]],
) -> Problem:
    """The answer is several numbers, right to two decimals. One alone would often fit a friend's line."""

    def read(answer: Answer, _case: Case) -> list[Fraction]:
        need(not isinstance(answer, set), "A set keeps no sequence; use round brackets.")
        given = items(answer, len(names), f"({', '.join(names)})")
        return [exact(value, name) for value, name in zip(given, names)]

    def judge(answer: Answer, case: Case) -> None:
        for name, value, right in zip(names, read(answer, case), truth(case)):
            need(abs(value - right) <= 0.006, f"{name} is {show(Fraction(right))}, and not {show(value)}.")

    return Problem(draw, judge, read)


def read_schedule(answer: Answer, case: Case, degree: int = 1) -> None:
    starts = "the list of start times" if degree == 1 else f"a list of {degree} lists of start times"
    form = f"a pair: first the cycle time, and then {starts}"
    need(not isinstance(items(answer, 2, form)[0], Iterable), f"Answer with {form}.")
    schedule = a_schedule(answer, case.line)
    need(schedule.carriers_per_cycle == degree, f"Answer with {form}.")
    times = schedule.start_times
    need(times[0] == 0 <= min(times), "The first start time is 0, and none is negative.")
    need(max(times) < schedule.cycle_time, "Every start time must be less than the cycle time.")


def least_whole(low: int, high: int, enough: Callable[[int], bool]) -> int:
    """The least number that is enough, where any larger one is too."""
    return low + bisect_left(range(low, high + 1), True, key=enough)
