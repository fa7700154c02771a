"""Solve a PuLP problem on a chosen solver, and believe no answer that rests on a tolerance."""

import math
from collections.abc import Callable

import pulp

from ...formulations import Problem
from ...line import InputError
from ...line.cycle import Cycle
from ..budget import Budget, OutOfTime
from . import through_pulp, worker
from .matrix import Matrix, solve_linear
from .outcome import Outcome, Solver

Backend = Callable[[Problem, Matrix], Outcome]


def backend(solver: Solver, budget: Budget, relax: bool, cycle: Cycle) -> Backend:
    """The function that runs `solver`."""
    if solver in ("highs", "scip"):
        return lambda problem, matrix: worker.run(solver, matrix, budget)
    if solver == "cbc":
        return lambda problem, matrix: through_pulp.run_cbc(problem, budget, relax)
    if solver == "glop" and relax:
        return lambda problem, matrix: _linear(matrix)
    if solver == "cp-sat":
        if relax:
            raise InputError("CP-SAT has no continuous variables; relax with highs, scip or cbc")
        from . import cpsat

        return lambda problem, matrix: cpsat.run_mip(matrix, budget, cycle)
    other = solver if isinstance(solver, pulp.LpSolver) else through_pulp.find(str(solver))
    return lambda problem, matrix: through_pulp.run_other(other, problem, budget, relax)


def _linear(matrix: Matrix) -> Outcome:
    values = solve_linear(matrix, {}, [])
    return Outcome("optimal", values) if values else Outcome("infeasible")


def solve_soundly(problem: Problem, run: Backend, budget: Budget, earliest: list[str]) -> Outcome:
    """Solve, then round the binaries and solve the remaining LP.

    A binary at 0.999999 times a large M can hide a broken row. If rounding changes the answer, that
    choice of binaries is cut off and we solve again, keeping the best answer that did survive.
    """
    original, problem = Matrix.of(problem), problem.copy()
    matrix, best, best_value, bound = original, {}, math.inf, None
    integers = [name for name, integer in zip(matrix.names, matrix.integer) if integer]
    binaries = [x for x in problem.variables() if x.isBinary()]
    while True:
        try:
            budget.check()
            outcome = run(problem, matrix)
        except OutOfTime:
            outcome = Outcome("unknown")
        fixed = {name: round(outcome.values[name]) for name in integers} if outcome.values else {}
        values = solve_linear(original, fixed, earliest) if outcome.values else None
        if values and original.value(values) < best_value:
            best, best_value = values, original.value(values)
        if outcome.status == "infeasible":
            return Outcome("optimal", best, best_value) if best else outcome
        if outcome.status != "optimal":
            if outcome.bound is not None and math.isfinite(outcome.bound):
                bound = max(outcome.bound, -math.inf if bound is None else bound)
            return Outcome(
                "feasible" if best else "unknown", best, None if bound is None else min(bound, best_value)
            )
        bound = matrix.value(outcome.values)
        if best_value <= bound + 1e-7 * abs(bound) + 1e-6:
            return Outcome("optimal", best, best_value)
        if not binaries:
            return Outcome("optimal", best, best_value) if best else Outcome("infeasible")
        problem += pulp.lpSum(1 - x if fixed[x.name] else x for x in binaries) >= 1
        matrix = Matrix.of(problem)
