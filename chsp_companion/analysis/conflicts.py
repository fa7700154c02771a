"""Which limits of a line cannot all hold."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from chsp_lib.line import InputError, Line, Number, duration, show
from chsp_lib.line.cycle import unfold
from chsp_lib.line.times import LONGEST_TIME
from chsp_lib.rules import operation_name
from chsp_lib.solving import Budget
from chsp_lib.solving.search import search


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
            what = operation_name(line, k, i, "soak")
            if op.min:
                yield f"{what} takes at least {show(op.min)} {line.unit}", partial(_lift, k, i, "min")
            if op.max is not None:
                yield f"{what} takes at most {show(op.max)} {line.unit}", partial(_lift, k, i, "max")
    for tank, number in line.in_use.items():
        free = partial(Line.with_capacity, tank=tank, capacity=line.capacity[tank])
        yield f"tank {line.tank_name(tank)} has exactly {number} in use", free
    if line.carriers:
        carriers = f"{line.carriers} carriers are" if line.carriers > 1 else "1 carrier is"
        yield f"at most {carriers} in use", partial(Line.replace, carriers=None)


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
    needed, minimal, given = [], True, line
    for name, lifted in _limits(line):
        verdict = "unknown" if budget.expired else status(lifted(line))
        if verdict == "infeasible":
            line = lifted(line)
        else:
            needed.append(name)
            minimal &= verdict != "unknown"
    if line != given:
        line = line.replace(name=f"{line.name} with limits lifted")
    return Conflict(tuple(needed), goal, line, minimal)
