"""§5.3 to §6: the timing tests, read against the paper's own tables and against our runs."""

from collections.abc import Callable, Sequence

from ..experiments import quoted, summary
from ..formulations import MIPS
from .evidence import Evidence, NoData, written
from .laboratory import Lab
from .ledger import Claim, claim


def _table_row(threads: int, row: str) -> Claim:
    def needs_gurobi(lab: Lab) -> object:
        raise NoData(
            "we lack Gurobi" + (", eight cores" if threads > 1 else "") + " and the author's 90 lines"
        )

    table, section = (9, "5.3.1") if threads == 1 else (10, "5.3.2")
    name = row.replace("μ", "mu").replace(" = ", "-")
    text = f"Table {table}, {row}: lines proved optimal, and mean seconds, for the eight MIPs."
    return Claim(
        f"table-{table}-{name}",
        section,
        text,
        (quoted.SOLVED[threads][row], quoted.SECONDS[threads][row]),
        needs_gurobi,
    )


TABLE_ROWS = [_table_row(threads, row) for threads, rows in quoted.SOLVED.items() for row in rows]


def _step(row: tuple[float, ...], *pairs: tuple[str, str]) -> tuple[float, ...]:
    return tuple(round(row[MIPS.index(a)] - row[MIPS.index(b)], 2) for a, b in pairs)


STRONGER = ("leung", "phillips"), ("imp1", "zhou"), ("imp2", "liu")
WITH_INEQUALITIES = ("leung+", "leung"), ("imp1+", "imp1")
BASE = (
    ("liu", "phillips"),
    ("liu", "zhou"),
    ("imp2", "leung"),
    ("imp2", "leung+"),
    ("imp2", "imp1"),
    ("imp2", "imp1+"),
)


@claim(
    "5.3.1",
    "By Table 9, the stronger soak rows change the lines solved by this much, and the inequalities by this.",
    ((-3, -1, 0), (3, 2)),
)
def table_9_counts(lab: Lab) -> object:
    return _step(quoted.SOLVED[1]["all"], *STRONGER), _step(quoted.SOLVED[1]["all"], *WITH_INEQUALITIES)


@claim(
    "5.3.1", "By Table 9, each base model solves at least this many lines more than its extended rivals.", 2
)
def table_9_base(lab: Lab) -> object:
    return min(_step(quoted.SOLVED[1]["all"], *BASE))


@claim("5.3.1", "By Table 9, the stronger soak rows reduce the gap to the optimum.")
def table_9_soak_gaps(lab: Lab) -> Evidence:
    steps = _step(quoted.TRUE_GAP[1], *STRONGER)
    return Evidence(max(steps) < 0, f"it changes by {written(steps)} points")


@claim(
    "5.3.1",
    "By Table 9, the valid inequalities reduce the gap to the true optimum for both Leung and Imp1.",
    repair="It is the solver's own optimality gap that falls in both cases.",
)
def table_9_inequality_gaps(lab: Lab) -> Evidence:
    true, own = (_step(table[1], *WITH_INEQUALITIES) for table in (quoted.TRUE_GAP, quoted.SOLVER_GAP))
    words = "in the table it changes by {:+} points for Leung and {:+} for Imp1".format(*true)
    return Evidence(max(true) < 0, words, repaired=max(own) < 0)


@claim(
    "5.3.2",
    "By Table 10, the stronger soak rows change the lines solved by this much, and the inequalities by this.",
    ((1, 1, 1), (0, 1)),
)
def table_10_counts(lab: Lab) -> object:
    return _step(quoted.SOLVED[8]["all"], *STRONGER), _step(quoted.SOLVED[8]["all"], *WITH_INEQUALITIES)


@claim("5.3.2", "Liu's one unproved line, with a gap of 27.48%, accounts for his mean gap in Table 10.")
def table_10_liu_gap(lab: Lab) -> Evidence:
    mean = round(27.48 / 90, 2)
    return Evidence(mean == quoted.SOLVER_GAP[8][MIPS.index("liu")], f"over 90 lines it makes {mean}%")


def _on_open_solvers(
    lab: Lab,
    pairs: Sequence[tuple[str, str]],
    holds: Callable[[list[float]], bool],
    threads: Callable[[int], bool],
) -> Evidence:
    """Time ratios of pairs of models, for each solver that we ran; the claim must hold on each."""
    found, lines = {}, set()
    for solver, count in summary.setups(lab.runs):
        if threads(count):
            runs = summary.timings(lab.runs, solver, count)
            seconds = summary.performance(runs).seconds
            found[solver] = [float(seconds[a] / seconds[b]) for a, b in pairs]
            lines |= set(runs.line)
    if not found:
        raise NoData("these results hold no such runs")
    words = "; ".join(
        f"{solver} {min(r):.2f} to {max(r):.2f} ({written(holds(r))})" for solver, r in found.items()
    )
    return Evidence(
        all(map(holds, found.values())),
        f"time ratios on up to {len(lines)} fresh lines: {words}",
        tried=len(lines),
    )


@claim("5.3.1", "On one thread, the base models are faster than the extended ones.")
def base_is_faster(lab: Lab) -> Evidence:
    return _on_open_solvers(lab, BASE, lambda ratios: max(ratios) < 1, lambda threads: threads == 1)


@claim("5.3.1", "On one thread, the valid inequalities save time.")
def inequalities_save_time(lab: Lab) -> Evidence:
    return _on_open_solvers(
        lab, WITH_INEQUALITIES, lambda ratios: max(ratios) < 1, lambda threads: threads == 1
    )


@claim(
    "5.3.1",
    "On one thread, the stronger soak rows bring no steady gain in time (none of 10% in all three pairs).",
)
def soak_rows_save_no_time(lab: Lab) -> Evidence:
    return _on_open_solvers(lab, STRONGER, lambda ratios: max(ratios) > 0.9, lambda threads: threads == 1)


@claim("5.3.2", "On several threads too, the base models are faster.")
def base_is_faster_in_parallel(lab: Lab) -> Evidence:
    return _on_open_solvers(lab, BASE, lambda ratios: max(ratios) < 1, lambda threads: threads > 1)


@claim("5.3.1", "The restricted models miss the optimum on this many of the 90 lines.", 3)
def restricted_misses(lab: Lab) -> object:
    runs = lab.runs[
        (lab.runs.formulation == "leung")
        & lab.runs.solved
        & (lab.runs.kind == "timing")
        & lab.runs.optimum.notna()
    ]
    missed = runs[runs.value > runs.optimum + 1e-3].line.nunique()
    raise NoData(
        f"we lack the author's 90 lines; leung misses on {missed} of the {runs.line.nunique()} "
        "fresh lines that it finished"
    )


@claim("5", "The CP model solves all these lines to optimality in a short time.")
def cp_is_quick(lab: Lab) -> Evidence:
    runs = summary.timings(lab.runs, "cp-sat")
    runs = runs[runs.formulation == "cp"]
    if runs.empty:
        raise NoData("these results hold no runs of cp on one thread")
    words = (
        f"it proves {runs.solved.sum()} of {len(runs)} fresh lines within "
        f"{runs.time_limit.max():g} s on one thread"
    )
    return Evidence(bool(runs.solved.all()), words, tried=len(runs))


@claim("6", "The author's library holds the benchmarks and implements these models.")
def public_library(lab: Lab) -> object:
    raise NoData("we have not seen the library; all models here are written from the paper's text")
