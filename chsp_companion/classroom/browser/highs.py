"""`highs_and_scip.solve` and `glop.solve_lp` of the library, on the browser's HiGHS."""

from js import solveWithHighs
from pyodide.ffi import to_js

from chsp_lib.line import InputError
from chsp_lib.solving import Budget
from chsp_lib.solving.backends.matrix import Matrix, Outcome


def solve(budget: Budget, solver: str, matrix: Matrix) -> Outcome:
    if solver != "highs":
        raise InputError(f"{solver} does not run in a browser; use highs")
    status, values, bound = solveWithHighs(to_js(vars(matrix)), budget.left).to_py()
    return matrix.outcome(status, values, bound)


def solve_lp(matrix: Matrix) -> Outcome:
    return solve(Budget(), "highs", matrix)
