"""Show a long solve's best value and bound as it goes: in a terminal, in a notebook or in a panel."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from chsp_lib.line import rounded
from chsp_lib.solving.standing import Standing
from chsp_lib.solving.watching import Show

Tell = Callable[[Standing, float, str], object]  # with the seconds so far, and the unit of time


@contextmanager
def progress_line(panel: Show | None, in_notebook: bool) -> Iterator[Tell]:
    """Give a function that rewrites the line. Nothing is left behind."""
    with ExitStack() as stack:
        show = panel or (_in_the_cell() if in_notebook else _in_the_terminal(stack))
        stack.callback(show, "")
        yield lambda standing, seconds, unit: show(sentence(standing, seconds, unit))


def sentence(standing: Standing, seconds: float, unit: str) -> str:
    best, bound = standing.now()
    known = {"best so far": best, "lower bound": bound}
    parts = [f"{name} {rounded(value)} {unit}".rstrip() for name, value in known.items() if value is not None]
    return f"Solving for {seconds:.0f} s: {', '.join(parts) or 'no word from the solver yet'}"


def _in_the_cell() -> Show:
    from IPython.display import display

    handle = display({"text/plain": ""}, raw=True, display_id=True)
    return lambda text: handle.update({"text/plain": text}, raw=True)


def _in_the_terminal(stack: ExitStack) -> Show:
    from tqdm import tqdm  # it finds a free line below any other bar

    columns, rows = shutil.get_terminal_size()  # on a terminal that states no size, tqdm would write nothing
    bar = tqdm(bar_format="{desc}", leave=False, ncols=columns - 1, nrows=rows)
    return stack.enter_context(bar).set_description_str
