"""Lessons 13 to 17: shared tanks, large tanks, stations and carriers."""

from collections.abc import Collection, Sequence
from itertools import combinations, pairwise

from chsp_lib import Line, check, load, solve, upper_bound
from chsp_lib.formulations import Model, Rows
from chsp_lib.line import show, whole

from ...paper.examples import SLOW_BATH
from ..answers import a_schedule, an_order, best, changed, items, need, number
from ..feedback import Answer, Wrong, enter, exercise
from ..judge_models import solves_every_line
from ..lines import COPPER, PHOSPHATE, RINSED_THRICE, RINSED_TWICE, notation
from ..trials import trial_lines

WALK = "Walk through each drop and its lift, and back. A step that passes the edge has the switch 0."


def _ring(order: Sequence[int], operations: Sequence[int]) -> dict[tuple[int, int], int]:
    """The switches along the walk through each operation's drop and lift, and back."""
    stops = [move for i in operations for move in (i - 1, i)]
    return {(a, b): int(order.index(a) < order.index(b)) for a, b in pairwise([*stops, stops[0]])}


def all_right(answer: Answer, truths: Collection[object], advice: str) -> None:
    """Judge several numbers as a whole, so that they cannot be guessed one by one."""
    need(items(answer, len(truths), f"a list of {len(truths)} numbers") == list(truths), advice)


def ring_switches(answer: Answer, order: Sequence[int]) -> str:
    all_right(answer, switches := _ring(order, [3, 5]).values(), WALK)
    return f"They add up to {sum(switches)}, so the two soaks overlap."


enter("ring-sum", lambda answer: ring_switches(answer, [0, 1, 4, 2, 5, 3]))
enter("ring-switches", lambda answer: ring_switches(answer, [0, 3, 2, 5, 1, 4]))


@exercise
def crossing_order(answer: Answer) -> str:
    ring = _ring(an_order(answer, 6), [3, 5])
    need(not ring[4, 5], "Operation 5 crosses the edge only if move 5 comes before move 4.")
    need(sum(ring.values()) == 3, "The walk of (13) takes more than one lap. Where must moves 2 and 3 go?")
    return "Operation 5 leaves, operation 3 comes and goes, and then operation 5 is dropped again."


@exercise
def shared_tank_model(answer: Answer) -> str:
    lines = [RINSED_TWICE, load("ex2"), RINSED_THRICE, *trial_lines(24, "shared", soaks=(3, 4, 5))]
    return solves_every_line(answer, lines)


@exercise
def shift_sum(answer: Answer) -> str:
    ring = _ring([0, 5, 3, 1, 4, 2, 6], [2, 4, 6])
    value = number(answer, sum(ring.values()), WALK)
    return f"The sum is {value}, where (14) asks for {len(ring) - 1}."


@exercise
def lost_order(answer: Answer) -> str:
    order, visits = an_order(answer, 7), [2, 4, 6]
    for i, j in combinations(visits, 2):
        need(sum(_ring(order, [i, j]).values()) == 3, f"Operations {i} and {j} overlap, so (13) fails too.")
    need(sum(_ring(order, visits).values()) != 5, "(14) allows that order. Which sequence does it demand?")
    return "Every pair takes turns, and yet the walk of (14) needs two laps."


@exercise
def admitted_crash(answer: Answer) -> str:
    line = load("ex2")
    schedule = a_schedule(answer, line)
    t, faults = schedule.start_times, check(line, schedule)
    if other := [fault for fault in faults if fault.kind != "tank"]:
        raise Wrong(f"Break no rule but the tank's: {other[0]}", line, schedule)
    need(t[4] < t[1] and t[4] < t[5], "Move 4 must drop operation 5 before move 1 lifts operation 1.")

    def these_times(mip: Model) -> Rows:
        yield mip.C == float(schedule.cycle_time)
        yield from (mip.t[i] == float(t[i]) for i in mip.moves)

    big = 2 * schedule.cycle_time
    accepted = solve(line, "imp2", no_overlap="phillips", extra=these_times, big_m=big).schedule
    need(accepted, "That is a crash, but (A9) to (A11) forbid it too. Are the drops far enough apart?")
    return f"All of Phillips and Unger's tank rows hold, and yet {faults[0]}."


@exercise
def soak_in_large_tank(answer: Answer) -> str:
    places, soak = items(answer, 2, "a pair: (m, the length of the soak)")
    period, stay = 48, 12 - (30 + 7)
    m = next(m for m in range(1, 9) if 110 <= m * period + stay <= 140)
    advice = "Move 2 comes before move 1, so the row is (16). Which m puts the soak into its window?"
    number(places, m, advice)
    advice = "The soak is m C + t[2] - (t[1] + d[1])."
    return f"With {m} places in use the soak lasts {number(soak, m * period + stay, advice)} s."


@exercise
def m_for_six_places(answer: Answer) -> str:
    # Only (24) counts: with y = 0, a row of (23) misses by less, or is loosened by twice M.
    middles = [m * 48 + 12 - (30 + 7) for m in range(1, 7)]
    advice = "For each m, find by how much each row misses, and how many times M loosens it."
    return f"M = {number(answer, max(110 - min(middles), max(middles) - 140), advice)} just suffices."


@exercise
def places_model(answer: Answer) -> str:
    def places(line: Line) -> list[list[int]]:
        return [[line.capacity.get(op.tanks[0], 1) for op in line.operations]]

    lines = [SLOW_BATH.with_capacity(2, 2), *trial_lines(70, "places", soaks=(2, 3))]
    return solves_every_line(answer, lines, places)


@exercise
def break_zhou(answer: Answer) -> str:
    original = SLOW_BATH.with_capacity(2, 2, in_use=2)
    for i in changed(answer, original):
        new, old = answer.operations[i], original.operations[i]
        wider = new.min <= old.min and (new.max is None or (old.max is not None and new.max >= old.max))
        need(
            wider,
            f"You narrowed the window of operation {i}. Only widen: lower a minimum, or raise a maximum.",
        )
    truth, result = best(answer), solve(answer, "zhou")
    need(result.status == "infeasible", f"Zhou's model still finds a schedule: {result.headline()}.")
    return f"Zhou's model finds nothing, though {show(truth)} s can run."


@exercise
def room_to_load(answer: Answer) -> str:
    home = 11 + notation(COPPER).d[3]
    all_right(answer, [76, 76 - home - 15], "Use (11) and then (12), where move n is the last of the route.")
    return "Only an associated station must wait for the finished carrier, and unload it first."


@exercise
def ub_with_stations(answer: Answer) -> str:
    line = COPPER.with_soak(0, min=125).with_soak(4, min=15)
    bounds = upper_bound(line), upper_bound(line.replace(associated=True))
    all_right(answer, bounds, "Time the primitive schedule. When can each job begin?")
    return "Only an associated station makes the hoist wait."


@exercise
def count_carriers(answer: Answer) -> str:
    order, in_use = [0, 3, 5, 1, 4, 2], {3: 2}
    soaking = sum(in_use.get(i, 1) - (order.index(i - 1) < order.index(i)) for i in range(1, 6))
    advice = "Each soak holds m - y[i - 1, i] carriers at the edge, with m = 1 in an ordinary tank."
    slips = {soaking: "Did you count the carrier that enters, and both places of the large tank?"}
    return f"The order needs {number(answer, 1 + soaking, advice, slips=slips)} carriers."


def nothing_to_spare(answer: Answer, line: Line, target: int) -> str:
    """(places in tank 2, carriers) must meet the target, and miss it with one less of either."""

    def meets(places: int, carriers: int) -> bool:
        return best(line.with_capacity(2, places).replace(carriers=carriers)) <= target

    pair = items(answer, 2, "two numbers: (places, carriers)")
    places, carriers = (whole(value, "Each number", 1, 20) for value in pair)
    need(meets(places, carriers), f"That line is slower than {target} s.")
    cheaper = [less for less in ((places - 1, carriers), (places, carriers - 1)) if min(less)]
    need(not any(meets(*less) for less in cheaper), "That meets the target, but so does a cheaper plant.")
    return "It meets the target, and neither a place nor a carrier is to spare."


@exercise
def carrier_model(answer: Answer) -> str:
    return solves_every_line(answer, trial_lines(36, "carriers"), lambda line: [line.carriers])


enter("cheapest-plant", lambda answer: nothing_to_spare(answer, PHOSPHATE, 60))
