"""Linear programs on GLOP."""

from ortools.linear_solver import pywraplp

from ...line import InputError
from .matrix import UNBOUNDED, Matrix, Outcome


def solve_lp(matrix: Matrix) -> Outcome:
    solver = pywraplp.Solver.CreateSolver("GLOP")
    x = [solver.NumVar(low, high, "") for low, high in zip(matrix.lower, matrix.upper)]
    for low, high, terms in matrix.rows:
        row = solver.Constraint(low, high)
        for k, weight in terms.items():
            row.SetCoefficient(x[k], weight)
    for k, weight in matrix.cost.items():
        solver.Objective().SetCoefficient(x[k], weight)
    status = solver.Solve()
    if status == solver.OPTIMAL:
        return Outcome("optimal", {name: column.solution_value() for name, column in zip(matrix.names, x)})
    if status not in (solver.INFEASIBLE, solver.UNBOUNDED):
        return Outcome("unknown", cause="GLOP ran into numerical trouble")
    solver.Objective().Clear()  # its presolve cannot tell those two apart
    if solver.Solve() == solver.OPTIMAL:
        raise InputError(UNBOUNDED)
    return Outcome("infeasible")
