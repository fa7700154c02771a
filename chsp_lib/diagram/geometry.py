"""What a time-way diagram shows (§3.1.2), as segments in time and tank rows."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from ..line import Line, Move, Schedule

LANES = 0.75  # the share of a row over which the carriers in one tank are spread


@dataclass(frozen=True)
class Segment:
    kind: str  # move, travel, wait, soak or station
    begin: float
    row_from: float
    end: float
    row_to: float
    place: int  # in schedule.moves: the move itself, the move before a trip, or the move that ends a soak
    carrier: int | None = None  # counted in the order of entry
    room: float = 1  # the share of its tank's row that a soak has to itself

    @property
    def ends(self) -> list[tuple[float, float]]:
        return [(self.begin, self.row_from), (self.end, self.row_to)]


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
    shown = [
        s for s in found if max(s.begin, s.end) > 1e-9 * span and min(s.begin, s.end) < (1 - 1e-9) * span
    ]
    oldest = min((s.carrier for s in shown if s.carrier is not None), default=0)
    return [s if s.carrier is None else replace(s, carrier=s.carrier - oldest) for s in shown]


def _carriers(line: Line, schedule: Schedule, cycles: int, lanes: dict[int | None, int]) -> Iterator[Segment]:
    rows, period = tank_rows(line), float(schedule.cycle_time)
    routes: dict[tuple[int, int], list[tuple[int, Move]]] = {}
    for place, move in sorted(enumerate(schedule.moves), key=lambda entry: (entry[1].index, entry[1].start)):
        routes.setdefault((move.part, move.copy), []).append((place, move))
    for entry, route in enumerate(routes.values()):
        operations, laps, lowered = line.parts[route[0][1].part].operations, 0, 0.0
        loading, unloading = float(operations[0].min), float(operations[-1].min)
        for place, move in route:
            laps += move.spans if move.index else 0
            lift, drop = float(move.start), float(move.end(line))
            for cycle in range(-1, cycles + move.spans + 1):
                carrier, shift = (cycle - laps) * len(routes) + entry, cycle * period
                source = rows[move.source] + _lane(carrier, lanes.get(move.source, 1))
                target = rows[move.target] + _lane(carrier, lanes.get(move.target, 1))
                yield Segment("move", shift + lift, source, shift + drop, target, place, carrier)
                stays: list[tuple[str, float, float, float, int | None]] = []
                if move.index:
                    stays.append(
                        ("soak", shift + lowered - move.spans * period, shift + lift, source, carrier)
                    )
                elif loading:
                    stays.append(("station", shift + lift - loading, shift + lift, source, None))
                if move.index == len(operations) - 2 and unloading:
                    stays.append(("station", shift + drop, shift + drop + unloading, target, None))
                places = lanes.get(move.source, 1)
                room = 1 if places == 1 else LANES / places
                for kind, begin, end, row, who in stays:
                    yield Segment(kind, begin, row, end, row, place, who, room)
            lowered = drop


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
