"""The problem: a line and a schedule, with exact times. `cycle` puts them in the paper's notation."""

from .data import Line, expect_line
from .errors import (
    InputError,
    Unsupported,
    as_list,
    as_names,
    brief,
    expect,
    flag,
    located,
    printable,
    require_known,
    unknown,
)
from .route import MOST_OPERATIONS, Operation, Part
from .schedule import Move, Schedule
from .times import Number, duration, exact, int_or_float, plural, rounded, show, whole
