"""How much effort one formulation takes beside another, and how sure a sample of lines makes us."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from chsp_lib.line import InputError, require_known
from chsp_lib.solving.result import SETTLED

# The least effort that counts, so that a line which needs no search at all gives no ratio of 0 or ∞.
MEASURES = {"seconds": 1e-3, "nodes": 1, "work": 1e-3}
RESAMPLES = 4000


class Ratio(NamedTuple):
    """A geometric mean over lines, with its 95% interval."""

    mean: float
    low: float
    high: float
    lines: int

    def __str__(self) -> str:
        if np.isnan(self.low):
            return f"{self.mean:.2f}"
        return f"{self.mean:.2f} ({self.low:.2f} to {self.high:.2f})"


def efforts(runs: pd.DataFrame, by: str, *also_needed: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Two tables of lines by formulations: the effort spent, and whether it ended in a proof."""
    require_known("measure", [by], MEASURES)
    if not isinstance(runs, pd.DataFrame) or not {"line", "formulation", "status", by, *also_needed} <= set(
        runs
    ):
        raise InputError("the runs should be a table from chsp.compare")
    if runs[by].isna().all():
        raise InputError(f"these runs have no record of {by}; only Gurobi reports work units")
    runs = runs.drop_duplicates(["line", "formulation"], keep="last").set_index(["line", "formulation"])
    spent = runs[by].astype(float).clip(lower=MEASURES[by]).unstack()
    return spent, runs.status.isin(SETTLED).unstack(fill_value=False)


def ratio(runs: pd.DataFrame, first: str, second: str, by: str = "seconds") -> Ratio:
    """The effort of `first` over that of `second`; below 1, `first` is the quicker.

    If a run was cut off, both runs of that line count only as far as it got. That pulls the ratio
    towards 1, and never credits a model for having been stopped early on a busy machine.
    """
    spent, proved = efforts(runs, by)
    require_known("formulation", [first, second], spent.columns)
    pair = spent[list(dict.fromkeys([first, second]))].dropna()
    if pair.empty:
        raise InputError(f"there is no line on which both {first} and {second} have run")
    cut_off = pair.where(~proved.loc[pair.index, pair.columns]).min(axis=1).fillna(np.inf)
    logs = np.log(np.minimum(pair[first], cut_off) / np.minimum(pair[second], cut_off))
    # The generator's lines that differ only in width are no independent evidence, so they are drawn together.
    bases = logs.groupby(logs.index.str.replace(r"^(random-\d+)-[\d.]+-", r"\1-", regex=True))
    sums, sizes = bases.sum().to_numpy(), bases.size().to_numpy()
    low = high = np.nan
    if len(sums) >= 5:  # fewer give too few distinct samples for an interval
        draws = np.random.default_rng(0).integers(len(sums), size=(RESAMPLES, len(sums)))
        low, high = np.exp(np.quantile(sums[draws].sum(axis=1) / sizes[draws].sum(axis=1), [0.025, 0.975]))
    return Ratio(float(np.exp(logs.mean())), float(low), float(high), len(logs))
