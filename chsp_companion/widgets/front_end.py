"""What a panel needs from Jupyter: downloads, interrupts, and a picture for when the kernel is gone."""

import threading
from collections.abc import Callable
from pathlib import Path

import anywidget

from chsp_lib.solving.watching import kernel

from ..display import markup
from .views import View

# The old answer is marked at once, and the browser waits a blink before it hides it. So a quick redraw
# does not flicker, and a slow one never stands beside values that it does not belong to.
STYLE = """<style>
.chsp-busy .chsp-answer, .chsp-silent .chsp-answer { opacity: 0; transition: opacity 0s 0.2s; }
.chsp-working { visibility: hidden; }
.chsp-busy .chsp-working { visibility: visible; transition: visibility 0s 0.2s; }
.chsp-live:not(.chsp-silent) .chsp-unanswered { display: none; }
.chsp-answer .widget-html-content, .chsp-answer .widget-htmlmath-content { line-height: 1.45; min-width: 0; }
.chsp-answer p { margin: 0.3em 0; }
.chsp-cell input { min-width: 0; padding-left: 4px; padding-right: 2px; }
.chsp-upload { font-size: 0; } /* its own label counts the files, of which we keep none */
.chsp-upload::after { content: attr(title); font-size: var(--jp-widgets-font-size); }
</style>"""
UNANSWERED = "<b>The kernel does not answer.</b> Wait for a running cell to end, or run this cell again."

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


def stand_in(view: View) -> str:
    caption = "<p><i>A still picture of the first settings. Run this cell to get the controls.</i></p>"
    page = markup.picture(view.png) + markup.paragraph(view.text) + view.html + caption
    return f'{_STAND_IN}<div class="chsp-still" style="display:none" hidden>{page}</div>'


def on_interrupt(action: Callable[[], None]) -> None:
    """Between cells the kernel ignores Kernel ▸ Interrupt, by a handler that it restores after each."""
    if hasattr(kernel(), "saved_sigint_handler"):
        # A signal can land in the middle of sending a message, so the action gets its own thread.
        kernel().saved_sigint_handler = lambda *_: threading.Thread(target=action).start()


class Bridge(anywidget.AnyWidget):
    _esm = Path(__file__).with_name("bridge.js").read_text(encoding="utf-8")

    def __init__(self) -> None:
        super().__init__()
        self.on_msg(lambda *_: self.send({"pong": True}))

    def download(self, name: str, data: bytes) -> None:
        self.send({"download": name}, [data])
