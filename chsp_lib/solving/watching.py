"""Show a long solve's best value and bound as it goes: in a terminal, in a notebook or in a panel."""

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any

from ..line import Line, rounded
from .budget import Budget
from .standing import Standing

Show = Callable[[str], object]
QUIET_SECONDS = 2.0
SECONDS_BETWEEN = 0.5
_panel: ContextVar[Show | None] = ContextVar("panel", default=None)


@contextmanager
def shown_by(show: Show) -> Iterator[None]:
    """Every solve inside hands its sentences to `show`, and an empty one when it ends."""
    token = _panel.set(show)
    try:
        yield
    finally:
        _panel.reset(token)


@contextmanager
def watched(line: Line, budget: Budget) -> Iterator[None]:
    """Nothing is left behind, and a pipe, a file or a script that runs a notebook gets nothing at all."""
    panel, in_notebook = _panel.get(), in_a_browser()
    if not (panel or in_notebook or (sys.stderr and sys.stderr.isatty())):
        yield
        return
    started, due, show = time.perf_counter(), QUIET_SECONDS, None
    with ExitStack() as stack:

        def pulse() -> None:
            nonlocal due, show
            if (seconds := time.perf_counter() - started) >= due:
                due = seconds + SECONDS_BETWEEN
                if show is None:
                    show = panel or (_in_the_cell() if in_notebook else _in_the_terminal(stack))
                    stack.callback(show, "")
                show(sentence(budget.standing, seconds, line.unit))

        budget.pulse = pulse
        yield


def sentence(standing: Standing, seconds: float, unit: str) -> str:
    best, bound = standing.now()
    known = {"best so far": best, "lower bound": bound}
    parts = [f"{name} {rounded(value)} {unit}".rstrip() for name, value in known.items() if value is not None]
    return f"Solving for {seconds:.0f} s: {', '.join(parts) or 'no word from the solver yet'}"


def kernel() -> Any:
    ipython = sys.modules.get("IPython")  # a script should not pay for loading it
    return getattr(ipython and ipython.get_ipython(), "kernel", None)


def in_a_browser() -> bool:
    """Whether a notebook's page runs this cell. nbval and other scripts send no cell id."""
    return kernel() is not None and "cellId" in kernel().get_parent().get("metadata", {})


def _in_the_cell() -> Show:
    from IPython.display import display

    handle = display({"text/plain": ""}, raw=True, display_id=True)
    return lambda text: handle.update({"text/plain": text}, raw=True)


def _in_the_terminal(stack: ExitStack) -> Show:
    from tqdm import tqdm  # it finds a free line below any other bar

    columns, rows = shutil.get_terminal_size()  # on a terminal that states no size, tqdm would write nothing
    bar = tqdm(bar_format="{desc}", leave=False, ncols=columns - 1, nrows=rows)
    return stack.enter_context(bar).set_description_str
