"""A constraint family, and a model built from such families."""

from __future__ import annotations

import dataclasses
import re
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ..line import InputError, brief, expect
from ..line.cycle import Cycle
from ..line.drafts import as_path, replacing

# PuLP and CP-SAT each have classes of their own for these, and a family may serve both.
Problem = Any  # a pulp.LpProblem or a cp_model.CpModel
Expression = Any  # a variable, a sum of variables, or a plain number
Row = Any  # a comparison of two expressions, or a When
Rows = Iterable[Row]
Kind = Literal["mip", "cp"]


class When(NamedTuple):
    """An indicator row of a CP model: `row` must hold if the literal, or each in a list, is true."""

    literals: Expression | list[Expression]
    row: Row


@dataclass(frozen=True)
class Family:
    """Rows of one kind, with the paper's equation numbers and their LaTeX."""

    name: str
    label: str
    latex: tuple[str, ...]
    rows: Callable[[Model], Rows]

    @property
    def purpose(self) -> str:
        return (self.rows.__doc__ or "").strip().partition("\n")[0]

    def labelled(self, label: str) -> Family:
        """The same rows, under the numbers that another model gives them."""
        return dataclasses.replace(self, label=label)


def check_name(owner: str, name: object) -> None:
    if not isinstance(name, str) or not name.strip() or not name.isprintable():
        raise InputError(f"{owner} needs a name in quotes, on one line, not {brief(name)}")


def family(name: str, label: str = "", *latex: str) -> Callable[[Callable[[Model], Rows]], Family]:
    """Make a Family of a function that takes a model and yields rows."""
    check_name("a family", name)
    for text in label, *latex:
        expect(text, str, "text as a family's label and LaTeX")

    def made_of(rows: Callable[[Model], Rows]) -> Family:
        if not callable(rows):
            raise InputError("rows come from a function that takes the model, such as lambda m: [m.C >= 170]")
        return Family(name, label, latex, rows)

    return made_of


def require_distinct_variables(variables: list[Expression]) -> None:
    """A solver knows a variable by its name, and would take two of one name for one."""
    for first, second in pairwise(variables):  # PuLP sorts them by name
        if first.name == second.name:
            raise InputError(f"two variables are called {first.name}; give each a name of its own")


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
    kind: Kind
    cycle: Cycle
    families: list[Family]
    problem: Problem = None
    M: float = 0
    d: dict[int, Expression] = field(default_factory=dict)
    e: dict[tuple[int, int], float] = field(default_factory=dict)
    L: list[float] = field(default_factory=list)
    U: list[Expression | None] = field(default_factory=list)
    C: Expression = None
    t_max: Expression = None
    t: dict[int, Expression] = field(default_factory=dict)
    y: dict[tuple[int, int], Expression] = field(default_factory=dict)
    z: dict[int, Expression] = field(default_factory=dict)
    u: dict[tuple[int, int], Expression] = field(default_factory=dict)
    slack: dict[int, Expression] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    row_counts: dict[str, int] = field(default_factory=dict)
    copies_in_time_order: bool = False
    objective_name: str = ""  # empty while the objective is the cycle time

    @property
    def is_cp(self) -> bool:
        return self.kind == "cp"

    @property
    def scale(self) -> int:
        return self.cycle.grid if self.is_cp else 1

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

    def stay(self, i: int) -> Expression:
        """t[i] - (t[i-1] + d[i-1]): the time of soak i, short of the whole cycles that it spans."""
        return self.t[i] - (self.t[i - 1] + self.d[i - 1])

    def time(self, value: Fraction) -> float:
        """A time in the model's own numbers."""
        return int(value * self.scale) if self.is_cp else float(value)

    def binary(self, name: str) -> Expression:
        return (
            self.problem.new_bool_var(name) if self.is_cp else self.problem.add_variable(name, cat="Binary")
        )

    def continuous(self, name: str, low: float | None = 0, high: float | None = None) -> Expression:
        """A real variable of a MIP. None is no limit."""
        if self.is_cp:
            raise InputError(f"CP-SAT has whole numbers only; for {name}, use m.problem.new_int_var")
        return self.problem.add_variable(name, low, high)

    def add(self, row: Row, name: str = "own") -> None:
        """Add a constraint of your own, as in `model.add(model.t[2] <= model.t[1])`."""
        expect(name, str, "one row, and perhaps a name for it")
        if row is True:  # a row on data alone may well be, so we cannot refuse it
            if not self.is_cp:
                self._warn(
                    f"a row of {name!r} is a plain True, and so constrains nothing. PuLP makes that of any "
                    "comparison with !=; for a binary y, write y == 1 in place of y != 0"
                )
            return
        count = self.row_counts.get(name, 0)
        fits_lp_file = re.fullmatch(r"[A-Za-z]\w{0,40}", name, re.ASCII)
        try:
            self._add(row, f"{name}_{count}" if fits_lp_file else None)
        except (TypeError, AttributeError) as error:
            raise InputError(f"{name}: that is not a constraint of this model ({error})") from None
        self.row_counts[name] = count + 1

    def _warn(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)
            warnings.warn(note, stacklevel=3)

    def _add(self, row: Row, name: str | None) -> None:
        if not self.is_cp:
            self.problem.addConstraint(self.C <= -1 if row is False else row, name)
        elif isinstance(row, When):
            self.problem.add(row.row).only_enforce_if(row.literals)
        else:
            self.problem.add(row)

    def minimize(self, expression: Expression, name: str = "your objective") -> None:
        """Replace the objective; a result reports it by this name. To maximise, minimise the negative."""
        check_name("an objective", name)
        library = "ortools" if self.is_cp else "pulp"
        is_sum = type(expression).__module__.startswith(library) and hasattr(expression, "__neg__")
        if not isinstance(expression, int if self.is_cp else int | float) and (
            not is_sum or hasattr(expression, "sense")
        ):
            raise InputError(f"an objective is a sum of the model's variables, not {brief(expression)}")
        self.objective_name = "" if expression is self.C else name
        if self.is_cp:
            self.problem.minimize(expression)
        else:
            self.problem.setObjective(0 * self.C + expression)

    @property
    def size(self) -> Size:
        if self.is_cp:
            domains = [list(x.domain) for x in self.problem.proto.variables]
            return Size(len(domains), domains.count([0, 1]), len(self.problem.proto.constraints))
        variables = self.problem.variables()
        return Size(len(variables), sum(x.isBinary() for x in variables), self.problem.numConstraints())

    def write(self, path: str | Path) -> None:
        """Export a MIP as an .lp or .mps file. No name from the line's file enters it."""
        kind = as_path(path).suffix.lower()
        if self.is_cp or kind not in (".lp", ".mps"):
            raise InputError(f"{path}: only a MIP, such as imp2, can be exported, and only as .lp or .mps")
        require_distinct_variables(self.problem.variables())
        with replacing(path) as draft:
            (self.problem.writeLP if kind == ".lp" else self.problem.writeMPS)(str(draft))

    def __repr__(self) -> str:
        return "<{} model of {}: {} variables ({} binary), {} constraints>".format(
            self.name, self.cycle.line.name, *self.size
        )
