"""§5.1 and §5.2: the benchmarks, the generator and the LP relaxations."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import pandas as pd

from chsp_lib import Line, load, lower_bound, upper_bound
from chsp_lib.formulations import MIPS

from ...analysis.random_lines import generate
from .. import examples
from ..experiments import quoted, runner, summary
from .evidence import Evidence, NoData, written
from .laboratory import Lab
from .ledger import STATED, Claim, claim, cross_check, matches, remark, slip
from .timings import BASE, STRONGER, WITH_INEQUALITIES

AUTHORS_LINES = "we lack the author's 90 lines"


@slip(
    "typo",
    "5",
    "The random lines have L₀ = U₀ = 0 and Lₙ₊₁ = Uₙ₊₁ = ∞, which makes loading irrelevant.",
    "It should read L₀ = Lₙ₊₁ = 0 and U₀ = Uₙ₊₁ = ∞, as §5.1.2 has it for loading.",
)
def irrelevant_loading(lab: Lab) -> Evidence:
    line, printed = generate(1), generate(1).with_soak(0, max=0)
    return replace(lab.slip(line, lab.solve(printed), lab.solve(line, "cp")), line=printed)


@claim(
    "5.1.1",
    "The optimum of Phillips and Unger's line, for which they report 580.",
    521,
    within="optima-philu",
)
def philu_optimum(lab: Lab) -> Evidence:
    models = "cp", "phillips", "imp2"
    values = {lab.value(lab.philu, name, solver="cp-sat") for name in models} | {lab.value(lab.philu)}
    return Evidence(values.pop() if len(values) == 1 else tuple(values), shown=lab.philu)


@remark(
    "5.1.1", "Table 1 lists 518 for PU, perhaps from another model or line.", "Our philu cannot run at 518."
)
def philu_518(lab: Lab) -> Evidence:
    status = lab.solve(lab.philu, "cp", without="loading", extra=lambda m: [m.C <= 518]).status
    return Evidence(status == "infeasible", f"a cycle of 518 is {status}, even with no loading rows")


@cross_check("5.1.1", "Each move of philu takes its empty trip plus this many seconds.", (20,))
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
        return tuple(value / _tenfold(line, name) for value in values)

    text = f"The optima of {name}, with dissociated and with associated stations."
    made = Claim(f"optima-{name.replace('_', '-')}", "5.1.1", text, quoted.OPTIMA[name], both_stations)
    fitted = (
        "Mini was never printed. We chose our reading of it to give these values, so they confirm nothing."
    )
    return replace(made, shows="remark", remark=fitted) if name == "philu_mini" else made


@claim("5.1.1", "Neither kind of station gives the 299.5 that Table 1 lists for BO1.", within="optima-bo1")
def bo1_other_value(lab: Lab) -> Evidence:
    line = lab.benchmark("bo1")
    optima = [lab.value(line.replace(associated=one)) for one in (False, True)]
    seconds = tuple(float(value / _tenfold(line, "bo1")) for value in optima)
    return Evidence(299.5 not in seconds, f"they give {written(seconds)}")


@claim("5.1.1", "Multiplying all times by 10 changes no schedule, over real times.")
def scaling(lab: Lab) -> Evidence:
    return lab.search(lambda line: lab.value(examples.scaled(line, 10)) == 10 * lab.value(line), lines=40)


@cross_check("5.1.2", "Three sizes and three widths, ten lines each, make this many lines.", 90)
def ninety_lines(lab: Lab) -> object:
    return len({runner.line_named(name).parts for name in runner.sample(10)})


@cross_check("5.1.2", "By the recipe, the k-th lines of the three widths differ in their upper limits alone.")
def same_base_line(lab: Lab) -> Evidence:
    def base(line: Line) -> object:
        return line.positions, tuple(replace(op, max=None) for op in line.operations)

    cases = list(product(runner.SIZES, range(3)))
    holds = all(len({base(generate(n, mu, seed)) for mu in runner.WIDTHS}) == 1 for n, seed in cases)
    return Evidence(holds, f"true of our generator on {len(cases)} base lines")


@claim("5.1.2", "With a window on loading, as in the original recipe, some generated lines are infeasible.")
def loading_window(lab: Lab) -> Evidence:
    status = lab.solve(generate(14, "1.5").with_soak(0, min=180, max=270)).status
    return Evidence(
        status == "infeasible",
        f"{status} on our first line, with μ = 1.5, even with the latest loading window of that recipe",
    )


# The first of each pair relaxes the rows of the second, so with one M its bound cannot be the higher.
RELAXES = ("zhou", "phillips"), ("zhou", "imp1"), ("imp1", "leung")


def _odd_entries(name: str) -> dict[str, str]:
    """The models whose entry in Table 7 breaks that rule, each with the two values."""
    row = dict(zip(MIPS, quoted.BENCHMARK_LP[name][1]))
    return {
        a: f"{row[a]} for {a.title()} and {row[b]} for {b.title()}" for a, b in RELAXES if row[a] > row[b]
    }


def _table_7(name: str) -> Claim:
    def relaxations(lab: Lab) -> Evidence:
        line = lab.benchmark(name).replace(associated=False)
        scale = (10 if name in quoted.TENFOLD else 1) // _tenfold(line, name)

        def row(big_m: object = None) -> tuple:
            options = {"relax": True, "without": "loading", "no_overlap": "pairwise", "big_m": big_m}
            bounds = [lab.value(line, model, **options) for model in MIPS]
            return tuple(float(scale * bound) for bound in bounds)

        optimum, (their_optimum, theirs) = lab.value(line, "cp", without="loading"), quoted.BENCHMARK_LP[name]
        ours = scale * optimum, row()
        if matches((their_optimum, theirs), ours) or ours[0] != their_optimum:
            return Evidence(ours)
        compared = [k for k, model in enumerate(MIPS) if model not in _odd_entries(name)]
        guesses = {
            "UB as §3.2.4 adjusts it for associated stations": upper_bound(line.replace(associated=True)),
            "a guess of 20 times UB": 20 * upper_bound(line),
        }
        for guess, big_m in guesses.items():
            if all(matches(theirs[k], row(big_m)[k]) for k in compared):
                words = (
                    f"with M = UB we get {written(ours[1])}, for the table's {written(theirs)}; "
                    f"{guess}, M = {big_m}, fits {len(compared)} of the {len(MIPS)} bounds"
                )
                return Evidence(ours, words, repaired=True)
        return Evidence(ours)

    return Claim(
        f"table-7-{name.replace('_', '-')}",
        "5.2",
        f"Table 7, {name}: the optimum, and the LP bounds of the eight MIPs, which we take without (C9).",
        quoted.BENCHMARK_LP[name],
        relaxations,
        remark="With the paper's M = UB, our bounds of Leung+ and Imp1+ lie a little above the table's, "
        "and a larger M closes the gap. But we fitted that M, by another rule for each line. "
        "Our data may differ from the author's. Was M larger here?",
    )


@remark(
    "5.2",
    "Table 7 gives the LP bounds of the eight MIPs on each benchmark.",
    "As we build them, without (C9), Zhou's rows relax Phillips' and Imp1's, and Imp1's relax Leung's, so "
    "their bounds should not be the higher. Two entries are, slightly. Have we overlooked a row?",
)
def table_7_consistent(lab: Lab) -> Evidence:
    def in_order(line: Line) -> bool:
        bounds = {name: lab.value(line, name, relax=True) for pair in RELAXES for name in pair}
        return all(bounds[a] <= bounds[b] + 1e-5 for a, b in RELAXES)

    found = lab.search(in_order, also=[lab.benchmark("bo1")])
    odd = [
        f"for {name} the table has {values}"
        for name in quoted.BENCHMARK_LP
        for values in _odd_entries(name).values()
    ]
    ours = load("bo1").replace(associated=True)
    travel = [list(row) for row in ours.travel]
    for a, b, time in quoted.BO1_AS_TRANSCRIBED:
        travel[a][b] = time
    loaded = [written(lab.value(x, "zhou", relax=True)) for x in (ours, ours.replace(travel_matrix=travel))]
    with_c9 = "with (C9), our bo1 would give {}, or {} without our changes to it".format(*loaded)
    words = "; ".join([*odd, with_c9, f"the rule {found.words}"])
    return replace(found, ours=found.ours and len(odd) == 2, words=words)


def _sample(lab: Lab) -> pd.DataFrame:
    table = summary.relaxations(lab.runs).reindex(columns=["n", "mu", "seed", *MIPS]).dropna()
    if table.empty:
        raise NoData("these results hold no LP relaxations")
    return table


def _table_8(row: str) -> Claim:
    def fresh_sample(lab: Lab) -> object:
        means = summary.group(_sample(lab), row)[list(MIPS)].mean().round(1)
        raise NoData(f"{AUTHORS_LINES}; a fresh sample gives {written(tuple(means))}")

    text, whole = f"Table 8, {row}: mean LP relaxations.", "" if row == "all" else "table-8-all"
    return Claim(f"table-8-{row.split()[-1]}", "5.2", text, quoted.RANDOM_LP[row], fresh_sample, within=whole)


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


def _gains(bounds: pd.Series, pairs: Sequence[tuple[str, str]]) -> tuple[float, ...]:
    """In per cent, of the first model of each pair over the second."""
    return tuple(float(100 * (bounds[better] / bounds[worse] - 1)) for better, worse in pairs)


@claim("5.2", "The stronger soak rows raise the bound markedly; the valid inequalities add very little.")
def soak_rows_matter(lab: Lab) -> Evidence:
    table = _sample(lab)
    soak, valid = _gains(table.mean(), STRONGER), _gains(table.mean(), WITH_INEQUALITIES)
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
    worse = sum(any(row[a] < row[b] - 0.05 for a, b in BASE) for _, row in table.iterrows())
    return Evidence(
        worse == 0,
        f"to the tables' one decimal, it is below on {worse} of {len(table)} fresh lines",
        tried=len(table),
    )


@remark(
    "5.2",
    "On the lines of Tables 7 and 8, Imp2's bound is also at least that of Imp1+.",
    "This observation does not extend to every line.",
)
def base_beats_inequalities(lab: Lab) -> Evidence:
    extended, base = (lab.value(lab.ex1, name, relax=True) for name in ("imp1+", "imp2"))
    return Evidence(
        extended > base, f"on ex1, Imp1+ gives {written(float(extended))} and Imp2 gives {written(base)}"
    )


def _quoted_gains(better: str, worse: str) -> tuple[float, ...]:
    rows = [dict(zip(MIPS, quoted.RANDOM_LP[name])) for name in ("all", "n = 14", "n = 19", "n = 24")]
    return tuple(100 * (row[better] / row[worse] - 1) for row in rows)


@cross_check(
    "5.2",
    "By Table 8, Liu's bound is stronger by these percentages: in all, and for n = 14, 19 and 24.",
    (13.9, 6.5, 9.3, 27.0),
)
def liu_percentages(lab: Lab) -> object:
    return _quoted_gains("liu", "zhou")


@cross_check("5.2", "By Table 8, Imp2's bound is stronger by these percentages.", (7.1, 3.2, 7.3, 11.0))
def imp2_percentages(lab: Lab) -> object:
    return _quoted_gains("imp2", "imp1")


@claim(
    "5.2", "On a single line, Liu's and Imp2's bounds are stronger by up to these percentages.", (63.8, 24.5)
)
def largest_gains(lab: Lab) -> object:
    each = (_gains(row, [("liu", "zhou"), ("imp2", "imp1")]) for _, row in _sample(lab).iterrows())
    gains = tuple(round(max(column), 1) for column in zip(*each))
    raise NoData(f"{AUTHORS_LINES}; a fresh sample gives {written(gains)}")


STATED += [
    *map(_optima, quoted.OPTIMA),
    *map(_table_7, quoted.BENCHMARK_LP),
    *map(_table_8, quoted.RANDOM_LP),
]
