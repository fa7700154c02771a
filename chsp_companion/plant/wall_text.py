"""The words and tables of the wall chart."""

from fractions import Fraction
from typing import NamedTuple

from chsp_lib.diagram.lettering import shortened, width_of
from chsp_lib.diagram.names import move_name
from chsp_lib.diagram.style import labels_of, literal
from chsp_lib.line import Line, plural, rounded
from chsp_lib.line.programme import Step, room_above_minima

from .wall_times import Printed

IN_AN_HOUR = {"ms": 3_600_000, "s": 3600, "min": 60, "h": 1}
NAME_ROOM = 18  # letters


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    names: tuple[int, ...]  # the columns that hold names, and so stand to the left
    margins: tuple[int, ...]  # those in which a 0 is a warning


def _amount(plan: Printed, time: Fraction) -> str:
    number = rounded(round(time, plan.places), plan.places)
    return f"{number}\N{NO-BREAK SPACE}{literal(plan.line.unit, 12)}".rstrip()


def with_short_names(line: Line) -> tuple[Line, dict[str, str]]:
    """Names that are cut may look alike, so each gets a number, and a paragraph gives them in full."""
    names, in_full = list(line.tank_names), list[str]()
    for tank, name in enumerate(names):
        if width_of(name) > NAME_ROOM:
            number = f"#{len(in_full) + 1}"
            names[tank] = shortened(f"{number} {name}", NAME_ROOM)
            in_full.append(f"{number}\N{NO-BREAK SPACE}{literal(name, 200)}")
    return line.replace(tank_names=names), {"Tanks in full": "; ".join(in_full)} if in_full else {}


def _tanks(line: Line) -> list[str]:
    return labels_of([line.tank_name(tank) for tank in range(len(line.travel))], NAME_ROOM)


def _in_unit(line: Line) -> str:
    return f" (times in {literal(line.unit, 12)})" if line.unit else ""


def pace(plan: Printed) -> str:
    line, count, period = plan.line, plan.schedule.carriers_per_cycle, plan.schedule.cycle_time
    text = f"Cycle time {_amount(plan, period)}" + (f" for {count} carriers" if count > 1 else "")
    if line.unit not in IN_AN_HOUR:
        return text
    return f"{text}, or {rounded(count * IN_AN_HOUR[line.unit] / period)} carriers an hour"


def programme(plan: Printed, steps: list[Step]) -> Table:
    line, tanks = plan.line, _tanks(plan.line)
    header = ["step", "move", "carrier", "lift starts", "from", "move ends", "into"]
    header += ["then empty to", "trip", "wait", "first loaded"]
    rows = [
        [
            *(str(number), move_name(plan.schedule, step.move), step.letter),
            *(plan.clock(step.move.start), tanks[step.move.source]),
            *(plan.clock(step.move.end(line)), tanks[step.move.target]),
            "(stays)" if step.next_tank == step.move.target else tanks[step.next_tank],
            *(plan.clock(step.trip), plan.clock(plan.floor(step.wait)), str(step.laps + 1)),
        ]
        for number, step in enumerate(steps, 1)
    ]
    return Table(f"The hoist's programme{_in_unit(line)}", header, rows, (4, 6, 7), (9,))


def soaks(plan: Printed, steps: list[Step]) -> Table:
    line, tanks, rows = plan.line, _tanks(plan.line), []
    parts = labels_of([line.part_name(part) for part in range(len(line.parts))], 14)
    for step in sorted(steps, key=lambda step: (step.move.part, step.move.copy, step.move.index)):
        if step.soak is not None:
            move, time, window = step.move, step.soak, step.operation(line)
            part = f" ({parts[move.part]})" if len(parts) > 1 else ""
            above = plan.floor(time - window.min)
            below = None if window.max is None else plan.floor(window.max - time)
            times = (
                "–" if t is None else plan.clock(t) for t in (window.min, time, window.max, above, below)
            )
            rows.append([tanks[move.source] + part, move_name(plan.schedule, move), step.letter, *times])
    header = ["tank", "ends with move", "carrier", "minimum", "planned", "maximum"]
    header += ["above the minimum", "below the maximum"]
    return Table(f"The soaks and their limits{_in_unit(line)}", header, rows, (0,), (6, 7))


def instructions(plan: Printed, steps: list[Step]) -> dict[str, str]:
    """Paragraphs, by their headings."""
    return {
        "Running": _running(plan, steps),
        "Starting from an empty line": _starting(plan, steps),
        "Emptying": _emptying(max(step.laps for step in steps)),
    }


def _running(plan: Printed, steps: list[Step]) -> str:
    line = plan.line
    margin = plan.floor(min([*room_above_minima(line, steps), *(step.wait for step in steps)]))
    opening = "Start each lift at its time, never earlier. After each cycle the clock returns to 0."
    if plan.miss:
        return (
            f"{opening} As they are rounded, these times miss a limit by up to {_amount(plan, plan.miss)}, "
            "so this schedule is not safe against delays. A red 0 has no room at all."
        )
    if not margin:
        return f"{opening} A red 0 has no room at all, so this schedule is not safe against delays."
    ends = [(part.operations[0], part.operations[-1]) for part in line.parts]
    station_feels_it = any(
        unload.min or unload.max is not None or (line.associated and load.min) for load, unload in ends
    )
    return (
        f"{opening} If no move is quicker than planned, and none overruns by more than "
        f"{_amount(plan, margin)}, every soak keeps its window."
        + " That promise does not cover unloading and loading."
        * station_feels_it
    )


def _starting(plan: Printed, steps: list[Step]) -> str:
    line, period = plan.line, plan.schedule.cycle_time
    exits = [step for step in steps if step.move.index == len(line.parts[step.move.part].operations) - 2]
    first_out = min(step.laps * period + step.move.end(line) for step in exits)
    laps = max(step.laps for step in steps)
    filling = (
        "The last column says in which cycle a step first has a carrier. In earlier cycles, go through it "
        f"with an empty hook. From cycle {laps + 1} on the line is full. "
    )
    return (
        "Take the hoist to where step 1 begins, start the clock, and run the programme from cycle 1. "
        f"{filling if laps else ''}The first carrier is out after {_amount(plan, first_out)}."
    )


def _emptying(laps: int) -> str:
    if not laps:
        return "Stop at the end of any cycle."
    later = ", in the second those with a 1 or a 2" + ", and so on" * (laps > 2)
    return (
        f"Finish the cycle in which the last carrier enters. Then run {laps} more {plural('cycle', laps)}. "
        f"In {'that one' if laps == 1 else 'the first'}, the steps with a 1 in the last column go "
        f"with an empty hook{later if laps > 1 else ''}."
    )


def footnote(plan: Printed) -> str:
    step = _amount(plan, Fraction(1, 10**plan.places))
    rounding = f"Times are rounded to {step}, and margins downwards."
    pairs = " Move 2,3 is move 3 of a cycle's second entrant." * (plan.schedule.carriers_per_cycle > 1)
    return f"Letters name the carriers in the diagram.{pairs} {rounding}"
