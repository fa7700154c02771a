"""Gurobi, the paper's own solver. It is an optional extra, and runs in the helper process."""

from importlib.util import find_spec
from typing import Any

from ...line import InputError
from ..budget import Budget
from . import logs, worker
from .matrix import Matrix, Outcome

OTHERS = "highs, scip, cbc and cp-sat need no licence"


def solve(matrix: Matrix, budget: Budget) -> Outcome:
    if find_spec("gurobipy") is None:
        raise InputError(f"Gurobi is not installed; `pip install gurobipy` brings it, and {OTHERS}")
    return worker.call("gurobi", budget, _run, matrix)


def _run(budget: Budget, matrix: Matrix) -> Outcome:
    import gurobipy

    try:
        with gurobipy.Env(params={"OutputFlag": 0}) as licensed, gurobipy.Model(env=licensed) as model:
            return _optimise(model, matrix, budget)
    except gurobipy.GurobiError as error:
        codes = gurobipy.GRB.Error
        if error.errno == codes.SIZE_LIMIT_EXCEEDED:
            size = f"{len(matrix.names)} variables and {len(matrix.rows)} rows"
            cause = f"this model has {size}, which is too large for Gurobi's size-limited licence; {OTHERS}"
        elif error.errno == codes.NO_LICENSE:
            cause = (
                f"Gurobi has no valid licence ({error.message.strip()}). The one that comes with gurobipy "
                f"is renewed by `pip install --upgrade gurobipy`; {OTHERS}"
            )
        else:
            raise
        raise InputError(cause) from None


def _optimise(model: Any, matrix: Matrix, budget: Budget) -> Outcome:
    from gurobipy import GRB, LinExpr

    x = [
        model.addVar(low, high, matrix.cost.get(k, 0), GRB.INTEGER if integer else GRB.CONTINUOUS)
        for k, (low, high, integer) in enumerate(zip(matrix.lower, matrix.upper, matrix.integer))
    ]
    for low, high, terms in matrix.rows:
        total = LinExpr(list(terms.values()), [x[k] for k in terms])
        if low == high:
            model.addLConstr(total, GRB.EQUAL, low)
        elif low > -GRB.INFINITY:
            model.addLConstr(total, GRB.GREATER_EQUAL, low)
        else:
            model.addLConstr(total, GRB.LESS_EQUAL, high)
    settings = {"Threads": budget.threads, "Seed": budget.seed % 2_000_000_000, "MIPGap": 0}
    for name, value in (settings | {"TimeLimit": budget.left}).items():
        model.setParam(name, value)

    def tell(_model: object, where: int) -> None:
        if where == GRB.Callback.MIP:
            logs.post(budget.standing, *map(model.cbGet, (GRB.Callback.MIP_OBJBST, GRB.Callback.MIP_OBJBND)))

    model.optimize(tell if budget.standing.on_news else None)

    words = {GRB.OPTIMAL: "optimal", GRB.INFEASIBLE: "infeasible", GRB.UNBOUNDED: "unbounded"}
    word = (words | {GRB.INF_OR_UNBD: "infeasible or unbounded"}).get(model.Status, "stopped")
    values, bound = model.getAttr("X", x) if model.SolCount else [], model.ObjBound if model.IsMIP else None
    return matrix.outcome(word, values, bound, nodes=round(model.NodeCount), work=model.Work)
