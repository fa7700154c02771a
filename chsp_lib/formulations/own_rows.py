"""Slips in a reader's rows that PuLP would pass over in silence."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from ..line import InputError

NO_ROWS = "your function for rows gave None and added no row; is a yield or a return missing?"
NONE_IN_A_ROW = "a row computes with None. m.U[i] is None where there is no maximum, so test for that first"


@contextmanager
def refusing_none() -> Iterator[None]:
    """PuLP reads x <= None as x <= 0, and the row keeps no trace of it. So we watch its operators."""

    def watch(frame: FrameType, event: str, _: object) -> None:
        in_pulp = event == "call" and frame.f_globals.get("__name__") == "pulp.pulp"
        if in_pulp and frame.f_code.co_name.startswith("__") and frame.f_locals.get("other", 0) is None:
            raise InputError(NONE_IN_A_ROW)

    is_free = sys.getprofile() is None  # Python has room for one watcher, and a profiler may have it
    if is_free:
        sys.setprofile(watch)
    try:
        yield
    except TypeError as error:  # from plain numbers, and from CP-SAT
        if "None" not in str(error):
            raise
        raise InputError(NONE_IN_A_ROW) from error
    finally:
        if is_free:
            sys.setprofile(None)
