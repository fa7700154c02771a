"""The problem: a line and a schedule, with exact times. `cycle` puts them in the paper's notation."""

from .data import Line
from .errors import InputError, Unsupported, brief, located, require_known, unknown
from .route import MOST_OPERATIONS, Operation, Part
from .schedule import Move, Schedule
from .times import Number, duration, exact, plural, rounded, show, whole
