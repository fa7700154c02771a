"""What a diagram shows, whatever its size and whoever paints it."""

from collections.abc import Collection, Mapping, Sequence
from typing import Protocol

from ..line import (
    InputError,
    Line,
    Number,
    Schedule,
    as_names,
    exact,
    expect,
    expect_line,
    flag,
    require_known,
    rounded,
    whole,
)
from ..rules import Violation, check
from .geometry import Point, Segment, segments, tank_rows
from .lettering import shortened

Pieces = Collection[tuple[str, int]]
Highlight = Pieces | Mapping[str, Pieces]
LAYERS = ("station", "soak", "travel", "wait", "move")
STROKES = {"move": "loaded move", "travel": "empty travel", "wait": "wait", "soak": "soak"}
SIGNS = {"lift": "lift", "lower": "lower", "carrier": "carrier", "number": "move"}
MARGIN = 0.035  # of the time span, on each side, to show soaks running on across the edge


class HasSchedule(Protocol):
    @property
    def schedule(self) -> Schedule | None: ...


class Plot:
    """The options are those of `time_way`."""

    def __init__(
        self,
        line: Line,
        schedule: Schedule,
        violations: Sequence[Violation],
        cycles: int = 1,
        title: str | None = None,
        times: bool = True,
        layers: Collection[str] = LAYERS,
        highlight: Highlight = (),
        until: Number | None = None,
    ) -> None:
        self.line, self.schedule, self.violations = line, schedule, violations
        self.cycles, self.times = whole(cycles, "cycles", 1, 50), flag(times, "times")
        self.title = caption(line, schedule, violations) if title is None else title
        self.span = self.cycles * float(schedule.cycle_time)
        reach = max(self.span, 0 if until is None else float(exact(until, "until")))
        pad = max(0.45, 0.065 * len(line.travel))
        self.across = -MARGIN * reach, (1 + MARGIN) * reach  # the limits of the time axis
        self.up = -pad, len(line.travel) - 1 + pad  # and those of the rows
        layers = as_names(layers, "layers")
        require_known("layer", layers, LAYERS)
        crowded = {violation.tank for violation in violations if violation.kind == "tank"}
        found = segments(line, schedule, self.cycles, crowded)
        self.shown = [_cut_off(each, self.span + MARGIN * reach) for each in found if each.kind in layers]
        chains = highlight if isinstance(highlight, Mapping) else {"": highlight}  # a lone chain has no name
        self.chains = {name: self._chain(as_names(pieces, "highlight")) for name, pieces in chains.items()}

    def _chain(self, pieces: Pieces) -> list[Segment]:
        for piece in pieces:
            expect(piece, tuple, 'pairs such as ("move", 2) to highlight, or explain(result).highlight')
        return [segment for segment in self.shown if (segment.kind, segment.place) in pieces]

    def within_the_span(self, segment: Segment) -> Segment:
        return segment._replace(begin=max(segment.begin, 0), end=min(segment.end, self.span))

    def of_kind(self, kind: str) -> list[Segment]:
        return [segment for segment in self.shown if segment.kind == kind]

    def scale(self, size: Point) -> Point:
        """Points to a unit of time and to a row, on axes of this size in points."""
        return size[0] / (self.across[1] - self.across[0]), size[1] / (self.up[1] - self.up[0])

    def tank_names(self) -> dict[int, str]:
        """By row. On a long line only some rows are named."""
        tanks = list(tank_rows(self.line))
        return {row: self.line.tank_name(tanks[row]) for row in range(0, len(tanks), 1 + len(tanks) // 45)}

    def axis_names(self) -> tuple[str, str]:
        time = f"time ({self.line.unit})" if self.line.unit else "time"
        return time, "tank" if self.line.positions else "tank (by number, not by place)"

    def legend(self) -> dict[str, str]:
        takes_time = any(part.operations[end].min for part in self.line.parts for end in (0, -1))
        return STROKES | ({"station": "(un)loading"} if takes_time else {}) | SIGNS


def _cut_off(segment: Segment, latest: float) -> Segment:
    """On a longer axis than its own, a soak still stops just past the edge."""
    return segment._replace(end=min(segment.end, latest)) if segment.row_from == segment.row_to else segment


def drawable(line: Line, given: Schedule | HasSchedule) -> tuple[Schedule, list[Violation]]:
    """The schedule and the violations to mark, unless it does not even fit the line."""
    expect_line(line)
    schedule = getattr(given, "schedule", given)
    if not isinstance(schedule, Schedule):
        raise InputError("there is no schedule to draw; pass result.schedule of a solve that found one")
    violations = check(line, schedule)
    for violation in violations:
        if violation.time is None:
            raise InputError(f"this schedule cannot be drawn on {line.name}: {violation}")
    return schedule, violations


def caption(line: Line, schedule: Schedule, violations: Sequence[Violation], opening: str = "") -> str:
    count = schedule.carriers_per_cycle
    text = (
        f"{opening or f'{shortened(line.name, 40)}: cycle time'} {rounded(schedule.cycle_time)} {line.unit}"
    )
    if count > 1:
        text += f" for {count} carriers"
    return f"{text}, cannot run" if violations else text


def height_for(line: Line) -> float:
    """In inches. A row is higher where carriers may lie side by side in one tank."""
    visits = [op.tank for part in line.parts for op in part.operations[1:-1]]
    has_lanes = line.capacity or len(set(visits)) < len(visits)
    pitch = 0.27
    if has_lanes and len(line.travel) <= 10:
        pitch = 0.6 if len(line.travel) <= 7 else 0.42
    return min(9.0, max(3.1, 1.7 + pitch * len(line.travel)))
