"""What a widget's function draws with pyplot, or prints, belongs in the widget and not beside it."""

import io
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from itertools import accumulate
from typing import TextIO

from IPython.utils.capture import capture_output
from matplotlib import pyplot, rcParams
from matplotlib.figure import Figure
from PIL import Image

from chsp_lib.diagram.style import picture_bytes

_HOOK = f"{__name__}:note"
_watching = threading.local()


@dataclass
class SideOutput:
    figures: list[Figure] = field(default_factory=list)
    stdout: io.StringIO = field(default_factory=io.StringIO)

    def png(self) -> bytes:
        """The figures, one above the other."""
        pictures = [Image.open(io.BytesIO(picture_bytes(figure))) for figure in self.figures if figure.axes]
        if not pictures:
            return b""
        tops = [0, *accumulate(picture.height for picture in pictures)]
        stack = Image.new("RGBA", (max(picture.width for picture in pictures), tops[-1]))
        buffer = io.BytesIO()
        for picture, top in zip(pictures, tops):
            stack.paste(picture, (0, top))
        stack.save(buffer, "png")
        return buffer.getvalue()


def note(figure: Figure) -> None:
    if hasattr(_watching, "output"):
        _watching.output.figures.append(figure)


class _SharedStdout:
    """All threads share sys.stdout. This one takes what a watched thread prints, and hands on all else."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        return (_watching.output.stdout if hasattr(_watching, "output") else self._stream).write(text)

    def __getattr__(self, name: str) -> object:
        return getattr(self._stream, name)


@contextmanager
def collected() -> Iterator[SideOutput]:
    """What this thread draws and prints inside the block. Its figures are closed at the end."""
    if _HOOK not in rcParams["figure.hooks"]:
        rcParams["figure.hooks"] = [*rcParams["figure.hooks"], _HOOK]
    if not isinstance(sys.stdout, _SharedStdout):  # it stays, as another panel may be at work when we end
        sys.stdout = _SharedStdout(sys.stdout)
    output = _watching.output = SideOutput()
    # Capturing swaps the publisher and resets stdout. All threads share both, so only the main one may.
    on_main = threading.current_thread() is threading.main_thread()
    try:
        with capture_output(stdout=False, stderr=False) if on_main else nullcontext() as captured:
            yield output
    finally:
        vars(_watching).pop("output", None)
        for figure in output.figures:
            pyplot.close(figure)
    if captured and not output.figures:  # otherwise these are what pyplot.show() displayed
        for displayed in captured.outputs:
            displayed.display()
