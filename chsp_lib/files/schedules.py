"""Schedules and results as JSON."""

from dataclasses import asdict

from ..line import InputError, Line, Move, Schedule, exact, int_or_float, located, whole
from ..solving import Result
from .json_text import FORMAT, Json, fields, listed, plain

RESULT_KEYS = ("status", "cycle_time", "exact", "bound", "start_times", "violations", "seconds", "schedule")
MOVE_KEYS = ("part", "copy", "index", "source", "target", "start", "spans", "pause")
MOST_MOVES = 2000


def to_data(schedule: Schedule) -> dict[str, Json]:
    rows = [asdict(move) for move in schedule.moves]
    moves = [{key: plain(row[key]) for key in MOVE_KEYS if key != "pause" or row[key]} for row in rows]
    return {"format": FORMAT, "cycle_time": plain(schedule.cycle_time), "moves": moves}


def result_to_data(result: Result) -> dict[str, Json]:
    schedule, value = result.schedule, None if result.objective is None else int_or_float(result.objective)
    return {
        "status": result.status,
        "cycle_time": None if result.cycle_time is None else int_or_float(result.cycle_time),
        "exact": None if result.cycle_time is None or result.rounded else str(result.cycle_time),
        "bound": None if result.bound is None else int_or_float(result.bound),
        "start_times": schedule and list(map(int_or_float, schedule.start_times)),
        "violations": [str(violation) for violation in result.violations],
        "seconds": round(result.seconds, 4),
        "schedule": schedule and to_data(schedule),
    } | ({"objective": {"name": result.objective_name, "value": value}} if result.objective_name else {})


def from_data(data: Json, line: Line | None) -> Schedule:
    """A schedule alone, inside a result, or as a bare cycle time with start times."""
    given = fields(data, "a schedule", ("format", "moves", "objective", *RESULT_KEYS))
    if given.get("schedule") is not None:
        with located("schedule"):
            return from_data(given["schedule"], line)
    if given.get("moves") is None and given.get("start_times") is None:
        raise InputError("there is no schedule in it: give cycle_time, with start_times or moves")
    if given.get("cycle_time") is None:
        raise InputError("cycle_time is missing")
    if given.get("moves") is not None:
        entries = listed(given["moves"], "moves")
        if len(entries) > MOST_MOVES:
            raise InputError(f"the schedule has {len(entries)} moves; we accept up to {MOST_MOVES}")
        return Schedule(
            exact(given["cycle_time"], "cycle_time"),
            tuple(_move(k, entry) for k, entry in enumerate(entries)),
        )
    if line is None:
        raise InputError("bare start times say nothing of the tanks; pass the line as well")
    return Schedule.from_starts(line, given["cycle_time"], listed(given["start_times"], "start_times"))


def _move(place: int, data: Json) -> Move:
    with located(f"entry {place} of moves"):
        given = fields(data, "a move", MOVE_KEYS, ("index", "source", "target", "start"))
        values: dict[str, Json] = {
            key: exact(value, key) if key in ("start", "pause") else whole(value, key, 0, 1000)
            for key, value in given.items()
        }
        return Move(**values)
