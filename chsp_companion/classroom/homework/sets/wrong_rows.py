"""After lessons 12 to 14."""

from collections.abc import Sequence
from fractions import Fraction

from chsp_lib.line import Line, show
from chsp_lib.rules import check, upper_bound

from ....course.answers import a_schedule, best, need
from ....course.feedback import Answer, Wrong
from ..order_rules import rows_for, running_after
from ..problem import Case, Dice, Problem, asking_for, least_whole, read_schedule


def _the_equality_loses(dice: Dice) -> Case | None:
    line = dice.line([0, 1, 2, 0], least=(15, 60))
    line = line.with_soak(2, min=dice.number(70, 190), max=None)
    return Case(line) if best(line) < best(line, "leung") else None


def _restricted_and_true(case: Case) -> list[Fraction | int]:
    line, true = case.line, best(case.line)

    def agree(most: int) -> bool:
        wider = line.with_soak(1, max=most)
        return best(wider, "leung") == best(wider)

    return [best(line, "leung"), true, least_whole(int(line.operations[1].max or 0), 400, agree)]


def _with_a_tank_for_each_visit(line: Line) -> Line:
    route = line.operations
    positions = [(line.positions or ())[op.tanks[0]] for op in route]
    windows = [(op.min, op.max) for op in route[1:-1]]
    return Line.from_route(range(len(route)), positions, windows, [op.move for op in route[:-1]])


def _a_crash_would_be_quicker(dice: Dice) -> Case | None:
    line = dice.line([0, 1, 2, 3, 2, 4], room=(20, 60))
    careless = best(_with_a_tank_for_each_visit(line))
    return Case(line) if careless.denominator == 1 and careless + 10 <= best(line) else None


def _judge_crash(answer: Answer, case: Case) -> None:
    schedule, optimum = a_schedule(answer, case.line), best(case.line)
    need(
        schedule.cycle_time < optimum, f"The cycle must be shorter than the true optimum, {show(optimum)} s."
    )
    for fault in check(case.line, schedule):
        if fault.kind != "tank":
            raise Wrong(f"This breaks another rule: {fault}.", case.line, schedule)


def _shifted_and_true(case: Case) -> list[Fraction]:
    return [best(case.line, "imp2", no_overlap="cyclic_shift"), best(case.line)]


def _the_shift_loses(dice: Dice) -> Case | None:
    """And what it keeps is still better than one carrier at a time."""
    case = Case(dice.line([0, 1, 2, 1, 3, 1, 4, 5], least=(10, 90), room=(60, 200)))
    shifted, true = _shifted_and_true(case)
    return case if true < shifted < upper_bound(case.line) else None


def one_rectifier(order: Sequence[int], a: int, b: int) -> bool:
    return not any({a, b} <= running_after(order, move) for move in order)


def _two_soaks(dice: Dice, soaks: int) -> tuple[tuple, str]:
    """By turns they are neighbours, as on the student's own line, and not."""
    gap = dice.number(2, soaks - 1) if dice.turn % 2 else 1
    a = dice.number(1, soaks - gap)
    return (a, a + gap), f"Here a = {a} and b = {a + gap}."


PROBLEMS = {
    "lost-to-the-equality": asking_for(
        ["the restricted optimum", "the true optimum", "the least maximum"],
        _the_equality_loses,
        _restricted_and_true,
    ),
    "too-good-to-be-true": Problem(_a_crash_would_be_quicker, _judge_crash, read_schedule),
    "lost-to-the-shift": asking_for(
        ["the optimum under (14)", "the true optimum"], _the_shift_loses, _shifted_and_true
    ),
    "one-rectifier": rows_for(one_rectifier, _two_soaks),
}
