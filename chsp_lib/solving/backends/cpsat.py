"""CP-SAT, for CP models and for MIPs."""

import math
import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from ortools.sat.python import cp_model

from ...formulations import Expression
from ...line import InputError, Unsupported
from ...line.cycle import Cycle
from ...line.times import common_denominator
from ...rules.bounds import longest_chain
from ..budget import Budget
from ..stopping import run_haltable
from .matrix import Matrix, Outcome

STATUS = {cp_model.OPTIMAL: "optimal", cp_model.FEASIBLE: "feasible", cp_model.INFEASIBLE: "infeasible"}
LARGEST = 2**52  # beyond this CP-SAT's sums overflow, and its bounds no longer fit a float
# Interleaving is the only parallel mode that repeats its answer. Its heuristic workers are left out,
# since they keep it busy until the time limit even after the proof.
REPEATABLE = {"interleave_search": True, "num_violation_ls": 0} | dict.fromkeys(
    ("use_lns", "use_rins_lns", "use_feasibility_jump", "use_feasibility_pump"), False
)
# In a model that is all disjunctions, presolve, probing and the LP cost more than they find.
FOR_DISJUNCTIONS = {
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "linearization_level": 0,
    "symmetry_level": 0,
    "use_sat_inprocessing": False,
    # The older propagator finds a chain that is too long at once, where the newer one creeps round it.
    "new_linear_propagation": False,
    "default_restart_algorithms": "LUBY_RESTART",
    "restart_period": 200,
    "clause_cleanup_period": 2000,
}
SEARCHES = (
    "default_lp",
    "no_lp",
    "quick_restart",
    "quick_restart_no_lp",
    "max_lp",
    "pseudo_costs",
    "probing",
)


class OnSolution(cp_model.CpSolverSolutionCallback):
    """Hands each solution to a function."""

    def __init__(self, take: Callable[[cp_model.CpSolverSolutionCallback], None]) -> None:
        super().__init__()
        self.take = take

    def on_solution_callback(self) -> None:
        self.take(self)


class Run(NamedTuple):
    status: str
    solver: cp_model.CpSolver  # holds the values
    bound: float
    nodes: int


def run(
    model: cp_model.CpModel,
    budget: Budget,
    on_solution: OnSolution | None = None,
    on_bound: Callable[[float], None] | None = None,
    **parameters: object,
) -> Run:
    solver = cp_model.CpSolver()
    solver.best_bound_callback = on_bound
    settings = {
        "max_time_in_seconds": budget.left,
        "num_workers": budget.threads,
        "random_seed": budget.seed,
        "catch_sigint_signal": False,  # CP-SAT's own handler would leave Ctrl-C dead afterwards
    }
    if budget.threads > 1:
        settings |= REPEATABLE | {"interleave_batch_size": budget.threads}
        solver.parameters.subsolvers.extend(SEARCHES[: budget.threads])
    for name, value in (settings | parameters).items():
        setattr(solver.parameters, name, value)
    status = run_haltable(lambda: solver.solve(model, on_solution), solver.stop_search, budget.overdue)
    if status == cp_model.MODEL_INVALID:
        raise InputError(f"CP-SAT rejects the model: {model.validate().splitlines()[0]}")
    return Run(STATUS.get(status, "unknown"), solver, solver.best_objective_bound, solver.num_branches)


def run_watched(
    model: cp_model.CpModel, budget: Budget, bound_holds: bool = True, **parameters: object
) -> Run:
    """Like `run`, and tell whoever watches about the objective."""
    on_solution = on_bound = None
    if budget.pulse is not None:
        on_solution = OnSolution(lambda found: budget.standing.post(best=found.objective_value))
        on_bound = partial(budget.standing.post, None) if bound_holds else None
    return run(model, budget, on_solution, on_bound, **parameters)


def run_mip(matrix: Matrix, budget: Budget, cycle: Cycle) -> Outcome:
    """CP-SAT has integers only, so we solve a relaxation in which C stands for all of (C - 1, C].

    The steps are so fine that no two possible optima share one. The caller times the binaries that
    come back, and cuts them off if they were feasible in the relaxation alone.
    """
    sides = [abs(side) for row in matrix.rows for side in row[:2] if math.isfinite(side)]
    scale = Fraction(cycle.grid * cycle.most_laps**2, _common_factor(matrix, cycle.grid))
    top = math.ceil(math.ceil(2 * max([float(longest_chain(cycle)), *sides])) * scale)
    if top > LARGEST:
        raise Unsupported("this MIP's times have too many digits for CP-SAT; use highs, scip or cbc")
    model, cycle_time = cp_model.CpModel(), matrix.names.index("C")
    steps = [Fraction(1) if integer else scale for integer in matrix.integer]
    x = [
        model.new_int_var(math.ceil(max(low * step, -top)), math.floor(min(high * step, top)), "")
        for low, high, step in zip(matrix.lower, matrix.upper, steps)
    ]
    exact = matrix.cost == {cycle_time: 1}

    @cache
    def rational(number: float) -> Fraction:
        return Fraction(number).limit_denominator(1000 * cycle.grid)

    def whole_sum(terms: dict[int, float], sign: int) -> tuple[Expression, int]:
        weights = [sign * rational(weight) * (scale / steps[k]) for k, weight in terms.items()]
        factor = common_denominator(weights)
        return cp_model.LinearExpr.weighted_sum(
            [x[k] for k in terms], [int(w * factor) for w in weights]
        ), factor

    for low, high, terms in matrix.rows:
        budget.check()
        exact &= _is_difference(matrix, terms)
        for sign, side in (1, low), (-1, -high):
            if math.isfinite(side):
                total, factor = whole_sum(terms, sign)
                allowance = min(Fraction(0), sign * rational(terms.get(cycle_time, 0)))
                model.add(total >= math.floor((rational(side) * scale + allowance) * factor))
    objective, factor = whole_sum(matrix.cost, 1)
    model.minimize(objective)
    budget.standing.unit = 1 / (scale * factor)
    status, solver, least, nodes = run_watched(model, budget)
    cause = ""
    if not exact and status in ("optimal", "infeasible"):  # the relaxation may have lost schedules
        status, cause = "feasible" if status == "optimal" else "unknown", "CP-SAT only approximates this MIP"
    if status not in ("optimal", "feasible"):
        return Outcome(status, cause=cause, nodes=nodes)
    values = {
        name: float(solver.value(variable) / step) for name, variable, step in zip(matrix.names, x, steps)
    }
    bound = (least - 1) / scale if exact else None
    return Outcome(status, values, bound, cause, nodes=nodes)


def _common_factor(matrix: Matrix, grid: int) -> int:
    """The grid steps that all the times of a line in large units have in common; otherwise 1."""
    times = [
        end for k, unit in enumerate(matrix.units) if unit > 1 for end in (matrix.lower[k], matrix.upper[k])
    ]
    for low, high, terms in matrix.rows:
        if matrix.unit_of(terms) > 1:
            times += [low, high, *(weight for k, weight in terms.items() if matrix.integer[k])]
    steps = [Fraction(time).limit_denominator(1000 * grid) * grid for time in times if math.isfinite(time)]
    return math.gcd(*map(int, steps)) or 1 if common_denominator(steps) == 1 else 1


def _is_difference(matrix: Matrix, terms: dict[int, float]) -> bool:
    """Whether a row holds start times only as one difference, so that whole numbers lose nothing."""
    weights = [
        w for k, w in terms.items() if not matrix.integer[k] and not re.match("C$|slack_", matrix.names[k])
    ]
    return sorted(weights) in ([], [-1], [1], [-1, 1])
