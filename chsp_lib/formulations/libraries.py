"""Load the large libraries on first use, whole, and in the one order that works everywhere."""

import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

from ..line import InputError
from .model import Kind


def load_whole(module: str) -> None:
    """Ctrl-C in the middle of loading a compiled module breaks it, and reaches the main thread only."""
    if sys.platform == "emscripten":  # a browser has no threads, and no Ctrl-C
        import_module(module)
    elif module not in sys.modules:
        with ThreadPoolExecutor(1) as pool:
            pool.submit(import_module, module).result()


def load_library(kind: Kind) -> None:
    """PuLP would load highspy, whose copy of HiGHS keeps OR-Tools from loading its own."""
    try:
        load_whole("ortools.linear_solver.pywraplp")
    except ImportError as error:
        if "highspy" not in sys.modules:
            raise
        raise InputError(
            "OR-Tools cannot be loaded after highspy, which PuLP loads if it is installed. "
            "Restart Python and run `from ortools.sat.python import cp_model` before any other import, "
            "or `pip uninstall highspy`"
        ) from error
    load_whole("ortools.sat.python.cp_model" if kind == "cp" else "pulp")
