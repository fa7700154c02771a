"""Why the cycle time is what it is, what would shorten it, and which limits clash."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from .budget import Budget
from .cycle import Cycle, unfold
from .errors import InputError
from .exact import search
from .line import MOST_CAPACITY, Line
from .result import Result
from .solving import solve
from .times import LONGEST_TIME, Number, duration, show
from .timing import Chain, Timing, limit_name, terms, time_exactly, time_schedule, total


class Limit(NamedTuple):
    """A limit that binds, and what one unit of time more room on it saves, for this order."""

    name: str
    value: Fraction
    worth: Fraction


@dataclass(frozen=True, repr=False)
class Explanation:
    """A closed chain of moves, trips and soaks whose `terms` add up to `laps` cycles."""

    cycle_time: Fraction
    laps: int
    terms: tuple[tuple[str, Fraction], ...]
    limits: tuple[Limit, ...]
    highlight: frozenset[tuple[str, int]]  # for time_way

    def sum(self) -> str:
        parts = " ".join(f"{'−' if time < 0 else '+'} {show(abs(time))}" for _, time in self.terms)
        cycles = "one cycle" if self.laps == 1 else f"{self.laps} cycles of {show(self.cycle_time)}"
        return f"{parts.removeprefix('+ ')} = {show(self.laps * self.cycle_time)}, which is {cycles}"

    def __repr__(self) -> str:
        lines = [f"{show(time):>8}  {name}" for name, time in self.terms] + [self.sum() + "."]
        lines += [
            f"One more unit of room on {limit.name} saves {show(limit.worth)}." for limit in self.limits
        ]
        return "\n".join(lines)


def chain_highlight(cycle: Cycle, chain: Chain) -> frozenset[tuple[str, int]]:
    place, marked = {i: k for k, i in enumerate(cycle.moves)}, set()
    for link in chain:
        before, after = link.in_time_order
        if link.move:
            marked.add(("move", place[before]))
        if link.kind == "travel":
            marked.add(("travel", place[before]))
        for i in link.operations:
            marked.add(
                ("soak", place[after]) if i in cycle.soaks else ("station", place.get(i, place[before]))
            )
    return frozenset(marked)


def explain(result: Result) -> Explanation:
    """The chain that sets the cycle time of a result's order of moves.

    Where a model returned a longer cycle than its own order needs, the chain gives the shorter one.
    """
    if result.schedule is None or result.violations:
        raise InputError(
            "only a schedule that can run has a chain; for an infeasible line, call conflict(line)"
        )
    timing = time_schedule(result.line, result.schedule)
    cycle, chain = timing.cycle, timing.chain
    if timing.cycle_time is None:
        raise InputError(f"this schedule cannot be timed: {timing.reason}")
    binding = dict.fromkeys((link.kind, i) for link in chain for i in link.operations)
    values = {(kind, i): (cycle.L if kind == "min" else cycle.U)[i] for kind, i in binding}
    limits = [
        Limit(limit_name(cycle, *key), value, _worth(timing, *key)) for key, value in values.items() if value
    ]
    steps = tuple(term for link in chain for term in terms(cycle, link))
    return Explanation(
        timing.cycle_time, total(chain)[1], steps, tuple(dict.fromkeys(limits)), chain_highlight(cycle, chain)
    )


def _worth(timing: Timing, kind: str, i: int) -> Fraction:
    """Found by timing again, since a second chain of the same length can make a limit worth nothing."""
    cycle = timing.cycle
    step = Fraction(1, cycle.grid * 4 * cycle.most_laps**3)
    copies = {j for j in range(len(cycle.s)) if cycle.stage(j) == cycle.stage(i)}
    L = tuple(time - step if kind == "min" and j in copies else time for j, time in enumerate(cycle.L))
    U = tuple(
        time + step if kind == "max" and j in copies and time else time for j, time in enumerate(cycle.U)
    )
    now = timing.cycle_time or Fraction(0)
    eased = time_exactly(replace(cycle, L=L, U=U), timing.order, timing.levels, now - step * len(copies))
    return (now - (eased.cycle_time or now)) / step


class Improvement(NamedTuple):
    change: str
    result: Result
    saving: Fraction | None  # None where the line had no schedule before


def _operation_name(line: Line, part: int, index: int, noun: str) -> str:
    route = line.parts[part].operations
    soak = f"{noun} {index} (tank {line.tank_name(route[index].tanks[0])})"
    owner = f" of part {line.parts[part].name or part}" * (len(line.parts) > 1)
    return {0: "loading", len(route) - 1: "unloading"}.get(index, soak) + owner


def _changes(line: Line, share: Fraction) -> Iterator[tuple[str, Line]]:
    percent = f"{show(100 * share)}%"
    yield f"a hoist {percent} faster", line.with_speed(1 + share)
    if line.carriers:
        yield "one more carrier", line.replace(carriers=line.carriers + 1)
    if line.associated:
        yield "separate load and unload stations", line.replace(associated=False)
    for k, part in enumerate(line.parts):
        for i, op in enumerate(part.operations):
            if op.min or op.max:
                wider = line.with_soak(
                    i, part=k, min=op.min * (1 - share), max=op.max and op.max * (1 + share)
                )
                yield f"limits {percent} wider on {_operation_name(line, k, i, 'operation')}", wider
    for tank in sorted({tank for part in line.parts for op in part.operations[1:-1] for tank in op.tanks}):
        if (room := line.capacity.get(tank, 1)) < MOST_CAPACITY:
            fixed = line.in_use.get(tank)
            yield (
                f"one more place in tank {line.tank_name(tank)}",
                line.with_capacity(tank, room + 1, fixed and fixed + 1),
            )


def improvements(
    line: Line, *, share: Number = "1/10", degree: int | None = None, time_limit: float | None = 10
) -> list[Improvement]:
    """Solve the line again after each of a list of changes, and rank those that help, best first.

    Windows widen, and the hoist speeds up, by `share`. The time limit is for each solve.
    """
    fraction = duration(share, "share")
    if not 0 < fraction <= 1:
        raise InputError(f"share must be above 0 and at most 1, not {show(fraction)}")
    before, found = solve(line, degree=degree, time_limit=time_limit), []
    if before.status in ("feasible", "unknown"):
        raise InputError(
            f"{line.name} was not solved within {time_limit} s, so no saving can be told; raise time_limit"
        )
    for change, changed in _changes(line, fraction):
        after = solve(changed, degree=degree, time_limit=time_limit)
        if after.cycle_time and (before.cycle_time is None or after.cycle_time < before.cycle_time):
            found.append(
                Improvement(change, after, before.cycle_time and before.cycle_time - after.cycle_time)
            )
    return sorted(found, key=lambda item: item.result.cycle_time or 0)


@dataclass(frozen=True, repr=False)
class Conflict:
    """Limits that cannot all hold. If `minimal`, dropping any one of them resolves the clash."""

    limits: tuple[str, ...]
    target: Fraction | None
    line: Line  # with only these limits left
    minimal: bool

    def __repr__(self) -> str:
        goal = "no schedule exists" if self.target is None else f"no cycle is as short as {show(self.target)}"
        if not self.limits:
            return f"Even with every limit lifted, {goal}: the hoist's own moves and trips take too long."
        text = f"With just these limits, {goal}: {'; '.join(self.limits)}."
        return text + (
            " Each of them is needed for the clash." if self.minimal else " A smaller set may clash too."
        )


def _lift(part: int, index: int, key: str, line: Line) -> Line:
    route = line.parts[part].operations
    least, most = (0, route[index].max) if key == "min" else (route[index].min, None)
    # An unloading with neither limit takes no time, which would be a new limit and not a lifted one.
    if most is None and index == len(route) - 1:
        most = Fraction(LONGEST_TIME)
    return line.with_soak(index, part=part, min=least, max=most)


def _limits(line: Line) -> Iterator[tuple[str, Callable[[Line], Line]]]:
    """Each limit of a line in words, with the change that lifts it."""

    for k, part in enumerate(line.parts):
        for i, op in enumerate(part.operations):
            what = _operation_name(line, k, i, "soak")
            if op.min:
                yield f"{what} takes at least {show(op.min)} {line.unit}", partial(_lift, k, i, "min")
            if op.max is not None:
                yield f"{what} takes at most {show(op.max)} {line.unit}", partial(_lift, k, i, "max")
    for tank, number in line.in_use.items():
        yield (
            f"tank {line.tank_name(tank)} has exactly {number} in use",
            lambda now, tank=tank: now.with_capacity(tank, now.capacity[tank]),  # type: ignore[misc]
        )
    if line.carriers:
        yield (
            f"at most {line.carriers} carrier{'s are' if line.carriers > 1 else ' is'} in use",
            lambda now: replace(now, carriers=None),
        )


def conflict(
    line: Line, target: Number | None = None, *, degree: int | None = None, time_limit: float | None = 60
) -> Conflict | None:
    """A minimal set of limits that rules out every schedule, or every cycle time up to `target`.

    None if there is such a schedule. The route, the capacities and the hoist's times are taken as given.
    """
    goal, budget = None if target is None else duration(target, "the target"), Budget.read(time_limit)

    def status(candidate: Line) -> str:
        return search(unfold(candidate, degree), budget, at_most=goal, first=True).status

    verdict = status(line)
    if verdict == "unknown":
        raise InputError(f"{line.name}: no answer within {time_limit} s; raise time_limit")
    if verdict != "infeasible":
        return None
    needed, minimal = [], True
    for name, lifted in _limits(line):
        verdict = "unknown" if budget.expired else status(lifted(line))
        if verdict == "infeasible":
            line = lifted(line)
        else:
            needed.append(name)
            minimal &= verdict != "unknown"
    return Conflict(tuple(needed), goal, line, minimal)
