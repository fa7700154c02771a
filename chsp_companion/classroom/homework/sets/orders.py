"""After lessons 1 to 5."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from chsp_lib import Line, Schedule, check, time_order, upper_bound

from ....course import notation
from ....course.answers import best, called, need, optimal, timed_by_hand
from ....course.feedback import Answer, Wrong
from ....course.judge_rows import orders_that_run
from ..problem import Case, Dice, Problem, asking_for, least_whole, read_schedule

ROUTE = (0, 1, 2, 3, 4, 5)
SHIFTS = (-12, -1, 1, 12, 40)


def _an_order(dice: Dice) -> tuple[tuple[int, ...], str]:
    order = (0, *dice.shuffled(range(1, len(ROUTE) - 1)))
    return order, f"The order is {', '.join(map(str, order))}."


def hasty_cycle(line: Line, order: tuple[int, ...]) -> int:
    """The cycle time if every move starts as early as it can, and none is pushed from across the edge."""
    _, _, d, e, L, _ = notation(line)
    t = {0: 0}
    for i, j in pairwise(order):
        t[j] = max(t[i] + d[i] + e[i + 1, j], t[j - 1] + d[j - 1] + L[j] if j - 1 in t else 0)
    home = t[order[-1]] + d[order[-1]] + e[order[-1] + 1, 0]
    across = [t[i - 1] + d[i - 1] + L[i] - t[i] for i in order[1:] if t[i] < t[i - 1]]
    return max([home, *across])


def _pushing_pays(dice: Dice) -> Case | None:
    line, (order, words) = dice.line(ROUTE, room=(40, 90)), _an_order(dice)
    least = time_order(line, order).cycle_time
    if least and least.denominator == 1 and least < hasty_cycle(line, order):
        return Case(line, words, order)
    return None


def _one_maximum_is_to_blame(dice: Dice) -> Case | None:
    line, (order, words), soak = dice.line(ROUTE), _an_order(dice), dice.number(1, 4)
    if time_order(line, order).schedule or not time_order(line.with_soak(soak, max=None), order).schedule:
        return None
    return Case(line, f"{words} The soak is number {soak}.", order, soak)


def _least_maximum(case: Case) -> list[Fraction | int]:
    def cycle_time(most: int) -> Fraction:
        return time_order(case.line.with_soak(case.soak, max=most), case.order).cycle_time or Fraction()

    most = least_whole(int(case.line.operations[case.soak].min), 10_000, lambda most: cycle_time(most) > 0)
    return [most, cycle_time(most)]


def _overlapping_pays(dice: Dice) -> Case | None:
    line = dice.line(ROUTE[:-1])
    least = best(line)
    return Case(line) if least.denominator == 1 and least < 0.8 * upper_bound(line) else None


def _near_misses(line: Line) -> Iterator[tuple[int, list[int]]]:
    """Tight schedules that run, and each of them with one time shifted."""
    for timing in orders_that_run(line)[:3]:
        times = [timing.cycle_time or Fraction(), *(timing.schedule.start_times if timing.schedule else ())]
        if any(time.denominator > 1 for time in times):
            continue
        for place, shift in [(0, 0), *((k, shift) for k in range(len(times)) for shift in SHIFTS if k != 1)]:
            period, *starts = (int(time) + (shift if k == place else 0) for k, time in enumerate(times))
            if min(starts) >= 0 and max(starts) < period and len(set(starts)) == len(starts):
                yield period, starts


def _every_rule_can_fail_alone(dice: Dice) -> Case | None:
    line = dice.line([*range(4 + dice.turn % 2), 0], room=(20, 70))
    if dice.turn % 3 == 2:
        line = line.with_soak(2, max=None)
    if len(orders_that_run(line)) < 3:
        return None
    verdicts = (check(line, Schedule.from_starts(line, *times)) for times in _near_misses(line))
    alone = {
        (faults[0].kind, (faults[0].actual or 0) > (faults[0].limit or 0))
        for faults in verdicts
        if len(faults) == 1
    }
    return Case(line) if {("soak", True), ("soak", False)} < alone else None


def _judge_checker(answer: Answer, case: Case) -> None:
    for period, starts in _near_misses(case.line):
        n, _, d, e, L, U = notation(case.line)
        schedule = Schedule.from_starts(case.line, period, starts)
        said = called(answer, period, [*starts], n, d, e, L, U)
        need(said in (True, False), f"Your function should return True or False, and not {said!r}.")
        faults = check(case.line, schedule)
        if bool(said) == bool(faults):
            truth = faults[0] if faults else "it breaks no rule"
            raise Wrong(
                f"For C = {period} and t = {starts} you return {said}, but {truth}.", case.line, schedule
            )


PROBLEMS = {
    "time-an-order": Problem(
        _pushing_pays, lambda answer, case: timed_by_hand(answer, case.line, list(case.order)), read_schedule
    ),
    "rescue-an-order": asking_for(
        ["the least maximum", "the cycle time"], _one_maximum_is_to_blame, _least_maximum
    ),
    "best-schedule": Problem(
        _overlapping_pays, lambda answer, case: optimal(answer, case.line), read_schedule
    ),
    "own-checker": Problem(_every_rule_can_fail_alone, _judge_checker),
}
