"""Judge a whole model, written with no help from this library, by searching for a line that it gets wrong."""

from collections.abc import Callable, Iterable

from chsp_lib import Line, check, solve
from chsp_lib.line import show

from .answers import a_schedule, called, need
from .feedback import Answer, Wrong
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
    from .highs import HIGHS  # the solvers are slow to load

    used = getattr(getattr(answer, "__code__", None), "co_names", ())
    need("from_route" not in used, "That hands the line to our library. Write the rows yourself.")
    tried = set()
    for line in shortest_first(lines):
        truth = solve(line, degree=degree).schedule
        if truth is None or (truth.cycle_time.denominator > 1 and not fractions):
            continue
        tried.add(line)
        HIGHS.latest = None
        given = called(answer, *notation(line), *more(line))
        schedule = None if given is None else a_schedule(given, line, degree)
        gives = f"{show(schedule.cycle_time)} s" if schedule else "None, for no schedule"
        said = f"On the line below your model gives {gives}"
        if schedule and (faults := check(line, schedule)):
            rows = ([show(move.start) for move in schedule.moves if move.copy == p] for p in range(degree))
            starts = " and ".join(", ".join(row) for row in rows)
            raise Wrong(
                f"{said}, with the starts {starts}. The checker objects: {faults[0]}. "
                + explain_violation(faults[0], schedule),
                line,
                schedule,
            )
        if not schedule or schedule.cycle_time > truth.cycle_time:
            advice = explain_slowness(line, truth, HIGHS.latest)
            advice += " Times must be real numbers here." * (truth.cycle_time.denominator > 1)
            raise Wrong(f"{said}, but {show(truth.cycle_time)} s can run, as drawn. {advice}", line, truth)
    return f"On all {len(tried)} test lines your model finds the optimum, with a schedule that can run."
