"""Judge the rows that a student yields for a model `mip`, by searching for a counterexample."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, permutations
from typing import Any

from chsp_lib.formulations import Model, Rows, build
from chsp_lib.formulations.own_rows import refusing_none
from chsp_lib.line import Line, show
from chsp_lib.rules import Timing, check, earliest_starts, longest_cycle, order_links, time_order, upper_bound
from chsp_lib.solving import Result, solve

from .answers import need
from .feedback import Answer, Unanswered, Wrong
from .judge_models import shortest_first
from .slips import explain_slowness, explain_violation

ORDERS_TRIED = 4  # of the orders that can run, on each line


def _rows_of(answer: Answer, *arguments: object) -> Callable[[Model], Rows]:
    need(callable(answer), "The answer should be a function that takes the model mip and yields rows.")

    def rows(model: Model) -> Rows:
        given = answer(model, *arguments)
        # A single PuLP row, or one side of it, can be looped over too.
        alone = hasattr(given, "constant") or not isinstance(given, Iterable)
        for row in [given] if alone else given:
            need(row is not None, "Your function gives None. It should yield its rows.")
            if row is ...:
                raise Unanswered
            yield row

    return rows


def _in_order(answer: Answer, order: Sequence[int]) -> Callable[[Model], Rows]:
    own = _rows_of(answer)
    return lambda mip: [*own(mip), *(mip.y[i, j] == 1 for i, j in combinations(order[1:], 2))]


def with_rows(answer: Answer, line: Line, name: str, order: Sequence[int] = (), **options: Any) -> Result:
    """Solve the formulation of this name with the student's rows in it, perhaps in a fixed order."""
    return solve(line, name, extra=_in_order(answer, order), time_limit=20, **options)


def orders_that_run(line: Line) -> list[Timing]:
    """The fastest first."""
    timings = (time_order(line, [0, *rest]) for rest in permutations(range(1, len(line.operations) - 1)))
    return sorted(
        (timing for timing in timings if timing.schedule), key=lambda timing: timing.cycle_time or 0
    )


def replaces(answer: Answer, family: str, formulation: str, lines: Sequence[Line]) -> str:
    """The student's rows must do the work of a family, in any order of the moves: no less, and no more."""
    for line in shortest_first(lines):
        timings = [t for t in orders_that_run(line) if t.cycle_time and t.cycle_time <= upper_bound(line)]
        cases = [((), timing) for timing in timings[:1]] + [(t.order, t) for t in timings[1:ORDERS_TRIED]]
        for order, truth in cases:
            if formulation == "cp" and Fraction(truth.cycle_time or 0).denominator > 1:
                continue
            model = build(line, formulation, extra=_in_order(answer, order), without=family)
            result = solve(model, time_limit=20)
            if result.schedule and result.violations:
                fault = result.violations[0]
                raise Wrong(
                    f"On the line below your rows allow a schedule that cannot run: {fault}. "
                    + explain_violation(fault, result.schedule),
                    line,
                    result.schedule,
                )
            if truth.schedule and result.cycle_time != truth.cycle_time:
                why = explain_slowness(line, truth.schedule, None if formulation == "cp" else model.problem)
                raise Wrong(f"Your rows forbid the schedule below, which runs. {why}", line, truth.schedule)
    return f"Your rows allow what can run and nothing else, in the orders tried on {len(lines)} lines."


def row_test(
    answer: Answer, line: Line, *arguments: object, solutions_only: bool = False
) -> Callable[[Fraction, Mapping[int, Fraction]], bool]:
    """A test of whether a cycle time and start times satisfy the student's rows for imp2.

    `arguments` go to the student's function, after the model.
    With `solutions_only`, a point passes if imp2 itself forbids it, as its M does with very long cycles.
    """
    model = build(line, "imp2")
    given = model.problem.constraints() if solutions_only else []
    with refusing_none():
        rows = list(_rows_of(answer, *arguments)(model))
    for row in rows:
        need(
            isinstance(row, bool) or hasattr(row, "sense"),
            f"{row} is not a row. A row compares two sides, with ==, <= or >=.",
        )
        model.add(row)  # so that its variables are among the model's

    def allows(period: Fraction, start: Mapping[int, Fraction]) -> bool:
        values = {"C": period} | {f"t_{i}": start[i] for i in model.moves}
        values |= {f"y_{i}_{j}": Fraction(start[i] < start[j]) for i, j in model.pairs}
        for variable in model.problem.variables():
            need(variable.name in values, "Use only the model's own variables: mip.C, mip.t and mip.y.")
            variable.varValue = float(values[variable.name])
        if not all(row.valid(1e-6) for row in given):
            return True
        return all(row if isinstance(row, bool) else row.valid(1e-6) for row in rows)

    return allows


def _extreme_timings(timing: Timing, bound: Fraction) -> Iterator[tuple[Fraction, dict[int, Fraction]]]:
    """An order's shortest cycle and some long ones, with every move as early, and as late, as possible."""
    links = order_links(timing.cycle, timing.order, timing.spans)
    turned = [link._replace(tail=link.head, head=link.tail) for link in links]
    # The search for start times must meet the hoist's round first, from move 0 on.
    backwards = turned[: len(timing.order)][::-1] + turned[len(timing.order) :]
    least = timing.cycle_time or bound
    for period in sorted(
        {longest_cycle(timing, max(least, most)) for most in (least, bound, bound + 5, 2 * bound)}
    ):
        yield period, earliest_starts(timing.cycle, links, period)[0]
        yield period, {i: -time for i, time in earliest_starts(timing.cycle, backwards, period)[0].items()}


def valid_on(answer: Answer, lines: Sequence[Line]) -> None:
    """The student's rows must hold for schedules that can run, whether optimal or not."""
    for line in shortest_first(lines):
        try:
            allows = row_test(answer, line, solutions_only=True)
        except LookupError:
            if len(line.operations) < max(len(each.operations) for each in lines):
                continue  # the rows name a move that only longer lines have
            raise
        for timing in orders_that_run(line):
            for period, start in _extreme_timings(timing, upper_bound(line)):
                schedule = timing.cycle.schedule(period, start, timing.spans)
                if not allows(period, start) and not check(line, schedule):
                    starts = ", ".join(map(show, schedule.start_times))
                    raise Wrong(
                        "Your inequality is not valid: it forbids the schedule below, which can run, "
                        f"with C = {show(period)} and the starts {starts}.",
                        line,
                        schedule,
                    )
