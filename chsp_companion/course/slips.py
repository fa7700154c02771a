"""Name the slip that most likely lies behind a fault."""

import math
import traceback
from collections import Counter

from chsp_lib.formulations import Problem
from chsp_lib.line import Line, Schedule, rounded, show
from chsp_lib.rules import Violation, upper_bound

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
            "and every pair of moves needs its rows, those that start from move 0 too."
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


def _with_larger_m(problem: Problem, more: float) -> tuple[float, float]:
    """A model's optimum if each row that is off is loosened by `more`, and the model's smallest M."""
    from .highs import HIGHS

    problem, sizes = problem.deepcopy(), []
    for row in problem.constraints():
        switches = {x: weight * row.sense for x, weight in row.items() if x.isBinary() and weight * row.sense}
        if 0 < len(switches) < len(row):
            sizes.append(max(map(abs, switches.values())))
            # The row is on where its switches make it tightest, and there it stays as it is.
            off = sum(x if weight > 0 else 1 - x for x, weight in switches.items())
            row.addInPlace(row.sense * more * off)
    solved = problem.solve(HIGHS) == 1 and problem.objective is not None
    return problem.objective.value() if solved else math.inf, min(sizes, default=more)


def explain_slowness(line: Line, lost: Schedule, problem: Problem | None) -> str:
    """Why a model has lost a schedule. A PuLP problem is tested for too small an M; the rest is a guess."""
    ub = upper_bound(line, lost.carriers_per_cycle)
    safe = ub * max([1, *line.capacity.values()])
    time, least = (math.inf, float(safe)) if problem is None else _with_larger_m(problem, float(10 * safe))
    if least < safe and math.isclose(time, lost.cycle_time, rel_tol=1e-6):
        said = (
            f"Your M is too small: with a larger M, and no other change, your model gives {rounded(time)} s."
        )
        large = ", if it holds several times C" if line.capacity else ""
        return f"{said} UB is {show(ub)} s here. By how much can a row that is off miss{large}?"
    visits = max(Counter(op.tanks[0] for op in line.operations[1:-1]).values())
    guesses = {
        "Does each pair of visits to a tank get a row of its own, as in (13) and unlike (14)?": visits > 2,
        "May places stay empty, and have the ordinary rows of that soak been dropped?": line.capacity,
        "Does UB allow for the station?": line.associated,
        "Is UB multiplied by the number of carriers in a cycle?": lost.carriers_per_cycle > 1,
        "Does (25) count one carrier that enters, and one for each soak across the edge?": line.carriers,
        "Is there a wrong index, an = for a ≥, a row that is never off, or too narrow a range?": True,
        f"Is M large enough? One of your rows has {least:g}, and UB is {show(ub)} s.": least < ub,
        f"Is M so large that round-off hides a row? Yours is {least:g}, and UB would do.": least > 10**5 * ub,
    }
    return " ".join(["So some row asks too much.", *(guess for guess, fits in guesses.items() if fits)])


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
            "That pair has no entry. The library's mip.t takes one index. "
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
    if "not supported between instances of 'Lp" in str(error):
        return "A row has <=, >= or ==, and never < or >."
    if "None" in str(error):
        return "U[i] is None where a soak has no upper limit; such a soak needs no row for it."
    return ""
