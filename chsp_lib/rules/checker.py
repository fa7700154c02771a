"""The judge: replay a schedule on the physical line and report all that goes wrong.

This module reads a Line and a Schedule and nothing else, so no mistake in a formulation can hide here.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..line import InputError, Line, Move, Number, Operation, Schedule, duration, expect_line, show


@dataclass(frozen=True)
class Violation:
    """One broken rule, as a sentence and as data.

    `kind` is route, cycle, pause, travel, soak, tank, in_use, loading or carriers. `time` is the
    moment within the cycle, and `moves` are places in `schedule.moves`.
    """

    kind: str
    message: str
    time: Fraction | None = None
    tank: int | None = None
    moves: tuple[int, ...] = ()
    actual: Fraction | int | None = None
    limit: Fraction | int | None = None

    def __str__(self) -> str:
        return self.message


class _Trip(NamedTuple):
    """A move as it happens to the carrier that entered during the first cycle."""

    place: int
    move: Move
    name: str
    lift: Fraction
    drop: Fraction
    left: Operation
    reached: Operation


_Journeys = list[list[_Trip]]
_Stay = tuple[Fraction, Fraction]
_Where = tuple[Fraction, int, tuple[int, ...]]  # a violation's time, tank and moves


class _Replay(NamedTuple):
    line: Line
    period: Fraction
    journeys: _Journeys
    slack: Fraction  # by which a time may miss its limit


def check(line: Line, schedule: Schedule, *, tolerance: Number | None = None) -> list[Violation]:
    """All violations of the schedule on the line; an empty list if it can run for ever.

    A time may miss its limit by `tolerance`. By default that is 0, unless the times look like floats.
    """
    expect_line(line)
    if not isinstance(schedule, Schedule):
        found = "None: the solve found no schedule" if schedule is None else type(schedule).__name__
        raise InputError(f"check needs a Schedule, such as result.schedule, not {found}")
    period = schedule.cycle_time
    if period <= 0:
        return [Violation("cycle", f"the cycle time is {show(period)}; it must be above 0", actual=period)]
    if faults := list(_routes(line, schedule)):
        return faults
    slack = _round_off(line, schedule) if tolerance is None else duration(tolerance, "the tolerance")
    replay = _Replay(line, period, _journeys(line, schedule), slack)
    rules = _moves, _hoist, _soaks, _tanks, _stations, _carriers
    return [violation for rule in rules for violation in rule(replay)]


def _round_off(line: Line, schedule: Schedule) -> Fraction:
    """Times such as 49.99999999 get a ten-millionth of the cycle, but at most a thousandth of a move."""
    if all(time.denominator < 10**5 for time in (schedule.cycle_time, *schedule.start_times)):
        return Fraction(0)
    shortest = min(line.parts[m.part].move_time(m.index, m.source, m.target) for m in schedule.moves)
    return min(schedule.cycle_time / 10**7, shortest / 1000)


def _by_carrier(schedule: Schedule) -> dict[tuple[int, int], list[tuple[int, Move]]]:
    carriers = defaultdict(list)
    for place, move in sorted(enumerate(schedule.moves), key=lambda entry: entry[1].index):
        carriers[move.part, move.copy].append((place, move))
    return dict(sorted(carriers.items()))


def _routes(line: Line, schedule: Schedule) -> Iterator[Violation]:
    carriers = _by_carrier(schedule)
    for (part, copy), entries in carriers.items():
        who = "the carrier" if len(carriers) == 1 else f"copy {copy} of part {part}"
        if not 0 <= part < len(line.parts):
            yield Violation("route", f"the schedule moves part {part}, which the line does not have")
            continue
        route = line.parts[part].operations
        if [move.index for _, move in entries] != list(range(len(route) - 1)):
            yield Violation("route", f"{who} must make each of the moves 0 to {len(route) - 2} once")
            continue
        at = route[0].tanks[0]
        for place, move in entries:
            if move.source != at or move.target not in route[move.index + 1].tanks:
                text = (
                    f"move {move.index} takes {who} from tank {move.source} to tank "
                    f"{move.target}, off its route"
                )
                yield Violation("route", text, moves=(place,))
            at = move.target
    entering = [sum(part == k for part, _ in carriers) for k in range(len(line.parts))]
    if 0 in entering or len({Fraction(n, part.count) for n, part in zip(entering, line.parts)}) > 1:
        found, wanted = " : ".join(map(str, entering)), " : ".join(str(part.count) for part in line.parts)
        yield Violation("route", f"the carriers entering in a cycle are {found}; the line asks for {wanted}")


def _journeys(line: Line, schedule: Schedule) -> _Journeys:
    carriers, journeys = _by_carrier(schedule), []
    for number, entries in enumerate(carriers.values(), 1):
        trips, laps = [], 0
        for place, move in entries:
            part = line.parts[move.part]
            laps += move.spans if move.index else 0
            lift = move.start + laps * schedule.cycle_time
            drop = lift + part.move_time(move.index, move.source, move.target) + move.pause
            left, reached = part.operations[move.index : move.index + 2]
            name = f"move ({number},{move.index})" if len(carriers) > 1 else f"move {move.index}"
            trips.append(_Trip(place, move, name, lift, drop, left, reached))
        journeys.append(trips)
    return journeys


def _visits(journeys: _Journeys) -> list[tuple[_Trip, _Trip]]:
    """The trips into and out of each soak."""
    return [visit for trips in journeys for visit in pairwise(trips)]


def _amount(line: Line, time: Fraction) -> str:
    return f"{show(time)} {line.unit}".strip()


def _moves(replay: _Replay) -> Iterator[Violation]:
    line, period, journeys, slack = replay
    for trip in (trip for trips in journeys for trip in trips):
        move, where = trip.move, (trip.lift % period, trip.move.source, (trip.place,))
        if not -slack <= move.start < period:
            text = f"{trip.name} starts at {show(move.start)}, outside the cycle of {_amount(line, period)}"
            yield Violation("cycle", text, *where, move.start, period)
        if abs(move.pause) > slack:
            text = f"{trip.name} is stretched by {_amount(line, move.pause)}; moves have fixed durations"
            yield Violation("pause", text, *where, move.pause, 0)


def _hoist(replay: _Replay) -> Iterator[Violation]:
    line, period, journeys, slack = replay
    tour = sorted((trip for trips in journeys for trip in trips), key=lambda trip: trip.lift % period)
    for done, due in zip(tour, [*tour[1:], tour[0]]):
        start = due.lift % period + (period if due is tour[0] else 0)
        spare = start - (done.lift % period + done.drop - done.lift)
        needed = line.travel[done.move.target][due.move.source]
        if spare < needed - slack:
            text = (
                f"after {done.name} the hoist reaches tank {line.tank_name(due.move.source)} at "
                f"{show(start - spare + needed)}, but {due.name} starts there at {show(start)}"
            )
            yield Violation(
                "travel", text, start % period, due.move.source, (done.place, due.place), spare, needed
            )


def _window(
    replay: _Replay,
    kind: str,
    text: str,
    time: Fraction,
    least: Fraction,
    most: Fraction | None,
    where: _Where,
) -> Iterator[Violation]:
    line, slack = replay.line, replay.slack
    if time < least - slack:
        yield Violation(kind, f"{text}; it needs {_amount(line, least)}", *where, time, least)
    elif most is not None and time > most + slack:
        yield Violation(kind, f"{text}; the limit is {_amount(line, most)}", *where, time, most)


def _soaks(replay: _Replay) -> Iterator[Violation]:
    line, period, journeys, slack = replay
    for arrival, departure in _visits(journeys):
        stay, soak, tank = departure.lift - arrival.drop, departure.left, arrival.move.target
        where, name = (departure.lift % period, tank, (arrival.place, departure.place)), line.tank_name(tank)
        if stay < -slack:
            text = f"{departure.name} is due {_amount(line, -stay)} before the carrier is in tank {name}"
            yield Violation("soak", text, *where, stay, soak.min)
        else:
            text = f"the carrier stays {_amount(line, stay)} in tank {name}"
            yield from _window(replay, "soak", text, stay, soak.min, soak.max, where)


def _present(stays: list[_Stay], moment: Fraction, period: Fraction, *, leaving_counts: bool) -> int:
    """How many of the stays, each repeated in every cycle, cover the moment."""
    count = 0
    for begin, end in stays:
        arrived = (moment - begin) // period
        gone = (moment - end) // period - (leaving_counts and (moment - end) % period == 0)
        count += max(0, arrived - gone)
    return count


def _tanks(replay: _Replay) -> Iterator[Violation]:
    line, period, journeys, slack = replay
    visits = defaultdict(list)
    for arrival, departure in _visits(journeys):
        visits[arrival.move.target].append((arrival, departure))
    for tank, pairs in sorted(visits.items()):
        stays = [(arrival.drop, departure.lift + slack) for arrival, departure in pairs]
        room, name, peak = line.capacity.get(tank, 1), line.tank_name(tank), 0
        for arrival, _ in pairs:
            # The hoist that lowers one carrier cannot have lifted another at that same instant.
            inside = _present(stays, arrival.drop, period, leaving_counts=True)
            moment, peak = arrival.drop % period, max(peak, inside)
            if inside > room:
                text = (
                    f"at {show(moment)}, {arrival.name} leaves {inside} carriers in tank {name}, "
                    f"which holds {room}"
                )
                yield Violation("tank", text, moment, tank, (arrival.place,), inside, room)
        if (fixed := line.in_use.get(tank)) and 0 < peak <= room and peak != fixed:
            text = f"tank {name} has {peak} of its places in use; the line fixes {fixed}"
            yield Violation("in_use", text, moment, tank, (arrival.place,), peak, fixed)


def _since(moment: Fraction, earlier: Fraction, period: Fraction, *, same_event: bool) -> Fraction:
    return period if same_event else (moment - earlier) % period


def _stations(replay: _Replay) -> Iterator[Violation]:
    line, period, journeys, slack = replay

    def judge(
        job: str, gap: Fraction, least: Fraction, most: Fraction | None, trip: _Trip
    ) -> Iterator[Violation]:
        time, tank = (trip.drop, trip.move.target) if job == "unloading" else (trip.lift, trip.move.source)
        text = f"{job} at tank {line.tank_name(tank)} gets {_amount(line, gap)}"
        return _window(replay, "loading", text, gap, least, most, (time % period, tank, (trip.place,)))

    def idle(drop: Fraction, lift: Fraction) -> Fraction:
        return (lift - drop + slack) % period - slack

    entries, exits = [trips[0] for trips in journeys], [trips[-1] for trips in journeys]
    for entry in entries:
        load, tank = entry.left, entry.move.source
        rivals = [other for other in entries if other.move.source == tank]
        gap = min(_since(entry.lift, other.lift, period, same_event=other is entry) for other in rivals)
        if not line.associated:
            yield from judge("loading", gap, load.min, load.max, entry)
            continue
        before = min(exits, key=lambda other: idle(other.drop, entry.lift))
        unload, spare = before.reached, idle(before.drop, entry.lift)
        unload_max = Fraction(0) if unload.max is None and not unload.min else unload.max
        most = None if unload_max is None or load.max is None else unload_max + load.max
        yield from judge("unloading and loading", spare, unload.min + load.min, most, entry)
        if gap < spare:
            yield from judge("loading", gap, load.min, None, entry)
    for leaving in exits:
        unload, tank = leaving.reached, leaving.move.target
        rivals = [other for other in exits if other.move.target == tank]
        gap = min(_since(other.drop, leaving.drop, period, same_event=other is leaving) for other in rivals)
        if not line.associated:
            yield from judge("unloading", gap, unload.min, unload.max, leaving)
        elif gap < min(idle(leaving.drop, entry.lift) for entry in entries):
            yield from judge("unloading", gap, unload.min, None, leaving)


def _carriers(replay: _Replay) -> Iterator[Violation]:
    line, period, journeys, slack = replay
    if line.carriers is None:
        return
    rides = [(trips[0].lift, trips[-1].drop - slack) for trips in journeys]
    for entry in (trips[0] for trips in journeys):
        busy, moment = _present(rides, entry.lift, period, leaving_counts=False), entry.lift % period
        if busy > line.carriers:
            text = f"at {show(moment)}, {busy} carriers are in use; the line has {line.carriers}"
            yield Violation("carriers", text, moment, entry.move.source, (entry.place,), busy, line.carriers)
