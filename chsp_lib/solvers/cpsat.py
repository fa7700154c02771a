"""CP-SAT, for CP models and for MIPs."""

import math
from fractions import Fraction
from typing import Any

from ortools.sat.python import cp_model

from ..budget import Budget
from ..errors import InputError, Unsupported
from ..times import common_denominator
from . import Outcome
from .matrix import Matrix

STATUS = {cp_model.OPTIMAL: "optimal", cp_model.FEASIBLE: "feasible", cp_model.INFEASIBLE: "infeasible"}
LARGEST = 2**52  # beyond this CP-SAT's sums overflow, and its bounds no longer fit a float


def run(model: Any, budget: Budget, **parameters: Any) -> tuple[str, Any]:
    """Solve a CpModel; return the status and the solver, which holds the values."""
    solver = cp_model.CpSolver()
    settings = {
        "max_time_in_seconds": budget.left,
        "num_workers": budget.threads,
        "interleave_search": budget.threads > 1,  # the only parallel mode that repeats its answer
        "random_seed": budget.seed,
        "catch_sigint_signal": False,  # CP-SAT's own handler would leave Ctrl-C dead afterwards
    }
    for name, value in (settings | parameters).items():
        setattr(solver.parameters, name, value)
    status = budget.run(lambda: solver.solve(model), solver.stop_search)
    if status == cp_model.MODEL_INVALID:
        raise InputError(f"CP-SAT rejects the model: {model.validate().splitlines()[0]}")
    return STATUS.get(status, "unknown"), solver


def run_mip(matrix: Matrix, budget: Budget, grid: int, laps: int, horizon: float) -> Outcome:
    """CP-SAT has integers only, so times go on a grid that holds every chain's length over its laps."""
    scale = grid * math.lcm(*range(1, laps + 1))
    sides = [abs(side) for row in matrix.rows for side in row[:2] if math.isfinite(side)]
    top = math.ceil(2 * max([horizon, *sides])) * scale
    if top > LARGEST:
        raise Unsupported("this MIP needs a finer grid of times than CP-SAT can hold; use highs, scip or cbc")
    model = cp_model.CpModel()
    steps = [1 if integer else scale for integer in matrix.integer]
    variables = [
        model.new_int_var(math.ceil(max(low * step, -top)), math.floor(min(high * step, top)), "")
        for low, high, step in zip(matrix.lower, matrix.upper, steps)
    ]

    def rational(number: float) -> Fraction:
        return Fraction(number).limit_denominator(1000 * grid)

    def whole_sum(terms: dict[int, float], *sides: float) -> tuple[Any, int]:
        weights = [rational(weight) / steps[k] for k, weight in terms.items()]
        factor = common_denominator([*weights, *(rational(side) for side in sides if math.isfinite(side))])
        return cp_model.LinearExpr.weighted_sum(
            [variables[k] for k in terms], [int(w * factor) for w in weights]
        ), factor

    for low, high, terms in matrix.rows:
        budget.check()
        total, factor = whole_sum(terms, low, high)
        model.add_linear_constraint(
            total,
            int(rational(low) * factor) if math.isfinite(low) else cp_model.INT_MIN,
            int(rational(high) * factor) if math.isfinite(high) else cp_model.INT_MAX,
        )
    objective, factor = whole_sum(matrix.cost)
    model.minimize(objective)
    status, solver = run(model, budget)
    if status not in ("optimal", "feasible"):
        return Outcome(status)
    values = {name: solver.value(x) / step for name, x, step in zip(matrix.names, variables, steps)}
    return Outcome(status, values, solver.best_objective_bound / factor)
