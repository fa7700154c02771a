"""§1 to §3.1: the problem, its bounds and its diagram."""

from dataclasses import replace
from itertools import permutations

from chsp_lib import Line, Part, Schedule, check, lower_bound, solve, time_order, upper_bound
from chsp_lib.line.cycle import unfold
from chsp_lib.rules import has_shortcuts

from .. import examples
from ..experiments import quoted
from .evidence import Evidence, written
from .laboratory import Lab
from .ledger import claim, cross_check, remark, slip


@remark(
    "1",
    "Table 1 lists four values for Mini, a line that was never printed; §5.1.1 explains 284 and 340.",
    "The other two are also optima of some reading of Mini. We do not know which readings were meant.",
)
def mini_readings(lab: Lab) -> Evidence:
    readings = {
        "seven soaks, unloading at tank 8, associated": examples.cut_after(lab.philu, 7, 8).replace(
            associated=True
        ),
        "seven soaks": examples.cut_after(lab.philu, 7),
        "eight soaks": examples.cut_after(lab.philu, 8),
        "seven soaks, associated": examples.cut_after(lab.philu, 7).replace(associated=True),
    }
    values = tuple(map(lab.value, readings.values()))
    reported = {mini for _, mini in quoted.REPORTED.values()} - {None}
    words = "; ".join(f"{value} with {name}" for name, value in zip(readings, values))
    return Evidence(set(values) == reported, words)


@remark(
    "2.2",
    "Travel times are assumed to satisfy the triangle inequality.",
    "philu misses the assumption by a second, and no harm comes of it. "
    "The rows need only that no detour by a loaded move is quicker than the direct trip.",
)
def triangle_inequality(lab: Lab) -> Evidence:
    e = lab.philu.travel
    excess = [e[a][c] - e[a][b] - e[b][c] for a, b, c in permutations(range(len(e)), 3)]
    broken = sum(x > 0 for x in excess)
    words = (
        f"philu breaks it by up to {max(excess)} s in {broken} ordered triples, "
        f"or {broken // 2} if mirror images count once"
    )
    return Evidence(broken > 0 and not has_shortcuts(unfold(lab.philu)), words)


@remark(
    "2.2",
    "Each move is assumed to take at least as long as the empty trip between its tanks.",
    "Our reading of Mini breaks this in its last move, and gives the paper's optima only if it does.",
)
def moves_exceed_trips(lab: Lab) -> Evidence:
    c, n = unfold(lab.mini), len(lab.mini.operations) - 2
    lengthened = lab.mini.with_soak(n, move=c.e(n, n + 1))
    optima = tuple(lab.value(lengthened.replace(associated=one)) for one in (False, True))
    words = f"that move takes {c.d[n]} s; with the trip's {c.e(n, n + 1)} s we get {written(optima)}"
    return Evidence(c.d[n] < c.e(n, n + 1) and optima != quoted.OPTIMA["philu_mini"], words)


@slip(
    "typo",
    "2.2",
    "In a job shop all part types follow one sequence, and in a flow shop each has its own.",
    "Exchange the two names, as in §3.",
)
def shop_names(lab: Lab) -> Evidence:
    # Nothing can be computed about a name, so this only holds two passages against each other.
    here, later = quoted.SHOPS["2.2"], quoted.SHOPS["3"]
    words = f"§3 calls a line with a single sequence a {later['one sequence']}, as is usual"
    return Evidence(
        here["one sequence"] == later["one sequence"],
        words,
        repaired=here["own sequences"] == later["one sequence"],
    )


@claim("2.2", "Figure 2 is a schedule of philu with associated stations, and it is optimal.", 521)
def figure_2(lab: Lab) -> Evidence:
    line = lab.philu.replace(associated=True)
    schedule = Schedule.from_starts(line, lab.value(line), quoted.FIGURE_2_STARTS)
    return Evidence(not check(line, schedule) and schedule.cycle_time, shown=(line, schedule))


@cross_check("2.2", "In Figure 2 the moves end at these times.", quoted.FIGURE_2_ENDS)
def figure_2_ends(lab: Lab) -> object:
    return tuple(start + op.move for start, op in zip(quoted.FIGURE_2_STARTS, lab.philu.operations))


@cross_check("2.2", "Figure 2 uses four carriers, and each leaves three cycles after it enters.", (4, 3))
def figure_2_carriers(lab: Lab) -> object:
    schedule = Schedule.from_starts(lab.philu, quoted.OPTIMA["philu"][1], quoted.FIGURE_2_STARTS)
    enough = [k for k in range(1, 14) if not check(lab.philu.replace(carriers=k), schedule)]
    return min(enough, default=0), sum(move.spans for move in schedule.moves)


def _own_unload_station(line: Line, trips: list) -> Line:
    """The same line, unloading at a new tank with these travel times."""
    matrix = [[*row, trip] for row, trip in zip(line.travel, trips)] + [[*trips, 0]]
    route = (*line.operations[:-1], replace(line.operations[-1], tank=len(trips)))
    return line.replace(parts=[Part(route)], positions=None, travel_matrix=matrix)


@claim("3.1", "A fictive unload station at the load station's place keeps the optimum, if (12) is kept.")
def fictive_station(lab: Lab) -> Evidence:
    def unchanged(line: Line) -> bool:
        return lab.value(_own_unload_station(line, list(line.travel[0]))) == lab.value(line)

    return lab.search(unchanged, "associated", "loading", lines=30)


@slip(
    "typo",
    "3.1",
    "The formula for a fictive unload station sets all travel times to it, and to the load station, to 0.",
    "Drop the last '= 0'; the words beside the formula have it right.",
)
def fictive_travel(lab: Lab) -> Evidence:
    line = lab.ex1
    free = [[time if a and b else 0 for b, time in enumerate(row)] for a, row in enumerate(line.travel)]
    printed = _own_unload_station(line.replace(positions=None, travel_matrix=free), free[0])
    return lab.slip(line, lab.solve(printed), lab.solve(_own_unload_station(line, list(line.travel[0]))))


@claim("3.1.1", "The primitive schedule is feasible and takes UB, formula (1).")
def primitive_schedule(lab: Lab) -> Evidence:
    def takes_ub(line: Line) -> bool:
        return time_order(line, range(len(line.operations) - 1)).cycle_time == upper_bound(
            line, as_printed=True
        )

    found = lab.search(takes_ub, "shared", lines=40)
    values = ", ".join(f"{line.name} {upper_bound(line)}" for line in (lab.ex1, lab.ex2, lab.philu))
    return found.also(f"UB is {values}")


@claim("3.1.1", "LB, formula (2), is a lower bound.")
def lower_bound_holds(lab: Lab) -> Evidence:
    return lab.search(lambda line: lower_bound(line, as_printed=True) <= lab.value(line), "shared", lines=100)


@remark(
    "3.1.1",
    "In (2), the second bound takes the minimum over the soaks.",
    "The bound is valid as it stands. Its argument holds for every soak, so the maximum is valid too.",
)
def lower_bound_with_maximum(lab: Lab) -> Evidence:
    def sums(line: Line) -> list:
        c = unfold(line)
        return [c.d[i - 1] + c.L[i] + c.d[i] + c.e(i + 1, i - 1) for i in c.soaks]

    found = lab.search(lambda line: max(sums(line)) <= lab.value(line), "shared", lines=100)
    gains = (f"from {min(sums(line))} to {max(sums(line))} on {line.name}" for line in (lab.ex1, lab.philu))
    return found.also(f"a maximum in place of the minimum in (2) lifts the term {' and '.join(gains)}")


@claim("3.1.1", "Multi-tank operations can call for other bounds.")
def bounds_need_adjusting(lab: Lab) -> Evidence:
    line = examples.HALF_STEP
    printed, best = lower_bound(line, as_printed=True), lab.value(line)
    return Evidence(
        printed > best,
        f"with two places in a tank, LB is {printed} and the optimum {written(best)}",
        shown=line,
    )


def _holes(line: Line, as_printed: bool) -> list[str]:
    """Follow the three steps on the best schedule, and say where the hoist's path fails to join up."""
    c, schedule = unfold(line), solve(line).schedule
    assert schedule
    t, period, order = schedule.start_times, schedule.cycle_time, schedule.order
    holes = []
    for i, j in zip(order, [*order[1:], 0]):
        # Where the empty trip goes, and when the wait there ends.
        tank, until = c.s[j], t[j] if j else period
        if as_printed and j:
            until = (t[j - 1] + c.d[j - 1]) % period
        if as_printed and not j:
            tank = c.s[-1]
        arrival = t[i] + c.d[i] + line.travel[c.s[i + 1]][tank]
        due = t[j] if j else period
        if max(arrival, until) != due:
            holes.append(f"the wait ends at {max(arrival, until)}, but move {j} starts at {due}")
        if tank != c.s[j]:
            holes.append(f"the cycle ends at tank {tank}, but the next begins at tank {c.s[j]}")
    return holes


@slip(
    "typo",
    "3.1.2",
    "Step 3: the hoist waits until t⁺ of the next move, and after the latest it goes to the unload station.",
    "Read t for t⁺, and the load station for the unload station, as the figures have it.",
)
def diagram_step_3(lab: Lab) -> Evidence:
    line = examples.FAR_UNLOAD.with_soak(1, min=1)
    holes = _holes(line, as_printed=True)
    mended = lab.search(lambda line: not _holes(line, as_printed=False), also=[line])
    words = f"as printed, {'; also, '.join(holes) or 'the path joins up'}; the repair {mended.words}"
    return Evidence(not holes, words, repaired=bool(mended.ours), shown=line, line=line)
