"""After lessons 6 to 10."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations

from chsp_lib.line import Line, Schedule, show
from chsp_lib.rules import check, longest_cycle, lower_bound, time_order, upper_bound

from ....course import notation
from ....course.answers import a_schedule, best, called, runs
from ....course.feedback import Answer, Wrong
from ....course.judge_rows import orders_that_run
from ..order_rules import rows_for
from ..problem import Case, Dice, Problem, asking_for

ROUTE = (0, 1, 2, 3, 4, 5)


def _bounds(case: Case) -> list[Fraction]:
    return [upper_bound(case.line), lower_bound(case.line, as_printed=True), lower_bound(case.line)]


def _no_bound_is_exact(dice: Dice) -> Case | None:
    case = Case(dice.line(ROUTE))
    upper, printed, largest = _bounds(case)
    n, _, d, e, L, _ = notation(case.line)
    if sum(d) + e[1, 0] == min(d[i - 1] + L[i] + d[i] + e[i + 1, i - 1] for i in range(1, n + 1)):
        return None  # the two terms of (2) tie, so one could be forgotten
    return case if printed < largest < best(case.line) < upper else None


def _least_ms(case: Case) -> list[int]:
    (n, _, d, e, L, U), (C, t) = notation(case.line), case.arguments
    stay = {i: t[i] - (t[i - 1] + d[i - 1]) for i in range(1, n + 1)}
    return [
        max(t[i] + d[i] + e[i + 1, j] - t[j] for i, j in permutations(range(n + 1), 2)),
        max(L[i] - stay[i] for i in stay),
        max([0, *(C + stay[i] - U[i] for i in stay if stay[i] > 0)]),
    ]


def _each_family_has_its_own_m(dice: Dice) -> Case | None:
    """In a shortest cycle some family needs M = C, so we take a slightly longer one."""
    line = dice.line(ROUTE[:-1], room=(20, 60))
    tight = time_order(line, [0, *dice.shuffled([1, 2, 3])]).schedule
    if tight is None:
        return None
    C, t = int(tight.cycle_time) + dice.number(3, 15), [*map(int, tight.start_times)]
    case = Case(
        line, f"The schedule has C = {C}, and the start times {', '.join(map(str, t))}.", arguments=(C, t)
    )
    least = _least_ms(case)
    varied = min(least) > 0 and len({*least, C}) == 4
    return case if varied and not check(line, Schedule.from_starts(line, C, t)) else None


def back_to_back(order: Sequence[int], a: int, b: int) -> bool:
    return order.index(b) == order.index(a) + 1


def _two_moves(dice: Dice, soaks: int) -> tuple[tuple, str]:
    a, b = dice.shuffled(range(1, soaks + 1))[:2]
    return (a, b), f"Here a = {a} and b = {b}."


def shortest_from(line: Line, takt: int) -> Fraction:
    """Each order runs over one range of cycle times, and one carrier at a time runs from UB on."""
    floors = [(timing, timing.cycle_time or Fraction()) for timing in orders_that_run(line)]
    return min(
        max(least, Fraction(takt))
        for timing, least in floors
        if least >= takt or longest_cycle(timing, Fraction(takt)) == takt
    )


def _a_takt_that_traps(dice: Dice) -> Case | None:
    """It lies by turns in a gap between cycle times that can run, among them, and far above UB."""
    line = dice.line([0, 1, 2, 3, 0], room=(5, 30))
    upper = int(upper_bound(line))
    if dice.turn % 3 == 2:
        line, takt = line.with_soak(2, max=None), dice.number(3 * upper, 30 * upper)
    else:
        takt = dice.number(int(best(line)), upper)
        least = shortest_from(line, takt)
        if (least == takt) != (dice.turn % 3 == 1) or least.denominator > 1:
            return None
    return Case(line, f"Here takt = {takt}.", arguments=(takt,))


def _judge_takt(answer: Answer, case: Case) -> None:
    (n, _, d, e, L, U), (takt,) = notation(case.line), case.arguments
    given, least = called(answer, n, d, e, L, U, takt), shortest_from(case.line, takt)
    if given is None:
        raise Wrong(f"With takt = {takt} your function returns None, but {show(least)} s can run.", case.line)
    schedule = a_schedule(given, case.line)
    runs(case.line, schedule)
    if schedule.cycle_time != least:
        raise Wrong(
            f"With takt = {takt} you give {show(schedule.cycle_time)} s, and not {show(least)} s.", case.line
        )


PROBLEMS = {
    "three-bounds": asking_for(
        ["UB", "LB as printed", "LB with the largest turnover"], _no_bound_is_exact, _bounds
    ),
    "least-m": asking_for(
        ["M for the travel rows", "M for the minima", "M for the maxima"],
        _each_family_has_its_own_m,
        _least_ms,
    ),
    "back-to-back": rows_for(back_to_back, _two_moves),
    "keep-the-takt": Problem(_a_takt_that_traps, _judge_takt),
}
