"""Lesson 32: schedules that survive delays."""

from fractions import Fraction

from chsp_lib.line import Line, Schedule, show, whole
from chsp_lib.line.programme import room_above_minima, steps
from chsp_lib.rules import check, time_order, upper_bound

from ..answers import best, items, need, number
from ..feedback import Answer, Wrong, exercise
from ..judge_models import shortest_first
from ..judge_rows import orders_that_run, with_rows
from ..lines import COPPER, NICKEL, TIN
from ..trials import trial_lines
from .tanks import all_right

LATE = 2  # seconds, by which a lift may be late in the exercise "late lifts"
TOUR = steps(TIN, Schedule.from_starts(TIN, 92, [0, 29, 15, 45]))
WAITS = [step.wait for step in TOUR]
MARGIN = min(*WAITS, *room_above_minima(TIN, TOUR))


def _padded(line: Line, margin: int) -> Line:
    for i, op in enumerate(line.operations[:-1]):
        line = line.with_soak(i, move=op.move + margin, max=None if op.max is None else op.max - margin)
    return line


def _narrowed(line: Line, margin: int) -> Line | None:
    """None if some window closes."""
    for i, op in list(enumerate(line.operations))[1:-1]:
        if op.max is not None and op.max - op.min < 2 * margin:
            return None
        line = line.with_soak(i, min=op.min + margin, max=None if op.max is None else op.max - margin)
    return line


@exercise
def margin_of_a_schedule(answer: Answer) -> str:
    advice = "The soaks need room above their minima, and the hoist must also be on time for each lift."
    return f"The shortest wait is {number(answer, MARGIN, advice)} s; every soak has more room."


@exercise
def waits_and_margin(answer: Answer) -> str:
    all_right(answer, [*WAITS, MARGIN], "Take the move and the trip off each wait, then test both rules.")
    return "The shortest wait sets the margin, since every soak has more room than that."


@exercise
def margin_and_cycle(answer: Answer) -> str:
    plans = [(margin, best(_padded(NICKEL, margin))) for margin in range(8)]
    advice = "Which is the largest margin whose padded line still meets the target, and what is its optimum?"
    all_right(answer, max(plan for plan in plans if 3600 / plan[1] >= 48), advice)
    return "One more second of margin would miss the target."


@exercise
def margin_for_a_target(answer: Answer) -> str:
    margin = whole(answer, "The margin", 0, 20)
    period, longer = best(_padded(NICKEL, margin)), best(_padded(NICKEL, margin + 1))
    need(3600 / period >= 48, f"That margin needs a cycle of {show(period)} s, which gives too few carriers.")
    need(3600 / longer < 48, "That meets the target, but so does a larger margin.")
    return f"The cycle takes {show(period)} s; one more second of margin would make it {show(longer)} s."


@exercise
def safe_window(answer: Answer) -> str:
    (shortest, longest), soak, overrun = items(answer, 2, "two numbers"), COPPER.operations[1], 3
    hint = "Which delays, of the drop and of the lift, take the real soak furthest past its "
    number(shortest, soak.min + LATE + overrun, hint + "minimum?")
    number(longest, (soak.max or 0) - LATE, hint + "maximum?")
    return "A late drop shortens a soak, and only a late lift can lengthen it."


@exercise
def first_cycles(answer: Answer) -> str:
    given = items(answer, 4, "a list of four numbers, for the moves 0 to 3")
    tour = steps(COPPER, Schedule.from_starts(COPPER, 70, [0, 50, 27, 11]))
    for step in sorted(tour, key=lambda step: step.move.index):
        need(
            whole(given[step.move.index], "A cycle") == step.laps + 1,
            f"Look at move {step.move.index} again. Count the cycles from 1, and follow the first carrier.",
        )
    return "So the line is full from the last of those cycles on."


def _judge_late_lifts(answer: Answer, line: Line) -> None:
    """The rows must turn the line into one with narrower windows, whatever the order."""
    narrow = _narrowed(line, LATE)
    if narrow is None:
        return
    for order in (timing.order for timing in orders_that_run(line)):
        truth = time_order(narrow, order)
        room = 2 * max(upper_bound(narrow), truth.cycle_time or Fraction(0))
        result = with_rows(answer, line, "imp2", order, big_m=room)
        if result.schedule and (faults := check(narrow, result.schedule)):
            fault = faults[0]
            lift, short = fault.moves[-1], (fault.actual or 0) < (fault.limit or 0)
            late, on_time, outcome = (lift - 1, lift, "short") if short else (lift, lift - 1, "long")
            raise Wrong(
                f"Your rows allow the schedule below, in which soak {lift} lasts {show(fault.actual)} s. "
                f"If move {late} is {LATE} s late and move {on_time} is on time, "
                f"that soak is too {outcome}.",
                line,
                result.schedule,
            )
        if result.cycle_time != truth.cycle_time:
            raise Wrong(
                "Your rows forbid the schedule below, which survives such delays.", line, truth.schedule
            )


def _just_wide_enough() -> Line:
    """One schedule of copper survives here, with no second to spare at either end of any window."""
    line = COPPER.replace(name="test line")
    for step in steps(COPPER, Schedule.from_starts(COPPER, 110, [0, 41, 84, 50])):
        if step.soak is not None:
            line = line.with_soak(step.move.index, min=step.soak - LATE, max=step.soak + LATE)
    return line


@exercise
def late_lifts(answer: Answer) -> str:
    lines = [_just_wide_enough(), COPPER, NICKEL, TIN, *trial_lines(20, soaks=(2, 3, 3))[:-1]]
    for line in shortest_first(lines):
        _judge_late_lifts(answer, line)
    return "In every order that we tried, your rows allow the schedules that survive, and no others."
