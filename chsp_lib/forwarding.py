"""All that the library knows of chsp_companion. Each part is imported when it is first asked for."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

# The companion's module for each function that is handed on.
FUNCTIONS = {
    # Public names of chsp_lib.
    "compare": "analysis.comparing",
    "conflict": "analysis.conflicts",
    "explain": "analysis.explaining",
    "feasible_cycle_times": "analysis.sweeps",
    "find_counterexample": "analysis.finder",
    "generate": "analysis.random_lines",
    "improvements": "analysis.improving",
    "sweep": "analysis.sweeps",
    "wall_chart": "plant.wall",
    # Files that are not JSON.
    "read": "plant.reading",
    "parse": "plant.reading",
    "schedule_in_sheet": "plant.reading",
    "line_csv_text": "plant.line_csv",
    "move_table_text": "plant.move_tables",
    # Showing a result, and a long solve.
    "paragraph": "display.markup",
    "progress_line": "display.progress",
}
# Students hold notebooks that import from the paths on the left. What lies inside a package moved with it.
MODULES = {
    **{name: name for name in ("analysis", "cli", "course", "widgets")},
    **{name: f"classroom.{name}" for name in ("book", "homework")},
    **{name: f"paper.{name}" for name in ("claims", "experiments")},
    **{f"diagram.{name}": f"plant.{name}" for name in ("wall", "wall_text")},
    **{
        f"files.{name}": f"plant.{name}"
        for name in ("cells", "hoist", "line_csv", "line_sheet", "move_tables", "settings")
        + ("sheet", "table", "template", "twins", "unfinished", "workbooks")
    },
    "line.examples": "paper.examples",
    "line.random_lines": "analysis.random_lines",
    "paper": "paper.index",
    "paper.index": "paper.index.pages",
    "solving.markup": "display.markup",
}


def function(name: str) -> Any:
    return getattr(import_module(f"chsp_companion.{FUNCTIONS[name]}"), name)


def _new_path(path: str) -> str | None:
    for old in sorted(MODULES, key=len, reverse=True):
        if f"{path}.".startswith(f"chsp_lib.{old}."):
            return path.replace(f"chsp_lib.{old}", f"chsp_companion.{MODULES[old]}", 1)
    return None


class OldPaths(MetaPathFinder, Loader):
    """An import hook. An old path gives the very module of the new one, so no registry exists twice."""

    def find_spec(self, fullname: str, path: object, target: object = None) -> ModuleSpec | None:
        new = _new_path(fullname)
        return ModuleSpec(fullname, self) if new and find_spec(new) else None

    def exec_module(self, module: ModuleType) -> None:
        old, new = module.__name__, str(_new_path(module.__name__))
        import_module(new)
        # With the files that it has loaded: importing one later would hide a function of the same name.
        for name in list(sys.modules):
            if f"{name}.".startswith(f"{new}."):
                sys.modules[name.replace(new, old, 1)] = sys.modules[name]
