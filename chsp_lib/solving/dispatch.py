"""Pick the model and the solver, and report honestly."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..formulations import Formulation, Model, build, lookup
from ..formulations.libraries import load_library, load_whole
from ..line import InputError, Line, Unsupported, brief, flag, require_known
from ..line.cycle import unfold
from ..rules import check, has_shortcuts
from . import read_back
from .backends.matrix import OUT_OF_TIME, Solver
from .budget import Budget, OutOfTime
from .result import Result
from .search import search
from .stopping import raise_if_stopped
from .watching import watched

BUILD_OPTIONS = ("without", "no_overlap", "copies", "linear_ordering", "big_m", "stretch", "extra")


def solve(
    line: Line | Model,
    formulation: Formulation | str | None = None,
    *,
    solver: Solver | None = None,
    degree: int | None = None,
    as_printed: bool = False,
    relax: bool = False,
    time_limit: float | None = None,
    threads: int = 1,
    seed: int = 0,
    **options: Any,
) -> Result:
    """Find the shortest cycle of a line, or solve a model from `build`.

    With no formulation, "optimal" is the line's true optimum over real times. A named formulation
    gives that model's own answer, right or wrong; `options` go to `build`. A MIP's `solver` is
    "highs" (the default), "scip", "cbc", "cp-sat", "gurobi", or a PuLP solver or its name.
    """
    budget = Budget.read(time_limit, threads, seed)
    raise_if_stopped()
    with budget.paused():
        load_whole("numpy")
    require_known("option", options, [*BUILD_OPTIONS, *(solve.__kwdefaults__ or ())])
    relax, as_printed = flag(relax, "relax"), flag(as_printed, "as_printed")
    if isinstance(solver, str):
        solver = {"cpsat": "cp-sat", "cp_sat": "cp-sat"}.get(solver.lower(), solver.lower())
    elif solver is not None and not hasattr(solver, "actualSolve"):
        raise InputError(f'solver must be a name such as "highs", or a PuLP solver, not {brief(solver)}')
    with watched(line.cycle.line if isinstance(line, Model) else line, budget):
        if isinstance(line, Model):
            if formulation or degree or as_printed or options:
                raise InputError(
                    "this model is already built; pass the formulation and its options to build()"
                )
            result = _solve_model(line, solver, relax, budget)
        elif formulation is None and (relax or as_printed or options):
            name = "relax" if relax else "as_printed" if as_printed else min(options)
            raise InputError(f"{name} applies to a named formulation; name one, such as imp2")
        elif formulation is None and solver in (None, "cp-sat"):
            result = _solve_line(line, degree, solver, budget)
        else:
            named = _exact_mip(line, degree) if formulation is None else lookup(formulation)
            with budget.paused():
                load_library(named.kind)
            try:
                options |= {"degree": degree, "as_printed": as_printed, "_check_budget": budget.check}
                result = _solve_model(build(line, named, **options), solver, relax, budget)
            except OutOfTime:
                result = Result(line, "unknown", formulation=named.name, relaxed=relax)
    violations = check(result.line, result.schedule, tolerance=0) if result.schedule else []
    return replace(_with_cause(result, budget), violations=violations, seconds=budget.spent)


def _with_cause(result: Result, budget: Budget) -> Result:
    if result.settled:
        return result
    # A solver hands in its answer somewhat before its limit.
    out_of_time = budget.spent >= 0.6 * budget.time_limit
    cause = result.cause or (OUT_OF_TIME if out_of_time else "the solver stopped early")
    if result.status == "feasible" and cause != OUT_OF_TIME:
        result = replace(result, notes=(*result.notes, f"there is no proof, as {cause}"))
    return replace(result, cause=cause)


def _exact_mip(line: Line, degree: int | None) -> Formulation:
    if has_shortcuts(unfold(line, degree)):
        raise Unsupported(
            "a loaded detour beats a direct trip on this line, so no MIP is exact; name no solver"
        )
    return lookup("imp2")


def _solve_line(line: Line, degree: int | None, solver: Solver | None, budget: Budget) -> Result:
    progress = search(unfold(line, degree), budget, insertion=solver is None)
    schedule = progress.best.schedule if progress.best else None
    time = schedule.cycle_time if schedule else None
    bound: Fraction | None = time if progress.finished else progress.bound
    return Result(line, progress.status, time, bound, schedule, solver=solver or "default", objective=time)


def _solve_model(model: Model, solver: Solver | None, relax: bool, budget: Budget) -> Result:
    if not model.is_cp:
        solver = solver or ("glop" if relax and len(model.moves) <= 50 else "highs")  # GLOP cannot be stopped
        result = read_back.of_mip(model, solver, relax, budget)
    elif relax:
        raise InputError(
            f"{model.name} has indicator rows and so no LP relaxation; relax a MIP, such as imp2"
        )
    elif solver not in (None, "cp-sat"):
        name = getattr(solver, "name", solver)
        raise InputError(f"{model.name} runs on cp-sat only; for {name}, name a MIP such as imp2")
    else:
        solver, result = "cp-sat", read_back.of_cp(model, budget)
    name, notes = getattr(solver, "name", solver), (*model.notes, *result.notes)
    goal = model.objective_name or ("your objective" if result.objective != result.cycle_time else "")
    return replace(
        result, formulation=model.name, solver=name, relaxed=relax, notes=notes, objective_name=goal
    )
