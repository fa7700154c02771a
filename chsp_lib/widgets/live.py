"""Controls, one picture and one sentence, kept in step by a background thread."""

import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import count
from pathlib import Path

import ipywidgets as w

from ..files import save
from ..line import InputError, Line
from ..solving import Result, markup
from ..solving.stopping import Stopped, stoppable
from .canvas import Canvas
from .views import View, view_of

# The old answer is marked at once, and the browser waits a blink before it hides it. So a quick redraw
# does not flicker, and a slow one never stands beside values that it does not belong to.
STYLE = """<style>
.chsp-busy .chsp-answer { opacity: 0; transition: opacity 0s 0.2s; }
.chsp-working { visibility: hidden; }
.chsp-busy .chsp-working { visibility: visible; transition: visibility 0s 0.2s; }
.chsp-answer .widget-html-content, .chsp-answer .widget-htmlmath-content { line-height: 1.45; min-width: 0; }
.chsp-answer p { margin: 0.3em 0; }
</style>"""


def row(children: Sequence[w.Widget], **layout: str) -> w.Box:
    return w.Box(children, layout=w.Layout(flex_flow="row wrap", align_items="center", **layout))


def button(label: str, action: Callable[[], object], **options: object) -> w.Button:
    made = w.Button(description=label, layout=w.Layout(width="auto"), **options)
    made.on_click(lambda _: action())
    return made


class Live(w.VBox):
    """Calls `function` with the values of `controls` whenever one changes, and shows what it returns."""

    def __init__(
        self,
        function: Callable[..., object],
        controls: Mapping[str, w.Widget],
        panel: w.Box | None = None,
        maths: bool = False,
    ) -> None:
        self.function, self.controls, self.view = function, dict(controls), View()
        self._defaults = {name: control.value for name, control in controls.items()}
        self._canvas, self._pool = Canvas(), ThreadPoolExecutor(1)
        self._lock, self._request, self._paused = threading.RLock(), threading.Event(), False
        self._job: Future[None] | None = None
        self._failure: Exception | None = None
        self.picture = w.Image(format="png", layout=w.Layout(max_width="100%", width="960px", height="auto"))
        self.words = (w.HTMLMath if maths else w.HTML)().add_class("jp-RenderedHTMLCommon")
        self._saved = w.HTML()
        self._save = button(
            "Save line", self.save_line, icon="save", tooltip="Write the line as a new JSON file"
        )
        self.stop_button = button("Stop", self.stop, icon="stop", button_style="warning")
        working = row([w.HTML("<i>working…</i>"), self.stop_button]).add_class("chsp-working")
        tools = row(
            [button("Reset", self.reset, icon="undo"), self._save, working, self._saved, w.HTML(STYLE)]
        )
        answer = w.VBox([self.picture, self.words]).add_class("chsp-answer")
        super().__init__([panel or row(list(controls.values())), tools, answer])
        self._show(self._compute(self._values()))
        for control in controls.values():
            control.observe(self.refresh, "value")

    @property
    def line(self) -> Line | None:
        """The line as the controls have it now, for use in the next cell."""
        return self.wait().line

    @property
    def result(self) -> Result | None:
        return self.wait().result

    def wait(self) -> View:
        """Wait for the current answer. A bug in the function is raised here, not just logged."""
        if self._job:
            self._job.result()
        failure, self._failure = self._failure, None
        if failure:
            raise failure
        return self.view

    def refresh(self, _change: object = None) -> None:
        if self._paused:
            return
        with self._lock:
            self._request.set()  # the earlier request is stale now, whether it runs or waits
            self._request = threading.Event()
            self.add_class("chsp-busy")
            self._saved.value = ""
            self._job = self._pool.submit(self._answer, self._request, self._values())

    def stop(self) -> None:
        with self._lock:
            if "chsp-busy" in self._dom_classes:
                self._request.set()
                self._show(View("Stopped. Move a control, or press Reset, to go on."))

    def reset(self) -> None:
        self._paused = True
        try:
            for name, value in self._defaults.items():
                self.controls[name].value = value
        finally:
            self._paused = False
        self.refresh()

    def save_line(self) -> None:
        if self.view.line is None or "chsp-busy" in self._dom_classes:
            self._saved.value = "Nothing saved: wait for the answer first."
            return
        path = next(path for k in count(1) if not (path := Path(f"my-line-{k}.json")).exists())
        try:
            save(self.view.line, path)
            self._saved.value = f"Saved as {path}"
        except InputError as error:
            self._saved.value = markup.escape(str(error))

    def _values(self) -> dict[str, object]:
        return {name: control.value for name, control in self.controls.items()}

    def _compute(self, values: dict[str, object]) -> View:
        try:
            return view_of(self.function(**values), self._canvas)
        except InputError as error:
            return View(f"These values do not work: {error}.")

    def _answer(self, request: threading.Event, values: dict[str, object]) -> None:
        if request.is_set():
            return
        try:
            with stoppable(request):
                view = self._compute(values)
        except Stopped:
            return
        except Exception as error:
            self._failure = error
            view = View(f"The function behind this picture failed with {type(error).__name__}: {error}")
        with self._lock:
            if not request.is_set():
                self._show(view)

    def _show(self, view: View) -> None:
        self.view = view
        self.picture.value = view.png
        self.picture.layout.display = None if view.png else "none"
        self.words.value = markup.paragraph(view.text) + view.html
        self._save.layout.display = None if view.line else "none"
        self.remove_class("chsp-busy")

    def _repr_mimebundle_(self, **options: object) -> dict[str, object]:
        """The widget, with its picture for readers without a kernel and its sentence for nbval."""
        still = next(iter(self.view.parts()), {})
        return super()._repr_mimebundle_(**options) | still | {"text/plain": self.view.text or "<picture>"}


def explore(function: Callable[..., object], **controls: w.Widget) -> Live:
    """A widget for a function of its controls. The function returns anything that `show` takes."""
    return Live(function, controls)
