"""What every backend gets and gives: a MIP as plain lists, in a unit that suits floats, and an outcome."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Self

from ...formulations.model import Expression, Problem, require_distinct_variables
from ...line import InputError

OUT_OF_TIME = "the time ran out"
UNBOUNDED = "the objective can improve without end"
Solver = Any  # the name of a solver, or a pulp.LpSolver
Terms = dict[int, float]  # weights, by column
# Solvers' tolerances are absolute. They prove wrong answers on times near 10⁸, and overlook tiny ones.
SHORTEST, LONGEST = 2**4, 2**15


def unit_for(horizon: Fraction) -> float:
    """The power of two nearest to 1 in which this time is of a safe size. Dividing by it loses no digit."""
    if horizon > LONGEST:
        return 2.0 ** math.ceil(math.log2(horizon / LONGEST))
    return min(1.0, 2.0 ** math.floor(math.log2(horizon / SHORTEST)))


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


@dataclass(frozen=True)
class Matrix:
    """Minimise cost·x subject to low <= terms·x <= high for each row."""

    names: list[str]
    lower: list[float]
    upper: list[float]
    integer: list[bool]
    cost: Terms
    rows: list[tuple[float, float, Terms]]
    units: list[float]  # in which a solver should see each variable

    @staticmethod
    def of(problem: Problem, unit: float, relax: bool = False) -> "Matrix":
        variables = problem.variables()
        require_distinct_variables(variables)
        column = {variable.name: k for k, variable in enumerate(variables)}

        def terms(expression: Expression) -> Terms:
            return {column[x.name]: float(weight) for x, weight in expression.items() if weight}

        rows = []
        for row in problem.constraints():
            side = -float(row.constant)
            rows.append(
                (side if row.sense >= 0 else -math.inf, side if row.sense <= 0 else math.inf, terms(row))
            )
        return Matrix(
            list(column),
            [-math.inf if x.lowBound is None else float(x.lowBound) for x in variables],
            [math.inf if x.upBound is None else float(x.upBound) for x in variables],
            [x.cat == "Integer" and not relax for x in variables],
            terms(problem.objective),
            rows,
            # A reader's own continuous variable is taken for a time, unless it runs up to 1.
            [1 if x.cat == "Integer" or x.upBound == 1 else unit for x in variables],
        )

    def outcome(self, word: str, values: Sequence[float], bound: float | None, **effort: Any) -> Outcome:
        """From a solver's word for how it ended, such as OPTIMAL or INFEASIBLE_OR_UNBOUNDED."""
        ends = (self.lower[k] if weight > 0 else self.upper[k] for k, weight in self.cost.items())
        if "unbounded" in word.lower() and any(map(math.isinf, ends)):  # the cycle time alone cannot be
            raise InputError(UNBOUNDED)
        if "infeasible" in word.lower():
            return Outcome("infeasible", **effort)
        status = "optimal" if word.lower() == "optimal" else "feasible" if values else "unknown"
        return Outcome(status, dict(zip(self.names, map(float, values))), bound, **effort)

    def value(self, values: Mapping[str, float]) -> float:
        return sum(weight * values[self.names[k]] for k, weight in self.cost.items())

    def with_row(self, low: float, high: float, terms: Terms) -> Self:
        return replace(self, rows=[*self.rows, (low, high, terms)])

    def with_values(self, fixed: Mapping[str, int]) -> Self:
        """An LP. Fixed terms go to the sides, so that a large M never enters the simplex's arithmetic."""
        known, rows = {k: fixed[name] for k, name in enumerate(self.names) if name in fixed}, []
        for low, high, terms in self.rows:
            shift = math.fsum(weight * known[k] for k, weight in terms.items() if k in known)
            rows.append((low - shift, high - shift, {k: terms[k] for k in terms if k not in known}))
        lower, upper = ([known.get(k, x) for k, x in enumerate(ends)] for ends in (self.lower, self.upper))
        return replace(self, lower=lower, upper=upper, integer=[False] * len(lower), rows=rows)

    def unit_of(self, terms: Terms) -> float:
        """A sum that holds a time is a time."""
        return next((self.units[k] for k in terms if self.units[k] != 1), 1)

    def solve_scaled(self, solve: Callable[["Matrix"], Outcome]) -> Outcome:
        """Let a solver see the times in their safe unit, and give its answer in the line's own."""

        def scaled(terms: Terms) -> Terms:
            unit = self.unit_of(terms)
            return {k: weight * self.units[k] / unit for k, weight in terms.items()}

        if all(unit == 1 for unit in self.units):
            return solve(self)
        rows = [(a / self.unit_of(row), b / self.unit_of(row), scaled(row)) for a, b, row in self.rows]
        lower = [end / unit for end, unit in zip(self.lower, self.units)]
        upper = [end / unit for end, unit in zip(self.upper, self.units)]
        found = solve(
            Matrix(self.names, lower, upper, self.integer, scaled(self.cost), rows, [1] * len(lower))
        )
        units = dict(zip(self.names, self.units))
        values = {name: value * units[name] for name, value in found.values.items()}
        return replace(found, values=values, bound=found.bound and found.bound * self.unit_of(self.cost))
