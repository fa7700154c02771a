"""A cyclic schedule: when the hoist starts each move. It may be wrong; the checker decides."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from .data import Line, expect_line
from .errors import InputError, as_list
from .route import is_list
from .times import Number, exact, show, whole


@dataclass(frozen=True)
class Move:
    """Move `index` of one carrier, from tank `source` to tank `target`."""

    index: int
    source: int
    target: int
    start: Fraction
    spans: int = 0  # how many cycle edges the soak before this move crosses
    part: int = 0
    copy: int = 0
    pause: Fraction = Fraction(0)  # time beyond the move's own, in Liu's stretchable model

    def __post_init__(self) -> None:
        for name in "start", "pause":
            if not isinstance(getattr(self, name), Fraction):
                object.__setattr__(self, name, exact(getattr(self, name), name))
        for name in "index", "source", "target", "spans", "part", "copy":
            if type(getattr(self, name)) is not int:
                object.__setattr__(self, name, whole(getattr(self, name), name))

    def end(self, line: Line) -> Fraction:
        """When the carrier is lowered."""
        return self.start + line.parts[self.part].move_time(self.index, self.source, self.target) + self.pause


@dataclass(frozen=True, repr=False)
class Schedule:
    """The moves of one cycle, listed by part, copy and index."""

    cycle_time: Fraction
    moves: tuple[Move, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "cycle_time", exact(self.cycle_time, "the cycle time"))
        wanted = "a list of Moves (Schedule.from_starts takes bare start times)"
        object.__setattr__(self, "moves", tuple(as_list(self.moves, "moves", Move, wanted)))

    @staticmethod
    def from_starts(
        line: Line, cycle_time: Number, start_times: Sequence[Number] | Sequence[Sequence[Number]]
    ) -> "Schedule":
        """A simple cycle from bare start times, or a longer cycle from a list of them for each carrier.

        Start times do not say how many cycles a soak lasts. Each gets the fewest, unless its tank
        has room for more and the soak needs more, or `in_use` says how many.
        """
        expect_line(line)
        if len(line.parts) > 1 or line.parts[0].count > 1 or line.least_degree > 1:
            raise InputError("bare start times describe a simple cycle; this line needs a full list of moves")
        period, given = exact(cycle_time, "the cycle time"), as_list(start_times, "the start times")
        rows = given if given and all(map(is_list, given)) else [given]
        moves = [
            move for copy, row in enumerate(rows) for move in _moves_of(line, period, row, copy, len(rows))
        ]
        return Schedule(period, tuple(moves))

    @property
    def start_times(self) -> tuple[Fraction, ...]:
        return tuple(move.start for move in self.moves)

    @property
    def carriers_per_cycle(self) -> int:
        return sum(move.index == 0 for move in self.moves)

    @property
    def order(self) -> tuple[int, ...]:
        """Places in `moves`, by start time. In a simple cycle these are the move numbers."""
        return tuple(sorted(range(len(self.moves)), key=lambda k: self.moves[k].start))

    def __repr__(self) -> str:
        starts = ", ".join(map(show, self.start_times))
        return f"<Schedule: cycle time {show(self.cycle_time)}, starts {starts}>"


def _moves_of(
    line: Line, period: Fraction, given: Sequence[object], copy: int, copies: int
) -> Iterator[Move]:
    starts, route = [exact(start, f"the start of move {i}") for i, start in enumerate(given)], line.operations
    if len(starts) != len(route) - 1:
        raise InputError(f"{line.name} has {len(route) - 1} moves, but there are {len(starts)} start times")
    for i, start in enumerate(starts):
        tank, spans = route[i].tanks[0], 0
        if i and period > 0:
            fewest = int(start < starts[i - 1])
            missing = starts[i - 1] + route[i - 1].move + route[i].min - start
            needed = math.ceil(missing / period - Fraction(1, 10**7))  # round-off asks for no further cycle
            spans = max(fewest, min(needed, fewest + line.capacity.get(tank, 1) - 1))
            if tank in line.in_use and copies == 1:
                spans = fewest + line.in_use[tank] - 1
        yield Move(i, tank, route[i + 1].tanks[0], start, spans, copy=copy)
