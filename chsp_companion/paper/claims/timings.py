"""§5.3 to §6: the timing tests, read against the paper's own tables and against our runs on Gurobi."""

from collections.abc import Sequence

import pandas as pd

from chsp_lib.formulations import MIPS

from ...analysis.ratios import ratio
from ..experiments import quoted, summary
from .evidence import Evidence, NoData, written
from .laboratory import Lab
from .ledger import STATED, Claim, claim, cross_check

LEAST_LIMIT = 60  # seconds; a shorter run says too little about the paper's ten minutes


def _gurobi_runs(lab: Lab, parallel: bool = False) -> pd.DataFrame:
    """A time belongs to its solver, so runs on any other cannot speak for the paper or against it."""
    for solver, threads in reversed(summary.setups(lab.runs)):
        runs = summary.timings(lab.runs, solver, threads)
        if solver == "gurobi" and (threads > 1) == parallel and runs.time_limit.max() >= LEAST_LIMIT:
            return runs
    on = "several threads" if parallel else "one thread"
    raise NoData(f"these results hold no runs of Gurobi on {on}, with a limit of {LEAST_LIMIT} s or more")


def _table_row(threads: int, row: str) -> Claim:
    def fresh_sample(lab: Lab) -> object:
        runs = summary.group(_gurobi_runs(lab, parallel=threads > 1), row)
        ours = summary.performance(runs).reindex(MIPS)
        raise NoData(
            f"we lack the author's 90 lines; of {runs.line.nunique()} fresh ones, Gurobi proves "
            f"{written(tuple(ours.solved))} within {runs.time_limit.max():g} s, "
            f"with a geometric mean work of {written(tuple(ours.work))} units"
        )

    table, section = (9, "5.3.1") if threads == 1 else (10, "5.3.2")
    name = row.replace("μ", "mu").replace(" = ", "-")
    text = f"Table {table}, {row}: lines proved optimal, and geometric mean seconds, for the eight MIPs."
    return Claim(
        f"table-{table}-{name}",
        section,
        text,
        (quoted.SOLVED[threads][row], quoted.SECONDS[threads][row]),
        fresh_sample,
        within="" if row == "all" else f"table-{table}-all",
    )


STATED += [_table_row(threads, row) for threads, rows in quoted.SOLVED.items() for row in rows]


def _step(row: tuple[float, ...], *pairs: tuple[str, str]) -> tuple[float, ...]:
    return tuple(round(row[MIPS.index(a)] - row[MIPS.index(b)], 2) for a, b in pairs)


STRONGER = ("leung", "phillips"), ("imp1", "zhou"), ("imp2", "liu")
WITH_INEQUALITIES = ("leung+", "leung"), ("imp1+", "imp1")
EXTENDED = {"liu": ("phillips", "zhou"), "imp2": ("leung", "leung+", "imp1", "imp1+")}  # by their base model
BASE = [(base, other) for base, others in EXTENDED.items() for other in others]


@cross_check(
    "5.3.1",
    "By Table 9, the stronger soak rows change the lines solved by this much, and the inequalities by this.",
    ((-3, -1, 0), (3, 2)),
)
def table_9_counts(lab: Lab) -> object:
    return _step(quoted.SOLVED[1]["all"], *STRONGER), _step(quoted.SOLVED[1]["all"], *WITH_INEQUALITIES)


@cross_check(
    "5.3.1", "By Table 9, each base model solves at least this many lines more than its extended rivals.", 2
)
def table_9_base(lab: Lab) -> object:
    return min(_step(quoted.SOLVED[1]["all"], *BASE))


@cross_check("5.3.1", "By Table 9, the stronger soak rows reduce the gap to the optimum.")
def table_9_soak_gaps(lab: Lab) -> Evidence:
    steps = _step(quoted.TRUE_GAP[1], *STRONGER)
    return Evidence(max(steps) < 0, f"it changes by {written(steps)} points")


@claim(
    "5.3.1",
    "By Table 9, the valid inequalities reduce the gap to the true optimum for both Leung and Imp1.",
    remark="For Leung that gap rises a little. Is the solver's own gap meant, which falls for both?",
)
def table_9_inequality_gaps(lab: Lab) -> Evidence:
    true, own = (_step(table[1], *WITH_INEQUALITIES) for table in (quoted.TRUE_GAP, quoted.SOLVER_GAP))
    words = "for Leung and Imp1, the gap to the optimum changes by {:+} and {:+} points, ".format(*true)
    words += "and the solver's gap by {:+} and {:+}".format(*own)
    return Evidence(max(true) < 0, words, repaired=max(own) < 0)


@cross_check(
    "5.3.2",
    "By Table 10, the stronger soak rows change the lines solved by this much, and the inequalities by this.",
    ((1, 1, 1), (0, 1)),
)
def table_10_counts(lab: Lab) -> object:
    return _step(quoted.SOLVED[8]["all"], *STRONGER), _step(quoted.SOLVED[8]["all"], *WITH_INEQUALITIES)


@cross_check("5.3.2", "Liu's one unproved line, with a gap of 27.48%, accounts for its mean gap in Table 10.")
def table_10_liu_gap(lab: Lab) -> Evidence:
    mean = round(27.48 / 90, 2)
    return Evidence(mean == quoted.SOLVER_GAP[8][MIPS.index("liu")], f"over 90 lines it makes {mean}%")


def _by_work(runs: pd.DataFrame, pairs: Sequence[tuple[str, str]], quicker: bool = True) -> Evidence:
    """Whether the first of each pair is the quicker; or else, whether some pair gains next to nothing."""
    ratios = [ratio(runs, first, second, "work") for first, second in pairs]
    listed = ", ".join(f"{first}/{second} {found}" for (first, second), found in zip(pairs, ratios))
    nodes = ", ".join(f"{ratio(runs, first, second, 'nodes').mean:.2f}" for first, second in pairs)
    words = (
        f"ratios of Gurobi's work on {runs.line.nunique()} fresh lines, with a limit of "
        f"{runs.time_limit.max():g} s for the paper's 600, and with 95% intervals: {listed}; "
        f"by nodes, {nodes}"
    )
    holds, fails = all(r.high < 1 for r in ratios), any(r.low > 1 for r in ratios)
    if not quicker:
        holds, fails = any(r.low > 0.9 for r in ratios), holds
        words += "; no sample shows that a gain is nil, so we ask that some pair surely gains under a tenth"
    if not holds and not fails:
        raise NoData(f"our sample cannot decide; {words}")
    return Evidence(not fails, words, tried=runs.line.nunique())


@claim("5.3.1", "Table 9: on one thread, base models are faster than extended ones, all as we mend them.")
def base_is_faster(lab: Lab) -> Evidence:
    return _by_work(_gurobi_runs(lab), BASE)


@claim("5.3.1", "Table 9: on one thread, the valid inequalities save time in Leung's model.")
def inequalities_save_time(lab: Lab) -> Evidence:
    return _by_work(_gurobi_runs(lab), [("leung+", "leung")])


@claim("5.3.1", "Table 9: on one thread, the valid inequalities save time in Imp1.")
def imp1_inequalities_save_time(lab: Lab) -> Evidence:
    return _by_work(_gurobi_runs(lab), [("imp1+", "imp1")])


@claim("5.3.1", "Table 9: on one thread, the stronger soak rows bring no steady gain in time.")
def soak_rows_save_no_time(lab: Lab) -> Evidence:
    return _by_work(_gurobi_runs(lab), STRONGER, quicker=False)


@claim("5.3.2", "Table 10: on several threads too, the base models are faster.")
def base_is_faster_in_parallel(lab: Lab) -> Evidence:
    return _by_work(_gurobi_runs(lab, parallel=True), BASE)


@claim("5.4", "The strengthened models generally perform better.")
def strengthened_are_faster(lab: Lab) -> object:
    runs = _gurobi_runs(lab)
    ratios = ", ".join(f"{a}/{b} {ratio(runs, a, b, 'work')}" for a, b in (*STRONGER, *WITH_INEQUALITIES))
    raise NoData(f"this sums up Table 10 too, which we could not repeat; the work on one thread is {ratios}")


@claim("5.3.1", "The restricted models miss the optimum on this many of the 90 lines.", 3)
def restricted_misses(lab: Lab) -> object:
    runs = lab.runs[(lab.runs.kind == "timing") & lab.runs.solved & lab.runs.optimum.notna()]
    runs = runs[runs.formulation.isin(["phillips", "leung", "leung+"])]
    missed = runs[runs.value > runs.optimum + 1e-3].line.nunique()
    raise NoData(
        f"we lack the author's 90 lines; they miss it on {missed} of the {runs.line.nunique()} "
        "fresh lines that one of them finished"
    )


@claim("5", "The CP model solves all these lines to optimality in a short time.")
def cp_is_quick(lab: Lab) -> object:
    runs = lab.runs[(lab.runs.formulation == "cp") & (lab.runs.time_limit >= LEAST_LIMIT)]
    if runs.empty:
        raise NoData(f"these results hold no runs of cp with a limit of {LEAST_LIMIT} s or more")
    runs = runs.sort_values("solved").drop_duplicates("line", keep="last")
    words = (
        f"it proves {runs.solved.sum()} of {len(runs)} fresh lines, half of them within "
        f"{runs.seconds.median():.1f} s; the longest run takes {runs.seconds.max():.0f} s"
    )
    raise NoData(f"the paper names no time, and we lack its lines and its sixteen cores; on one, {words}")


@claim("6", "The author's library holds the benchmarks and implements these models.")
def public_library(lab: Lab) -> object:
    raise NoData("we have not seen the library; all models here are written from the paper's text")
