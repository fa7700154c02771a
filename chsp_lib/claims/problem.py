"""§1 to §3.1: the problem, its bounds and its diagram."""

from dataclasses import replace
from itertools import permutations

from ..experiments import quoted
from ..line import Line, Part, Schedule, examples
from ..line.cycle import unfold
from ..rules.bounds import lower_bound, upper_bound
from ..rules.checker import check
from ..rules.gaps import has_shortcuts
from ..rules.timing import time_order
from .evidence import Evidence, written
from .laboratory import Lab
from .ledger import claim


@claim(
    "1",
    "Table 1: the literature reports these optima for Mini, and the data can explain each.",
    (281, 284, 287, 340),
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
    return Evidence(values, "; ".join(f"{value} with {name}" for name, value in zip(readings, values)))


@claim(
    "2.2",
    "Travel times satisfy the triangle inequality.",
    repair=(
        "Assume only what the travel rows use: "
        "a detour by a loaded move is never faster than the direct trip."
    ),
)
def triangle_inequality(lab: Lab) -> Evidence:
    e = lab.philu.travel
    excess = [e[a][c] - e[a][b] - e[b][c] for a, b, c in permutations(range(len(e)), 3)]
    broken = sum(x > 0 for x in excess)
    words = (
        f"philu breaks it by up to {max(excess)} s in {broken} ordered triples, "
        f"or {broken // 2} if mirror images count once"
    )
    return Evidence(max(excess) <= 0, words, repaired=not has_shortcuts(unfold(lab.philu)))


@claim("2.2", "No move is shorter than the empty trip between its tanks.")
def moves_exceed_trips(lab: Lab) -> Evidence:
    trips = [
        (line.name, a.move, line.travel[a.tanks[0]][b.tanks[0]])
        for line in (lab.philu, lab.mini)
        for a, b in zip(line.operations, line.operations[1:])
    ]
    short = [
        f"in our reading of {name}, a move of {move} s has an empty trip of {trip} s"
        for name, move, trip in trips
        if move < trip
    ]
    return Evidence(not short, "; ".join(short))


@claim("2.2", "Figure 2 is a schedule of philu with associated stations, and it is optimal.", 521)
def figure_2(lab: Lab) -> Evidence:
    line = lab.philu.replace(associated=True)
    schedule = Schedule.from_starts(line, lab.value(line), quoted.FIGURE_2_STARTS)
    return Evidence(not check(line, schedule) and schedule.cycle_time, shown=(line, schedule))


@claim("2.2", "In Figure 2 the moves end at these times.", quoted.FIGURE_2_ENDS)
def figure_2_ends(lab: Lab) -> object:
    return tuple(start + op.move for start, op in zip(quoted.FIGURE_2_STARTS, lab.philu.operations))


@claim("2.2", "Figure 2 uses four carriers, and each leaves three cycles after it enters.", (4, 3))
def figure_2_carriers(lab: Lab) -> object:
    schedule = Schedule.from_starts(lab.philu, lab.value(lab.philu), quoted.FIGURE_2_STARTS)
    enough = [k for k in range(1, 14) if not check(lab.philu.replace(carriers=k), schedule)]
    return min(enough, default=0), sum(move.spans for move in schedule.moves)


def _own_unload_station(line: Line, trips: list) -> Line:
    """The same line, unloading at a new tank with these travel times."""
    matrix = [[*row, trip] for row, trip in zip(line.travel, trips)] + [[*trips, 0]]
    route = (*line.operations[:-1], replace(line.operations[-1], tank=len(trips)))
    return line.replace(parts=[Part(route)], positions=None, travel_matrix=matrix)


@claim("3.1", "A fictive unload station at the load station's place leaves the optimum unchanged.")
def fictive_station(lab: Lab) -> Evidence:
    def unchanged(line: Line) -> bool:
        return lab.value(_own_unload_station(line, list(line.travel[0]))) == lab.value(line)

    return lab.search(unchanged, "associated", "loading", lines=60)


@claim(
    "3.1",
    "For a fictive unload station, all travel times to it and to the load station are 0.",
    repair="Drop the last '= 0'; the words beside the formula have it right.",
)
def fictive_travel(lab: Lab) -> Evidence:
    line = lab.ex1
    free = [[time if a and b else 0 for b, time in enumerate(row)] for a, row in enumerate(line.travel)]
    printed = _own_unload_station(line.replace(positions=None, travel_matrix=free), free[0])
    return lab.slip(line, lab.solve(printed), lab.solve(_own_unload_station(line, list(line.travel[0]))))


@claim("3.1", "With move 0 at time 0, no move crosses the cycle's edge.")
def moves_stay_inside(lab: Lab) -> Evidence:
    def inside(line: Line) -> bool:
        schedule = lab.solve(line, "cp").schedule
        return bool(
            schedule
            and all(
                m.start + op.move <= schedule.cycle_time for m, op in zip(schedule.moves, line.operations)
            )
        )

    return lab.search(inside)


@claim("3.1.1", "The primitive schedule is feasible and takes UB, formula (1).")
def primitive_schedule(lab: Lab) -> Evidence:
    def takes_ub(line: Line) -> bool:
        return time_order(line, range(len(line.operations) - 1)).cycle_time == upper_bound(
            line, as_printed=True
        )

    found = lab.search(takes_ub, "shared", lines=100)
    values = ", ".join(f"{line.name} {upper_bound(line)}" for line in (lab.ex1, lab.ex2, lab.philu))
    return replace(found, words=f"{found.words}; UB is {values}")


@claim("3.1.1", "LB, formula (2), is a lower bound.")
def lower_bound_holds(lab: Lab) -> Evidence:
    return lab.search(lambda line: lower_bound(line, as_printed=True) <= lab.value(line), "shared", lines=100)


@claim(
    "3.1.1",
    "The four events around a soak are disjoint for each operation, so the largest such sum is a bound too.",
)
def lower_bound_with_maximum(lab: Lab) -> Evidence:
    def sums(line: Line) -> list:
        c = unfold(line)
        return [c.d[i - 1] + c.L[i] + c.d[i] + c.e(i + 1, i - 1) for i in c.soaks]

    found = lab.search(lambda line: max(sums(line)) <= lab.value(line), "shared", lines=100)
    gains = (f"from {min(sums(line))} to {max(sums(line))} on {line.name}" for line in (lab.ex1, lab.philu))
    return replace(
        found,
        words=f"{found.words}; a maximum in place of the minimum in (2) lifts the term {' and '.join(gains)}",
    )


@claim("3.1.1", "Multi-tank operations can call for other bounds.")
def bounds_need_adjusting(lab: Lab) -> Evidence:
    line = examples.HALF_STEP
    printed, best = lower_bound(line, as_printed=True), lab.value(line)
    return Evidence(
        printed > best,
        f"with two places in a tank, LB is {printed} and the optimum {written(best)}",
        shown=line,
    )


@claim(
    "3.1.2",
    "Step 3: the hoist waits until t⁺ of the next move, the start of that move's operation.",
    repair=(
        "It waits until t, the start of the next move; after the latest move it heads for the load station."
    ),
)
def diagram_step_3(lab: Lab) -> Evidence:
    c = unfold(examples.ONE_SOAK.with_soak(1, min=1))
    schedule = time_order(c.line, [0, 1]).schedule
    t0, t1 = schedule.start_times if schedule else ()
    printed_end = t0 + c.d[0]  # t⁺ of operation 1
    runs = not check(c.line, Schedule.from_starts(c.line, t1 + c.d[1], [t0, t1]))
    words = (
        f"the printed wait ends at {printed_end} and move 1 starts at {t1}, "
        "which leaves a hole in the hoist's path"
    )
    return Evidence(printed_end == t1, words, repaired=runs, shown=c.line, line=c.line)
