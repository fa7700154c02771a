"""Your own line: edit it in a table or bring a file, and take the answer away."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import ipywidgets as w

from chsp_lib import files
from chsp_lib.line import InputError, Line, Schedule, expect_line
from chsp_lib.solving import solve

from ..display import markup
from ..plant import unfinished
from ..plant.cells import is_blank
from ..plant.reading import Reading, as_notes, attempt, parse, read
from ..plant.template import template
from ..plant.unfinished import Draft
from . import controls
from .downloads import DOWNLOADS, PROGRAMMES, content, is_rejected
from .live import Live, button, row
from .route_table import RouteTable
from .summaries import how_html
from .typed_rows import line_of, reader_of, rows_of
from .views import View, view_of

NOT_OPENED = "<b>Not opened.</b> "


class Brought(NamedTuple):
    filename: str
    schedule: Schedule | InputError  # or why the file gave none
    notes: str


class Editor(Live):
    _after_a_restart = "Then press <b>Restore</b> to get back your draft, if you had typed anything."

    def __init__(self, line: Line) -> None:
        self._first, self.message = line, w.HTML()
        self.message.add_class("chsp-words").add_class("jp-RenderedHTMLCommon")
        self._folder, self.table = Path(unfinished.FOLDER).resolve(), RouteTable(self._line_edited)
        self.path = w.Text(
            placeholder="philu, or the name of your file",
            description="open",
            continuous_update=False,
            **controls.look(300, 40),
        )
        self.path.observe(self._open_path, "value")
        self.line_upload = self._upload(
            "Upload a line", lambda data, name: self._open(name, partial(parse, data, name))
        )
        self.schedule_upload = self._upload("Check a schedule", self._bring)
        self.template = button(
            "Template",
            lambda: self.bridge.download(*template()),
            icon="download",
            tooltip="A sheet to fill in",
        )
        self.drafts = w.Dropdown(description="drafts", **controls.look(330, 40))
        restore = button("Restore", self.restore, icon="history", button_style="info").add_class("chsp-once")
        self._offer = row([self.drafts, restore])
        self.controls = {
            "associated": controls.stations(line.associated),
            "carriers": w.Text(placeholder="no limit", description="carriers"),
            "name": w.Text(description="name"),
            "seconds": controls.choice("time limit (s)", [1, 5, 30, 300], 5),
        }
        controls.resize(self.controls.values(), 270, 90)
        self._fill(line)
        sources = row([self.path, self.line_upload, self.schedule_upload, self.template])
        history, settings = row([self.table.undo, self.table.redo]), row(list(self.controls.values()))
        panel = w.VBox([self._offer, sources, self.message, self.table, history, settings])
        self.downloads = {
            name: button(label, partial(self.download, name), icon="download")
            for label, name in DOWNLOADS.items()
        }
        super().__init__(self._render, self.controls, panel)
        self.children += (row(list(self.downloads.values())),)

    @property
    def cells(self) -> list[list[w.Text]]:
        return self.table.cells

    @staticmethod
    def _upload(label: str, receive: Callable[[bytes, str], object]) -> w.FileUpload:
        def arrived(_change: object) -> None:
            if upload.value:
                file = upload.value[0]
                upload.value = ()  # or the same file, chosen again, would be no change
                receive(bytes(file["content"]), file["name"])

        upload = w.FileUpload(description=label, tooltip=label, icon="", layout=w.Layout(width="auto"))
        upload.observe(arrived, "value")
        return upload.add_class("chsp-upload")

    def _open_path(self, _change: object) -> None:
        if (name := self.path.value.strip()) and self._open(name, partial(read, name)):
            self.path.value = ""  # so that the same file can be opened again

    def _open(self, name: str, reader: Callable[[], Reading]) -> bool:
        """A file that cannot be read leaves the table as it was."""
        reading, notes = attempt(reader)
        if isinstance(reading, InputError):
            self.message.value = NOT_OPENED + markup.escape(f"{reading}{notes}")
            return False
        self.add_class("chsp-busy")  # a long table takes a moment to fill
        self._fill(reading.line)
        told = f"Below are the times that we read, in {reading.line.unit}. Compare them with yours.{notes}"
        self.message.value = f"<b>Opened {markup.escape(name)}.</b> {markup.escape(told)}{self.message.value}"
        if reading.hoist:
            how = f"<summary>How lengths became times</summary>{how_html(reading)}"
            self.message.value += f"<details>{how}</details>"
        self.refresh()
        return True

    def _bring(self, data: bytes, name: str) -> None:
        schedule, notes = attempt(lambda: files.parse_schedule(data, name, _line_of(self._draft())))
        self._brought: Brought | None = Brought(name, schedule, notes)
        if self.message.value.startswith(NOT_OPENED):  # it would seem to speak of this file
            self.message.value = "" if self.cells else _routes(self._base)
        self.refresh()

    def _fill(self, line: Line) -> None:
        draft = Draft(line, rows_of(line), line.name, line.associated, str(line.carriers or ""))
        self._take_up(draft, unfinished.new_path(self._folder))

    def _take_up(self, draft: Draft, path: Path) -> None:
        """What was in the table until now stays on disk, and is offered back."""
        self._base, self._brought, self._kept, self._draft_path = draft.base, None, draft, path
        with self._at_once():
            for setting in "name", "associated", "carriers":
                self.controls[setting].value = getattr(draft, setting)
        self.table.fill(draft.rows, draft.base)
        self.message.value = "" if self.cells else _routes(draft.base)
        self.drafts.options = [entry for entry in unfinished.newest_first(self._folder) if entry[1] != path]
        self.drafts.index = 0 if self.drafts.options else None
        self._offer.layout.display = None if self.drafts.options else "none"

    def restore(self) -> None:
        """Go on with the chosen draft."""
        if self.drafts.value is None:
            return
        try:
            self._take_up(unfinished.read(self.drafts.value), self.drafts.value)
        except InputError as error:
            self.message.value = "<b>Not restored.</b> " + markup.escape(str(error))
        self.refresh()

    def _draft(self) -> Draft:
        settings = (self.controls[name].value for name in ("name", "associated", "carriers"))
        return Draft(self._base, self.table.rows, *settings)

    def _line_edited(self) -> None:
        self._brought = None  # back from a brought schedule to the best one
        self._edited()

    def _edited(self) -> None:
        if (draft := self._draft()) != self._kept:
            try:
                unfinished.write(draft, self._draft_path)
                self._kept = draft
            except InputError as error:
                self.message.value = "<b>No draft is kept.</b> " + markup.escape(str(error))
        super().refresh()

    def refresh(self, change: Mapping[str, object] | None = None) -> None:
        if change is None or self._paused:
            super().refresh()
        elif change["owner"] in (self.controls["name"], self.controls["seconds"]):
            self._edited()  # neither bears on whether a schedule can run
        else:
            self._line_edited()

    def reset(self, **settings: object) -> None:
        typed = self._draft_path.exists()
        self.path.value = ""
        self._fill(self._first)
        super().reset(**settings)
        if typed:
            self.message.value = "What you had typed is kept: <b>Restore</b> brings it back."

    def _line_now(self) -> Line | None:
        """From the table as it stands, with no wait for a solve."""
        try:
            return _line_of(self._draft())
        except InputError:
            return None

    def save_line(self) -> None:
        self._write(self._line_now())

    def download(self, name: str) -> None:
        def hand_over(view: View) -> None:
            if data := content(view, name):
                self.bridge.download(name, data)
            else:
                self.notice.value = f"There is no {name} for the table as it stands."

        if name == "line.json":
            hand_over(View(line=self._line_now()))
        else:
            self.when_answered(lambda: hand_over(self.view))

    def _values(self) -> dict[str, object]:
        return {"draft": self._draft(), "brought": self._brought, "seconds": self.controls["seconds"].value}

    def _render(self, draft: Draft, brought: Brought | None, seconds: int) -> View:
        line = _line_of(draft)
        if brought is None:
            view = view_of(solve(line, time_limit=seconds))
            return replace(view, text=view.text + as_notes(reader_of(draft.rows, draft.base).doubts()))
        if isinstance(brought.schedule, InputError):
            why = markup.sentence(brought.schedule)
            return View(f"Your schedule was not checked: {why}{brought.notes}", line=line)
        view = view_of((line, brought.schedule))
        view = replace(view, text=f"Your schedule {brought.filename}. {view.text}{brought.notes}")
        if is_rejected(view):
            view = view.saying("It cannot run, so only its pictures can be downloaded.")
        return view.saying("Edit the line to return to its best schedule.")

    def _show(self, view: View) -> None:
        for name in PROGRAMMES:
            self.downloads[name].disabled = is_rejected(view)
        super()._show(view)


def _routes(line: Line) -> str:
    tables = "".join(markup.line_tables(line, part) for part in range(len(line.parts)))
    return f"<p>These routes do not fit the workbench's table, so edit them in the file.</p>{tables}"


def _line_of(draft: Draft) -> Line:
    name = draft.name.strip() or "line"
    carriers = None if is_blank(draft.carriers.strip(), "max") else draft.carriers
    return line_of(draft.rows, draft.base).replace(name=name, associated=draft.associated, carriers=carriers)


def editor(line: Line) -> Editor:
    """A table of the line's operations, with upload and download. `.line` and `.result` follow it."""
    expect_line(line)
    return Editor(line)
