"""Controls, one picture and one sentence, kept in step by a background thread."""

import inspect
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from weakref import WeakSet

import ipywidgets as w
from IPython.display import display

from chsp_lib import InputError, Line, Result, save
from chsp_lib.line import brief
from chsp_lib.rules import Timing
from chsp_lib.solving.stopping import Stopped, stoppable
from chsp_lib.solving.watching import in_a_browser, kernel, shown_by

from ..display import markup
from . import front_end, side_output
from .views import View, in_words, view_of

BLINK = 0.1  # seconds; an answer that comes sooner needs no message to say that we are working
PAINTING = 0.035  # seconds that the browser gets for our picture alone


def row(children: Sequence[w.Widget], **layout: str) -> w.Box:
    return w.Box(children, layout=w.Layout(flex_flow="row wrap", align_items="center", **layout))


def button(label: str, action: Callable[[], object], **options: object) -> w.Button:
    made = w.Button(description=label, layout=w.Layout(width="auto"), **options)
    made.on_click(lambda _: action())
    return made


class Live(w.VBox):
    """Calls `function` with the values of `controls` whenever one changes, and shows what it returns."""

    _after_a_restart = ""  # more advice for the still picture, as HTML

    def __init__(
        self,
        function: Callable[..., object],
        controls: Mapping[str, w.Widget],
        panel: w.Box | None = None,
        maths: bool = False,
    ) -> None:
        self.function, self.controls, self.view = function, dict(controls), View()
        # What one may type into a text box, for the book, which offers a list in its place.
        self.examples: dict[str, Callable[[], Iterable[str]]] = {}
        self._defaults = {name: control.value for name, control in controls.items()}
        self._turn = threading.RLock()  # the function runs for one request at a time
        self._lock, self._request, self._paused = threading.RLock(), threading.Event(), False
        self._job: threading.Thread | None = None
        self._failure: Exception | None = None  # of the current values
        self._errands: list[Callable[[], None]] = []  # clicks that wait for the current answer
        self._needs_main_thread = False
        self.words = front_end.Rendered() if maths else w.HTML().add_class("jp-RenderedHTMLCommon")
        self.words.add_class("chsp-words").add_class("chsp-answer")
        self.notice, self.bridge = w.HTML(), front_end.Bridge()
        self._save = button(
            "Save line", self.save_line, icon="save", tooltip="Write the line as a new JSON file"
        )
        self.stop_button = button("Stop", self.stop, icon="stop", button_style="warning")
        self.progress = w.HTML()
        self._tell("")
        working = row([self.progress, self.stop_button]).add_class("chsp-working")
        reset = button("Reset", self.reset, icon="undo")
        tools = row([reset, self._save, working, self.notice, w.HTML(front_end.STYLE), self.bridge])
        unanswered = w.HTML(front_end.UNANSWERED).add_class("chsp-unanswered")
        super().__init__([panel or row(list(controls.values())), w.VBox([tools, unanswered]), self.words])
        self.add_class("chsp-live")
        self._show(self._compute(self._values()))
        for control in controls.values():
            control.observe(self.refresh, "value")
        self.bridge.observe(self._paint, "roomy")
        _PANELS.add(self)
        front_end.on_interrupt(_stop_all)

    @property
    def line(self) -> Line | None:
        """The line as the controls have it now, for use in the next cell."""
        return self.wait().line

    @property
    def result(self) -> Result | None:
        return self.wait().result

    @property
    def picture(self) -> w.Image:
        """A still of what the panel shows."""
        return w.Image(value=self.view.png, format="png")

    def wait(self) -> View:
        """Wait for the current answer. A bug in the function is raised here, not just logged."""
        try:
            if self._job:
                self._job.join()
        except KeyboardInterrupt:
            self.stop()
            raise
        if self._failure:
            raise self._failure
        return self.view

    def refresh(self, change: Mapping[str, object] | None = None) -> None:
        if self._paused:
            return
        with self._lock:
            self._request.set()  # the earlier request is stale now, whether it runs or waits
            self._request, self._failure = threading.Event(), None
            self._busy, self.notice.value = True, ""
            threading.Timer(BLINK, self._admit_delay).start()
            job = partial(self._answer, self._request, self._values())
            self._job = None if self._needs_main_thread else threading.Thread(target=job)
            if self._job:
                self._job.start()
        if self._job is None:  # pyplot has one current figure, which the kernel closes after every message
            job()
        elif kernel() and kernel().get_parent().get("msg_type") == "comm_msg":
            # Once we return, JupyterLab repaints its window and a slider sends its next value.
            self._job.join(BLINK)
            time.sleep(PAINTING)

    def _admit_delay(self) -> None:
        with self._lock:
            if self._busy:
                self.add_class("chsp-busy")

    def stop(self) -> None:
        with self._lock:
            if self._busy:
                self._request.set()
                self._show(View("Stopped. Move a control, or press Reset, to go on."))

    @contextmanager
    def _at_once(self) -> Iterator[None]:
        """Set several controls, and answer only for the last."""
        self._paused = True
        try:
            yield
        finally:
            self._paused = False

    def reset(self, **settings: object) -> None:
        """Put the controls back, except for those that are given a value here."""
        with self._at_once():
            for name, value in (self._defaults | settings).items():
                self.controls[name].value = value
        self.refresh()

    def when_answered(self, errand: Callable[[], None]) -> None:
        """A click straight after a change means the changed line, so it waits for that answer."""
        with self._lock:
            if self._busy:
                self._errands.append(errand)
            else:
                errand()

    def save_line(self) -> None:
        self.when_answered(lambda: self._write(self.view.line))

    def _write(self, line: Line | None) -> None:
        if line is None:
            self.notice.value = "Nothing saved: these settings gave no line."
            return
        path = next(path for k in count(1) if not (path := Path(f"my-line-{k}.json")).exists())
        try:
            save(line, path)
            self.notice.value = f"Saved as {path}"
        except InputError as error:
            self.notice.value = markup.escape(str(error))

    def _values(self) -> dict[str, object]:
        return {name: control.value for name, control in self.controls.items()}

    def _compute(self, values: dict[str, object]) -> View:
        try:
            with side_output.collected() as side:
                made = self.function(**values)
            self._needs_main_thread |= bool(side.figures)
            printed = side.stdout.getvalue().strip()
            if (side.figures and not _is_an_answer(made)) or (printed and made is None):
                made = View()
            elif made is None:
                made = View("At these values the function returns nothing, and prints nothing.")
            view = view_of(made)
        except InputError as error:
            return View(f"These values do not work: {markup.sentence(error)}")
        if not view.picture:
            view = replace(view, picture=side.png(), alt=" ".join(map(in_words, side.figures)))
        return view.saying(printed)

    def _answer(self, request: threading.Event, values: dict[str, object]) -> None:
        failure = None
        try:
            with self._turn, stoppable(request), shown_by(self._tell):
                if request.is_set():
                    return
                view = self._compute(values)
        except (Stopped, KeyboardInterrupt):
            if not request.is_set():
                self.stop()
            return
        except Exception as error:
            failure = error
            view = View(f"The function behind this picture failed with {type(error).__name__}: {error}")
        with self._lock:
            if not request.is_set():
                self._failure = failure
                self._show(view)

    def _tell(self, standing: str) -> None:
        self.progress.value = f"<i>{markup.escape(standing or 'working…')}</i>"

    def _paint(self, _change: object = None) -> None:
        with self._lock:  # one message holds the picture and the words
            self.words.value = self.view.as_html(live=True, roomy=self.bridge.roomy)

    def _show(self, view: View) -> None:
        self.view, self._busy = view, False
        self._paint()
        self._save.layout.display = None if view.line else "none"
        self.remove_class("chsp-busy")
        while self._errands:
            self._errands.pop(0)()

    def _repr_mimebundle_(self, **options: object) -> dict[str, object]:
        """The widget, with its picture for readers without a kernel and its sentence for nbval."""
        still = next(iter(self.view.parts()), {})
        return super()._repr_mimebundle_(**options) | still | {"text/plain": self.view.text or "<picture>"}

    def _ipython_display_(self) -> None:
        self.view.display(self._repr_mimebundle_())
        if in_a_browser():
            display({"text/html": front_end.stand_in(self.view, self._after_a_restart)}, raw=True)


_PANELS: WeakSet[Live] = WeakSet()


def _stop_all() -> None:
    for panel in list(_PANELS):
        panel.stop()


def _is_an_answer(made: object) -> bool:
    """Whether it is more than what a call such as pyplot.hist happens to return."""
    first = made[0] if isinstance(made, list | tuple) and made else made
    return isinstance(first, View | str | Line | Result | Timing)


def explore(function: Callable[..., object], **controls: w.Widget) -> Live:
    """A widget for a function of its controls. The function returns anything that `show` takes."""
    if not callable(function):
        raise InputError("explore starts with a function, as in explore(lambda x: ..., x=slider(...))")
    for name, control in controls.items():
        if not isinstance(control, w.Widget) or not control.has_trait("value"):
            raise InputError(
                f"{name} must be a control, such as slider(...) or choice(...), not {brief(control)}"
            )
    try:
        inspect.signature(function).bind(**controls)
    except TypeError as error:
        raise InputError(f"the controls must be named after the function's arguments: {error}") from None
    except ValueError:
        pass  # some built-in functions do not tell their arguments
    return Live(function, controls)
