"""§3.3: multi-degree cycles, duplicated tanks and part types."""

from dataclasses import replace
from itertools import combinations, permutations, product
from typing import Any

from chsp_lib import Line, Part, upper_bound
from chsp_lib.formulations import Model, Rows

from ...analysis.finder import disagree
from .. import examples
from .evidence import Evidence, written
from .laboratory import Lab
from .ledger import claim, cross_check, remark, slip

SMALL: dict[str, Any] = {"soaks": (2, 3), "lines": 8}
TWO = {"degree": 2}
TWO_BY_MIP = {"formulation": "imp2", "degree": 2}


def _of_degree(r: int, found: Evidence) -> Evidence:
    return replace(found, words=f"with r = {r}, {found.words}")


@claim("3.3", "Rows (26) to (32) model an r-cycle.")
def r_cycle_rows(lab: Lab) -> Evidence:
    return _of_degree(2, lab.agree(TWO_BY_MIP, TWO, **SMALL))


@remark(
    "3.3",
    "In an r-cycle, r carriers enter and leave the line.",
    "Per carrier, the best r-cycle is never slower than the best simple cycle, and it can be faster. "
    "This is well known; we add only a small example for students.",
)
def r_cycles_pay(lab: Lab) -> Evidence:
    found = lab.search(lambda line: lab.value(line, degree=2) <= 2 * lab.value(line), **SMALL)
    one, two = (lab.solve(examples.TIGHT, "cp", degree=r) for r in (1, 2))
    better = lab.value(examples.TIGHT, degree=2) < 2 * lab.value(examples.TIGHT)
    words = f"on one line a simple cycle takes {one.cycle_time}, and a 2-cycle {two.cycle_time}"
    return replace(found.also(words, better), shown=(one, two))


@claim("3.3.1", "Fixing the order of entry, row (26), loses nothing.")
def symmetry_breaking(lab: Lab) -> Evidence:
    three = {"formulation": "cp", "degree": 3}
    return _of_degree(3, lab.agree(three, three | {"without": "symmetry"}, soaks=(2,), lines=8))


@cross_check("3.3.4", "Rows (32) imply that at most one copy of an operation crosses the cycle's edge.")
def one_copy_crosses(lab: Lab) -> Evidence:
    def in_turn(a: tuple[int, ...], b: tuple[int, ...]) -> bool:
        return (a[0] < a[1]) + (a[1] < b[0]) + (b[0] < b[1]) + (b[1] < a[0]) == 3

    orders = [(t[:2], t[2:4], t[4:]) for t in permutations(range(6))]
    allowed = [stays for stays in orders if all(in_turn(a, b) for a, b in combinations(stays, 2))]
    holds = all(sum(drop < lift for drop, lift in stays) >= 2 for stays in allowed)
    return Evidence(holds, f"true for all {len(allowed)} orders of three copies that (32) allows")


@claim("3.3.4", "The aggregated row (33) can replace the pairwise rows (32).")
def aggregated_rule(lab: Lab) -> Evidence:
    three = {"formulation": "cp", "degree": 3}
    return _of_degree(3, lab.agree(three, three | {"copies": "aggregated"}, **SMALL))


@claim("3.3.5", "Rows (34) to (41) model dissociated stations in an r-cycle.")
def r_cycle_dissociated(lab: Lab) -> Evidence:
    def right(line: Line) -> bool:
        printed = lab.solve(line, "imp1", degree=2, as_printed=True, big_m=upper_bound(line, 2))
        return not disagree(printed, lab.solve(line, degree=2))

    return _of_degree(2, lab.search(right, "loading", soaks=(1, 2), lines=8))


def _drop_to_lift(m: Model) -> Rows:
    """Rows (42) to (45), for all the carriers."""
    for p, q in product(m.cycle.lasts, m.cycle.firsts):
        ready = m.t[p] + m.d[p] + m.L[p + 1] + m.L[q]
        yield ready <= m.t[q] + m.M * (1 - m.y[p, q])
        yield ready <= m.t[q] + m.C


@slip(
    "substance",
    "3.3.5",
    "Rows (42) to (45) keep every drop at an associated station apart from the next lift.",
    "Let p start at 1 in (44) and (45); with 1 < p, no row protects the first carrier's loading. "
    "See also r-cycle-loads-in-a-row.",
)
def r_cycle_first_carrier(lab: Lab) -> Evidence:
    line = examples.ONE_STATION
    printed = lab.solve(line, "cp", degree=2, as_printed=True)
    repaired = lab.solve(line, "imp2", degree=2, without="loading", extra=_drop_to_lift)
    return _of_degree(2, lab.slip(line, printed, repaired, degree=2))


@remark(
    "3.3.5",
    "Rows (42) to (45) put a gap between a drop at an associated station and a lift there. "
    "§3.3.8 takes these or (34) to (41), and not both.",
    "In an r-cycle two lifts can follow each other with no drop between. As L₀ is the time to load one "
    "carrier, we give each its own. So we keep both sets, and the evidence is on that reading. "
    "Is a second lift meant to need no loading time?",
)
def r_cycle_loads_in_a_row(lab: Lab) -> Evidence:
    line = examples.LOADS_IN_A_ROW
    alone = lab.solve(line, "imp2", degree=2, without="loading", extra=_drop_to_lift)
    both = lab.solve(line, "imp2", degree=2)
    versions = {"(42) to (45) for all p give": alone, "both sets give": both}
    return _of_degree(2, lab.matters(line, versions, degree=2))


@claim("3.3.6", "Rows (46) to (48) model multifunction tanks in an r-cycle.")
def r_cycle_multifunction(lab: Lab) -> Evidence:
    return _of_degree(2, lab.agree(TWO_BY_MIP, TWO, "shared", soaks=(3,), lines=8))


@claim(
    "3.3.7",
    "An m-cycle handles duplicated tanks at their true positions, "
    "but the copies may soak for different times.",
)
def duplicated_tanks(lab: Lab) -> Evidence:
    result = lab.solve(examples.DUPLICATED, "imp2")
    moves = result.schedule.moves if result.schedule else ()
    took = examples.DUPLICATED.parts[0].move_time
    soaks = tuple(
        b.start + b.spans * lab.value(result.line) - a.start - took(0, 0, a.target)
        for a, b in zip(moves[::2], moves[1::2])
    )
    right = not disagree(result, lab.solve(result.line))
    return Evidence(
        right and len(set(soaks)) > 1,
        f"cycle time {result.cycle_time}, with soaks of {written(soaks)}",
        shown=result,
    )


@cross_check(
    "3.3.7", "Groups of two and of three duplicated tanks need a degree that is a common multiple.", 6
)
def common_multiple(lab: Lab) -> object:
    return Line.from_route([0, [1, 2], [3, 4, 5], 0], range(6), [(0, None)] * 2, [5] * 3).least_degree


@claim("3.3.7", "The rows of an r-cycle also model several part types, each with its own route.")
def part_types(lab: Lab) -> Evidence:
    def right(line: Line) -> bool:
        load, *soaks, unload = (replace(op, move=op.move and max(line.travel[0])) for op in line.operations)
        mixed = line.replace(parts=[*line.parts, Part((load, *soaks[::-1], unload))])
        return not disagree(lab.solve(mixed, "imp2"), lab.solve(mixed))

    return lab.search(right, soaks=(2,), lines=8)


@claim("3.3.8", "r times UB bounds the cycle time of an r-cycle.")
def r_cycle_bound(lab: Lab) -> Evidence:
    def enough(line: Line) -> bool:
        bound = 2 * upper_bound(line, as_printed=True)
        return lab.value(line, "cp", degree=2, big_m=5 * bound) <= bound

    return _of_degree(2, lab.search(enough, soaks=(2, 3), lines=8))


@claim("3.3.9", "An r-cycle can also be modelled with the copies of each move numbered in time order.")
def copies_in_time_order(lab: Lab) -> Evidence:
    ours = {"formulation": "chronological", "degree": 2}
    lines = [examples.TIGHT, examples.TIGHT.replace(carriers=1), examples.TWICE_IN_TANK_1]
    found = lab.agree(ours, TWO, "shared", "carriers", also=lines, **SMALL)
    return _of_degree(2, replace(found, words=f"our own rows on that numbering {found.words}"))
