"""What a panel needs from Jupyter: downloads, interrupts, and a picture for when the kernel is gone."""

import threading
from collections.abc import Callable
from pathlib import Path

import anywidget
import ipywidgets as w
import traitlets

from chsp_lib.solving.watching import kernel

from ..display import svg
from .views import View

STYLE = f"<style>{Path(__file__).with_name('panel.css').read_text(encoding='utf-8')}{svg.STYLE}</style>"
# A new kernel has none of the lesson's names, so it is no use to run the panel's cell alone.
RUN_ALL = "choose <b>Run ▸ Run All Cells</b>"
UNANSWERED = f"<b>The kernel does not answer.</b> Wait for a running cell to end, or {RUN_ALL}."

# JupyterLab saves a widget's id but not the widget, and then reports "model not found" in place of any
# picture. So a second output holds the picture, and shows it wherever the first has no living panel.
_DEAD = (
    ".jp-OutputArea-child:has(> .jp-OutputArea-output.lm-Panel)"
    ":not(:has(.chsp-live:not(.jupyter-widgets-disconnected)))"
)
_STAND_IN = f"""<style>
{_DEAD}:has(+ .jp-OutputArea-child .chsp-still) {{ display: none; }}
{_DEAD} + .jp-OutputArea-child .chsp-still {{ display: block !important; }}
</style>"""


def stand_in(view: View, afterwards: str) -> str:
    caption = (
        f"<p><i>A still picture of the first settings. For the controls, {RUN_ALL}. {afterwards}</i></p>"
    )
    return f'{_STAND_IN}<div class="chsp-still" style="display:none" hidden>{view.as_html()}{caption}</div>'


def on_interrupt(action: Callable[[], None]) -> None:
    """Between cells the kernel ignores Kernel ▸ Interrupt, by a handler that it restores after each."""
    if hasattr(kernel(), "saved_sigint_handler"):
        # A signal can land in the middle of sending a message, so the action gets its own thread.
        kernel().saved_sigint_handler = lambda *_: threading.Thread(target=action).start()


class Rendered(w.Output):
    """HTML that JupyterLab treats as a cell's output: it typesets the maths, and opens a link in a tab.

    In an HTML widget, a link to a notebook would load all of JupyterLab anew, and unsaved edits would go.
    """

    value = traitlets.Unicode()

    @traitlets.observe("value")
    def _render(self, _change: object) -> None:
        self.outputs = ({"output_type": "display_data", "data": {"text/html": self.value}, "metadata": {}},)


class Bridge(anywidget.AnyWidget):
    _esm = svg.SCRIPT + Path(__file__).with_name("bridge.js").read_text(encoding="utf-8")
    roomy = traitlets.Bool().tag(sync=True)  # whether the panel has room for a diagram's widest labels

    def __init__(self) -> None:
        super().__init__()
        self.on_msg(lambda *_: self.send({"pong": True}))

    def download(self, name: str, data: bytes) -> None:
        self.send({"download": name}, [data])
