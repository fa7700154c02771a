"""Whether anybody watches a long solve, and when they are told how it stands."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any

from .. import forwarding
from ..line import Line
from .budget import Budget
from .stopping import holding

Show = Callable[[str], object]
QUIET_SECONDS = 2.0
SECONDS_BETWEEN = 0.5
_panel: ContextVar[Show | None] = ContextVar("panel", default=None)
shown_by = partial(holding, _panel)  # every solve inside hands it its sentences, and an empty one at the end


@contextmanager
def watched(line: Line, budget: Budget) -> Iterator[None]:
    """A pipe, a file or a script that runs a notebook gets nothing at all."""
    panel, in_notebook = _panel.get(), in_a_browser()
    if not (panel or in_notebook or (sys.stderr and sys.stderr.isatty())):
        yield
        return
    started, due, tell = time.perf_counter(), QUIET_SECONDS, None
    with ExitStack() as stack:

        def pulse() -> None:
            nonlocal due, tell
            if (seconds := time.perf_counter() - started) >= due:
                due = seconds + SECONDS_BETWEEN
                if tell is None:
                    tell = stack.enter_context(forwarding.function("progress_line")(panel, in_notebook))
                tell(budget.standing, seconds, line.unit)

        budget.pulse = pulse
        yield


def kernel() -> Any:
    ipython = sys.modules.get("IPython")  # a script should not pay for loading it
    return getattr(ipython and ipython.get_ipython(), "kernel", None)


def in_a_browser() -> bool:
    """Whether a notebook's page runs this cell. nbval and other scripts send no cell id."""
    return kernel() is not None and "cellId" in kernel().get_parent().get("metadata", {})
