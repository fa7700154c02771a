"""Let a lesson's imports work in a browser. What is missing there says so only when it is used."""

import sys
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import NoReturn

from chsp_lib.line import Unsupported

from . import highs

DRAWING = "artist", "axes", "collections", "colors", "figure", "lines"
PACKAGES = {
    "ortools": ("linear_solver", "linear_solver.pywraplp", "sat", "sat.python", "sat.python.cp_model"),
    "matplotlib": (*DRAWING, "patches", "path", "pyplot", "text", "ticker", "transforms"),
    "IPython": ("display",),
}


class Missing(Unsupported):
    """Something that only the notebook has."""


def _refusing(what: str, attribute: str) -> type:
    """A class, so that it can be imported, inherited from and tested for. Only using it fails."""

    def refuse(*_: object, **__: object) -> NoReturn:
        raise Missing(f"{what.format(attribute)} does not run in a browser. For that, run the notebook")

    if attribute.startswith("__"):  # Python's own questions
        raise AttributeError(attribute)
    return type(attribute, (), {"__init__": refuse, "__class_getitem__": refuse})


def _stand_in(name: str, what: str) -> dict[str, object]:
    module = sys.modules[name] = ModuleType(name)
    vars(module)["__getattr__"] = partial(_refusing, what)
    parent, _, child = name.rpartition(".")
    if parent:
        setattr(sys.modules[parent], child, module)
    return vars(module)


def install() -> None:
    for package, names in PACKAGES.items():
        for name in package, *(f"{package}.{name}" for name in names):
            _stand_in(name, "CP-SAT" if package == "ortools" else package)
    for name in "glop", "highs_and_scip":
        sys.modules[f"chsp_lib.solving.backends.{name}"] = highs
    ui = _stand_in("chsp_companion.widgets", "ui.{}")
    ui["__path__"] = [str(Path(__file__).parents[2] / "widgets")]

    import pulp

    from ...course.highs import HIGHS
    from ...widgets.summaries import line_table, results_table
    from ...widgets.views import show, table

    del sys.modules["IPython"]  # or a solve would ask it for its kernel
    ui.update(show=show, table=table, line_table=line_table, results_table=results_table)
    # A plain model names PuLP's default solver, CBC or HiGHS. All three mean our HiGHS here.
    pulp.pulp.LpSolverDefault = HIGHS
    pulp.PULP_CBC_CMD = pulp.HiGHS = lambda *_, **__: HIGHS
