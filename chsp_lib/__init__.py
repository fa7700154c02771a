"""Single-hoist cyclic scheduling, after Markó Horváth's "A unified modeling framework and improved
formulations for single-hoist cyclic scheduling". docs/library.md describes the public names.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .bounds import lower_bound, upper_bound
from .checker import Violation, check
from .errors import InputError, Unsupported
from .files import load, load_schedule, save
from .formulations.model import When
from .line import Line, Operation, Part
from .random_lines import generate
from .result import Result
from .schedule import Move, Schedule
from .solving import solve
from .timing import time_order

if TYPE_CHECKING:
    from .diagram import time_way
    from .explaining import conflict, explain, improvements
    from .finder import find_counterexample
    from .formulations.builder import build
    from .sweeps import feasible_cycle_times, sweep

# Loaded on first use, so that importing the package loads no solver and no plotting library.
_LAZY = {
    "build": "formulations.builder",
    "conflict": "explaining",
    "explain": "explaining",
    "feasible_cycle_times": "sweeps",
    "find_counterexample": "finder",
    "improvements": "explaining",
    "sweep": "sweeps",
    "time_way": "diagram",
}

__all__ = [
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
    "conflict",
    "explain",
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
]


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_LAZY[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
