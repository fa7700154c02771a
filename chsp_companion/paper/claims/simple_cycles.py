"""§3.2: the constraints of simple cycles and their extensions."""

from collections.abc import Callable
from functools import partial
from itertools import permutations, product

from chsp_lib import Line, Schedule, check, time_order, upper_bound
from chsp_lib.formulations import Model, Rows, bottlenecks
from chsp_lib.line.cycle import unfold

from ...analysis.finder import disagree
from .. import examples
from ..experiments import quoted
from .evidence import Evidence, for_all, written
from .laboratory import Lab, describe
from .ledger import claim, cross_check, remark, slip


@claim(
    "3.2",
    "The four basic kinds of row, (3), (4), (6) to (8) and (11), are enough for a schedule to run.",
)
def four_families_suffice(lab: Lab) -> Evidence:
    return lab.search(lambda line: not lab.solve(line, "cp").violations, "loading")


@claim("3.2", "A valid model needs each of those four kinds of row.")
def four_families_needed(lab: Lab) -> Evidence:
    line = examples.cut_after(lab.philu, 7).replace(associated=True)
    lines = {
        "travel": line,
        "cycle": examples.FAR_UNLOAD.with_soak(0, min=1),
        "soak_min": line,
        "soak_max": line,
        "loading": line,
    }
    broken = {name: lab.solve(line, "cp", without=name).violations for name, line in lines.items()}
    return Evidence(
        all(broken.values()),
        "; ".join(f"without {name}, {found[0]}" for name, found in broken.items() if found),
    )


def _ruled_out(lab: Lab, rows: Callable[[int, Model], Rows], first_move: int) -> Evidence:
    """Whether the travel and cycle rows alone contradict these rows, for each move."""

    def contradicted(line: Line) -> bool:
        extras = (partial(rows, i) for i in unfold(line).moves[first_move:])
        results = (lab.solve(line, "cp", without=("soak_min", "soak_max"), extra=extra) for extra in extras)
        return all(result.status == "infeasible" for result in results)

    return lab.search(contradicted)


@claim("3.2.1", "Rows (3) and (4) imply that no move starts before d₀ + e₁ⱼ.")
def earliest_start(lab: Lab) -> Evidence:
    return _ruled_out(lab, lambda j, m: [m.t[j] <= m.d[0] + m.e[1, j] - 1], first_move=1)


@claim("3.2.1", "Row (5) with M = UB linearises the travel rows, and loses no optimum.")
def travel_linearised(lab: Lab) -> Evidence:
    return lab.agree("imp2", also=[examples.NO_REVERSE_ROW])


@claim("3.2.2", "Row (6) implies that no move crosses the cycle's edge.")
def moves_stay_inside(lab: Lab) -> Evidence:
    return _ruled_out(lab, lambda i, m: [m.t[i] + m.d[i] >= m.C + 1], first_move=0)


@claim(
    "3.2.3",
    "Figure 3, (7) and (8): a soak lasts tᵢ − (tᵢ₋₁ + dᵢ₋₁), plus C if move i comes first.",
)
def soak_formula(lab: Lab) -> Evidence:
    def within_windows(line: Line) -> bool:
        c, result = unfold(line), lab.solve(line)
        t = result.schedule.start_times if result.schedule else ()
        stays = {i: (t[i] < t[i - 1]) * lab.value(line) + t[i] - t[i - 1] - c.d[i - 1] for i in c.soaks}
        return all(c.L[i] <= stay and ((most := c.U[i]) is None or stay <= most) for i, stay in stays.items())

    return lab.search(within_windows, lines=30)


@claim("3.2.3", "Two of the four soak rows in (9) and (10) need no M.")
def strong_soak_rows(lab: Lab) -> Evidence:
    return lab.agree("imp2", "liu")


@claim("3.2.4", "Row (11) models dissociated stations.")
def dissociated_loading(lab: Lab) -> Evidence:
    return lab.agree("imp2", None, "loading", also=[examples.SLOW_LOADING])


@claim("3.2.4", "Row (12) models associated stations.")
def associated_loading(lab: Lab) -> Evidence:
    return lab.agree("imp2", None, "loading", "associated")


@claim("3.2.4", "With associated stations, the unloading time can be merged into the loading time.")
def unloading_merged(lab: Lab) -> Evidence:
    def same(line: Line) -> bool:
        load, *soaks, unload = line.operations
        return lab.value(
            line.with_soak(0, min=load.min + unload.min).with_soak(len(soaks) + 1, min=0)
        ) == lab.value(line)

    return lab.search(same, "loading", "associated", lines=30)


@claim(
    "3.2.4",
    "With associated stations, UB holds once its last term is the larger of the trip and the loading.",
)
def associated_upper_bound(lab: Lab) -> Evidence:
    found = lab.search(
        lambda line: lab.value(line) <= upper_bound(line, as_printed=True), "loading", "associated", lines=30
    )
    return found.also(f"it is {upper_bound(lab.philu.replace(associated=True))} on philu")


@remark(
    "3.2.4",
    "UB, formula (1), may need adjusting for the stations; §3.2.4 gives the adjustment for associated ones.",
    "For dissociated stations it is max{UB, L₀, Lₙ₊₁}.",
)
def dissociated_upper_bound(lab: Lab) -> Evidence:
    line = examples.SLOW_LOADING
    plain, adjusted = lab.solve(line, "cp", as_printed=True), lab.solve(line, "cp")
    return lab.matters(line, {"with the plain UB": plain, "adjusted": adjusted})


@slip(
    "typo",
    "3.2.4",
    "With an upper limit U₀ on loading, the primitive schedule fails if eₙ₊₁,₀ < U₀.",
    "It fails if eₙ₊₁,₀ > U₀.",
)
def loading_limit_condition(lab: Lab) -> Evidence:
    line = examples.FAR_UNLOAD.replace(associated=True)
    trip = line.travel[2][0]
    roomy, tight = (time_order(line.with_soak(0, max=most), [0, 1]) for most in (trip + 1, trip - 1))
    words = (
        f"with a trip of {trip}, U₀ = {trip + 1} gives {written(roomy.cycle_time)} and U₀ = "
        f"{trip - 1} gives {written(tight.cycle_time)}"
    )
    return Evidence(
        not roomy.schedule, words, repaired=not tight.schedule, shown=roomy, line=roomy.cycle.line
    )


@cross_check(
    "3.2.5", "Of the orders of two drops and two lifts, (13) allows the four cyclic shifts alone.", 4
)
def four_scenarios(lab: Lab) -> object:
    allowed = [t for t in permutations(range(4)) if sum(t[k] < t[(k + 1) % 4] for k in range(4)) == 3]
    return all(t[(k + 1) % 4] == (t[k] + 1) % 4 for t in allowed for k in range(4)) and len(allowed)


@cross_check("3.2.5", "Row (13) implies that the two operations do not both cross the cycle's edge.")
def overlap_implies(lab: Lab) -> Evidence:
    return for_all(4, lambda a, b, c, d: a + c >= 1 or a + b + c + d != 3)


@claim(
    "3.2.5", "The pairwise rows (13) model multifunction tanks, also with more than two operations in one."
)
def pairwise_rule(lab: Lab) -> Evidence:
    def right(line: Line) -> bool:
        truth, whole_times = lab.solve(line), lab.solve(line, "cp")
        fits_cp = truth.cycle_time is None or truth.cycle_time.denominator == 1
        return not disagree(lab.solve(line, "imp2"), truth) and not (fits_cp and disagree(whole_times, truth))

    return lab.search(right, "shared", soaks=(4, 5), also=[lab.ex2])


@claim("3.2.5", "Figure 4 is an optimal schedule of ex2.", 290)
def figure_4(lab: Lab) -> Evidence:
    best = lab.value(lab.ex2)
    schedule = Schedule.from_starts(lab.ex2, best, quoted.FIGURE_4_STARTS)
    return Evidence(not check(lab.ex2, schedule) and lab.value(lab.ex2, "cp"), shown=(lab.ex2, schedule))


@cross_check("3.2.5", "In Figure 4, tank 1 serves its operations in this order.", (1, 5, 3))
def figure_4_order(lab: Lab) -> object:
    schedule = Schedule.from_starts(lab.ex2, 290, quoted.FIGURE_4_STARTS)  # as the figure has them
    return not check(lab.ex2, schedule) and tuple(i for i in schedule.order if schedule.moves[i].source == 1)


@claim("3.2.5", "The cyclic-shift row (14) is not valid.")
def cyclic_shift_invalid(lab: Lab) -> Evidence:
    shifted, pairwise = (lab.solve(lab.ex2, "cp", no_overlap=rule) for rule in ("cyclic_shift", "pairwise"))
    return lab.matters(lab.ex2, {"on ex2, (14) gives": shifted, "(13) gives": pairwise})


@cross_check("3.2.6", "Figure 5: a soak that follows a 3-period pattern fills three places.", 3)
def figure_5(lab: Lab) -> Evidence:
    line = Line.from_route([0, 1, 2], [0, 0, 0], [(24, 24)], [3, 3], capacity={1: 9}, name="3-period pattern")
    schedule = Schedule.from_starts(line, 10, [0, 7])
    places = min(m for m in range(1, 10) if not check(line.with_capacity(1, m), schedule))
    return Evidence(
        places, f"{places}, on a line that we made to fit", shown=(line.with_capacity(1, places), schedule)
    )


@claim("3.2.6", "Rows (17) and (18) model a fixed number m of places, with the adjusted UB as M.")
def fixed_places(lab: Lab) -> Evidence:
    return lab.agree("imp2", None, "in_use")


@claim("3.2.6", "For m = 1, rows (15) and (16) are the ordinary soak rows.")
def one_place(lab: Lab) -> Evidence:
    def same(line: Line) -> bool:
        only_one = lambda m: [m.u[key] == 1 for key in m.u if key[1] == 1]  # noqa: E731
        return lab.value(line, "cp", extra=only_one) == lab.value(line.replace(capacity={}), "cp")

    return lab.search(same, "capacity")


@claim("3.2.6", "With m places in use, Lᵢ/m ≤ C ≤ Uᵢ/(m − 1), formula (19).")
def multi_tank_bounds(lab: Lab) -> Evidence:
    def bounded(line: Line) -> bool:
        c = unfold(line)
        times = [time_order(line, (0, *rest)).cycle_time for rest in permutations(c.soaks)]
        return all(
            c.L[i] <= c.capacity(i) * t and ((most := c.U[i]) is None or (c.capacity(i) - 1) * t <= most)
            for t, i in product(filter(None, times), c.soaks)
        )

    return lab.search(bounded, "in_use", soaks=(2, 3), lines=40)


@claim("3.2.6", "Merging duplicated tanks, with the longest travel times, can cost cycle time.")
def merging_costs(lab: Lab) -> Evidence:
    apart, merged = lab.solve(examples.DUPLICATED), lab.solve(examples.MERGED)
    each = lab.value(examples.DUPLICATED) / 2
    return Evidence(
        each < lab.value(examples.MERGED),
        f"{written(each)} a carrier apart, {merged.cycle_time} merged",
        shown=(apart, merged),
    )


@claim("3.2.6", "Rows (20) to (22) choose the best number of places.")
def chosen_places(lab: Lab) -> Evidence:
    def best_of_all(line: Line) -> bool:
        fixed = [
            lab.value(line.with_capacity(tank, room, m), "cp")
            for tank, room in line.capacity.items()
            for m in range(1, room + 1)
        ]
        return not fixed or lab.value(line, "cp") == min(fixed)

    return lab.search(best_of_all, "capacity", soaks=(2, 3))


@remark(
    "3.2.6",
    "Rows (23) and (24) linearise the choice of the places in use. §3.1 takes UB as M.",
    "A row that is switched off can be off by several cycles, so UB is too small even where it bounds C. "
    "All our MIPs take up to cap(sᵢ) times UB here, which is enough. Is a larger M meant in these two rows?",
)
def chosen_places_linearised(lab: Lab) -> Evidence:
    line = examples.IDLE_PLACES
    plain = lab.solve(line, "imp2", without="bottleneck", extra=bottlenecks.bottleneck_as_printed.rows)
    return lab.matters(line, {"M = UB gives": plain, "the larger M gives": lab.solve(line, "imp2")})


@claim("3.2.7", "Row (25) limits the carriers in use.")
def carrier_limit(lab: Lab) -> Evidence:
    found = lab.agree("imp2", None, "carriers")
    lines = [lab.philu.replace(carriers=k, associated=one) for one in (False, True) for k in (1, 2, 3, 4)]
    values = tuple(lab.value(line, "cp") for line in lines)
    words = f"philu with 1 to 4 carriers: {written(values[:4])}, associated {written(values[4:])}"
    return found.also(words, values == tuple(map(lab.value, lines)))


@claim("3.2.7", "With m places fixed, the term of an operation in (25) becomes m − y.")
def carriers_fixed_places(lab: Lab) -> Evidence:
    return lab.agree("imp2", None, "carriers", "in_use")


@remark(
    "3.2.7",
    "With m chosen, the term of an operation in (25) is written with m in front of the sum over m.",
    "We read m as standing inside the sum. So read, the row is right.",
)
def carriers_chosen_places(lab: Lab) -> Evidence:
    return lab.agree("imp2", None, "carriers", "capacity", also=[examples.ONE_CARRIER])


@claim("3.2.8", "The inequalities of the linear ordering polytope are valid.")
def linear_ordering(lab: Lab) -> Evidence:
    return lab.agree({"formulation": "imp2", "linear_ordering": True}, soaks=(3, 4))


@remark(
    "3.2.9",
    "In the CP model, the cycle time and the start times are whole numbers.",
    "It finds the best whole-number schedule, and on whole-number data a fractional one can be better. "
    "Multiplying all times by lcm(1, …, carriers in use) closes the gap. No benchmark of ours is affected.",
)
def whole_number_times(lab: Lab) -> Evidence:
    line, big = examples.HALF_STEP, examples.FIXED_SOAKS
    words = f"{written(lab.value(line, 'cp'))} against the true {written(lab.value(line))}; "
    words += f"with single tanks ({describe(big)}), "
    words += f"{written(lab.value(big, 'cp'))} against {written(lab.value(big))}"
    right = all(lab.value(examples.scaled(each, 6), "cp") == 6 * lab.value(each) for each in (line, big))
    missed = all(lab.value(each, "cp") != lab.value(each) for each in (line, big))
    benchmarks = lab.philu, lab.mini, lab.benchmark("bo1")
    unaffected = all(lab.value(each, "cp") == lab.value(each) for each in benchmarks)
    shown = lab.solve(big, "cp"), lab.solve(big)
    return Evidence(missed and right and unaffected, words, shown=shown, line=line)
