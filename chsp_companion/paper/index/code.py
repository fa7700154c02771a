"""The code that runs a part of the paper. For an equation, the families' own labels tell."""

import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from pkgutil import resolve_name
from typing import NamedTuple

from chsp_lib.formulations import FORMULATIONS, Family, options, orders

from ..claims.filters import lies_in
from ..claims.ledger import source_of
from .contents import Item, contents
from .references import mentioned

PACKAGE_FOLDER = Path(__file__).resolve().parents[3]


class Code(NamedTuple):
    name: str
    file: str
    models: tuple[str, ...]  # the formulations that have these rows under this number
    source: str

    @property
    def where(self) -> str:
        return f"{self.name} in {self.file}" + (f", used by {', '.join(self.models)}" if self.models else "")


@cache
def _labelled() -> list[tuple[Family, str]]:
    """Every family, with the formulation that lists it; one that only an option brings in has none."""
    listed = []
    for name, formulation in FORMULATIONS.items():
        listed += [(item, name) for item in formulation.families + formulation.longer]
        listed += [(item, f"{name} as printed") for item in formulation.printed]
    optional = [*options.NO_OVERLAP.values(), orders.copies_aggregated, orders.linear_ordering]
    return listed + [(item, "") for item in optional]


def _functions(item: Item) -> dict[Callable, list[str]]:
    found: dict[Callable, list[str]] = {}
    for name in item.code:
        thing = resolve_name(name)
        found[thing.rows if isinstance(thing, Family) else thing] = []
    for family, model in _labelled():
        if item.ref == family.label or item.ref in mentioned(family.label):
            found.setdefault(family.rows, []).append(model)
    if item.like and not found:
        return _functions(contents()[item.like])
    return found


def code_of(item: Item) -> list[Code]:
    found = _functions(item)
    if item.kind == "section":
        for inner in contents().values():
            if inner.kind == "equation" and lies_in(inner.section, item.section):
                found |= {function: [] for function in _functions(inner) if function not in found}
    return [
        Code(
            function.__qualname__,
            Path(inspect.getfile(function)).resolve().relative_to(PACKAGE_FOLDER).as_posix(),
            tuple(dict.fromkeys(filter(None, models))),
            source_of(function) if item.kind == "equation" else "",
        )
        for function, models in found.items()
    ]
