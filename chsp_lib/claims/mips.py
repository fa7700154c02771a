"""§4: the eight MIPs."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from ..analysis.finder import disagree
from ..formulations import FORMULATIONS, MIPS, Model, Rows, build, mip
from ..line import Line, examples
from ..line.cycle import unfold
from ..rules.timing import time_order
from ..solving import solve
from .evidence import Evidence, written
from .laboratory import Lab
from .ledger import claim

REVERSE_ROW = (
    "State the second travel row for j = i + 1 too; no soak row keeps move i away from an earlier move i + 1."
)


def _printed_slip(lab: Lab, name: str, line: Line, *more: Line) -> Evidence:
    found = lab.slip(line, lab.solve(line, name, as_printed=True), lab.solve(line, name))
    values = [
        f"{written(lab.value(each, name, as_printed=True, solver='cp-sat'))} on {each.name}" for each in more
    ]
    return replace(found, words=f"{found.words}. As printed it also gives {' and '.join(values)}")


@claim("4.1", "In Phillips' model, a soak row covers the travel row (A6) for j = i + 1.", repair=REVERSE_ROW)
def phillips_reverse_row(lab: Lab) -> Evidence:
    return _printed_slip(lab, "phillips", examples.NO_REVERSE_ROW, lab.ex1)


@claim("4.1.2", "The cycle-time equality narrows the set of schedules: it never gives less than the optimum.")
def restricted_never_below(lab: Lab) -> Evidence:
    return lab.search(lambda line: lab.value(line, "phillips") >= lab.value(line))


@claim(
    "4.1.2",
    "With associated stations and a loading longer than the return trip, the equality can leave no schedule.",
)
def restricted_infeasible(lab: Lab) -> Evidence:
    old, best = lab.solve(examples.ONE_STATION, "phillips"), lab.solve(examples.ONE_STATION)
    return Evidence(
        old.status == "infeasible" and best.status == "optimal",
        f"phillips is {old.status} on a line with optimum {best.cycle_time}",
        shown=best,
    )


@claim("4.1.2", "On ex1, the orders 0, 1, 2 and 0, 2, 1 allow these cycle times.", (200, 160))
def ex1_orders(lab: Lab) -> object:
    return tuple(time_order(lab.ex1, order).cycle_time for order in ([0, 1, 2], [0, 2, 1]))


@claim("4.1.2", "On ex1, the order 0, 1, 2 takes d₀ + L₁ + d₁ + L₂ + d₃.", 200, repair="The last term is d₂.")
def ex1_formula_for_200(lab: Lab) -> Evidence:
    c = unfold(lab.ex1)
    rest = c.d[0] + c.L[1] + c.d[1] + c.L[2]
    right = rest + c.d[2] == time_order(lab.ex1, [0, 1, 2]).cycle_time
    return Evidence(
        rest + c.d.get(3, 0),
        f"ex1 has no d₃, and the other terms make {rest}; with d₂ they make {rest + c.d[2]}",
        repaired=right,
    )


@claim(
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


@claim("4.1.2", "Figure 6a: Phillips' and Leung's models give this on ex1.", (200, 200, 200))
def figure_6a(lab: Lab) -> Evidence:
    results = [lab.solve(lab.ex1, name) for name in ("phillips", "leung", "leung+")]
    return Evidence(tuple(result.cycle_time for result in results), shown=results[0])


@claim(
    "4.1.2", "Figure 6b: the optimum of ex1 has this cycle time and these start times.", (160, (0, 50, 20))
)
def figure_6b(lab: Lab) -> Evidence:
    result = lab.solve(lab.ex1)
    return Evidence((result.cycle_time, result.schedule and result.schedule.start_times), shown=result)


@claim("4.1.2", "Phillips' rows (A9) to (A11) let two carriers into one tank.")
def phillips_overlap(lab: Lab) -> Evidence:
    result = lab.solve(lab.ex2, "phillips")
    crowded = [violation for violation in result.violations if violation.kind == "tank"]
    return Evidence(
        bool(crowded),
        f"on ex2 they give {result.cycle_time}: " + "".join(map(str, crowded[:1])),
        shown=result,
    )


def _overlaps(lab: Lab, pattern: Callable[[Model], Rows]) -> Evidence:
    result = lab.solve(lab.ex2, "phillips", extra=pattern)
    crowded = any(violation.kind == "tank" for violation in result.violations)
    return Evidence(crowded, f"such a schedule of ex2 takes {result.cycle_time}", shown=result)


@claim(
    "4.1.2", "Phillips' rows allow a soak across the cycle's edge to overlap another, as Liu et al. found."
)
def overlap_across_the_edge(lab: Lab) -> Evidence:
    return _overlaps(lab, lambda m: [m.y[3, 1] == 1, m.y[1, 2] == 1, m.y[3, 2] == 1])  # i = 1, j = 3


@claim("4.1.2", "Phillips' rows allow a drop into a tank whose soak runs longer than its minimum.")
def overlap_by_a_long_soak(lab: Lab) -> Evidence:
    return _overlaps(lab, lambda m: [m.y[4, 1] == 1])  # i = 1, j = 5


@claim("4.2", "Leung's model has the optimum of Phillips', with a relaxation at least as strong.")
def leung_is_tighter(lab: Lab) -> Evidence:
    def tighter(line: Line) -> bool:
        same = lab.value(line, "leung") == lab.value(line, "phillips")
        return same and lab.value(line, "leung", relax=True) >= lab.value(line, "phillips", relax=True) - 1e-5

    return lab.search(tighter)


@claim("4.2", "The inequalities (B11) to (B13) are valid.")
def leung_inequalities(lab: Lab) -> Evidence:
    return lab.agree("leung+", "leung")


@claim("4.2", "The inequality 1 − yⱼᵢ ≤ 1 − zᵢ is (B12) again.")
def leung_complement(lab: Lab) -> Evidence:
    return Evidence(
        all((1 - y <= 1 - z) == (z <= y) for y, z in product((0, 1), repeat=2)),
        "true for all 4 values of the binaries",
    )


@claim("4.3", "Zhou's rows (C1) to (C9) are a correct model.", repair=REVERSE_ROW)
def zhou_reverse_row(lab: Lab) -> Evidence:
    return _printed_slip(lab, "zhou", examples.NO_REVERSE_ROW, lab.ex1, lab.philu)


@claim(
    "4.3.2",
    "With (C1) the cycle's finish is unrestricted, so Zhou's model finds the optimum on single tanks.",
)
def zhou_unrestricted(lab: Lab) -> Evidence:
    return lab.agree("zhou")


@claim("4.3.2", "Zhou's bounds (C12) are not valid.")
def zhou_bounds_invalid(lab: Lab) -> Evidence:
    line = examples.TWO_TANKS
    wrong, right = lab.solve(line, "zhou"), lab.solve(line, "zhou", without="tank_bounds")
    words = f"{written(wrong.cycle_time)} with them, {written(right.cycle_time)} without"
    return Evidence(
        disagree(wrong, right) and not disagree(right, lab.solve(line)),
        words,
        shown=(wrong, right),
        line=line,
    )


@claim("4.3.2", "Under (C12), raising Uᵢ beyond Lᵢ m/(m − 1) makes a feasible line infeasible.")
def zhou_threshold(lab: Lab) -> Evidence:
    edge = examples.TWO_TANKS.operations[1].min * 2
    at, beyond = (
        lab.solve(examples.TWO_TANKS.with_soak(1, max=most), "zhou").status for most in (edge, edge + 1)
    )
    return Evidence(
        (at, beyond) == ("optimal", "infeasible"), f"{at} at U = {edge}, {beyond} at U = {edge + 1}"
    )


@claim("4.4", "Imp1 is a correct model, with the extensions of §3.2.")
def imp1_correct(lab: Lab) -> Evidence:
    return lab.agree("imp1", None, "shared", "loading", "capacity")


@claim("4.4", "The inequalities (D11) and (D12) are valid.")
def imp1_inequalities(lab: Lab) -> Evidence:
    return lab.agree("imp1+")


@claim("4.5", "With its slacks at 0, Liu's model is a correct one, multifunction tanks included.")
def liu_correct(lab: Lab) -> Evidence:
    return lab.agree("liu", None, "shared", soaks=(3, 4))


@claim("4.5", "Liu's slacks only loosen the model.")
def liu_slack(lab: Lab) -> Evidence:
    return lab.search(lambda line: lab.value(line, "liu", stretch=True) <= lab.value(line))


@claim(
    "4.5",
    "In Liu's model it is enough to keep the slacks of moves 1 to n non-negative.",
    repair="The range is 0 ≤ i ≤ n, since (E3) to (E5) use the slack of move 0.",
)
def liu_slack_index(lab: Lab) -> Evidence:
    line = examples.ONE_SOAK
    printed = build(line, "liu", stretch=True)
    printed.slack[0].lowBound = None
    return lab.slip(line, solve(printed), lab.solve(line, "liu", stretch=True))


@claim("4.5.2", "Row (E8) is redundant beside (E9).")
def liu_redundant_row(lab: Lab) -> Evidence:
    return Evidence(
        all(a + c >= 1 for a, b, c, d in product((0, 1), repeat=4) if b + (1 - d) >= 3 - (a + c)),
        "true for all 16 values of the binaries",
    )


@claim(
    "4.6",
    "Rows (F1) to (F7) of Imp2 are a correct model.",
    repair="Let i start at 0 in (F2); as printed, no row covers the trip after move 0.",
)
def imp2_first_travel_rows(lab: Lab) -> Evidence:
    return _printed_slip(lab, "imp2", examples.NO_FIRST_ROW, lab.philu)


@claim("4.6", "Imp2 strengthens Liu's model: its relaxation is at least as high.")
def imp2_is_tighter(lab: Lab) -> Evidence:
    return lab.search(
        lambda line: lab.value(line, "imp2", relax=True) >= lab.value(line, "liu", relax=True) - 1e-5,
        lines=40,
    )


@claim(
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
