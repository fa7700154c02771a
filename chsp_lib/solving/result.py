"""What a solve returns: the model's own verdict, and the checker's."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from .. import forwarding
from ..line import Line, Schedule, plural, rounded, show
from ..rules import Violation

SETTLED = ("optimal", "infeasible")  # the statuses that come with a proof


@dataclass(frozen=True, repr=False)
class Result:
    """`status` speaks of the model that was solved, so an "optimal" result may have violations."""

    line: Line
    status: str  # optimal, feasible, infeasible or unknown
    cycle_time: Fraction | None = None
    bound: Fraction | None = None  # on the objective, which is the cycle time unless you replaced it
    schedule: Schedule | None = None
    violations: list[Violation] = field(default_factory=list)
    seconds: float = 0.0
    formulation: str | None = None
    solver: str = ""
    relaxed: bool = False
    objective: Fraction | None = None
    values: Mapping[str, float] = field(default_factory=dict)  # a MIP's variables, by name
    notes: tuple[str, ...] = ()
    cause: str = ""  # why a feasible or unknown result has no proof
    rounded: bool = False  # a relaxation's value is known to some digits only
    nodes: int | None = None  # of the solver's search tree; for CP-SAT, its branches
    work: float | None = None  # Gurobi's work units, which other programs on the machine do not disturb
    objective_name: str = ""  # empty where the objective is the cycle time

    @property
    def settled(self) -> bool:
        return self.status in SETTLED

    @property
    def gap(self) -> float | None:
        """(objective - bound) / objective, as in §5.3."""
        if self.objective is None or self.bound is None:
            return None
        return float((self.objective - self.bound) / (abs(self.objective) or 1))

    def headline(self) -> str:
        who = self.line.name + (f" by {self.formulation}" if self.formulation else "")
        unit = f" {self.line.unit}".rstrip()
        if self.status == "infeasible":
            return f"{who}: infeasible; " + (
                "this model has no solution" if self.formulation else "no schedule exists"
            )
        bound = "" if self.bound is None else f"; the lower bound is {rounded(self.bound)}"
        if self.cycle_time is None:
            return (
                f"{who}: unknown; no schedule was found, as {self.cause or 'the search ended early'}{bound}"
            )
        goal = f"{self.objective_name} {rounded(self.objective or 0)}" if self.objective_name else ""
        if self.relaxed:
            value = f"for {goal}" if goal else rounded(self.cycle_time) + unit
            return f"{who}: LP relaxation {value} ({self.status})"
        text = f"{who}: cycle time {_readable(self.cycle_time, unit)}"
        if self.schedule and (count := self.schedule.carriers_per_cycle) > 1:
            text += f" for {count} carriers, {_readable(self.cycle_time / count, unit, ' each')}"
        if goal:
            text += f"; {goal}"
        if self.status == "feasible":
            return f"{text}, not proved optimal{bound}"
        return text + (", optimal for this model" if self.formulation else ", proved optimal")

    def verdict(self) -> str:
        if self.schedule is None:
            return ""
        count = len(self.violations)
        if count:
            return f"The checker finds {count} {plural('violation', count)}:"
        return "The checker finds no violation."

    def __repr__(self) -> str:
        lines = [f"{self.headline()}. {self.verdict()}".strip(), *(f"- {fault}" for fault in self.violations)]
        return "\n".join([*lines, *(f"Note: {note}." for note in self.notes)])

    def _repr_html_(self) -> str:
        return forwarding.function("paragraph")(repr(self))


def _readable(time: Fraction, unit: str, ending: str = "") -> str:
    """Nobody can picture 1841/3 s, but it is the value that was proved."""
    exactly = show(time)
    return (
        f"{rounded(time)}{unit}{ending} (exactly {exactly})" if "/" in exactly else f"{exactly}{unit}{ending}"
    )
