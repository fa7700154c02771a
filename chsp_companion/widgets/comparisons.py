"""What `chsp.compare` found, as a table and as a picture."""

import pandas as pd

from chsp_lib.line import require_known

from ..analysis.ratios import efforts, ratio
from ..paper.experiments import plots
from .views import View, show, table


def scoreboard(runs: pd.DataFrame, baseline: str, by: str = "nodes") -> View:
    """For each formulation: is it right, how good is its bound, and its effort beside the baseline's."""
    spent, proved = efforts(runs, by, "agrees", "lp_bound", "optimum")
    require_known("formulation", [baseline], spent.columns)
    rows = []
    for name, own in runs.groupby("formulation", sort=False):
        shares = (100 * own.lp_bound / own.optimum).dropna()
        comparable = name != baseline and spent[[name, baseline]].notna().all(axis=1).any()
        expressed, refused = (own.status != "unsupported").sum(), (own.status == "unsupported").sum()
        rows.append(
            [
                name,
                ", ".join([f"{own.agrees.sum()} of {own.agrees.count()}", *_left_out(own, refused)]),
                f"{proved[name].sum()} of {expressed}",
                round(shares.mean()) if len(shares) else None,
                str(ratio(runs, name, baseline, by)) if comparable else None,
            ]
        )
    effort = f"{by} as a multiple of {baseline}'s (95% interval)"
    return table(["model", "agrees", "proved", "LP bound (% of the optimum)", effort], rows)


def _left_out(runs: pd.DataFrame, refused: int) -> list[str]:
    counts = {"not expressible": refused, "undecided in time": runs.agrees.isna().sum() - refused}
    return [f"{count} {why}" for why, count in counts.items() if count > 0]


def profile(runs: pd.DataFrame, by: str = "nodes", title: str = "") -> View:
    """A performance profile. A run counts only if it ends in a proof, and of the true optimum."""
    return show(plots.performance_profile(runs, by, str(title)))
