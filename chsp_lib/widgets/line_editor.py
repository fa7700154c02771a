"""Your own line: edit it in a table or bring a file, and take the answer away."""

import base64
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import ipywidgets as w

from .. import files
from ..diagram.style import picture_bytes
from ..line import InputError, Line
from ..solving import markup, solve
from . import controls
from .canvas import Canvas
from .live import Live, button, row
from .panels import results_figure
from .typed_rows import COLUMNS, TypedRows, line_of, rows_of
from .views import View, view_of


def _link(label: str, name: str, data: bytes) -> str:
    address = "data:application/octet-stream;base64," + base64.b64encode(data).decode()
    return f'<a download="{name}" href="{address}" style="margin-right:1.5em">⬇ {label}</a>'


def downloads(view: View) -> str:
    links, result = [], view.result
    if view.line:
        links.append(_link("line (JSON)", "line.json", files.to_text(view.line, ".json").encode()))
    if result and result.schedule:
        links.append(
            _link("schedule (JSON)", "schedule.json", files.to_text(result.schedule, ".json").encode())
        )
        links.append(_link("move table (CSV)", "moves.csv", files.to_text(result, ".csv").encode()))
        links.append(_link("picture (SVG)", "diagram.svg", picture_bytes(results_figure([result]), "svg")))
    if view.png:
        links.append(_link("picture (PNG)", "diagram.png", view.png))
    return f"<p>{''.join(links)}</p>"


class Editor(Live):
    def __init__(self, line: Line) -> None:
        self._first, self._drawing, self.table, self.message = line, Canvas(), w.VBox(), w.HTML()
        self.path = w.Text(
            placeholder="philu, or a .csv or .json file",
            description="open",
            continuous_update=False,
            **controls.look(330, 40),
        )
        self.path.observe(self._open_path, "value")
        self.line_upload = self._upload(
            "Upload a line", lambda name, data: self._open(lambda: files.parse_line(data, name))
        )
        self.schedule_upload = self._upload("Check a schedule", self._bring)
        settings = {
            "associated": controls.stations(line.associated),
            "carriers": w.Text(
                placeholder="no limit", description="carriers", continuous_update=False, **controls.look()
            ),
            "seconds": controls.choice("time limit (s)", [1, 5, 30, 300], 5),
        }
        self.controls = settings
        self._fill(line)
        sources = row([self.path, self.line_upload, self.schedule_upload])
        super().__init__(
            self._render, settings, w.VBox([sources, self.message, self.table, row(list(settings.values()))])
        )

    @staticmethod
    def _upload(label: str, receive: Callable[[str, bytes], object]) -> w.FileUpload:
        upload = w.FileUpload(description=label, layout=w.Layout(width="190px"))
        upload.observe(
            lambda change: change.new and receive(change.new[0]["name"], bytes(change.new[0]["content"])),
            "value",
        )
        return upload

    def _open_path(self, _change: object) -> None:
        if name := self.path.value.strip():
            self._open(lambda: files.load(name))

    def _open(self, read: Callable[[], Line]) -> None:
        """A file that cannot be read leaves the table as it was."""
        try:
            line = read()
        except InputError as error:
            self.message.value = "<b>Not opened.</b> " + markup.escape(str(error))
            return
        self._fill(line)
        self.refresh()

    def _bring(self, name: str, data: bytes) -> None:
        self._brought: tuple[str, bytes] | None = name, data
        self.refresh()

    def _fill(self, line: Line) -> None:
        self._base, self._brought, self._paused = line, None, True
        self.controls["associated"].value = line.associated
        self.controls["carriers"].value = str(line.carriers or "")
        self._paused = False
        self._lay_out(rows_of(line))
        self.message.value = (
            "" if self.cells else "A table cannot hold these routes, so edit them in the file."
        )

    def _lay_out(self, rows: TypedRows) -> None:
        for old in self.table.children:
            for widget in *old.children, old:
                widget.close()

        def sized(width: int) -> w.Layout:
            return w.Layout(width=f"{width}px", flex="none")

        widths, unit = (150, 95, 85, 85, 85, 85), markup.escape(self._base.unit)
        names = [name if name in ("tank", "capacity") else f"{name} ({unit})" for name in COLUMNS]
        headings = [w.HTML(f"<b>{name}</b>", layout=sized(width)) for name, width in zip(names, widths)]
        lines = [w.HBox([w.HTML(layout=sized(30)), *headings])]
        self.cells = [
            [w.Text(text, continuous_update=False, layout=sized(width)) for text, width in zip(r, widths)]
            for r in rows
        ]
        for index, boxes in enumerate(self.cells):
            boxes[1].disabled = self._base.positions is None
            boxes[3].placeholder = "no limit"
            for box in boxes:
                box.observe(self.refresh, "value")
            add = button("add below", partial(self._splice, index + 1, 0), disabled=index == len(rows) - 1)
            drop = button("remove", partial(self._splice, index, 1), disabled=index in (0, len(rows) - 1))
            lines.append(w.HBox([w.HTML(str(index), layout=sized(30)), *boxes, add, drop]))
        self.table.children = lines if rows else []

    def _rows(self) -> TypedRows:
        return tuple(tuple(box.value for box in boxes) for boxes in self.cells)

    def _splice(self, index: int, removed: int) -> None:
        rows = self._rows()
        above = rows[index - 1]
        name = f"new {len(rows)}" if self._base.positions else above[0]
        added = [] if removed else [(name, above[1], "", "", above[4], "")]
        self._lay_out((*rows[:index], *added, *rows[index + removed :]))
        self.refresh()

    def _values(self) -> dict[str, object]:
        return super()._values() | {"rows": self._rows(), "base": self._base, "brought": self._brought}

    def reset(self) -> None:
        self.path.value = ""
        self._fill(self._first)
        super().reset()

    def _render(
        self,
        rows: TypedRows,
        base: Line,
        brought: tuple[str, bytes] | None,
        associated: bool,
        carriers: str,
        seconds: int,
    ) -> View:
        line = line_of(rows, base).replace(associated=associated, carriers=carriers.strip() or None)
        if brought:
            view = view_of((line, files.parse_schedule(brought[1], brought[0], line)), self._drawing)
            view = replace(view, text=f"Your schedule {brought[0]}. {view.text}")
        else:
            view = view_of(solve(line, time_limit=seconds), self._drawing)
        return replace(view, html=downloads(view))

    def refresh(self, _change: object = None) -> None:
        if _change is not None:
            self._brought = None  # an edit returns from a brought schedule to the best one
        super().refresh()


def editor(line: Line) -> Editor:
    """A table of the line's operations, with upload and download. `.line` and `.result` follow it."""
    return Editor(line)
