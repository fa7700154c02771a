"""Load OR-Tools and PuLP on first use, and in the one order that works everywhere."""

import sys
from importlib import import_module

from ..line import InputError
from .model import Kind


def load_ortools() -> None:
    try:
        import_module("ortools.linear_solver.pywraplp")
    except ImportError as error:
        if "highspy" not in sys.modules:
            raise
        raise InputError(
            "OR-Tools cannot be loaded after highspy, which PuLP loads if it is installed. "
            "Restart Python and run `from ortools.sat.python import cp_model` before any other import, "
            "or `pip uninstall highspy`"
        ) from error


def load_library(kind: Kind) -> None:
    """PuLP would load highspy, whose copy of HiGHS keeps OR-Tools from loading its own."""
    load_ortools()
    import_module("ortools.sat.python.cp_model" if kind == "cp" else "pulp")
