"""Floating-point solvers now and then "prove" a wrong optimum, so we try to refute each proof.

HiGHS calls 363 optimal for imp1+ on philu_mini with associated stations, though that very model has a
solution with 340. The refutation is a better solution of the same model, so no fault of it is mended.
"""

from fractions import Fraction

from ..formulations import Model
from .backends.matrix import Matrix, solve_linear
from .backends.mip import Backend, solve_soundly
from .backends.outcome import Outcome
from .budget import Budget
from .search import search


def solve_with_second_opinion(model: Model, run: Backend, budget: Budget) -> Outcome:
    earliest = [x.name for x in (*model.t.values(), *model.slack.values())]
    outcome = solve_soundly(model.problem, run, budget, earliest)
    if outcome.status not in ("optimal", "infeasible") or str(model.problem.objective) != "C":
        return outcome
    claimed = None if outcome.bound is None else Fraction(outcome.bound * (1 - 1e-6) - 1e-6)
    fixed = _binaries_of_a_better_schedule(model, claimed, budget)
    matrix = Matrix.of(model.problem) if fixed else None
    if matrix is None or any(
        integer and name not in fixed for name, integer in zip(matrix.names, matrix.integer)
    ):
        return outcome
    better = solve_linear(matrix, fixed, earliest)
    if better is None or (claimed is not None and better["C"] > claimed):
        return outcome
    problem = model.problem.copy()
    problem += model.C <= better["C"] + 1e-6
    again = solve_soundly(problem, run, budget, earliest)
    return again if again.status == "optimal" else Outcome("feasible", better)


def _binaries_of_a_better_schedule(model: Model, claimed: Fraction | None, budget: Budget) -> dict[str, int]:
    """From a brief run of the default method; empty if that finds nothing below the claimed optimum."""
    brief = Budget(min(budget.left, 0.5))
    timing = search(model.cycle, brief, at_most=claimed).best
    if timing is None:
        return {}
    rank = {i: k for k, i in enumerate(timing.order)}
    fixed = {f"y_{i}_{j}": int(rank[i] < rank[j]) for i, j in model.pairs}
    fixed |= {f"z_{i}": int(i == timing.order[-1]) for i in model.z}
    return fixed | {f"u_{i}_{m}": int(m == timing.levels[i]) for i, m in model.u}
