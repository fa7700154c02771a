"""Judge a whole model, written with no help from this library, by searching for a line that it gets wrong."""

import time
from collections.abc import Callable, Iterable
from contextlib import suppress

from ..analysis.shrinking import shrink
from ..line import Line, show
from ..rules.checker import check
from ..solving import solve
from .answers import a_schedule, need
from .feedback import Answer, Unanswered, Wrong
from .lines import notation
from .slips import TOO_SLOW, explain_violation

SECONDS_TO_SHRINK = 10


def first_fault(lines: Iterable[Line], fault_on: Callable[[Line], Wrong | None]) -> None:
    """Raise the first fault that is found, on as small a line as still shows it."""

    def still_fails(line: Line) -> bool:
        # A smaller line may lack a move that the student's code names, or a feature that it expects.
        with suppress(Exception):
            return fault_on(line) is not None
        return False

    for line in lines:
        if fault := fault_on(line):
            small = shrink(line, still_fails, time.perf_counter() + SECONDS_TO_SHRINK)
            raise fault_on(small) or fault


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

    def fault_on(line: Line) -> Wrong | None:
        truth = solve(line, degree=degree).schedule
        if truth is None or (truth.cycle_time.denominator > 1 and not fractions):
            return None
        tried.add(line)
        arguments, can_run = [*notation(line), *more(line)], f"but {show(truth.cycle_time)} s can run"
        given = answer(*arguments)
        if given is ...:
            raise Unanswered
        if given is None:
            return Wrong(
                f"On the line below your function returns None, for no schedule, {can_run}. {TOO_SLOW}",
                line,
                truth,
            )
        schedule = a_schedule(given, line)
        need(
            schedule.carriers_per_cycle == degree,
            f"Give {degree} list(s) of start times, one for each carrier.",
        )
        said = f"On the line below your model gives {show(schedule.cycle_time)} s"
        if faults := check(line, schedule):
            starts = ", ".join(map(show, schedule.start_times))
            return Wrong(
                f"{said}, with the starts {starts}. The checker objects: {faults[0]}. "
                + explain_violation(faults[0], schedule),
                line,
                schedule,
            )
        if schedule.cycle_time > truth.cycle_time:
            whole_only = " Times must be real numbers here." if truth.cycle_time.denominator > 1 else ""
            return Wrong(f"{said}, {can_run}, as drawn. {TOO_SLOW}{whole_only}", line, truth)
        return None

    first_fault(lines, fault_on)
    return f"On all {len(tried)} test lines your model finds the optimum, with a schedule that can run."
