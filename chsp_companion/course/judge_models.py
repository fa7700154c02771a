"""Judge a whole model, written with no help from this library, by searching for a line that it gets wrong."""

from collections.abc import Callable, Iterable

from chsp_lib.line import Line, show
from chsp_lib.rules.checker import check
from chsp_lib.solving import solve

from .answers import a_schedule, need
from .feedback import Answer, Unanswered, Wrong
from .lines import notation
from .slips import explain_slowness, explain_violation


def shortest_first(lines: Iterable[Line]) -> list[Line]:
    """So that a fault is shown on the shortest line that has one."""
    return sorted(lines, key=lambda line: len(line.operations))


def solves_every_line(
    answer: Answer,
    lines: Iterable[Line],
    more: Callable[[Line], list] = lambda line: [],
    degree: int = 1,
    fractions: bool = False,
) -> str:
    """`answer(n, s, d, e, L, U, *more)` must return an optimal (C, start times).

    Without `fractions`, lines with a fractional optimum are passed over, so that CP-SAT will do.
    """
    need(callable(answer), "The answer should be a function, as in the cell that you were given.")
    tried = set()
    for line in shortest_first(lines):
        truth = solve(line, degree=degree).schedule
        if truth is None or (truth.cycle_time.denominator > 1 and not fractions):
            continue
        tried.add(line)
        arguments, can_run = [*notation(line), *more(line)], f"but {show(truth.cycle_time)} s can run"
        given, advice = answer(*arguments), explain_slowness(line, truth)
        if given is ...:
            raise Unanswered
        if given is None:
            raise Wrong(
                f"On the line below your function returns None, for no schedule, {can_run}. {advice}",
                line,
                truth,
            )
        schedule = a_schedule(given, line, degree)
        said = f"On the line below your model gives {show(schedule.cycle_time)} s"
        if faults := check(line, schedule):
            rows = ([show(move.start) for move in schedule.moves if move.copy == p] for p in range(degree))
            starts = " and ".join(", ".join(row) for row in rows)
            raise Wrong(
                f"{said}, with the starts {starts}. The checker objects: {faults[0]}. "
                + explain_violation(faults[0], schedule),
                line,
                schedule,
            )
        if schedule.cycle_time > truth.cycle_time:
            whole_only = " Times must be real numbers here." if truth.cycle_time.denominator > 1 else ""
            raise Wrong(f"{said}, {can_run}, as drawn. {advice}{whole_only}", line, truth)
    return f"On all {len(tried)} test lines your model finds the optimum, with a schedule that can run."
