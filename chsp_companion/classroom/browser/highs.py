"""`highs_and_scip.solve` and `glop.solve_linear` of the library, on the browser's HiGHS."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial

from js import solveWithHighs
from pyodide.ffi import to_js

from chsp_lib.line import InputError
from chsp_lib.solving import Budget
from chsp_lib.solving.backends.matrix import Matrix
from chsp_lib.solving.backends.outcome import Outcome


def solve(budget: Budget, solver: str, matrix: Matrix) -> Outcome:
    if solver != "highs":
        raise InputError(f"{solver} does not run in a browser; use highs")
    status, values, bound = solveWithHighs(to_js(vars(matrix)), budget.left).to_py()
    if "unbounded" in status and matrix.may_be_unbounded:
        raise InputError("the objective can improve without end")
    if status in ("infeasible", "unboundedOrInfeasible"):
        return Outcome("infeasible")
    if status != "optimal":
        status = "feasible" if values else "unknown"
    return Outcome(status, dict(zip(matrix.names, map(float, values))), bound)


def solve_linear(matrix: Matrix, fixed: Mapping[str, int], then_least: Collection[str] = ()) -> Outcome:
    run, names = partial(solve, Budget(), "highs"), matrix.names
    lower = [fixed.get(name, end) for name, end in zip(names, matrix.lower)]
    upper = [fixed.get(name, end) for name, end in zip(names, matrix.upper)]
    linear = replace(matrix, lower=lower, upper=upper, integer=[False] * len(names))
    best = linear.solve_scaled(run)
    if best.status != "optimal" or not then_least:
        return best
    optima = linear.with_row(-math.inf, matrix.value(best.values), matrix.cost)
    earliest = replace(optima, cost={names.index(name): 1 for name in then_least}).solve_scaled(run)
    return earliest if earliest.status == "optimal" else best
