"""Run a built model, and read its variables as an exact schedule without repairing it."""

from collections.abc import Callable
from fractions import Fraction

from ..formulations import Expression, Model
from ..line import InputError, Schedule
from ..rules.timing import time_schedule
from .backends.outcome import Solver
from .budget import Budget
from .result import Result


def _schedule(
    model: Model, time: Callable[[Expression], Fraction], flag: Callable[[Expression], int]
) -> Schedule:
    cycle = model.cycle
    levels = {i: k for (i, k), chosen in model.u.items() if flag(chosen)}
    spans = {i: levels.get(i, 1) - flag(model.y[i - 1, i]) for i in cycle.soaks}
    starts, pauses = ({i: time(x) for i, x in group.items()} for group in (model.t, model.slack))
    return cycle.schedule(time(model.C), starts, spans, pauses)


def of_cp(model: Model, budget: Budget) -> Result:
    from .backends import cpsat

    status, solver = cpsat.run(model.problem, budget)
    line = model.cycle.line
    if status == "infeasible":
        return Result(line, status)
    bound = Fraction(solver.best_objective_bound) / model.scale
    if status == "unknown":
        return Result(line, status, bound=bound)
    schedule = _schedule(model, lambda x: Fraction(solver.value(x), model.scale), solver.value)
    objective = Fraction(solver.objective_value) / model.scale
    return Result(line, status, schedule.cycle_time, bound, schedule, objective=objective)


def of_mip(model: Model, solver: Solver, relax: bool, budget: Budget) -> Result:
    from .backends import matrix, mip
    from .second_opinion import solve_with_second_opinion

    cycle, problem = model.cycle, model.problem
    if problem.sense != 1:
        raise InputError("the model must minimise; to maximise, minimise the negative")
    run = mip.backend(solver, budget, relax, cycle)
    if relax:
        outcome = run(problem, matrix.Matrix.of(problem, relax=True))
    else:
        outcome = solve_with_second_opinion(model, run, budget)

    def value(x: Expression) -> float:
        terms = 1 * x
        return terms.constant + sum(weight * outcome.values.get(v.name, 0.0) for v, weight in terms.items())

    def time(x: Expression) -> Fraction:
        # A vertex of these models is a whole number of grid steps over a small denominator.
        number = Fraction(value(x))
        snapped = (number * cycle.grid).limit_denominator(cycle.most_laps) / cycle.grid
        return snapped if _close(snapped, number) else number.limit_denominator(10**6)

    bound = None
    if outcome.bound is not None:
        bound = Fraction(outcome.bound + problem.objective.constant).limit_denominator(10**6)
    if not outcome.values:
        return Result(cycle.line, outcome.status, bound=bound)
    schedule = (
        None if relax else _without_float_error(model, _schedule(model, time, lambda x: round(value(x))))
    )
    period = schedule.cycle_time if schedule else time(model.C)
    objective = period if _close(period, Fraction(value(problem.objective))) else time(problem.objective)
    bound = objective if outcome.status == "optimal" else bound
    return Result(
        cycle.line, outcome.status, period, bound, schedule, objective=objective, values=outcome.values
    )


def _close(a: Fraction, b: Fraction, size: Fraction = Fraction(0)) -> bool:
    return abs(a - b) <= 1e-10 * max(size, abs(b)) + 1e-9


def _without_float_error(model: Model, schedule: Schedule) -> Schedule:
    """Data with more digits than a float holds: take the exact timing, if it is this very schedule."""
    cycle = model.cycle
    if cycle.grid * schedule.cycle_time < 10**7 or model.slack:
        return schedule
    exact = time_schedule(cycle.line, schedule).schedule
    if exact is None:
        return schedule
    pairs = zip((exact.cycle_time, *exact.start_times), (schedule.cycle_time, *schedule.start_times))
    return exact if all(_close(a, b, schedule.cycle_time) for a, b in pairs) else schedule
