"""A PuLP problem as plain lists, and linear programs over it on GLOP."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...formulations import Expression, Problem
from ...line import InputError


@dataclass(frozen=True)
class Matrix:
    """Minimise cost·x subject to low <= terms·x <= high for each row."""

    names: list[str]
    lower: list[float]
    upper: list[float]
    integer: list[bool]
    cost: dict[int, float]
    rows: list[tuple[float, float, dict[int, float]]]

    @staticmethod
    def of(problem: Problem, relax: bool = False) -> Matrix:
        variables = problem.variables()
        column = {variable.name: k for k, variable in enumerate(variables)}

        def terms(expression: Expression) -> dict[int, float]:
            return {column[x.name]: float(weight) for x, weight in expression.items() if weight}

        rows = []
        for row in problem.constraints():
            side = -float(row.constant)
            rows.append(
                (side if row.sense >= 0 else -math.inf, side if row.sense <= 0 else math.inf, terms(row))
            )
        return Matrix(
            list(column),
            [-math.inf if x.lowBound is None else float(x.lowBound) for x in variables],
            [math.inf if x.upBound is None else float(x.upBound) for x in variables],
            [x.cat == "Integer" and not relax for x in variables],
            terms(problem.objective),
            rows,
        )

    def value(self, values: dict[str, float]) -> float:
        return sum(weight * values[self.names[k]] for k, weight in self.cost.items())


def solve_linear(matrix: Matrix, fixed: dict[str, int], then_least: list[str]) -> dict[str, float] | None:
    """Solve the LP with some variables fixed; among its optima, take the least sum of `then_least`."""
    from ortools.linear_solver import pywraplp

    solver = pywraplp.Solver.CreateSolver("GLOP")
    known = {k: fixed[name] for k, name in enumerate(matrix.names) if name in fixed}
    x = [
        solver.NumVar(known.get(k, a), known.get(k, b), "")
        for k, (a, b) in enumerate(zip(matrix.lower, matrix.upper))
    ]

    def add(low: float, high: float, terms: dict[int, float]) -> None:
        # Fixed terms go to the sides, so that a large M never enters the arithmetic of the simplex.
        shift = math.fsum(weight * known[k] for k, weight in terms.items() if k in known)
        row = solver.Constraint(low - shift, high - shift)
        for k, weight in terms.items():
            if k not in known:
                row.SetCoefficient(x[k], weight)

    def minimise(cost: dict[int, float]) -> dict[str, float] | None:
        solver.Objective().Clear()
        for k, weight in cost.items():
            solver.Objective().SetCoefficient(x[k], weight)
        if solver.Solve() != solver.OPTIMAL:
            return None
        return {name: variable.solution_value() for name, variable in zip(matrix.names, x)}

    for low, high, terms in matrix.rows:
        add(low, high, terms)
    best = minimise(matrix.cost)
    if best is None and minimise({}) is not None:
        raise InputError("the objective has no least value on this model")
    if best is None or not then_least:
        return best
    add(-math.inf, matrix.value(best), matrix.cost)
    return minimise({k: 1.0 for k, name in enumerate(matrix.names) if name in then_least}) or best
