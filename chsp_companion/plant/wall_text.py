"""The words and tables of the wall chart."""

from fractions import Fraction
from typing import NamedTuple

from chsp_lib.diagram.lettering import labels_of, literal
from chsp_lib.diagram.names import move_name
from chsp_lib.line import Line, Schedule, plural, rounded
from chsp_lib.line.programme import Step, room_above_minima

IN_AN_HOUR = {"ms": 3_600_000, "s": 3600, "min": 60, "h": 1}
PLACES = {"ms": 0, "s": 1, "min": 3, "h": 5}  # about a tenth of a second


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    names: tuple[int, ...]  # the columns that hold names, and so stand to the left
    margins: tuple[int, ...]  # those in which a 0 is a warning


def _places(line: Line) -> int:
    return PLACES.get(line.unit, 2)


def clock(line: Line, time: Fraction) -> str:
    """All times have the same decimals, so that a column lines up."""
    return f"{float(time):.{_places(line)}f}"


def _amount(line: Line, time: Fraction) -> str:
    return f"{rounded(time, _places(line))}\N{NO-BREAK SPACE}{literal(line.unit, 12)}".rstrip()


def _tanks(line: Line) -> list[str]:
    return labels_of([line.tank_name(tank) for tank in range(len(line.travel))], 18)


def _in_unit(line: Line) -> str:
    return f" (times in {literal(line.unit, 12)})" if line.unit else ""


def pace(line: Line, schedule: Schedule) -> str:
    count, period = schedule.carriers_per_cycle, schedule.cycle_time
    text = f"Cycle time {_amount(line, period)}" + (f" for {count} carriers" if count > 1 else "")
    if line.unit not in IN_AN_HOUR:
        return text
    return f"{text}, or {rounded(count * IN_AN_HOUR[line.unit] / period)} carriers an hour"


def programme(line: Line, schedule: Schedule, steps: list[Step]) -> Table:
    tanks = _tanks(line)
    header = ["step", "move", "carrier", "lift starts", "from", "move ends", "into"]
    header += ["then empty to", "trip", "wait", "first loaded"]
    rows = [
        [
            *(str(number), move_name(schedule, step.move), step.letter),
            *(clock(line, step.move.start), tanks[step.move.source]),
            *(clock(line, step.move.end(line)), tanks[step.move.target]),
            "(stays)" if step.next_tank == step.move.target else tanks[step.next_tank],
            *(clock(line, step.trip), clock(line, step.wait), str(step.laps + 1)),
        ]
        for number, step in enumerate(steps, 1)
    ]
    return Table(f"The hoist's programme{_in_unit(line)}", header, rows, (4, 6, 7), (9,))


def soaks(line: Line, schedule: Schedule, steps: list[Step]) -> Table:
    tanks, rows = _tanks(line), []
    for step in sorted(steps, key=lambda step: (step.move.part, step.move.copy, step.move.index)):
        if step.soak is not None:
            move, time, window = step.move, step.soak, step.operation(line)
            part = f" ({literal(line.part_name(move.part), 14)})" if len(line.parts) > 1 else ""
            most, room = (
                ("–", "–")
                if window.max is None
                else (clock(line, window.max), clock(line, window.max - time))
            )
            times = clock(line, window.min), clock(line, time), most, clock(line, time - window.min), room
            rows.append([tanks[move.source] + part, move_name(schedule, move), step.letter, *times])
    header = ["tank", "ends with move", "carrier", "minimum", "planned", "maximum"]
    header += ["above the minimum", "below the maximum"]
    return Table(f"The soaks and their margins{_in_unit(line)}", header, rows, (0,), (6, 7))


def instructions(line: Line, schedule: Schedule, steps: list[Step]) -> dict[str, str]:
    """Paragraphs, by their headings."""
    return {
        "Running": _running(line, steps),
        "Starting from an empty line": _starting(line, schedule, steps),
        "Emptying": _emptying(max(step.laps for step in steps)),
    }


def _running(line: Line, steps: list[Step]) -> str:
    margin = min([*room_above_minima(line, steps), *(step.wait for step in steps)])
    opening = "Start each lift at its time, never earlier. After each cycle the clock returns to 0."
    if not round(margin, _places(line)):
        return f"{opening} A red 0 has no room at all, so this schedule is not safe against delays."
    ends = [(part.operations[0], part.operations[-1]) for part in line.parts]
    station_feels_it = any(
        unload.min or unload.max is not None or (line.associated and load.min) for load, unload in ends
    )
    return (
        f"{opening} If no move is quicker than planned, and none overruns by more than "
        f"{_amount(line, margin)}, every soak keeps its window."
        + " The time for unloading and loading may fall short."
        * station_feels_it
    )


def _starting(line: Line, schedule: Schedule, steps: list[Step]) -> str:
    exits = [step for step in steps if step.move.index == len(line.parts[step.move.part].operations) - 2]
    first_out = min(step.laps * schedule.cycle_time + step.move.end(line) for step in exits)
    laps = max(step.laps for step in steps)
    filling = (
        "The last column says in which cycle a step first has a carrier. In earlier cycles, go through it "
        f"with an empty hook. From cycle {laps + 1} on the line is full. "
    )
    return (
        "Take the hoist to where step 1 begins, start the clock, and run the programme from cycle 1. "
        f"{filling if laps else ''}The first carrier is out after {_amount(line, first_out)}."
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


def footnote(line: Line, schedule: Schedule) -> str:
    step = _amount(line, Fraction(1, 10 ** _places(line)))
    rounding = f"Times are rounded to {step}, margins too."
    pairs = " Move 2,3 is move 3 of a cycle's second entrant." * (schedule.carriers_per_cycle > 1)
    return f"Letters name the carriers in the diagram.{pairs} {rounding}"
