"""Run several formulations on the same lines, and hold each answer against the true optimum."""

import math
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

import pandas as pd
from tqdm.auto import tqdm

from chsp_lib import Formulation, InputError, Line, Result, Unsupported, load, solve
from chsp_lib.formulations import lookup
from chsp_lib.line import as_list, flag
from chsp_lib.solving.backends.matrix import Solver

Contender = Formulation | str | None  # None, or "default", is the default method


def compare(
    formulations: Iterable[Contender],
    lines: Iterable[Line | str | Path],
    *,
    solver: Solver | None = None,
    degree: int | None = None,
    time_limit: float | None = 60,
    threads: int = 1,
    seed: int = 0,
    progress: bool = True,
) -> pd.DataFrame:
    """A table with a row for each line and formulation; docs/library.md lists its columns.

    A line may be given as for `load`. `solver` is for the MIPs, and `time_limit` is for each solve.
    """
    models, named_lines = _distinct(formulations), _named(lines)
    settings: dict[str, Any] = {"degree": degree, "time_limit": time_limit, "threads": threads, "seed": seed}
    rows = []
    hidden = not flag(progress, "progress")
    with tqdm(total=len(models) * len(named_lines), unit="solve", leave=False, disable=hidden) as bar:
        for name, line in named_lines.items():
            truth = solve(line, **settings)
            for label, model in models.items():
                rows.append({"line": name, "formulation": label, **_measure(model, truth, solver, settings)})
                bar.update()
    return pd.DataFrame(rows).astype({"agrees": "boolean", "nodes": "Int64"})


def _distinct(formulations: Iterable[Contender]) -> dict[str, Formulation | None]:
    listed = [formulations] if isinstance(formulations, Contender) else formulations
    models: dict[str, Formulation | None] = {}
    for given in as_list(listed, "the formulations"):
        model = None if given in (None, "default") else lookup(given)
        if models.setdefault(name := model.name if model else "default", model) != model:
            raise InputError(f"two formulations are called {name}; give each a name of its own")
    if not models:
        raise InputError("there are no formulations to compare")
    return models


def _named(lines: Iterable[Line | str | Path]) -> dict[str, Line]:
    """Variants of a line often share its name, so the later ones are numbered."""
    listed = [lines] if isinstance(lines, Line | str | Path) else lines
    named, seen = dict[str, Line](), Counter[str]()
    for given in as_list(listed, "the lines"):
        line = given if isinstance(given, Line) else load(given)
        name = line.name
        while name in named:
            seen[line.name] += 1
            name = f"{line.name} ({seen[line.name] + 1})"
        named[name] = line
    if not named:
        raise InputError("there are no lines to compare on")
    return named


def _measure(model: Formulation | None, truth: Result, solver: Solver | None, settings: dict) -> dict:
    line, is_mip = truth.line, model and model.kind == "mip"
    try:
        result = solve(line, model, solver=solver if is_mip else None, **settings) if model else truth
        bound = solve(line, model, relax=True, **settings) if is_mip and not result.objective_name else None
    except Unsupported as refusal:
        result, bound = Result(line, "unsupported", seconds=math.nan, notes=(str(refusal),)), None
    goal = [f"it minimises {result.objective_name}"] if result.objective_name else []
    return {
        "lp_bound": _number(bound.cycle_time if bound and bound.status == "optimal" else None),
        "cycle_time": _number(result.cycle_time),
        "optimum": _number(truth.cycle_time if truth.status == "optimal" else None),
        "status": result.status,
        "agrees": _agrees(result, truth),
        "nodes": result.nodes,
        "work": _number(result.work),
        "seconds": result.seconds,
        "note": "; ".join([*map(str, result.violations[:1]), *goal, *result.notes]),
    }


def _agrees(result: Result, truth: Result) -> bool | None:
    """None if the model cannot express the line, or the time ran out before anything decided it."""
    if result.violations:
        return False
    if not result.settled:
        return True if truth.status == "optimal" and result.cycle_time == truth.cycle_time else None
    if truth.settled:
        return result.cycle_time == truth.cycle_time
    if truth.cycle_time is not None and (result.cycle_time is None or result.cycle_time > truth.cycle_time):
        return False
    return None


def _number(value: Fraction | float | None) -> float:
    return math.nan if value is None else float(value)
