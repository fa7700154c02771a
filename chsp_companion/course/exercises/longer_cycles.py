"""Lessons 18, 19 and 25: cycles in which several carriers enter."""

from chsp_lib import Line, Schedule, check, load
from chsp_lib.formulations import Model, Rows
from chsp_lib.line import show

from ...paper.examples import TIGHT
from ..answers import best, changed, items, need, number
from ..feedback import Answer, Wrong, enter, exercise
from ..judge_models import solves_every_line
from ..judge_rows import with_rows
from ..lines import COPPER, GOLD, THREE_BATHS
from ..trials import trial_lines
from .schedules import soak_lengths
from .tanks import _ring, all_right

PERIOD, STARTS = 90, [[0, 24, 46, 69], [57, 81, 13, 36]]  # the 2-cycle of gold that the lessons hand out


@exercise
def two_cycle_wins(answer: Answer) -> str:
    need(changed(answer, TIGHT), "Change at least one window.")
    one, two = best(answer), best(answer, degree=2) / 2
    need(two < 0.75 * one, f"A simple cycle takes {show(one)} s, and a 2-cycle {show(two)} s a carrier.")
    return f"{show(two)} s a carrier, against {show(one)} s."


@exercise
def longest_loading(answer: Answer) -> str:
    def longest(line: Line) -> int:
        schedule = Schedule.from_starts(line, PERIOD, STARTS)
        return max(time for time in range(PERIOD) if not check(line.with_soak(0, min=time), schedule))

    advice = "Loading must fit before each entry: after the entry before it, or after a last move's end."
    all_right(answer, [longest(GOLD), longest(GOLD.replace(associated=True))], advice)
    return "The shortest time between two visits decides, and one station leaves less than two."


@exercise
def even_entries(answer: Answer) -> str:
    def halfway(mip: Model) -> Rows:
        yield 2 * mip.t[mip.cycle.firsts[1]] == mip.C

    for line in TIGHT, GOLD, THREE_BATHS:
        schedule = with_rows(answer, line, "imp2", degree=2).schedule
        even = best(line, "imp2", degree=2, extra=halfway)
        if schedule is None or schedule.cycle_time > even:
            text = f"Your rows ask too much: on the line below, even entries are possible in {show(even)} s."
            raise Wrong(
                f"{text} The row must suit any line, so it cannot hold a cycle time as a number.", line
            )
        second = next(move.start for move in schedule.moves if (move.copy, move.index) == (1, 0))
        if 2 * second != schedule.cycle_time:
            text = f"The carriers enter at 0 and {show(second)}, in a cycle of {show(schedule.cycle_time)} s."
            raise Wrong(text, line, schedule)
    return "On each of our lines the carriers now enter evenly, and as often as they then can."


@exercise
def rings_of_copies(answer: Answer) -> str:
    order = [10, 24, 11, 12, 20, 21, 13, 22, 14, 23]  # 23 is move 3 of carrier 2
    terms = [term for soaks in ([12, 24], [14, 22]) for term in _ring(order, soaks).values()]
    all_right(answer, terms, "Walk through each pair of soaks. A step counts 0 if it crosses the edge.")
    return "Only (48) fails: its walk goes round twice."


@exercise
def twin_soaks(answer: Answer) -> str:
    soaks = [(lift - (drop + move)) % 96 for drop, move, lift in [(20, 4, 10), (56, 10, 40)]]
    all_right(answer, soaks, "Use (31), with each carrier's own time for move 1.")
    return "Both lie in the window, though they differ."


def product_mix(answer: Answer, bolt_soak: tuple, bath: tuple, rinse: tuple) -> str:
    def part(name: str, count: int, *steps: tuple) -> dict:
        route = [dict(zip(["tank", "min", "max", "move"], step)) for step in steps]
        return {"name": name, "count": count, "operations": route}

    def mix(bolts: int) -> Line:
        bolt = part("bolt", bolts, (0, 0, None, 5), (1, *bolt_soak, 7), (3,))
        plate = part("plate", 1, (0, 0, None, 7), (2, *bath, 7), (1, *rinse, 7), (3,))
        return load({"positions": [0, 2, 4, 6], "parts": [bolt, plate]})

    advice = "Check each route, and that every two soaks in one tank have a ring row."
    slips = {best(mix(1)): "Does your cycle have two bolts, and a ring row between their soaks?"}
    return f"Two bolts and a plate take {number(answer, best(mix(2)), advice, slips=slips)} s."


@exercise
def full_at_the_edge(answer: Answer) -> str:
    first = [min(copies) for copies in zip(*STARTS)]
    for i, given in enumerate(items(answer, 3, "three numbers, each 0 or 1"), 1):
        need(
            given == int(first[i] < first[i - 1]),
            f"Look at soak {i} again. Which comes sooner: the first move {i - 1}, or the first move {i}?",
        )
    return "A tank is full at the edge just when a lift comes before any drop."


@exercise
def two_cycle_model(answer: Answer) -> str:
    return solves_every_line(answer, [TIGHT, GOLD, load("ex1"), *trial_lines(12, soaks=(2, 2, 3))], degree=2)


enter("copy-soaks", lambda answer: soak_lengths(answer, GOLD, PERIOD, STARTS[1]))
enter("second-carrier", lambda answer: soak_lengths(answer, COPPER, 176, [88, 131, 163, 54]))
enter("product-mix", lambda answer: product_mix(answer, (20, 30), (70, 90), (10, 15)))
enter("bolts-and-plate", lambda answer: product_mix(answer, (25, 35), (40, 50), (15, 20)))
