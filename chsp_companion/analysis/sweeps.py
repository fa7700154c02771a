"""The optimum as the data change, and the cycle times at which a line can run at all."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from chsp_lib.line import InputError, Line, Number, Schedule, as_list, brief, duration, located
from chsp_lib.line.cycle import unfold
from chsp_lib.rules import longest_cycle, time_schedule
from chsp_lib.solving import Budget, Result, solve
from chsp_lib.solving.search import search

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class Sweep:
    """One result per value. `changes` lists each k where the order that was best at k - 1 no longer is."""

    values: tuple[Number, ...]
    results: tuple[Result, ...]
    changes: tuple[int, ...]

    @property
    def cycle_times(self) -> list[Fraction | None]:
        return [result.cycle_time for result in self.results]

    def plot(self, ax: "Axes | None" = None, label: str = "value") -> "Axes":
        """Draw the cycle time against the value, with the changes of order marked; return the Axes."""
        from .sweep_chart import sweep_chart

        return sweep_chart(self.values, self.results, self.changes, ax, label)

    def __repr__(self) -> str:
        return f"<Sweep over {len(self.values)} values, with {len(self.changes)} changes of order>"


def sweep(make_line: Callable[[Any], Line], values: Iterable[Any], **options: Any) -> Sweep:
    """Solve `make_line(value)` for each value; `options` go to `solve`."""
    if not callable(make_line):
        raise InputError(
            "a sweep starts with a function that makes a line of a value, such as line.with_speed"
        )
    points = tuple(values if isinstance(values, Mapping | set) else as_list(values, "the values"))
    if not points:
        raise InputError("a sweep needs at least one value")
    lines = []
    for value in points:
        with located(f"at the value {brief(value)}"):
            lines.append(make_line(value))
    results = tuple(solve(line, **options) for line in lines)
    changes, held = [], None
    for k, result in enumerate(results):
        if held and result.schedule:
            # Among equally good orders the solver's pick is arbitrary, so the old one is tried first.
            if _pattern(held) == _pattern(result.schedule) or _still_best(held, result):
                continue
            changes.append(k)
        held = result.schedule
    return Sweep(points, results, tuple(changes))


def _pattern(schedule: Schedule) -> object:
    return schedule.order, [move.spans for move in schedule.moves]


def _still_best(held: Schedule, result: Result) -> bool:
    try:
        return time_schedule(result.line, held).cycle_time == result.cycle_time
    except InputError:
        return False


def feasible_cycle_times(
    line: Line, up_to: Number, *, degree: int | None = None, time_limit: float | None = 60
) -> list[tuple[Fraction, Fraction]]:
    """The closed ranges of cycle times, up to a limit, at which the line has a schedule."""
    cycle, end, budget = unfold(line, degree), duration(up_to, "up_to"), Budget.read(time_limit)
    # Ranges end at fractions with small denominators, so no gap between two is narrower than this.
    hair = Fraction(1, 2 * cycle.grid * cycle.most_laps**2)
    ranges: list[tuple[Fraction, Fraction]] = []
    start = Fraction(0)
    while start <= end:
        progress = search(cycle, budget, at_least=start, at_most=end)
        if not progress.finished:
            raise InputError(f"{line.name}: no answer within {time_limit} s; lower up_to or raise time_limit")
        if progress.best is None or (low := progress.best.cycle_time) is None:
            break
        high = longest_cycle(progress.best, end)
        ranges.append((ranges.pop()[0] if ranges and low == start else low, high))
        start = high + hair
    return ranges
