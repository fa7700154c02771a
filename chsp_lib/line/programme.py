"""A schedule as the hoist lives it: one step after another, each a loaded move, an empty trip and a wait."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from .data import Line
from .route import Operation
from .schedule import Move, Schedule


class Step(NamedTuple):
    move: Move
    place: int  # in schedule.moves
    carrier: int  # counted in the order of entry, from the oldest one in the line
    laps: int  # the cycle edges that the carrier has crossed since it entered
    soak: Fraction | None  # the one that this move ends
    next_tank: int
    trip: Fraction
    wait: Fraction

    @property
    def letter(self) -> str:
        return letter(self.carrier)

    def operation(self, line: Line) -> Operation:
        """The one that this move ends."""
        return line.parts[self.move.part].operations[self.move.index]


def letter(carrier: int) -> str:
    return chr(ord("A") + carrier % 26)


def steps(line: Line, schedule: Schedule) -> list[Step]:
    """In time order."""
    period, moves, order = schedule.cycle_time, schedule.moves, schedule.order
    routes: dict[tuple[int, int], list[int]] = {}
    for place in sorted(order, key=lambda place: moves[place].index):
        routes.setdefault((moves[place].part, moves[place].copy), []).append(place)

    laps, carriers, soaks = {}, dict[int, int](), {}
    for entry, route in enumerate(routes.values()):
        laps[route[0]] = 0
        for before, place in pairwise(route):
            laps[place] = laps[before] + moves[place].spans
            soaks[place] = moves[place].start + moves[place].spans * period - moves[before].end(line)
        carriers |= {place: entry - laps[place] * len(routes) for place in route}
    # A move that runs on across the edge shows the carrier of the cycle before, too.
    oldest = min(carriers[place] - len(routes) * (moves[place].end(line) > period) for place in order)

    found = []
    for place, following in zip(order, [*order[1:], order[0]]):
        move, due = moves[place], moves[following]
        trip = line.travel[move.target][due.source]
        wait = due.start + period * (following == order[0]) - move.end(line) - trip
        carrier = carriers[place] - oldest
        found.append(Step(move, place, carrier, laps[place], soaks.get(place), due.source, trip, wait))
    return found


def room_above_minima(line: Line, tour: list[Step]) -> list[Fraction]:
    """By how much each soak exceeds its minimum."""
    return [step.soak - step.operation(line).min for step in tour if step.soak is not None]
