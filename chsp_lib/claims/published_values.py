"""§5.1 and §5.2: the benchmarks, the generator and the LP relaxations."""

from dataclasses import replace
from itertools import product

import pandas as pd

from ..experiments import quoted, runner, summary
from ..formulations import MIPS
from ..line import Line, examples
from ..line.random_lines import generate
from ..rules.bounds import lower_bound
from .evidence import Evidence, NoData, written
from .laboratory import Lab
from .ledger import Claim, claim

AUTHORS_LINES = "we lack the author's 90 lines"


@claim(
    "5",
    "The random lines have L₀ = U₀ = 0 and Lₙ₊₁ = Uₙ₊₁ = ∞, which makes loading irrelevant.",
    repair="It should read L₀ = Lₙ₊₁ = 0 and U₀ = Uₙ₊₁ = ∞, as §5.1.2 has it for loading.",
)
def irrelevant_loading(lab: Lab) -> Evidence:
    line = generate(1)
    return lab.slip(line, lab.solve(line.with_soak(0, max=0)), lab.solve(line, "cp"))


@claim("5.1.1", "Phillips and Unger's 580 is not optimal for their line; this is.", 521)
def philu_optimum(lab: Lab) -> Evidence:
    values = {lab.value(lab.philu, name, solver="cp-sat") for name in ("cp", *MIPS)} | {lab.value(lab.philu)}
    return Evidence(values.pop() if len(values) == 1 else tuple(values), shown=lab.philu)


@claim("5.1.1", "The 518 that Liu et al. (2025) report cannot be reached on philu.")
def philu_518(lab: Lab) -> Evidence:
    status = lab.solve(lab.philu, "cp", without="loading", extra=lambda m: [m.C <= 518]).status
    return Evidence(status == "infeasible", f"{status}, even with no loading rows")


@claim("5.1.1", "Each move of philu takes its empty trip plus this many seconds.", (20,))
def philu_moves(lab: Lab) -> object:
    route = lab.philu.operations
    return tuple({a.move - lab.philu.travel[a.tanks[0]][b.tanks[0]] for a, b in zip(route, route[1:])})


def _tenfold(line: Line, name: str) -> int:
    """10 if a supplied file has the paper's multiplied times, told by a bound far above the plain optimum."""
    return 10 if name in quoted.TENFOLD and lower_bound(line) > 2 * quoted.OPTIMA[name][1] else 1


def _optima(name: str) -> Claim:
    def both_stations(lab: Lab) -> object:
        line = lab.benchmark(name)
        values = [lab.value(line.replace(associated=one), "cp") for one in (False, True)]
        return tuple(value and value / _tenfold(line, name) for value in values)

    text = f"The optima of {name}, with dissociated and with associated stations."
    return Claim(f"optima-{name.replace('_', '-')}", "5.1.1", text, quoted.OPTIMA[name], both_stations)


OPTIMA = [_optima(name) for name in quoted.OPTIMA]


@claim("5.1.1", "The 299.5 reported for BO1 is the optimum under neither configuration.")
def bo1_other_value(lab: Lab) -> object:
    line = lab.benchmark("bo1")
    return all(
        lab.value(line.replace(associated=one)) / _tenfold(line, "bo1") != 299.5 for one in (False, True)
    )


@claim("5.1.1", "Multiplying all times by 10 changes no schedule, over real times.")
def scaling(lab: Lab) -> Evidence:
    return lab.search(lambda line: lab.value(examples.scaled(line, 10)) == 10 * lab.value(line), lines=40)


@claim("5.1.2", "Three sizes and three widths, ten lines each, make this many lines.", 90)
def ninety_lines(lab: Lab) -> object:
    return len({runner.line_named(name).parts for name in runner.sample(10)})


@claim("5.1.2", "Across the three widths, the k-th lines differ in their upper limits alone.")
def same_base_line(lab: Lab) -> Evidence:
    def base(line: Line) -> object:
        return line.positions, tuple(replace(op, max=None) for op in line.operations)

    cases = list(product(runner.SIZES, range(3)))
    holds = all(len({base(generate(n, mu, seed)) for mu in runner.WIDTHS}) == 1 for n, seed in cases)
    return Evidence(holds, f"true of our generator on {len(cases)} base lines", tried=len(cases))


@claim("5.1.2", "With a window on loading, as in the original recipe, some generated lines are infeasible.")
def loading_window(lab: Lab) -> Evidence:
    status = lab.solve(generate(14, "1.5").with_soak(0, min=180, max=270)).status
    return Evidence(
        status == "infeasible",
        f"{status} on our first line, even with the longest loading window of that recipe",
    )


def _table_7(name: str) -> Claim:
    def relaxations(lab: Lab) -> object:
        line = lab.benchmark(name).replace(associated=False)
        scale = (10 if name in quoted.TENFOLD else 1) // _tenfold(line, name)
        bounds = (
            lab.value(line, model, relax=True, without="loading", no_overlap="pairwise") for model in MIPS
        )
        return scale * lab.value(line, "cp", without="loading"), tuple(
            float(scale * bound) for bound in bounds
        )

    text = f"Table 7, {name}: the optimum, and the LP relaxations of the eight MIPs."
    return Claim(f"table-7-{name.replace('_', '-')}", "5.2", text, quoted.BENCHMARK_LP[name], relaxations)


TABLE_7 = [_table_7(name) for name in quoted.BENCHMARK_LP]


@claim(
    "5.2",
    "Table 7 fits the models: Zhou's rows relax Phillips' and Imp1's, so his bound is never the higher.",
)
def table_7_consistent(lab: Lab) -> Evidence:
    rows = {name: dict(zip(MIPS, row)) for name, (_, row) in quoted.BENCHMARK_LP.items()}
    odd = [
        f"for {name} the table has {row['zhou']} for Zhou and {row['imp1']} for Imp1"
        for name, row in rows.items()
        if row["zhou"] > min(row["phillips"], row["imp1"])
    ]
    return Evidence(not odd, "; ".join([*odd, "Zhou's loading row (C9) might explain it"]) if odd else "")


def _sample(lab: Lab) -> pd.DataFrame:
    table = summary.relaxations(lab.runs).reindex(columns=["n", "mu", "seed", *MIPS]).dropna()
    if table.empty:
        raise NoData("these results hold no LP relaxations")
    return table


def _table_8(row: str) -> Claim:
    def fresh_sample(lab: Lab) -> object:
        means = summary.group(_sample(lab), row)[list(MIPS)].mean().round(1)
        raise NoData(f"{AUTHORS_LINES}; a fresh sample gives {written(tuple(means))}")

    return Claim(
        f"table-8-{row.split()[-1]}",
        "5.2",
        f"Table 8, {row}: mean LP relaxations.",
        quoted.RANDOM_LP[row],
        fresh_sample,
    )


TABLE_8 = [_table_8(row) for row in quoted.RANDOM_LP]


@claim("5.2", "On the random lines, the LP relaxation does not depend on the window width μ.")
def width_has_no_effect(lab: Lab) -> Evidence:
    table = _sample(lab)
    by_base = table.groupby(["n", "seed"])[list(MIPS)]
    spread = float((by_base.max() - by_base.min()).max().max())
    return Evidence(
        spread < 0.05,
        f"it varies by at most {spread:.2f} on a fresh sample of {len(table)} lines",
        tried=len(table),
    )


def _gain(table: pd.DataFrame, *pairs: tuple[str, str]) -> tuple[float, ...]:
    return tuple(
        round(float(100 * (table[better].mean() / table[worse].mean() - 1)), 2) for better, worse in pairs
    )


@claim("5.2", "The stronger soak rows raise the bound markedly; the valid inequalities add very little.")
def soak_rows_matter(lab: Lab) -> Evidence:
    table = _sample(lab)
    soak = _gain(table, ("leung", "phillips"), ("imp1", "zhou"), ("imp2", "liu"))
    valid = _gain(table, ("leung+", "leung"), ("imp1+", "imp1"))
    words = (
        f"on a fresh sample of {len(table)} lines, "
        f"the soak rows add {written(soak)} per cent and the inequalities {written(valid)}"
    )
    return Evidence(min(soak) > 1 > max(valid), words, tried=len(table))


@claim(
    "5.2", "In the experiments, a base model's bound is never below that of the corresponding extended model."
)
def base_beats_extended(lab: Lab) -> Evidence:
    table = _sample(lab)
    worse = int(
        (
            (table.liu < table[["phillips", "zhou"]].max(axis=1) - 0.05)
            | (table.imp2 < table[["leung", "imp1"]].max(axis=1) - 0.05)
        ).sum()
    )
    return Evidence(worse == 0, f"it is below on {worse} of {len(table)} fresh lines", tried=len(table))


@claim("5.2", "Imp2 is also at least as strong as Imp1+, as on all the lines that the paper ran.")
def base_beats_inequalities(lab: Lab) -> Evidence:
    bounds = {
        line.name: tuple(float(lab.value(line, name, relax=True, no_overlap="pairwise")) for name in MIPS)
        for line in (lab.ex1, lab.ex2)
    }
    holds = all(row[MIPS.index("imp2")] >= row[MIPS.index("imp1+")] for row in bounds.values())
    listed = "; ".join(f"{name}: {written(row)}" for name, row in bounds.items())
    return Evidence(
        holds, f"imp1+ can beat imp2 on lines that the paper did not run. The eight bounds on {listed}"
    )


def _quoted_gains(better: str, worse: str) -> tuple[float, ...]:
    rows = [dict(zip(MIPS, quoted.RANDOM_LP[name])) for name in ("all", "n = 14", "n = 19", "n = 24")]
    return tuple(100 * (row[better] / row[worse] - 1) for row in rows)


@claim(
    "5.2",
    "By Table 8, Liu's bound is stronger by these percentages: in all, and for n = 14, 19 and 24.",
    (13.9, 6.5, 9.3, 27.0),
)
def liu_percentages(lab: Lab) -> object:
    return _quoted_gains("liu", "zhou")


@claim("5.2", "By Table 8, Imp2's bound is stronger by these percentages.", (7.1, 3.2, 7.3, 11.0))
def imp2_percentages(lab: Lab) -> object:
    return _quoted_gains("imp2", "imp1")


@claim(
    "5.2", "On a single line, Liu's and Imp2's bounds are stronger by up to these percentages.", (63.8, 24.5)
)
def largest_gains(lab: Lab) -> object:
    table = _sample(lab)
    gains = tuple(
        round(float(100 * (table[a] / table[b] - 1).max()), 1) for a, b in (("liu", "zhou"), ("imp2", "imp1"))
    )
    raise NoData(f"{AUTHORS_LINES}; a fresh sample gives {written(gains)}")
