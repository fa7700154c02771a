"""The workbench's table of operations."""

from collections.abc import Callable
from functools import partial
from itertools import count

import ipywidgets as w

from chsp_lib.line import Line

from ..display import markup
from ..plant.table import headings, spellings
from .live import button
from .typed_rows import COLUMNS, TypedRows

# In characters: what a column's heading and its blank need, and how far a long name may widen it.
NARROWEST = {"tank": 4, "position": 5, "min": 3, "max": 5, "move": 3, "capacity": 5, "in use": 3}
LONGEST_NAME = 12
BLANKS = {"max": "no limit", "capacity": "1", "in use": "any"}


class RouteTable(w.VBox):
    """Rows of text boxes. `changed` is called at each keystroke, so that a draft misses none.

    Making a widget is slow, and loses what is typed meanwhile. So the boxes stay and their texts move,
    and all rows share one layout. panel.css makes a grid of them.
    """

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__(_dom_classes=["chsp-route"])
        self._changed, self._filling, self._lines = changed, False, list[w.HBox]()
        self._shared, self._text_style = w.Layout(), w.Text().style
        self._headings = {name: w.HTML(layout=self._shared) for name in ("number", *COLUMNS, "add", "remove")}
        self._header = w.HBox(list(self._headings.values()))
        self.undo = button("Undo", partial(self._step, -1), tooltip="Take back the table's last change")
        self.redo = button("Redo", partial(self._step, 1), tooltip="Make that change again")

    @property
    def cells(self) -> list[list[w.Text]]:
        return [list(line.children[1:-2]) for line in self.children[1:]]

    @property
    def rows(self) -> TypedRows:
        return tuple(tuple(box.value for box in boxes) for boxes in self.cells)

    def fill(self, rows: TypedRows, base: Line) -> None:
        """Start on another line, with nothing to undo."""
        self._base, self._history, self._now = base, [rows], 0
        self._typing_in: w.Text | None = None
        for name, text in zip(COLUMNS, headings(base, COLUMNS)):
            self._headings[name].value = f"<b>{markup.escape(text)}</b>"
        self._put(rows)

    def _put(self, rows: TypedRows) -> None:
        self._filling = True
        self._lines += [self._new_line(index) for index in range(len(self._lines), len(rows))]
        for index, (line, texts) in enumerate(zip(self._lines, rows)):
            _, *boxes, add, remove = line.children
            for box, text in zip(boxes, [*texts, *[""] * len(COLUMNS)]):
                box.value = text
            boxes[COLUMNS.index("position")].disabled = self._base.positions is None
            add.disabled, remove.disabled = index == len(rows) - 1, index in (0, len(rows) - 1)
        self.children = [self._header, *self._lines[: len(rows)]] if rows else []
        self._filling = False
        self._adjust()

    def _adjust(self) -> None:
        """No column is narrower than its longest number, since 120 cut short reads as 12."""
        columns = []
        for name, *texts in zip(COLUMNS, *self.rows):
            longest = max([NARROWEST[name], *map(len, texts)])
            characters = min(longest, LONGEST_NAME) if name == "tank" else longest
            columns.append(f"minmax(calc({characters}ch + 14px), {characters + 4}fr)")
        self.layout.grid_template_columns = f"max-content {' '.join(columns)} max-content max-content"
        self.undo.disabled, self.redo.disabled = self._now == 0, self._now == len(self._history) - 1

    def _new_line(self, index: int) -> w.HBox:
        children = [w.HTML(str(index), layout=self._shared)]
        for column in COLUMNS:
            look = {"layout": self._shared, "style": self._text_style, "_dom_classes": ["chsp-cell"]}
            children.append(w.Text(placeholder=BLANKS.get(column, ""), **look))
            children[-1].observe(self._typed, "value")
        for label, icon, action in ("add below", "plus", self._add_below), ("remove", "trash", self._remove):
            children.append(w.Button(description=label, tooltip=label, icon=icon, layout=self._shared))
            children[-1].on_click(partial(action, index))
        children[-1].add_class("chsp-once")
        return w.HBox(children)

    def _typed(self, change: dict[str, w.Text]) -> None:
        if not self._filling:
            self._remember(typing_in=change["owner"])

    def _remember(self, typing_in: w.Text | None = None) -> None:
        """The keystrokes in one box, one after another, are one step to undo."""
        if typing_in is None or typing_in is not self._typing_in:
            self._now += 1
        self._history[self._now :], self._typing_in = [self.rows], typing_in
        self._adjust()
        self._changed()

    def _step(self, by: int) -> None:
        if 0 <= self._now + by < len(self._history):  # clicks may be on their way when a button is disabled
            self._now, self._typing_in = self._now + by, None
            self._put(self._history[self._now])
            self._changed()

    def _add_below(self, index: int, _button: w.Button) -> None:
        rows, above = self.rows, dict(zip(COLUMNS, self.rows[index]))
        taken = spellings([*(texts[0] for texts in rows), *self._base.tank_names])
        name = next(name for k in count(1) if (name := f"new {k}") not in taken)
        # A travel matrix has no room for a new tank, so there the reader must name one of its own.
        added = {
            "tank": name if self._base.positions else "",
            "position": above["position"],
            "move": above["move"],
        }
        self._put((*rows[: index + 1], tuple(added.get(c, "") for c in COLUMNS), *rows[index + 1 :]))
        self._remember()

    def _remove(self, index: int, _button: w.Button) -> None:
        self._put(self.rows[:index] + self.rows[index + 1 :])
        self._remember()
