"""Let a lesson's imports work in a browser. What is missing there says so only when it is used."""

import sys
from types import ModuleType
from typing import NoReturn

from chsp_lib.line import Unsupported

from . import highs, showing

OR_TOOLS = ("", ".linear_solver", ".linear_solver.pywraplp", ".sat", ".sat.python", ".sat.python.cp_model")


class Missing(Unsupported):
    """Something that only the notebook has."""


def _stand_in(name: str, what: str, **present: object) -> None:
    def refuse(attribute: str) -> NoReturn:
        if attribute.startswith("__"):  # Python's own questions
            raise AttributeError(attribute)
        raise Missing(f"{what.format(attribute)} does not run in a browser. For that, run the notebook")

    module = sys.modules[name] = ModuleType(name)
    vars(module).update(present, __getattr__=refuse)
    parent, _, child = name.rpartition(".")
    if parent:
        setattr(sys.modules[parent], child, module)


def install() -> None:
    for name in OR_TOOLS:
        _stand_in(f"ortools{name}", "CP-SAT")
    _stand_in("chsp_companion.widgets", "ui.{}", show=showing.show, line_table=showing.line_table)
    for name in "glop", "highs_and_scip":
        sys.modules[f"chsp_lib.solving.backends.{name}"] = highs

    import pulp

    from ...course.highs import HIGHS

    # A plain model names PuLP's default solver, CBC or HiGHS. All three mean our HiGHS here.
    pulp.pulp.LpSolverDefault = HIGHS
    pulp.PULP_CBC_CMD = pulp.HiGHS = lambda *_, **__: HIGHS
