"""Single-hoist cyclic scheduling, after Markó Horváth's "A unified modeling framework and improved
formulations for single-hoist cyclic scheduling". docs/library.md describes the public names.
"""

from typing import TYPE_CHECKING

from .analysis.comparing import compare
from .analysis.conflicts import conflict
from .analysis.explaining import explain
from .analysis.finder import find_counterexample
from .analysis.improving import improvements
from .analysis.sweeps import feasible_cycle_times, sweep
from .files import load, load_schedule, save
from .formulations import FORMULATIONS, Formulation, When, build, family
from .line import InputError, Line, Move, Operation, Part, Schedule, Unsupported
from .line.random_lines import generate
from .rules.bounds import lower_bound, upper_bound
from .rules.checker import Violation, check
from .rules.timing import time_order
from .solving import Result, solve

if TYPE_CHECKING:
    from .diagram import time_way, wall_chart

__all__ = [
    "FORMULATIONS",
    "Formulation",
    "InputError",
    "Line",
    "Move",
    "Operation",
    "Part",
    "Result",
    "Schedule",
    "Unsupported",
    "Violation",
    "When",
    "build",
    "check",
    "compare",
    "conflict",
    "explain",
    "family",
    "feasible_cycle_times",
    "find_counterexample",
    "generate",
    "improvements",
    "load",
    "load_schedule",
    "lower_bound",
    "save",
    "solve",
    "sweep",
    "time_order",
    "time_way",
    "upper_bound",
    "wall_chart",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that importing the package does not wait for matplotlib.
    if name not in ("time_way", "wall_chart"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import diagram

    return getattr(diagram, name)


def __dir__() -> list[str]:
    return __all__
