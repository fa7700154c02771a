"""The problem: a line, a schedule, and the data of one cycle in the paper's notation."""

from .data import Line
from .errors import InputError, Unsupported
from .route import MOST_OPERATIONS, Operation, Part
from .schedule import Move, Schedule

__all__ = ["MOST_OPERATIONS", "InputError", "Line", "Move", "Operation", "Part", "Schedule", "Unsupported"]
