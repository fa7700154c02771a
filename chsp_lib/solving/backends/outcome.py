"""What all backends have in common."""

from dataclasses import dataclass, field
from typing import Any

Solver = Any  # the name of a solver, or a pulp.LpSolver


@dataclass(frozen=True)
class Outcome:
    """What a solver says. "optimal" and "infeasible" stand only for proofs."""

    status: str
    values: dict[str, float] = field(default_factory=dict)
    bound: float | None = None
