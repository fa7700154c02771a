"""A constraint family, and a model built from such families."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, permutations
from pathlib import Path
from typing import Any, NamedTuple

from ..cycle import Cycle
from ..errors import InputError

Rows = Iterable[Any]


class When(NamedTuple):
    """An indicator row of a CP model: `row` must hold if the literal, or each in a list, is true."""

    literals: Any
    row: Any


@dataclass(frozen=True)
class Family:
    """Rows of one kind, with the paper's equation numbers and their LaTeX."""

    name: str
    label: str
    latex: tuple[str, ...]
    rows: Callable[[Model], Rows]

    @property
    def purpose(self) -> str:
        return (self.rows.__doc__ or "").strip().splitlines()[0]

    def labelled(self, label: str) -> Family:
        """The same rows, under the numbers that another model gives them."""
        return dataclasses.replace(self, label=label)


def family(name: str, label: str, *latex: str) -> Callable[[Callable[[Model], Rows]], Family]:
    return lambda rows: Family(name, label, latex, rows)


class Size(NamedTuple):
    variables: int
    binaries: int
    constraints: int


@dataclass(repr=False)
class Model:
    """A PuLP or CP-SAT `problem` with its variables and data under the paper's names.

    y[j, i] is 1 - y[i, j], y[0, j] is 1, and U[i] is None where there is no limit. In the CP model
    all times are whole numbers of steps, with `scale` steps to a unit of time.
    """

    name: str
    cycle: Cycle
    families: list[Family]
    problem: Any
    scale: int
    M: Any
    d: dict[int, Any]
    e: dict[tuple[int, int], Any]
    L: list[Any]
    U: list[Any]
    C: Any = None
    t_max: Any = None
    t: dict[int, Any] = field(default_factory=dict)
    y: dict[tuple[int, int], Any] = field(default_factory=dict)
    z: dict[int, Any] = field(default_factory=dict)
    u: dict[tuple[int, int], Any] = field(default_factory=dict)
    slack: dict[int, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    row_counts: dict[str, int] = field(default_factory=dict)

    @property
    def is_cp(self) -> bool:
        return self.name == "cp"

    @property
    def moves(self) -> list[int]:
        return self.cycle.moves

    @property
    def later_moves(self) -> list[int]:
        """All moves but move 0."""
        return self.cycle.moves[1:]

    @property
    def pairs(self) -> Iterable[tuple[int, int]]:
        return combinations(self.moves, 2)

    @property
    def ordered_pairs(self) -> Iterable[tuple[int, int]]:
        """Move i and another move j that may follow it."""
        return ((i, j) for i, j in permutations(self.moves, 2) if j)

    @property
    def soaks(self) -> list[int]:
        """The soaks in tanks that hold one carrier."""
        return [i for i in self.cycle.soaks if self.cycle.capacity(i) == 1]

    @property
    def limited_soaks(self) -> list[int]:
        return [i for i in self.soaks if self.U[i] is not None]

    @property
    def bottlenecks(self) -> list[int]:
        """The soaks in tanks that hold several."""
        return [i for i in self.cycle.soaks if self.cycle.capacity(i) > 1]

    def stay(self, i: int) -> Any:
        """t[i] - (t[i-1] + d[i-1]): the time of soak i, short of the whole cycles that it spans."""
        return self.t[i] - (self.t[i - 1] + self.d[i - 1])

    def time(self, value: Fraction) -> Any:
        """A time in the model's own numbers."""
        return int(value * self.scale) if self.is_cp else float(value)

    def binary(self, name: str) -> Any:
        return (
            self.problem.new_bool_var(name) if self.is_cp else self.problem.add_variable(name, cat="Binary")
        )

    def add(self, row: Any, name: str = "own") -> None:
        """Add a constraint of your own, as in `model.add(model.t[2] <= model.t[1])`."""
        if row is True:
            return
        try:
            self._add(row, f"{name}_{self.row_counts.get(name, 0)}")
        except TypeError as error:
            raise InputError(f"{name}: that is not a constraint of this model ({error})") from None
        self.row_counts[name] = self.row_counts.get(name, 0) + 1

    def _add(self, row: Any, name: str) -> None:
        if not self.is_cp:
            self.problem.addConstraint(self.C <= -1 if row is False else row, name)
        elif isinstance(row, When):
            self.problem.add(row.row).only_enforce_if(row.literals)
        else:
            self.problem.add(row)

    def minimize(self, expression: Any) -> None:
        """Replace the objective. To maximise, minimise the negative."""
        if self.is_cp:
            self.problem.minimize(expression)
        else:
            self.problem.setObjective(1 * expression)

    @property
    def size(self) -> Size:
        if self.is_cp:
            domains = [list(x.domain) for x in self.problem.proto.variables]
            return Size(len(domains), domains.count([0, 1]), len(self.problem.proto.constraints))
        variables = self.problem.variables()
        return Size(len(variables), sum(x.isBinary() for x in variables), self.problem.numConstraints())

    def write(self, path: str | Path) -> None:
        """Export a MIP as an .lp or .mps file. No name from the line's file enters it."""
        from ..files.disk import replacing

        kind = Path(path).suffix.lower()
        if self.is_cp or kind not in (".lp", ".mps"):
            raise InputError(f"{path}: only a MIP, such as imp2, can be exported, and only as .lp or .mps")
        with replacing(path) as draft:
            (self.problem.writeLP if kind == ".lp" else self.problem.writeMPS)(str(draft))

    def __repr__(self) -> str:
        return "<{} model of {}: {} variables ({} binary), {} constraints>".format(
            self.name, self.cycle.line.name, *self.size
        )
