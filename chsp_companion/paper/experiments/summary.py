"""Tables from a results file, in the shape of the paper's."""

import math
from collections.abc import Iterable
from pathlib import Path
from statistics import geometric_mean

import pandas as pd

from chsp_lib.formulations import MIPS
from chsp_lib.line import InputError

from ...analysis.ratios import MEASURES
from . import runner
from .results_file import COLUMNS


def results(path: str | Path | None = None) -> pd.DataFrame:
    """A results file as a DataFrame; by default, the run that ships with the course."""
    rows = runner.read(Path(path or runner.stored_results()).expanduser())
    if not rows:
        raise InputError(f"{path}: there are no results in it; `chsp experiments` makes them")
    frame = pd.DataFrame(rows).drop_duplicates(list(COLUMNS[:6]), keep="last")
    for column in "threads", "time_limit", "value", "bound", "seconds", "nodes", "work":
        frame[column] = pd.to_numeric(frame[column], errors="coerce")
    frame[["n", "mu", "seed"]] = frame.line.str.extract(r"random-(\d+)-([\d.]+)-(\d+)").astype(float)
    optima = frame[(frame.kind == "optimum") & (frame.status == "optimal")].groupby("line").value.first()
    return frame.assign(optimum=frame.line.map(optima), solved=frame.status == "optimal")


def in_order(names: Iterable[str]) -> list[str]:
    """Each formulation once: the paper's MIPs as in its tables, and then all others."""
    found = set(names)
    return [name for name in MIPS if name in found] + sorted(found.difference(MIPS))


def group(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    """The rows for one of the paper's row names: "all", "n = 14" or "μ = 1.5"."""
    key, _, value = name.partition(" = ")
    return frame[frame["n" if key == "n" else "mu"] == float(value)] if value else frame


def relaxations(frame: pd.DataFrame) -> pd.DataFrame:
    """One row per generated line and one column per MIP, with n, mu and seed beside them."""
    rows = frame[(frame.kind == "lp") & frame.n.notna()]
    table = rows.pivot_table("value", ["n", "mu", "seed"], "formulation")
    return table[in_order(table.columns)].reset_index()


def timings(frame: pd.DataFrame, solver: str, threads: int = 1) -> pd.DataFrame:
    """The runs of one solver at its longest time limit, on the lines that every formulation has met."""
    rows = frame[(frame.kind == "timing") & (frame.solver == solver) & (frame.threads == threads)]
    rows = rows[rows.time_limit == rows.time_limit.max()]
    return rows[rows.groupby("line").formulation.transform("size") == rows.formulation.nunique()]


def ideas(frame: pd.DataFrame) -> pd.DataFrame:
    """The runs of our own ideas on Gurobi, after those of Imp2 on the same lines."""
    table_9 = timings(frame, "gurobi")
    return pd.concat([table_9[table_9.formulation == "imp2"], frame[frame.kind == "idea"]])


def setups(frame: pd.DataFrame) -> list[tuple[str, int]]:
    """Each solver and thread count with a complete run of the eight MIPs."""
    found = frame[frame.kind == "timing"][["solver", "threads"]].drop_duplicates()
    pairs = sorted((str(solver), int(threads)) for solver, threads in found.itertuples(index=False))
    return [pair for pair in pairs if set(MIPS) <= set(timings(frame, *pair).formulation)]


def _typical(efforts: pd.Series) -> float:
    """The geometric mean, if every run has a record."""
    least = MEASURES[str(efforts.name)]
    return geometric_mean(efforts.clip(lower=least)) if efforts.notna().all() else math.nan


def performance(runs: pd.DataFrame) -> pd.DataFrame:
    """By formulation, as in §5.3. A run that hit its limit counts with the time that it took."""
    gaps = runs.assign(
        solver_gap=100 * (1 - runs.bound.fillna(0) / runs.value).fillna(1),
        true_gap=100 * (1 - runs.optimum / runs.value),
    )
    table = gaps.groupby("formulation").agg(
        lines=("line", "size"),
        solved=("solved", "sum"),
        no_solution=("value", lambda values: int(values.isna().sum())),
        seconds=("seconds", geometric_mean),
        work=("work", _typical),
        nodes=("nodes", _typical),
        solver_gap=("solver_gap", "mean"),
        true_gap=("true_gap", "mean"),
    )
    return table.loc[in_order(table.index)]
