"""§4: the eight MIPs."""

from collections.abc import Callable
from dataclasses import replace

from chsp_lib import FORMULATIONS, Line, build, solve, time_order
from chsp_lib.formulations import MIPS, Model, Rows, mip, phillips
from chsp_lib.line.cycle import unfold

from .. import examples
from ..experiments import quoted
from .evidence import Evidence, for_all, written
from .laboratory import Lab
from .ledger import claim, cross_check, matches, remark, slip

MENDED = "once (A6) has its full range"
# Random lines seldom need the rows for loading or for the carriers.
EXTENDED = examples.SLOW_LOADING, examples.ONE_STATION, examples.FOUR_TANKS.replace(carriers=1)


def _as_printed(lab: Lab, name: str, *lines: Line) -> str:
    def on(line: Line) -> str:
        printed = lab.value(line, name, as_printed=True, solver="cp-sat")
        repaired = lab.value(line, name, solver="cp-sat")
        return f"{written(printed)} on {line.name} (repaired, {written(repaired)})"

    return " and ".join(map(on, lines))


def _strengthens(lab: Lab, strong: str, weak: str, lines: int) -> Evidence:
    def gain(line: Line) -> float:
        return lab.value(line, strong, relax=True) - lab.value(line, weak, relax=True)

    found = lab.search(lambda x: lab.value(x, strong) == lab.value(x, weak) and gain(x) > -1e-5, lines=lines)
    return found.also(f"on ex1 the bound rises by {written(gain(lab.ex1))}", gain(lab.ex1) > 1)


@slip(
    "substance",
    "4.1",
    "The travel row (A6) may be left out for j = i + 1, as (A7) covers that case. (C6) has the same range.",
    "State (A6) and (C6) for j = i + 1 too. It is (A5) that (A7) covers: "
    "no soak row keeps move i away from an earlier move i + 1. We have not seen how the originals print it.",
)
def phillips_reverse_row(lab: Lab) -> Evidence:
    line = examples.NO_REVERSE_ROW
    found, same = (
        lab.slip(line, lab.solve(line, name, as_printed=True), lab.solve(line, name))
        for name in ("phillips", "zhou")
    )
    words = (
        f"{found.words}. As printed here, §4.1 also gives {_as_printed(lab, 'phillips', lab.ex1)}, "
        f"and §4.3 gives {_as_printed(lab, 'zhou', lab.ex1, lab.philu)}"
    )
    return replace(found, words=words, repaired=found.repaired and same.repaired)


@slip(
    "substance",
    "4.1.1",
    "In (A10) and (A11) the empty trip ends at the tank of operation j, or i.",
    "The next move is j − 1, or i − 1, and starts at the tank of that operation: read eᵢ₊₁,ⱼ₋₁ and eⱼ₊₁,ᵢ₋₁. "
    "Our test gives (A6) its full range. "
    "We have not seen whether Phillips and Unger print the same. The faults that §4.1.2 finds remain.",
)
def phillips_trip_index(lab: Lab) -> Evidence:
    line = examples.TWICE_IN_TANK_1
    mended = FORMULATIONS["phillips"].without("no_overlap").plus(phillips.spaced_drops_mended, name="mended")
    plain = lab.value(
        line, "phillips", without="no_overlap", extra=lambda m: phillips.spaced_rows(m, True, m.M)
    )
    names = f"as printed {written(plain)}; with twice UB as M in these rows", "repaired, with M = UB,"
    found = lab.slip(line, lab.solve(line, "phillips"), lab.solve(line, mended), names)
    still_faulty = any(violation.kind == "tank" for violation in lab.solve(lab.ex2, mended).violations)
    found = found.also(f"Leung's model gives {written(lab.value(line, 'leung'))}")
    return replace(found, repaired=found.repaired and still_faulty)


@claim(
    "4.1.2",
    "The cycle-time equality (A1) narrows the set of schedules: "
    f"it never gives less than the optimum, {MENDED}.",
)
def restricted_never_below(lab: Lab) -> Evidence:
    found = lab.search(lambda line: lab.value(line, "phillips") >= lab.value(line))
    return found.also("on ex1 it gives more", lab.value(lab.ex1, "phillips") > lab.value(lab.ex1))


@claim(
    "4.1.2",
    "With associated stations and a loading longer than the return trip, the equality can leave no schedule.",
)
def restricted_infeasible(lab: Lab) -> Evidence:
    line = examples.ONE_STATION
    old, new = lab.solve(line, "phillips"), lab.solve(line, "zhou")
    found = lab.matters(line, {"(A1) gives": old, "(C1) gives": new})
    return replace(found, ours=found.ours and old.status == "infeasible")


@claim("4.1.2", "On ex1, of Table 5, the orders 0, 1, 2 and 0, 2, 1 allow these cycle times.", (200, 160))
def ex1_orders(lab: Lab) -> object:
    return tuple(time_order(lab.ex1, order).cycle_time for order in ([0, 1, 2], [0, 2, 1]))


@slip("typo", "4.1.2", "On ex1, the order 0, 1, 2 takes d₀ + L₁ + d₁ + L₂ + d₃.", "The last term is d₂.", 200)
def ex1_formula_for_200(lab: Lab) -> Evidence:
    c = unfold(lab.ex1)
    rest = c.d[0] + c.L[1] + c.d[1] + c.L[2]
    right = rest + c.d[2] == time_order(lab.ex1, [0, 1, 2]).cycle_time
    return Evidence(
        rest + c.d.get(3, 0),
        f"ex1 has no d₃, and the other terms make {rest}; with d₂ they make {rest + c.d[2]}",
        repaired=right,
    )


@cross_check(
    "4.1.2",
    "The order 0, 2, 1 takes at least d₂ + e₀,₁ + d₁ + L₂. (The trip is e₃,₁, which is equal here.)",
    160,
)
def ex1_formula_for_160(lab: Lab) -> object:
    c = unfold(lab.ex1)
    return c.e(0, 1) == c.e(3, 1) and c.d[2] + c.e(0, 1) + c.d[1] + c.L[2]


@claim(
    "4.1.2",
    "Under the equality, the order 0, 2, 1 needs move 2 no sooner than, "
    "and move 1 no later than, these times.",
    (100, 110),
)
def ex1_contradiction(lab: Lab) -> object:
    c = unfold(lab.ex1)
    forced = lab.solve(lab.ex1, "phillips", extra=lambda m: [m.y[2, 1] == 1])
    return forced.status == "infeasible" and (c.L[2] - c.e(2, 0), c.d[0] + (c.U[1] or 0))


@claim("4.1.2", f"Figure 6a: Phillips' and Leung's models give this on ex1, {MENDED}.", (200, 200, 200))
def figure_6a(lab: Lab) -> Evidence:
    results = [lab.solve(lab.ex1, name) for name in ("phillips", "leung", "leung+")]
    return Evidence(tuple(result.cycle_time for result in results), shown=results[0])


@claim(
    "4.1.2", "Figure 6b: the optimum of ex1 has this cycle time and these start times.", (160, (0, 50, 20))
)
def figure_6b(lab: Lab) -> Evidence:
    result = lab.solve(lab.ex1)
    return Evidence((result.cycle_time, result.schedule and result.schedule.start_times), shown=result)


def _overlaps(lab: Lab, pattern: Callable[[Model], Rows] | None = None, drop: int = 0) -> Evidence:
    result = lab.solve(lab.ex2, "phillips", extra=pattern)
    crowded = [str(fault) for fault in result.violations if fault.kind == "tank" and drop in fault.moves]
    words = f"on ex2, with 2 UB as their M, they give {result.cycle_time}: {''.join(crowded[:1])}"
    return Evidence(bool(crowded), words, shown=result)


@claim("4.1.2", f"Phillips' rows (A9) to (A11) let two carriers into one tank, even {MENDED}.")
def phillips_overlap(lab: Lab) -> Evidence:
    return _overlaps(lab)


@claim(
    "4.1.2", "Phillips' rows allow a soak across the cycle's edge to overlap another, as Liu et al. found."
)
def overlap_across_the_edge(lab: Lab) -> Evidence:
    return _overlaps(lab, lambda m: [m.y[3, 1] == 1, m.y[1, 2] == 1, m.y[3, 2] == 1])  # i = 1, j = 3


@claim("4.1.2", "Phillips' rows allow a drop into a tank whose soak runs longer than its minimum.")
def overlap_by_a_long_soak(lab: Lab) -> Evidence:
    return _overlaps(lab, lambda m: [m.y[4, 1] == 1], drop=4)  # i = 1, j = 5


@claim(
    "4.2",
    "Leung's rows (B1) to (B10) have the optimum of Phillips', with a relaxation at least as strong, "
    f"{MENDED}.",
)
def leung_is_tighter(lab: Lab) -> Evidence:
    return _strengthens(lab, "leung", "phillips", lines=10)


@claim("4.2", "The inequalities (B11) to (B13) are valid.")
def leung_inequalities(lab: Lab) -> Evidence:
    return lab.agree("leung+", "leung")


@cross_check("4.2", "The inequality 1 − yⱼᵢ ≤ 1 − zᵢ is (B12) again.")
def leung_complement(lab: Lab) -> Evidence:
    return for_all(2, lambda y, z: (1 - y <= 1 - z) == (z <= y))


@cross_check("4.3", "Zhou's rows (C2) to (C8) are (A2) to (A8), unchanged.")
def zhou_reverse_row(lab: Lab) -> Evidence:
    def rows(name: str) -> set[str]:
        model = build(lab.philu, name, as_printed=True, without=("cycle", "loading"))
        return set(map(str, model.problem.constraints()))

    shared = rows("zhou") & rows("phillips")
    words = f"on philu, {len(shared)} of our {len(rows('zhou'))} rows for them are the same"
    return Evidence(rows("zhou") == rows("phillips"), words)


@slip(
    "typo",
    "4.3",
    "By (C1), the cycle time is a lower bound on the hoist's return time.",
    "It is an upper bound.",
)
def zhou_return_time(lab: Lab) -> Evidence:
    c, result = unfold(lab.ex1), lab.solve(lab.ex1, "zhou")
    if result.schedule is None:
        return Evidence(None)
    latest, period = result.schedule.order[-1], result.schedule.cycle_time
    back = result.schedule.start_times[latest] + c.d[latest] + c.e(latest + 1, 0)
    words = f"in Zhou's optimum of ex1 the hoist is back at {written(back)}, and C is {written(period)}"
    return Evidence(period <= back, words, repaired=period >= back, shown=result)


@claim(
    "4.3.2",
    "Zhou's cycle finish is unrestricted, so (C1) to (C9) find the optimum, once (C6) has its full range.",
)
def zhou_unrestricted(lab: Lab) -> Evidence:
    return lab.agree("zhou", None, "loading", "associated", also=[lab.ex1])


@claim("4.3.2", "Beside the rows (C10) and (C11), Zhou's bounds (C12) are not valid.")
def zhou_bounds_invalid(lab: Lab) -> Evidence:
    line = examples.TWO_TANKS
    wrong, right = lab.solve(line, "zhou"), lab.solve(line, "zhou", without="tank_bounds")
    return lab.matters(line, {"with them": wrong, "without": right})


@claim("4.3.2", "Under (C12), raising Uᵢ beyond Lᵢ m/(m − 1) makes a feasible line infeasible.")
def zhou_threshold(lab: Lab) -> Evidence:
    edge = examples.TWO_TANKS.operations[1].min * 2
    at, beyond = (
        lab.solve(examples.TWO_TANKS.with_soak(1, max=most), "zhou").status for most in (edge, edge + 1)
    )
    return Evidence(
        (at, beyond) == ("optimal", "infeasible"), f"{at} at U = {edge}, {beyond} at U = {edge + 1}"
    )


@claim("4.4", "Imp1, (D1) to (D10), is a correct model, with the extensions of §3.2.")
def imp1_correct(lab: Lab) -> Evidence:
    return lab.agree("imp1", None, "shared", "loading", "capacity", also=[lab.ex1, lab.ex2, *EXTENDED])


@claim("4.4", "The inequalities (D11) and (D12) are valid.")
def imp1_inequalities(lab: Lab) -> Evidence:
    return lab.agree("imp1+")


@claim(
    "4.5", "With its slacks at 0, Liu's rows (E1) to (E9) are a correct model, multifunction tanks included."
)
def liu_correct(lab: Lab) -> Evidence:
    return lab.agree("liu", None, "shared", "loading", "associated", soaks=(3, 4), also=[lab.ex1, lab.ex2])


@claim("4.5", "Fixing every slack at 0 turns Liu's model into one with exact move times.")
def liu_slack(lab: Lab) -> Evidence:
    def no_slack(m: Model) -> Rows:
        return [slack == 0 for slack in m.slack.values()]

    line = examples.WORTH_A_PAUSE  # here the slacks pay, so fixing them must make a difference
    found = lab.agree({"formulation": "liu", "stretch": True, "extra": no_slack}, also=[line])
    free = lab.value(line, "liu", stretch=True)
    words = f"on one, free slacks give {written(free)} for {written(lab.value(line))}"
    return found.also(words, free != lab.value(line))


@remark(
    "4.5",
    "The slacks of all moves are defined as non-negative; the summary lists those of moves 1 to n.",
    "We follow the definition, since (E3) to (E5) use the slack of move 0.",
)
def liu_slack_index(lab: Lab) -> Evidence:
    line = examples.ONE_SOAK
    free = build(line, "liu", stretch=True)
    free.slack[0].lowBound = None
    versions = {"with that slack free": solve(free), "as defined": lab.solve(line, "liu", stretch=True)}
    return lab.matters(line, versions)


@cross_check("4.5.2", "Row (E8) is redundant beside (E9).")
def liu_redundant_row(lab: Lab) -> Evidence:
    return for_all(4, lambda a, b, c, d: a + c >= 1 or b + (1 - d) < 3 - (a + c))


@slip(
    "substance",
    "4.6",
    "In Imp2, the travel rows (F2) run over the moves 1 to n.",
    "Let i start at 0, as in (5) and (D6); otherwise no row covers the trip after move 0.",
)
def imp2_first_travel_rows(lab: Lab) -> Evidence:
    line = examples.NO_FIRST_ROW
    found = lab.slip(line, lab.solve(line, "imp2", as_printed=True), lab.solve(line, "imp2"))
    return found.also(f"as printed it also gives {_as_printed(lab, 'imp2', lab.philu)}")


@claim(
    "4.6", "Imp2, (F1) to (F7), is a correct model with the extensions of §3.2, once (F2) includes move 0."
)
def imp2_correct(lab: Lab) -> Evidence:
    return lab.agree("imp2", None, "shared", "loading", "capacity", also=[lab.ex1, lab.ex2, *EXTENDED])


@slip(
    "typo",
    "5",
    "The column Liu stands for the rows (E2) to (E9).",
    "The range starts at (E1).",
    quoted.BENCHMARK_LP["philu"][1][MIPS.index("liu")],
)
def liu_range(lab: Lab) -> Evidence:
    without, whole = (lab.value(lab.philu, "liu", relax=True, without=off) for off in ("cycle", ()))
    words = f"on philu the LP bound is {written(without)} without (E1), and {written(whole)} with it"
    in_table_7 = quoted.BENCHMARK_LP["philu"][1][MIPS.index("liu")]
    return Evidence(without, f"{words}; Table 7 has {in_table_7:g}", repaired=matches(in_table_7, whole))


@claim("4.6", "Imp2 strengthens Liu's model: its relaxation is at least as high.")
def imp2_is_tighter(lab: Lab) -> Evidence:
    return _strengthens(lab, "imp2", "liu", lines=40)


@cross_check(
    "5",
    "Table 6: which models are extended (e), restricted (r), "
    "strengthened (s) and have valid inequalities (v).",
    ("er", "ers", "ersv", "e", "es", "esv", "-", "s"),
)
def table_6(lab: Lab) -> object:
    marks = {
        "e": mip.latest_move,
        "r": mip.cycle_ends_on_return,
        "s": mip.strong_soak_min,
        "v": mip.valid_inequalities,
    }
    rows = [[item.rows for item in FORMULATIONS[name].families] for name in MIPS]
    return tuple("".join(mark for mark, item in marks.items() if item.rows in own) or "-" for own in rows)
