"""Read and judge the simple kinds of answer: numbers, lists, lines and schedules."""

import re
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from typing import Any

from chsp_lib import Line, Schedule, check, solve, time_order
from chsp_lib.line import brief, exact, show, whole

from .feedback import Answer, Unanswered, Wrong


def need(condition: object, otherwise: str) -> None:
    if not condition:
        raise Wrong(otherwise)


def number(
    answer: Answer, truth: Fraction | int, advice: str, too_high: str = "", slips: Mapping | None = None
) -> str:
    """Judge a number to two decimals, and return the true one as text. `slips` explains likely wrong values.

    We do not say in which direction a number is off, or it could be found by halving.
    """
    value = exact(answer, "The answer")
    if abs(value - truth) <= 0.006:
        return show(truth)
    for slip, reason in (slips or {}).items():
        need(abs(value - slip) > 0.006, reason)
    raise Wrong(f"{brief(answer)} is not it. {too_high if too_high and value > truth else advice}")


def items(answer: Answer, count: int | None, form: str) -> list:
    """A list or a tuple, of the length that the exercise asks for."""
    listed = isinstance(answer, Iterable) and not isinstance(answer, str | Mapping)
    found = list(answer) if listed else []
    if answer is ... or any(item is ... for item in found):
        raise Unanswered
    need(listed and count in (None, len(found)), f"Answer with {form}.")
    return found


def _entries(answer: Answer, form: str) -> list:
    """A list, or its entries in one string, as the order game writes them."""
    return re.findall(r"[^\s,;\[\]()]+", answer) if isinstance(answer, str) else items(answer, None, form)


def one_of(answer: Answer, options: Collection[str]) -> str:
    """The option that is meant, whatever its case and brackets."""
    known, given = {option.lower(): option for option in options}, str(answer).strip("() ").lower()
    need(given in known, f"{brief(answer)} is not one of the choices: {', '.join(options)}.")
    return known[given]


def labels(answer: Answer, among: Collection[str]) -> set[str]:
    """A choice of any number of labels, in any order."""
    form = f"a list of strings, chosen from {', '.join(among)}"
    return {one_of(label, among) for label in _entries(answer, form)}


def an_order(answer: Answer, moves: int) -> list[int]:
    """Any rotation of an order is the same order; this returns the one that begins with move 0."""
    order = [whole(move, "A move") for move in _entries(answer, "a list of move numbers")]
    need(sorted(order) == list(range(moves)), f"An order lists each of the moves 0 to {moves - 1} once.")
    return order[order.index(0) :] + order[: order.index(0)]


def called(answer: Answer, *arguments: object) -> Answer:
    """What a student's function gives."""
    need(callable(answer), "The answer should be a function, as in the cell that you were given.")
    if (given := answer(*arguments)) is ...:
        raise Unanswered
    return given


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
        restored.replace(name=original.name, source=original.source) == original,
        f"Start from {original.name}, and change the windows alone.",
    )
    return [i for i, (a, b) in enumerate(zip(line.operations, original.operations)) if a != b]


def best(line: Line, formulation: str | None = None, **options: Any) -> Fraction:
    """The cycle time, which an exercise needs to exist."""
    result = solve(line, formulation, time_limit=20, **options)
    if result.status != "optimal" or result.cycle_time is None:
        raise Wrong(f"{result.headline()}.")
    return result.cycle_time


def a_schedule(answer: Answer, line: Line, degree: int | None = None) -> Schedule:
    """(C, start times), with a solver's round-off taken out. With a `degree`, for just so many carriers."""

    def cleaned(given: Answer) -> Any:
        need(
            given is not None,
            "A time is None. In PuLP, the model then has no solution, or that variable stands in no row.",
        )
        if isinstance(given, Mapping):
            given = [given[key] for key in sorted(given)]
        if isinstance(given, Iterable) and not isinstance(given, str) and not hasattr(given, "value"):
            return [cleaned(item) for item in items(given, None, "numbers")]
        need(
            not type(given).__module__.startswith(("pulp", "ortools")),
            "Give the values of the variables, and not the variables themselves.",
        )
        return exact(given, "A time").limit_denominator(100)

    period, starts = map(cleaned, items(answer, 2, "a pair: the cycle time, and the list of start times"))
    schedule = Schedule.from_starts(line, period, starts)
    if degree and schedule.carriers_per_cycle != degree:
        raise Wrong(f"Give {degree} list(s) of start times, one for each carrier.")
    return schedule


def runs(line: Line, schedule: Schedule) -> None:
    if violations := check(line, schedule):
        raise Wrong(f"The checker objects: {violations[0]}", line, schedule)


def runs_at(answer: Answer, line: Line, period: int) -> str:
    runs(line, Schedule.from_starts(line, period, items(answer, None, "a list of start times")))
    return "That schedule can run for ever."


def optimal(answer: Answer, line: Line, degree: int = 1) -> str:
    schedule, optimum = a_schedule(answer, line, degree), best(line, degree=degree)
    runs(line, schedule)
    need(
        schedule.cycle_time == optimum,
        "That can run, but a shorter cycle can too. Which of your rows asks too much?",
    )
    return f"It runs, and {show(optimum)} s is the proved optimum."


def timed_by_hand(answer: Answer, line: Line, order: list[int]) -> str:
    """Any start times will do that run in this order at its least cycle time."""
    schedule, least = a_schedule(answer, line), time_order(line, order).cycle_time or 0
    need(
        list(schedule.order) == order,
        f"Your start times put the moves in the order {list(schedule.order)}. List t0, t1, t2 and so on.",
    )
    need(
        schedule.cycle_time >= least,
        "No start times can make so short a cycle work: there is a longer chain.",
    )
    runs(line, schedule)
    need(
        schedule.cycle_time == least,
        "That can run, but the order allows a shorter cycle. If a soak across the edge is too short, "
        "could the move that ends it start later? Raise C only as far as a chain proves.",
    )
    return f"It runs, and a chain of {show(least)} s proves that this order cannot do better."
