"""Run a CP model. It counts time in whole steps, and CP-SAT slows down as those get finer."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import cycle

from ..formulations import Model
from ..line import rounded, show
from .backends.cpsat import FOR_DISJUNCTIONS, Run, run_watched
from .budget import Budget

FINE = 400  # steps in an average move


def run(model: Model, budget: Budget) -> Run:
    """On a fine grid, first take only the times that are multiples of a coarser step, such as the data's
    common factor. The model as it stands then has to beat that answer, so its optimum stays the same.
    """
    stride = _stride(model)
    if stride == 1 or not _minimises_cycle_time(model):
        return run_watched(model.problem, budget)

    coarse = model.problem.clone()
    for x in model.C, *model.t.values():
        coarse.add(x == stride * coarse.new_int_var(0, model.M // stride, ""))
    best = run_watched(coarse, replace(budget, time_limit=budget.time_limit / 2), bound_holds=False)
    return _bisect(model, best, budget)


def _bisect(model: Model, best: Run, budget: Budget) -> Run:
    """Ask in turn for any better cycle time, and for one in the lower half of what is left."""
    bound, nodes, found = 0, best.nodes, best.status in ("optimal", "feasible")
    to_beat = best.solver.value(model.C) if found else int(model.M) + 1
    for halve in cycle((False, True)):
        if bound >= to_beat or budget.expired:
            break
        most = (bound + to_beat - 1) // 2 if halve else to_beat - 1
        problem = model.problem.clone()
        problem.add(model.C <= most)
        answer = run_watched(
            problem, budget, bound_holds=False, stop_after_first_solution=True, **FOR_DISJUNCTIONS
        )
        nodes += answer.nodes
        if answer.status == "infeasible":
            bound = most + 1
            budget.standing.post(bound=bound)
        elif answer.status != "unknown":
            best, found, to_beat = answer, True, answer.solver.value(model.C)
    proved, unproved = ("optimal", "feasible") if found else ("infeasible", "unknown")
    return Run(proved if bound >= to_beat else unproved, best.solver, bound, nodes)


def fine_grid_note(model: Model) -> tuple[str, ...]:
    """For a solve that ended without a proof."""
    if _stride(model) == 1:
        return ()
    step = f"{show(Fraction(1, model.scale))} {model.cycle.line.unit}".rstrip()
    return (
        f"{model.name} counts time in steps of {step}, "
        f"{rounded(_steps_in_a_move(model), 0)} to an average move, "
        "and so fine a grid slows CP-SAT down. Round the times or use a larger unit, or name no "
        "formulation: the default method does not depend on the grid",
    )


def _steps_in_a_move(model: Model) -> float:
    return sum(model.d.values()) / len(model.d)


def _stride(model: Model) -> int:
    excess, factor = _steps_in_a_move(model) / FINE, int(model.cycle.step * model.scale)
    if excess <= 1:
        return 1
    return factor if factor >= excess else 10 ** math.ceil(math.log10(excess))


def _minimises_cycle_time(model: Model) -> bool:
    goal = model.problem.proto.objective
    return (list(goal.vars), list(goal.coeffs), goal.offset) == ([model.C.index], [1], 0)
