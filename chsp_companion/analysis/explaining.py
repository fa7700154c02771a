"""Why the cycle time is what it is: the chain that sets it."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from chsp_lib.line import InputError, Schedule, expect, rounded, show
from chsp_lib.line.cycle import Cycle
from chsp_lib.rules import Chain, Timing, limit_term, ratio, terms, time_exactly, time_schedule, total
from chsp_lib.solving import Result

from ..display import markup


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
    timing: Timing
    schedule: Schedule  # the result's own, whose start times may differ from the timing's
    unproved: bool = False  # whether the search for a better order was cut short

    def sum(self) -> str:
        parts = " ".join(f"{'−' if time < 0 else '+'} {show(abs(time))}" for _, time in self.terms)
        cycles = "one cycle" if self.laps == 1 else f"{self.laps} cycles of {show(self.cycle_time)}"
        return f"{parts.removeprefix('+ ')} = {show(self.laps * self.cycle_time)}, which is {cycles}"

    def chart(self) -> tuple[Any, str]:
        """A figure of the graph of links and the diagram, with the chain lit; and its alternative text."""
        from .link_chart import link_chart  # matplotlib is slow to import

        return link_chart(self.timing, self.schedule, {"": self.timing.chain}, highlight=self.highlight)

    def _repr_html_(self) -> str:
        from chsp_lib.diagram.style import picture_bytes

        figure, alt = self.chart()
        return f"{markup.picture(picture_bytes(figure), alt)}<pre>{markup.escape(repr(self))}</pre>"

    def __repr__(self) -> str:
        lines = [f"{show(time):>8}  {name}" for name, time in self.terms] + [self.sum() + "."]
        lines += [
            f"One more unit of room on {limit.name} saves {show(limit.worth)}." for limit in self.limits
        ]
        if self.unproved:
            lines.insert(
                0, "This explains the best order found. It is not proved optimal: another may be faster."
            )
        return "\n".join(lines)


def chain_highlight(cycle: Cycle, chain: Chain) -> frozenset[tuple[str, int]]:
    place, marked = cycle.place, set()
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


def proof_of(timing: Timing) -> dict[str, Chain]:
    """The chain that sets an order's cycle time, or those that rule the order out, by their labels."""
    if not total(timing.conflict)[1]:
        return {"": timing.chain if timing.schedule else timing.conflict}
    named = {"floor: C ≥": timing.chain, "ceiling: C ≤": timing.conflict}
    return {f"{name} {rounded(ratio(chain))}": chain for name, chain in named.items()}


def explain(result: Result) -> Explanation:
    """The chain that sets the cycle time of a result's order of moves.

    Where a model returned a longer cycle than its own order needs, the chain gives the shorter one.
    """
    expect(result, Result, "a Result, as in explain(solve(line))")
    if result.schedule is None or result.violations:
        raise InputError(
            "only a schedule that can run has a chain; for an infeasible line, call conflict(line)"
        )
    timing = time_schedule(result.line, result.schedule)
    cycle, chain = timing.cycle, timing.chain
    if timing.cycle_time is None:
        raise InputError(f"this schedule cannot be timed: {timing.reason}")
    binding = dict.fromkeys((link.kind, i) for link in chain for i in link.operations)
    named = {key: limit_term(cycle, *key) for key in binding}
    limits = [
        Limit(term.name, abs(term.time), _worth(timing, *key)) for key, term in named.items() if term.time
    ]
    steps = tuple((term.name, term.time) for term in terms(cycle, chain))
    return Explanation(
        timing.cycle_time,
        total(chain)[1],
        steps,
        tuple(dict.fromkeys(limits)),
        chain_highlight(cycle, chain),
        timing,
        result.schedule,
        result.status == "feasible",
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
