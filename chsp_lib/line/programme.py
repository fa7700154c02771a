"""A schedule as the hoist lives it: one step after another, each a loaded move, an empty trip and a wait."""

from fractions import Fraction
from typing import NamedTuple

from .data import Line
from .route import Operation
from .schedule import Move, Schedule


class Step(NamedTuple):
    move: Move
    letter: str  # of the carrier, as the diagram names it
    laps: int  # the cycle edges that the carrier has crossed since it entered
    soak: Fraction | None  # the one that this move ends
    next_tank: int
    trip: Fraction
    wait: Fraction

    def operation(self, line: Line) -> Operation:
        """The one that this move ends."""
        return line.parts[self.move.part].operations[self.move.index]


def letter(carrier: int) -> str:
    return chr(ord("A") + carrier % 26)


def steps(line: Line, schedule: Schedule) -> list[Step]:
    """In time order."""
    period, tour = schedule.cycle_time, [schedule.moves[place] for place in schedule.order]
    routes: dict[tuple[int, int], list[Move]] = {}
    for move in sorted(tour, key=lambda move: move.index):
        routes.setdefault((move.part, move.copy), []).append(move)

    laps, carriers, soaks = {}, {}, dict[Move, Fraction]()
    for entry, route in enumerate(routes.values()):
        for k, move in enumerate(route):
            laps[move] = sum(earlier.spans for earlier in route[1 : k + 1])
            carriers[move] = entry - laps[move] * len(routes)
            if k:
                soaks[move] = move.start + move.spans * period - route[k - 1].end(line)
    # A move that runs on across the edge shows the carrier of the cycle before, too.
    oldest = min(carriers[move] - len(routes) * (move.end(line) > period) for move in tour)

    found = []
    for move, due in zip(tour, [*tour[1:], tour[0]]):
        trip = line.travel[move.target][due.source]
        wait = due.start + period * (due is tour[0]) - move.end(line) - trip
        name = letter(carriers[move] - oldest)
        found.append(Step(move, name, laps[move], soaks.get(move), due.source, trip, wait))
    return found


def room_above_minima(line: Line, tour: list[Step]) -> list[Fraction]:
    """By how much each soak exceeds its minimum."""
    return [step.soak - step.operation(line).min for step in tour if step.soak is not None]
