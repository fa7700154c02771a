"""Pick the model and the solver, and report honestly."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from .bounds import has_shortcuts
from .budget import Budget, OutOfTime, raise_if_stopped
from .checker import check
from .cycle import unfold
from .errors import InputError, Unsupported, unknown
from .formulations.model import Model
from .line import Line
from .result import Result

BUILD_OPTIONS = ("without", "no_overlap", "copies", "linear_ordering", "big_m", "stretch", "extra")


def solve(
    line: Line | Model,
    formulation: str | None = None,
    *,
    solver: Any = None,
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
    "highs" (the default), "scip", "cbc", "cp-sat", or a PuLP solver or its name.
    """
    budget = Budget.read(time_limit, threads, seed)
    raise_if_stopped()
    for name in options.keys() - {*BUILD_OPTIONS}:
        raise unknown("option", name, [*BUILD_OPTIONS, *(solve.__kwdefaults__ or ())])
    if isinstance(solver, str):
        solver = {"cpsat": "cp-sat", "cp_sat": "cp-sat"}.get(solver.lower(), solver.lower())
    if isinstance(line, Model):
        if formulation or degree or as_printed or options:
            raise InputError("this model is already built; pass the formulation and its options to build()")
        result = _solve_model(line, solver, relax, budget)
    elif formulation is None:
        _need_formulation(["relax"] * relax + ["as_printed"] * as_printed + list(options))
        result = _solve_line(line, degree, solver, budget)
    else:
        result = _build_and_solve(
            line, formulation, solver, relax, budget, degree=degree, as_printed=as_printed, **options
        )
    violations = check(result.line, result.schedule) if result.schedule else []
    return dataclasses.replace(result, violations=violations, seconds=budget.spent)


def _need_formulation(options: Iterable[str]) -> None:
    for name in options:
        raise InputError(f"{name} applies to a named formulation; name one, such as imp2")


def _solve_line(line: Line, degree: int | None, solver: Any, budget: Budget) -> Result:
    from .exact import search

    cycle = unfold(line, degree)
    if solver not in (None, "cp-sat"):
        if has_shortcuts(cycle):
            raise Unsupported(
                "a loaded detour beats a direct trip on this line, so no MIP is exact; name no solver"
            )
        return _build_and_solve(line, "imp2", solver, False, budget, degree=degree)
    progress = search(cycle, budget, insertion=solver is None)
    schedule = progress.best.schedule if progress.best else None
    time = schedule.cycle_time if schedule else None
    bound: Fraction | None = time if progress.finished else progress.bound
    return Result(line, progress.status, time, bound, schedule, solver=solver or "default", objective=time)


def _build_and_solve(
    line: Line, formulation: str, solver: Any, relax: bool, budget: Budget, **options: Any
) -> Result:
    from .formulations.builder import build

    try:
        model = build(line, formulation, _budget=budget, **options)
    except OutOfTime:
        return Result(line, "unknown", formulation=formulation, relaxed=relax)
    return _solve_model(model, solver, relax, budget)


def _solve_model(model: Model, solver: Any, relax: bool, budget: Budget) -> Result:
    from . import answers

    if not model.is_cp:
        solver = solver or ("glop" if relax and len(model.moves) <= 50 else "highs")  # GLOP cannot be stopped
        result = answers.of_mip(model, solver, relax, budget)
    elif relax:
        raise InputError("cp has indicator rows and so no LP relaxation; relax a MIP, such as imp2")
    elif solver not in (None, "cp-sat"):
        raise InputError(
            f"cp runs on cp-sat only; for {getattr(solver, 'name', solver)}, name a MIP such as imp2"
        )
    else:
        solver, result = "cp-sat", answers.of_cp(model, budget)
    name = getattr(solver, "name", solver)
    return dataclasses.replace(
        result, formulation=model.name, solver=name, relaxed=relax, notes=tuple(model.notes)
    )
