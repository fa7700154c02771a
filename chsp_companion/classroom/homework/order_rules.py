"""Problems that ask for the rows of a new rule about the order of the moves."""

from collections.abc import Callable, Sequence

from ...course.feedback import Answer, Wrong
from ...course.judge_rows import orders_that_run, row_test
from .problem import Case, Dice, Problem

Rule = Callable[..., bool]  # of an order, and the case's arguments


def running_after(order: Sequence[int], move: int) -> set[int]:
    """The soaks that are under way when this move has ended."""
    place = order.index(move)
    coming = [*order[place + 1 :], *order[: place + 1]]
    return {soak for soak in range(1, len(order)) if coming.index(soak) < coming.index(soak - 1)}


def rows_for(rule: Rule, draw_arguments: Callable[[Dice, int], tuple[tuple, str]]) -> Problem:
    """`draw_arguments` gets the number of soaks. The effect is that the rule rules out the best order."""

    def draw(dice: Dice) -> Case | None:
        soaks = 4 + dice.turn % 2
        line = dice.line([*range(soaks + 1), 0], room=(150, 300))  # so that most orders run
        arguments, words = draw_arguments(dice, soaks)
        timings = orders_that_run(line)
        kept = [timing.cycle_time for timing in timings if rule(timing.order, *arguments)]
        if len(kept) > 1 and kept[0] != timings[0].cycle_time:
            return Case(line, words, arguments=arguments)
        return None

    def judge(answer: Answer, case: Case) -> None:
        allows = row_test(answer, case.line, *case.arguments)
        for timing in orders_that_run(case.line):
            schedule, keeps = timing.schedule, rule(timing.order, *case.arguments)
            if schedule and allows(schedule.cycle_time, dict(enumerate(schedule.start_times))) != keeps:
                verdict = "forbid {}, which keeps" if keeps else "allow {}, which breaks"
                fault = verdict.format(f"the order {list(timing.order)}")
                raise Wrong(f"{case.given} Your rows {fault} the rule.", case.line, schedule)

    return Problem(draw, judge)
