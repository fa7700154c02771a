"""Solve a MIP on a chosen solver, and believe no answer that rests on a tolerance."""

import math
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

import pulp

from ...formulations.libraries import load_library
from ...line import InputError
from ...line.cycle import Cycle
from ..budget import Budget, OutOfTime
from . import cbc, gurobi, highs_and_scip, through_pulp, worker
from .glop import solve_lp
from .matrix import Matrix, Outcome, Solver

Backend = Callable[[Matrix], Outcome]
MOST_TRIES = 200
MOST_THREADS = {"scip": 64, "cbc": 99}


def backend(solver: Solver, budget: Budget, relax: bool, cycle: Cycle) -> Backend:
    """The function that runs `solver`."""
    run: Backend
    if budget.threads > MOST_THREADS.get(str(solver), math.inf):
        raise InputError(f"{solver} takes at most {MOST_THREADS[solver]} threads, not {budget.threads}")
    if solver == "cp-sat":
        if relax:
            raise InputError("CP-SAT has no continuous variables; relax with highs, scip or cbc")
        load_library("cp")
        from . import cpsat

        return partial(cpsat.run_mip, budget=budget, cycle=cycle)  # it scales to whole numbers of its own
    if solver in ("highs", "scip"):
        run = partial(worker.call, solver, budget, highs_and_scip.solve, solver)
    elif solver == "cbc":
        if not cbc.can_run():
            raise InputError(f"{cbc.CANNOT_RUN}; use highs, scip or cp-sat")
        run = partial(cbc.solve, budget=budget)
    elif solver == "gurobi":
        run = partial(gurobi.solve, budget=budget)
    elif solver == "glop" and relax:
        run = solve_lp
    else:
        other = solver if isinstance(solver, pulp.LpSolver) else through_pulp.find(str(solver))
        run = partial(through_pulp.solve, given=other, budget=budget)
    return partial(Matrix.solve_scaled, solve=run)


def solve_linear(matrix: Matrix, fixed: Mapping[str, int], then_least: Collection[str]) -> Outcome:
    """Solve the LP with some variables fixed; among its optima, take the least sum of `then_least`."""
    linear = matrix.with_values(fixed)
    best = linear.solve_scaled(solve_lp)
    if best.status != "optimal" or not then_least:
        return best
    optima = linear.with_row(-math.inf, matrix.value(best.values), matrix.cost)
    sum_of_them = {k: 1.0 for k, name in enumerate(matrix.names) if name in then_least}
    with suppress(InputError):  # their sum may have no least value
        earliest = replace(optima, cost=sum_of_them).solve_scaled(solve_lp)
        return earliest if earliest.status == "optimal" else best
    return best


def solve_soundly(original: Matrix, run: Backend, budget: Budget, earliest: list[str]) -> Outcome:
    """Solve, then round the binaries and solve the remaining LP.

    A binary at 0.999999 times a large M can hide a broken row. If rounding changes the answer, that
    choice of binaries is cut off and we solve again, keeping the best answer that did survive.
    """
    matrix, best, best_value, bound = original, dict[str, float](), math.inf, -math.inf
    integers = {k: name for k, name in enumerate(matrix.names) if matrix.integer[k]}
    all_binary = all(matrix.lower[k] >= 0 and matrix.upper[k] <= 1 for k in integers)
    tolerance, tried = 1e-6 * matrix.unit_of(matrix.cost), list[dict[str, int]]()

    def unproved(cause: str) -> Outcome:
        known = min(bound, best_value) if math.isfinite(bound) else None
        return Outcome("feasible" if best else "unknown", best, known, cause)

    while True:
        try:
            budget.check()
            outcome = run(matrix)
        except OutOfTime:
            outcome = Outcome("unknown")
        if outcome.status == "infeasible":
            return Outcome("optimal", best, best_value) if best else outcome
        fixed = {name: round(outcome.values.get(name, 0)) for name in integers.values()}
        timed = solve_linear(original, fixed, earliest) if outcome.values else outcome
        if timed.values and original.value(timed.values) < best_value:
            best, best_value = timed.values, original.value(timed.values)
        if outcome.status != "optimal":
            if outcome.bound is not None and math.isfinite(outcome.bound):
                bound = max(outcome.bound, bound)
            return unproved(outcome.cause)
        if fixed in tried:
            bound = -math.inf  # a solver that ignores rows has proved nothing
            return unproved("the solver kept returning answers that break its model")
        bound = matrix.value(outcome.values)
        if best_value <= bound + 1e-7 * abs(bound) + tolerance:
            return Outcome("optimal", best, best_value)
        if timed.status == "unknown":  # these binaries may be the best, so they cannot be cut off
            return unproved(timed.cause)
        if not integers:
            return Outcome("optimal", best, best_value) if best else Outcome("infeasible")
        tried.append(fixed)
        if len(tried) == MOST_TRIES or not all_binary:
            return unproved("the solver's answers held only within its tolerances")
        differs = {k: -1.0 if fixed[name] else 1.0 for k, name in integers.items()}
        matrix = matrix.with_row(1 - sum(fixed.values()), math.inf, differs)
