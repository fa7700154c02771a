"""Any solver that PuLP can reach."""

import copy
import math

import pulp

from ...line import InputError, unknown
from ..budget import Budget
from .matrix import OUT_OF_TIME, Matrix, Outcome, Terms

BUNDLED = ("highs", "scip", "cbc", "cp-sat")


def as_problem(matrix: Matrix) -> pulp.LpProblem:
    problem, x = pulp.LpProblem("hoist"), []
    for name, low, high, integer in zip(matrix.names, matrix.lower, matrix.upper, matrix.integer):
        ends = (end if math.isfinite(end) else None for end in (low, high))
        x.append(problem.add_variable(name, *ends, cat="Integer" if integer else "Continuous"))

    def total(terms: Terms) -> pulp.LpAffineExpression:
        return pulp.LpAffineExpression([(x[k], weight) for k, weight in terms.items()])

    problem.setObjective(total(matrix.cost))
    for low, high, terms in matrix.rows:
        if low == high:
            problem += total(terms) == low
        else:
            problem += total(terms) >= low if math.isfinite(low) else total(terms) <= high
    return problem


def find(name: str) -> pulp.LpSolver:
    """A solver by its PuLP name, such as CPLEX_CMD."""
    names = {known.lower(): known for known in pulp.listSolvers() if known != "PULP_CBC_CMD"}
    if name.lower() not in names:
        raise unknown("solver", name, [*BUNDLED, "gurobi", "cplex_cmd"])
    solver = pulp.getSolver(names[name.lower()], msg=False)
    if not solver.available():
        raise InputError(f"PuLP cannot find {name} on this machine; {', '.join(BUNDLED)} need no install")
    solver.optionsDict["gapRel"] = 0
    return solver


def solve(matrix: Matrix, given: pulp.LpSolver, budget: Budget) -> Outcome:
    """A PuLP solver object. Its word for "optimal" counts only if no limit can have ended the search."""
    problem, solver = as_problem(matrix), copy.copy(given)
    solver.optionsDict = dict(given.optionsDict)
    solver.mip = any(matrix.integer)
    if math.isfinite(budget.time_limit):
        solver.timeLimit = min(budget.left, given.timeLimit or math.inf)
    if budget.threads > 1:
        solver.optionsDict["threads"] = budget.threads
    before = budget.spent
    try:
        problem.solve(solver)
    except (pulp.PulpSolverError, OSError) as error:
        raise InputError(f"{given.name} failed: {error}") from None
    early = any(solver.optionsDict.get(option) for option in ("gapRel", "gapAbs", "maxNodes"))
    timed_out = budget.spent - before >= 0.9 * (solver.timeLimit or math.inf)
    cause = OUT_OF_TIME if timed_out else f"{given.name} stopped early"
    if problem.status == pulp.LpStatusInfeasible and not timed_out:
        return Outcome("infeasible")
    if problem.sol_status not in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible):
        return Outcome("unknown", cause=cause)
    values = dict.fromkeys(matrix.names, 0.0) | {x.name: x.varValue or 0.0 for x in problem.variables()}
    proved = problem.sol_status == pulp.LpSolutionOptimal and not early and not timed_out
    return Outcome("optimal", values) if proved else Outcome("feasible", values, cause=cause)
