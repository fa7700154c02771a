"""Linear programs on GLOP."""

import math
from collections.abc import Collection, Mapping
from functools import partial

from ortools.linear_solver import pywraplp

from ...line import InputError
from .matrix import Matrix, Terms
from .outcome import Outcome


def solve_linear(matrix: Matrix, fixed: Mapping[str, int], then_least: Collection[str] = ()) -> Outcome:
    """Solve the LP with some variables fixed; among its optima, take the least sum of `then_least`."""
    return matrix.solve_scaled(partial(_solve, fixed=fixed, then_least=then_least))


def _solve(matrix: Matrix, fixed: Mapping[str, int], then_least: Collection[str]) -> Outcome:
    solver = pywraplp.Solver.CreateSolver("GLOP")
    known = {k: fixed[name] for k, name in enumerate(matrix.names) if name in fixed}
    x = [
        solver.NumVar(known.get(k, a), known.get(k, b), "")
        for k, (a, b) in enumerate(zip(matrix.lower, matrix.upper))
    ]

    def add(low: float, high: float, terms: Terms) -> None:
        # Fixed terms go to the sides, so that a large M never enters the arithmetic of the simplex.
        shift = math.fsum(weight * known[k] for k, weight in terms.items() if k in known)
        row = solver.Constraint(low - shift, high - shift)
        for k, weight in terms.items():
            if k not in known:
                row.SetCoefficient(x[k], weight)

    def minimise(cost: Terms) -> Outcome:
        solver.Objective().Clear()
        for k, weight in cost.items():
            solver.Objective().SetCoefficient(x[k], weight)
        status = solver.Solve()
        if status == solver.OPTIMAL:
            return Outcome(
                "optimal", {name: variable.solution_value() for name, variable in zip(matrix.names, x)}
            )
        if status in (solver.INFEASIBLE, solver.UNBOUNDED):  # its presolve cannot tell these two apart
            return Outcome("infeasible")
        return Outcome("unknown", cause="GLOP ran into numerical trouble")

    for low, high, terms in matrix.rows:
        add(low, high, terms)
    best = minimise(matrix.cost)
    if best.status == "infeasible" and minimise({}).status == "optimal":
        raise InputError("the objective has no least value on this model")
    if best.status != "optimal" or not then_least:
        return best
    add(-math.inf, matrix.value(best.values), matrix.cost)
    earliest = minimise({k: 1.0 for k, name in enumerate(matrix.names) if name in then_least})
    return earliest if earliest.status == "optimal" else best
