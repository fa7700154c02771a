"""Run a built model, and read its variables as an exact schedule without repairing it."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ..formulations import Expression, Model, chronological
from ..line import InputError, Schedule
from ..line.cycle import Cycle
from ..rules import journey_time, time_schedule, valid_upper_bound
from .backends.matrix import Matrix, Outcome, Solver, unit_for
from .budget import Budget
from .result import Result


def _schedule(
    model: Model, time: Callable[[Expression], Fraction], flag: Callable[[Expression], int]
) -> Schedule:
    cycle = model.cycle
    levels = {i: k for (i, k), chosen in model.u.items() if flag(chosen)}
    spans = {i: levels.get(i, 1) - flag(model.y[i - 1, i]) for i in cycle.soaks}
    starts, pauses = ({i: time(x) for i, x in group.items()} for group in (model.t, model.slack))
    if model.copies_in_time_order:
        number = chronological.follow_carriers(model, flag)
        starts = {i: starts[number[i]] for i in cycle.moves}
        spans = {i: int(number[i] < number[i - 1]) for i in cycle.soaks}
    return cycle.schedule(time(model.C), starts, spans, pauses)


def of_cp(model: Model, budget: Budget) -> Result:
    from . import cp_runs

    line, scale = model.cycle.line, model.scale if _objective_is_a_time(model) else 1
    budget.standing.unit = Fraction(1, scale)
    status, solver, steps, nodes = cp_runs.run(model, budget)
    if status == "infeasible":
        return Result(line, status, nodes=nodes)
    bound = Fraction(steps) / scale
    notes = () if status == "optimal" else cp_runs.fine_grid_note(model)
    if status == "unknown":
        return Result(line, status, bound=bound, notes=notes, nodes=nodes)
    schedule = _schedule(model, lambda x: Fraction(solver.value(x), model.scale), solver.value)
    objective = Fraction(solver.objective_value) / scale
    return Result(
        line, status, schedule.cycle_time, bound, schedule, objective=objective, notes=notes, nodes=nodes
    )


def _objective_is_a_time(model: Model) -> bool:
    """Whether a CP model's objective holds C or a start time, and so counts in steps of the grid."""
    proto = model.problem.proto
    objective = proto.floating_point_objective if proto.has_floating_point_objective() else proto.objective
    return any(x.index in objective.vars for x in (model.C, *model.t.values()))


def of_mip(model: Model, solver: Solver, relax: bool, budget: Budget) -> Result:
    cycle, problem = model.cycle, model.problem
    if problem.sense != 1:
        raise InputError("the model must minimise; to maximise, minimise the negative")
    with budget.paused():
        from .backends import mip
        from .second_opinion import solve_with_second_opinion

        backend = mip.backend(solver, budget, relax, cycle)
    runs: list[Outcome] = []  # more than one if an answer was refuted

    def run(matrix: Matrix) -> Outcome:
        runs.append(backend(matrix))
        return runs[-1]

    matrix = Matrix.of(problem, unit_for(valid_upper_bound(cycle) or journey_time(cycle)), relax)
    budget.standing.unit = matrix.unit_of(matrix.cost)
    outcome = run(matrix) if relax else solve_with_second_opinion(model, matrix, run, budget)
    bound = None
    if outcome.bound is not None and math.isfinite(outcome.bound):
        bound = _rounded(outcome.bound + problem.objective.constant)
    nodes = [each.nodes for each in runs if each.nodes is not None]
    work = [each.work for each in runs if each.work is not None]
    result = Result(
        cycle.line,
        outcome.status,
        bound=bound,
        notes=outcome.notes,
        cause=outcome.cause,
        nodes=sum(nodes) if nodes else None,
        work=sum(work) if work else None,
    )
    if not outcome.values:
        return result
    # An outside solver may hand its values over as text, with only a few digits.
    all_digits = not relax or solver in ("glop", "highs", "scip", "cbc")

    def value(x: Expression) -> float:
        terms = 1 * x
        return terms.constant + sum(weight * outcome.values.get(v.name, 0.0) for v, weight in terms.items())

    def recognised(x: Expression) -> Fraction | None:
        return _fraction(value(x), cycle, value(model.C)) if all_digits else None

    def time(x: Expression) -> Fraction:
        known = recognised(x)
        return _rounded(value(x)) if known is None else known

    schedule = None
    if not relax:
        schedule = _without_float_error(model, _schedule(model, time, lambda x: round(value(x))))
    period = schedule.cycle_time if schedule else time(model.C)
    objective = period if value(problem.objective) == value(model.C) else time(problem.objective)
    return replace(
        result,
        cycle_time=period,
        bound=objective if outcome.status == "optimal" else bound,
        schedule=schedule,
        objective=objective,
        values=outcome.values,
        rounded=relax and recognised(model.C) is None,
    )


def _fraction(number: float, cycle: Cycle, size: float) -> Fraction | None:
    """The fraction that a float stands for, if there can be little doubt."""
    steps = Fraction(number) * cycle.grid
    # A vertex of these models is a whole number of grid steps over a small denominator.
    near = steps.limit_denominator(cycle.most_laps)
    if abs(near - steps) <= 1e-10 * max(abs(number), size) * cycle.grid:
        return near / cycle.grid
    # A relaxation or a reader's row can have a larger one. Chance comes this close once in a thousand times.
    near = steps.limit_denominator(10**4)
    return near / cycle.grid if abs(near - steps) * near.denominator**2 < 1e-4 else None


def _rounded(number: float) -> Fraction:
    return Fraction(f"{number:.12g}")


def _without_float_error(model: Model, schedule: Schedule) -> Schedule:
    """Data with more digits than a float holds: take the exact timing, if it is this very schedule."""
    cycle = model.cycle
    if cycle.grid * schedule.cycle_time < 10**7 or model.slack:
        return schedule
    exact = time_schedule(cycle.line, schedule).schedule
    if exact is None:
        return schedule
    pairs = zip((exact.cycle_time, *exact.start_times), (schedule.cycle_time, *schedule.start_times))
    return exact if all(abs(a - b) <= 1e-10 * schedule.cycle_time for a, b in pairs) else schedule
