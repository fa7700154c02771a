"""Floating-point solvers now and then "prove" a wrong optimum, so we try to refute each proof.

HiGHS calls 363 optimal for imp1+ on philu_mini with associated stations, though that very model has a
solution with 340. The refutation is a better solution of the same model, so no fault of it is mended.
"""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import compress

from ..formulations import Model, chronological
from ..rules import Timing
from .backends.matrix import Matrix, Outcome
from .backends.mip import Backend, solve_linear, solve_soundly
from .budget import Budget
from .search import search

WORK = 0.2  # counted, not timed, so that every machine gives the same opinion
GAVE_UP = "our own search, which double-checks each proof, gave up on this one; it rests on the solver alone"


def solve_with_second_opinion(model: Model, matrix: Matrix, run: Backend, budget: Budget) -> Outcome:
    earliest = [x.name for x in (*model.t.values(), *model.slack.values())]
    outcome = solve_soundly(matrix, run, budget, earliest)
    if outcome.status not in ("optimal", "infeasible") or matrix.cost != {matrix.names.index("C"): 1}:
        return outcome
    to_beat = None if outcome.bound is None else Fraction(outcome.bound * (1 - 1e-11))
    with budget.paused():
        progress = search(model.cycle, Budget(work=WORK), at_most=to_beat)
        fixed = _binaries(model, progress.best) if progress.best else {}
        all_fixed = all(name in fixed for name in compress(matrix.names, matrix.integer))
        better = solve_linear(matrix, fixed, earliest).values if progress.best and all_fixed else {}
    if not better or (to_beat is not None and better["C"] > to_beat):
        gave_up = not progress.finished or (progress.best and not all_fixed)
        return replace(outcome, notes=(GAVE_UP,)) if gave_up else outcome
    claim = "infeasible" if outcome.bound is None else f"optimal at {outcome.bound:.12g}"
    note = (
        f"the solver first called this model {claim}, but our own search found it a solution "
        f"with {better['C']:.12g}; the solver then ran again"
    )
    at_most = better["C"] + 1e-6 * matrix.unit_of(matrix.cost)
    again = solve_soundly(matrix.with_row(-math.inf, at_most, matrix.cost), run, budget, earliest)
    best = again.values if again.values and again.values["C"] <= better["C"] else better
    if again.status == "optimal":
        return Outcome("optimal", best, best["C"], notes=(note,))
    cause = "the solver contradicted itself" if again.status == "infeasible" else again.cause
    return Outcome("feasible", best, cause=cause, notes=(note,))


def _binaries(model: Model, timing: Timing) -> dict[str, int]:
    order = (
        chronological.renumbered(model.cycle, timing.order) if model.copies_in_time_order else timing.order
    )
    rank = {i: k for k, i in enumerate(order)}
    fixed = {f"y_{i}_{j}": int(rank[i] < rank[j]) for i, j in model.pairs}
    fixed |= {f"z_{i}": int(i == order[-1]) for i in model.z}
    return fixed | {f"u_{i}_{m}": int(m == timing.levels[i]) for i, m in model.u}
