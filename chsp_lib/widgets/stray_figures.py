"""Keep the pyplot figures that a widget's function makes out of the notebook."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from IPython.utils.capture import capture_output
from matplotlib import pyplot, rcParams
from matplotlib.figure import Figure

_HOOK = f"{__name__}:note"
_watching = threading.local()


def note(figure: Figure) -> None:
    if hasattr(_watching, "figures"):
        _watching.figures.append(figure)


@contextmanager
def collected() -> Iterator[list[Figure]]:
    """The figures that this thread makes with pyplot inside the block. They are closed at its end."""
    if _HOOK not in rcParams["figure.hooks"]:
        rcParams["figure.hooks"] = [*rcParams["figure.hooks"], _HOOK]
    figures = _watching.figures = list[Figure]()
    # pyplot.show() displays them. Capturing that is safe only on the thread that runs the cells.
    on_main = threading.current_thread() is threading.main_thread()
    try:
        with capture_output(stdout=False, stderr=False, display=on_main) as displayed:
            yield figures
    finally:
        vars(_watching).pop("figures", None)
        for figure in figures:
            pyplot.close(figure)
    if not figures:
        displayed.show()
