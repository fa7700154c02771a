"""Exercises on large tanks, carriers, longer cycles and lines of your own."""

from ..analysis.explaining import explain
from ..analysis.sweeps import feasible_cycle_times
from ..files import load, parse_line
from ..line import exact, show, whole
from ..line.examples import FIXED_SOAKS, FOUR_TANKS, SLOW_BATH, TIGHT
from ..solving import solve
from .feedback import Answer, Wrong, a_line, best, changed, exercise, need, number, runs, with_rows


@exercise
def two_places(answer: Answer) -> str:
    truth = best(SLOW_BATH.with_soak(2, min=170).with_capacity(2, 2))
    value = number(
        answer,
        truth,
        "A place is also tied up while the hoist empties and refills it.",
        "Two places share the work.",
    )
    return f"Each place turns over once in two cycles of {value} s."


@exercise
def cheapest_line(answer: Answer) -> str:
    def meets(places: int, carriers: int) -> bool:
        return best(SLOW_BATH.with_capacity(2, places).replace(carriers=carriers)) <= 60

    need(isinstance(answer, tuple | list) and len(answer) == 2, "Give two numbers: (places, carriers).")
    places, carriers = (whole(value, "Each number", 1, 20) for value in answer)
    need(meets(places, carriers), "That line is slower than 60 s.")
    need(not (places > 1 and meets(places - 1, carriers)), "Fewer places would do.")
    need(not (carriers > 1 and meets(places, carriers - 1)), "Fewer carriers would do.")
    return "It meets the target, and neither a place nor a carrier is to spare."


@exercise
def break_zhou(answer: Answer) -> str:
    changed(answer, SLOW_BATH.with_capacity(2, 2, in_use=2))
    truth, result = best(answer), solve(answer, "zhou")
    need(result.status == "infeasible", f"Zhou's model still finds a schedule: {result.headline()}.")
    return f"Zhou's model finds nothing, though {show(truth)} s can run."


@exercise
def per_carrier(answer: Answer) -> str:
    truth = best(TIGHT.with_soak(3, min=14), degree=2) / 2
    value = number(
        answer,
        truth,
        "A narrower window cannot make the line faster.",
        "Divide the cycle between its two carriers, which can still overlap.",
    )
    return f"{value} s a carrier."


@exercise
def two_cycle_wins(answer: Answer) -> str:
    need(changed(answer, TIGHT), "Change at least one window.")
    one, two = best(answer), best(answer, degree=2) / 2
    need(two < 0.75 * one, f"A simple cycle takes {show(one)} s, and a 2-cycle {show(two)} s a carrier.")
    return f"{show(two)} s a carrier, against {show(one)} s."


@exercise
def even_entries(answer: Answer) -> str:
    result = with_rows(answer, TIGHT, "imp2", degree=2)
    if result.schedule is None:
        raise Wrong("Your rows leave no schedule.")
    first, second = (move.start for move in result.schedule.moves if move.index == 0)
    period = result.schedule.cycle_time
    need(
        2 * (second - first) == period,
        f"The carriers enter at {show(first)} and {show(second)} in a cycle of {show(period)}.",
    )
    even = best(TIGHT, "imp2", degree=2, extra=lambda m: [2 * m.t[m.cycle.firsts[1]] == m.C])
    need(
        period == even,
        f"Your rows ask for more than even entries: they give {show(period)}, and {show(even)} is possible.",
    )
    return f"Even entries cost {show(period)} s for two carriers, against {show(best(TIGHT, degree=2))} s."


@exercise
def worth_of_a_second(answer: Answer) -> str:
    worth = {limit.name: limit.worth for limit in explain(solve(FIXED_SOAKS)).limits}[
        "the shortest soak in tank 3"
    ]
    value = number(
        answer, worth, "That soak is on the chain.", "The chain spans two cycles, which share the saving."
    )
    return f"It saves {value} s."


@exercise
def cycle_in_a_gap(answer: Answer) -> str:
    line, value = load("philu_mini"), exact(answer, "The answer")
    need(best(line) < value <= 1000, "Choose a cycle time above the optimum, and at most 1000.")
    need(
        not any(low <= value <= high for low, high in feasible_cycle_times(line, 1000)),
        f"The line can run at {show(value)} s.",
    )
    return f"No schedule takes {show(value)} s, though faster ones exist."


@exercise
def meet_the_target(answer: Answer) -> str:
    touched = changed(answer, FOUR_TANKS)
    pairs = [(answer.operations[i], FOUR_TANKS.operations[i]) for i in touched]
    need(all(new.max is not None for new, _ in pairs), "Keep the upper limits finite.")
    spent = sum(abs(new.min - old.min) + abs(new.max - old.max) for new, old in pairs)
    need(spent <= 4, f"You moved the limits by {show(spent)} s in all.")
    need(best(answer) <= 98, f"That line takes {show(best(answer))} s.")
    return f"{show(best(answer))} s, for {show(spent)} s of tolerance."


@exercise
def clock_time(answer: Answer) -> str:
    truth = parse_line(b"tank,position,min,move\n0,0,,1\n1,1,3:20,1\n0,0,,", "exercise.csv").operations[1].min
    value = number(
        answer, truth, "The part before the colon is minutes.", "It is minutes and seconds, not hours."
    )
    return f"It is read as {value} s."


@exercise
def write_a_sheet(answer: Answer) -> str:
    need(isinstance(answer, str), "The answer should be the text of a CSV file.")
    line = a_line(parse_line(answer.encode(), "your sheet.csv"))
    route = line.operations
    need(len(route) == 4, f"The sheet has {len(route)} rows; loading, two soaks and unloading make 4.")
    places = [(line.positions or ())[op.tanks[0]] for op in route]
    need(
        [abs(place - places[0]) for place in places] == [0, 5, 10, 15], "The four tanks should be 5 s apart."
    )
    need(
        [(op.min, op.max) for op in route[1:3]] == [(60, 90), (30, None)],
        "Check the windows: 60 to 90 s, then at least 30 s.",
    )
    need(all(op.move == 12 for op in route[:3]), "Every move takes 12 s.")
    return f"That is the line, and its optimum is {show(best(line))} s."


@exercise
def mend_a_schedule(answer: Answer) -> str:
    runs(load("ex2"), 300, answer)
    return "The checker finds no violation."
