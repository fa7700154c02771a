"""Name the slip that most likely lies behind a fault."""

import traceback

from chsp_lib.line import Line, Schedule
from chsp_lib.rules.checker import Violation

from .feedback import Answer

FAMILIES = {
    "cycle": "Look at row (6): each move must be over, and the hoist home, when the cycle ends.",
    "tank": "Look at the ring rows, (13) or (32): any two soaks in one tank need one.",
    "carriers": "Look at row (25), and remember the carrier that enters.",
    "loading": "Look at the rows for the stations, (11) or (12).",
}


def explain_violation(fault: Violation, schedule: Schedule) -> str:
    if fault.kind == "travel":
        if schedule.moves[fault.moves[-1]].start < schedule.moves[fault.moves[0]].start:
            return FAMILIES["cycle"] + " Move i ends at the tank of operation i + 1."
        return (
            "Look at the travel rows. Move i lasts d[i] and ends at the tank of operation i + 1, "
            "and every pair of moves needs its rows, those with move 0 too."
        )
    if fault.kind == "soak":
        limit = "minimum" if (fault.actual or 0) < (fault.limit or 0) else "maximum"
        crosses = any(schedule.moves[place].spans for place in fault.moves[-1:])
        case = "crosses the edge" if crosses else "stays within the cycle"
        return (
            f"Look at the row for the {limit} of a soak that {case}; a soak begins at t[i - 1] + d[i - 1]. "
            "If that row is right, do the travel rows tie its switch to the times, in both orders?"
        )
    return FAMILIES.get(fault.kind, "")


def explain_slowness(line: Line, lost: Schedule | None) -> str:
    """Guess from the schedule that a model has lost which of its rows asks too much."""
    tanks = [op.tanks[0] for op in line.operations[1:-1]]
    guesses = []
    if max(map(tanks.count, tanks)) > 2:
        guesses.append("Does each pair of visits to a tank get a row of its own, as in (13) and unlike (14)?")
    if line.capacity:
        guesses.append("May places stay empty, and have the ordinary rows of that soak been dropped?")
    if line.associated:
        guesses.append("Does UB allow for the station?")
    if lost and lost.carriers_per_cycle > 1:
        guesses.append("Is UB multiplied by the number of carriers in a cycle?")
    if line.carriers:
        guesses.append("Does (25) count one carrier that enters, and one for each soak across the edge?")
    guesses.append("Is M large enough, or in CP-SAT the range of each variable?")
    guesses.append("Is there a wrong index, an = for a ≥, or a row that is never switched off?")
    return " ".join(["So some row asks too much.", *guesses])


def explain_error(error: Exception, answer: Answer) -> str:
    """The error, the student's own line of code that raised it, and a guess at the cause."""
    own_file = getattr(getattr(answer, "__code__", None), "co_filename", None)
    lines = [frame.line for frame in traceback.extract_tb(error.__traceback__) if frame.filename == own_file]
    place = f", at: {lines[-1]}" if lines and lines[-1] else ""
    text = str(error).partition("\n")[0]
    return f"Trying your answer raised {type(error).__name__} ({text}){place}. {_likely_cause(error)}".strip()


def _likely_cause(error: Exception) -> str:
    key = error.args[0] if isinstance(error, KeyError) and error.args else None
    if isinstance(key, tuple) and len(key) == 2 and key[0] == key[1]:
        return "There is no switch between a move and itself."
    if isinstance(key, tuple):
        return (
            "That pair has no entry. The library's m.t takes one index. "
            "If you made your own y[i, j] for i < j only, y[j, i] is 1 - y[i, j]."
        )
    if isinstance(error, KeyError):
        return "e and y take both indices in one bracket, as in e[i + 1, j]. The moves are 0 to n."
    if isinstance(error, IndexError):
        return "The moves are 0 to n, and the soaks are 1 to n."
    lacks_cbc = isinstance(error, OSError) and "cbc" in str(error.filename)
    if lacks_cbc or "Not Available" in str(error):
        return (
            "That solver does not run on this machine. "
            "Run `from chsp_companion.course.highs import HIGHS`, and write `problem.solve(HIGHS)`."
        )
    if "None" in str(error):
        return "U[i] is None where a soak has no upper limit; such a soak needs no row for it."
    return ""
