"""A formulation as a value, from which a reader can make another."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ..line import InputError, as_list, flag, require_known
from ..line.cycle import Cycle
from . import orders, refusals, stations
from .model import Family, Kind, Model, check_name


@dataclass(frozen=True, repr=False)
class Formulation:
    """A list of constraint families, with all else that it takes to build them. The name is only a label."""

    name: str
    families: tuple[Family, ...]
    kind: Kind = "mip"
    # Each adds variables to the model, beyond the C, t, y and u that all models have.
    variables: tuple[Callable[[Model], None], ...] = ()
    # These take the places of their namesakes when the model is built as printed ...
    printed: tuple[Family, ...] = ()
    # ... and these, or else they join the list, when several carriers enter in a cycle.
    longer: tuple[Family, ...] = (orders.symmetry, orders.copies_pairwise, stations.loading_in_longer_cycles)
    # Each says what the rows cannot express about a cycle, if anything.
    refuses: tuple[Callable[[Cycle], str | None], ...] = refusals.SHARED
    stretchable: bool = False
    # In a longer cycle, whether the copies of a move are numbered as they are made, and not by carrier.
    copies_in_time_order: bool = False

    def __post_init__(self) -> None:
        check_name("a formulation", self.name)
        require_known("kind of formulation", [self.kind], ("mip", "cp"))
        for listed in "families", "variables", "printed", "longer", "refuses":
            object.__setattr__(self, listed, tuple(as_list(getattr(self, listed), listed)))
        _require_distinct(_names(self.families))
        _names(self.printed + self.longer)  # which refuses what is not a family
        if not all(map(callable, self.variables + self.refuses)):
            raise InputError("variables and refuses must be lists of functions")
        flag(self.stretchable, "stretchable")
        flag(self.copies_in_time_order, "copies_in_time_order")

    def plus(self, *families: Family, variables: Sequence = (), name: str | None = None) -> "Formulation":
        """This formulation with more families, and with functions that add the variables which they need."""
        added = _names(families)
        _require_distinct([*_names(self.longer), *added])
        name = " + ".join([self.name, *added]) if name is None else name
        declared = *self.variables, *as_list(variables, "variables")
        return replace(self, name=name, families=(*self.families, *families), variables=declared)

    def without(self, *families: Family | str, name: str | None = None) -> "Formulation":
        """This formulation with some families switched off, in all their variants."""
        off = [item.name if isinstance(item, Family) else item for item in families]
        require_known(f"family of {self.name}", off, dict.fromkeys(_names(self.families + self.longer)))
        name = " without ".join([self.name, *off]) if name is None else name
        lists = self.families, self.printed, self.longer
        kept, printed, longer = (tuple(item for item in each if item.name not in off) for each in lists)
        return replace(self, name=name, families=kept, printed=printed, longer=longer)

    def __repr__(self) -> str:
        return (
            f"<Formulation {self.name}: a {self.kind.upper()} model with {', '.join(_names(self.families))}>"
        )


def _names(families: Sequence[Family]) -> list[str]:
    if not all(isinstance(item, Family) for item in families):
        raise InputError('a family is a function that yields rows, under the line @chsp.family("its name")')
    return [item.name for item in families]


def _require_distinct(names: list[str]) -> None:
    for name in names:
        if names.count(name) > 1:
            raise InputError(
                f"there is a family {name} already; rename yours, or drop that one with .without"
            )
