"""What all backends have in common."""

from dataclasses import dataclass, field
from typing import Any

OUT_OF_TIME = "the time ran out"
Solver = Any  # the name of a solver, or a pulp.LpSolver


@dataclass(frozen=True)
class Outcome:
    """What a solver says. "optimal" and "infeasible" stand only for proofs."""

    status: str
    values: dict[str, float] = field(default_factory=dict)
    bound: float | None = None
    cause: str = ""  # why there is no proof, where that is known and is not the time limit
    notes: tuple[str, ...] = ()
    nodes: int | None = None  # of the search tree, where the solver tells
    work: float | None = None  # in Gurobi's work units
