"""HiGHS and SCIP, from OR-Tools. This runs in the helper process."""

from datetime import timedelta
from functools import partial

from ..budget import Budget
from . import logs
from .matrix import Matrix, Outcome


def solve(budget: Budget, solver: str, matrix: Matrix) -> Outcome:
    from ortools.math_opt.python import mathopt

    started, model = budget.spent, mathopt.Model()
    x = [
        model.add_variable(lb=a, ub=b, is_integer=c)
        for a, b, c in zip(matrix.lower, matrix.upper, matrix.integer)
    ]
    for low, high, terms in matrix.rows:
        row = model.add_linear_constraint(lb=low, ub=high)
        for k, weight in terms.items():
            row.set_coefficient(x[k], weight)
    model.minimize(mathopt.fast_sum(weight * x[k] for k, weight in matrix.cost.items()))
    # Handing the model over takes about half as long as building it did.
    parameters = mathopt.SolveParameters(
        time_limit=timedelta(seconds=max(1e-3, budget.left - 0.5 * (budget.spent - started))),
        random_seed=budget.seed,
        relative_gap_tolerance=0,
        absolute_gap_tolerance=0,
    )
    if solver == "highs":
        parameters.highs.int_options["threads"] = budget.threads
        if any(matrix.integer):
            # Its optimum may miss a row by the whole tolerance of the search, 1e-6, and round-off would then
            # fail its last check. This loosens that check alone; we verify the answer ourselves.
            parameters.highs.double_options["kkt_tolerance"] = 1e-5
    else:
        parameters.threads = budget.threads
    kind = mathopt.SolverType.HIGHS if solver == "highs" else mathopt.SolverType.GSCIP
    follow = partial(logs.follow, solver, budget.standing) if budget.standing.on_news else None
    result = mathopt.solve(model, kind, params=parameters, msg_cb=follow)
    values = result.variable_values(x) if result.has_primal_feasible_solution() else []
    word, nodes = result.termination.reason.name, result.solve_stats.node_count
    return matrix.outcome(word, values, result.best_objective_bound(), nodes=nodes)
