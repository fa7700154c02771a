"""What a time-way diagram shows (§3.1.2), as segments in time and tank rows."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from ..line import Line, Schedule
from ..line.programme import steps
from .lettering import ems

Point = tuple[float, float]
LANES = 0.75  # the share of a row over which the carriers in one tank are spread


class Segment(NamedTuple):
    kind: str  # move, travel, wait, soak or station
    begin: float
    row_from: float
    end: float
    row_to: float
    place: int  # in schedule.moves: the move itself, the move before a trip, or the move that ends a soak
    carrier: int | None = None  # counted in the order of entry
    room: float = 1  # the share of its tank's row that a soak has to itself

    @property
    def ends(self) -> list[Point]:
        return [(self.begin, self.row_from), (self.end, self.row_to)]

    def at(self, share: float) -> Point:
        return self.begin + share * (self.end - self.begin), self.row_from + share * (
            self.row_to - self.row_from
        )


class Mark(NamedTuple):
    """One thing to paint. Its points are in time and rows, and all lengths in points of type."""

    kind: str
    points: list[Point]  # a stroke has two, and a symbol or a text has one
    size: float  # a stroke's width, a symbol's height, or the size of a font
    colour: str
    rim: str = "none"  # of a symbol, or of the box behind a text
    text: str = ""
    box: str = "none"
    shift: Point = (0, 0)  # of a text, to the right and up

    @property
    def half(self) -> Point:
        """Half the width and the height of a symbol, or of the box behind a text."""
        return max(ems(self.text) * self.size + 3, self.size + 1.5) / 2, (self.size + 1.5) / 2


def tank_rows(line: Line) -> dict[int, int]:
    """The row of each tank: along the track where positions are known, otherwise by number."""
    tanks = sorted(range(len(line.travel)), key=lambda tank: line.positions[tank] if line.positions else tank)
    return {tank: row for row, tank in enumerate(tanks)}


def segments(
    line: Line, schedule: Schedule, cycles: int = 1, crowded: Collection[int | None] = ()
) -> list[Segment]:
    """Everything that happens in the first cycles. Soaks are not cut off at the ends of that span."""
    span = float(cycles * schedule.cycle_time)
    lanes = dict.fromkeys(crowded, 3) | {**line.capacity, **line.in_use}
    found = list(_carriers(line, schedule, cycles, lanes))
    found += list(_hoist(line, schedule, found))
    return [s for s in found if max(s.begin, s.end) > 1e-9 * span and min(s.begin, s.end) < (1 - 1e-9) * span]


def _carriers(line: Line, schedule: Schedule, cycles: int, lanes: dict[int | None, int]) -> Iterator[Segment]:
    rows, period, entering = tank_rows(line), float(schedule.cycle_time), schedule.carriers_per_cycle
    by_route = sorted(steps(line, schedule), key=lambda s: (s.carrier + s.laps * entering, s.move.index))
    first_to_enter = by_route[0].carrier  # it takes the lowest lane
    for step in by_route:
        move, operations = step.move, line.parts[step.move.part].operations
        loading, unloading = float(operations[0].min), float(operations[-1].min)
        places = lanes.get(move.source, 1)
        room = 1 if places == 1 else LANES / places
        for cycle in range(-1, cycles + move.spans + 1):
            carrier = step.carrier + cycle * entering
            lift, drop = cycle * period + float(move.start), cycle * period + float(move.end(line))
            source = rows[move.source] + _lane(carrier - first_to_enter, places)
            target = rows[move.target] + _lane(carrier - first_to_enter, lanes.get(move.target, 1))
            yield Segment("move", lift, source, drop, target, step.place, carrier)
            if step.soak is not None:
                yield Segment(
                    "soak", lift - float(step.soak), source, lift, source, step.place, carrier, room
                )
            elif loading:
                yield Segment("station", lift - loading, source, lift, source, step.place)
            if move.index == len(operations) - 2 and unloading:
                yield Segment("station", drop, target, drop + unloading, target, step.place)


def _lane(carrier: int, places: int) -> float:
    """Carriers that share a tank, rightly or not, are drawn side by side."""
    return (carrier % places - (places - 1) / 2) * LANES / places


def _hoist(line: Line, schedule: Schedule, carried: list[Segment]) -> Iterator[Segment]:
    """Between one move and the next: the empty trip, and then the wait."""
    rank, period = {place: k for k, place in enumerate(schedule.order)}, float(schedule.cycle_time)

    def turn(move: Segment) -> tuple[int, int]:
        return round((move.begin - float(schedule.moves[move.place].start)) / period), rank[move.place]

    tour = sorted((segment for segment in carried if segment.kind == "move"), key=turn)
    for done, due in zip(tour, tour[1:]):
        source, target = schedule.moves[done.place].target, schedule.moves[due.place].source
        there = done.end + float(line.travel[source][target])
        if source != target:
            yield Segment("travel", done.end, done.row_to, there, due.row_from, done.place)
        if there < due.begin - 1e-9 * period:
            row = done.row_to if source == target else due.row_from
            yield Segment("wait", there, row, due.begin, due.row_from, done.place)
