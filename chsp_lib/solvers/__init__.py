"""The solvers behind one small interface. Each is imported when it is first used."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Outcome:
    """What a solver says. "optimal" and "infeasible" stand only for proofs."""

    status: str
    values: dict[str, float] = field(default_factory=dict)
    bound: float | None = None
