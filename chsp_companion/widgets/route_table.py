"""The workbench's table of operations."""

from collections.abc import Callable
from functools import partial
from itertools import count

import ipywidgets as w

from chsp_lib.line import Line

from ..display import markup
from ..plant.table import TIMES, spellings
from .typed_rows import COLUMNS, TypedRows

WIDTHS = {"tank": 1.9, "position": 1.3, "max": 1.45, "capacity": 1.3}  # the others have 1
BLANKS = {"max": "no limit", "capacity": "1", "in use": "any"}


class RouteTable(w.VBox):
    """Rows of text boxes. `changed` is called at each keystroke, so that a draft misses none.

    Making a widget is slow, and loses what is typed meanwhile. So the boxes stay and their texts move,
    and all rows share their layouts.
    """

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__(layout=w.Layout(max_width="900px"))
        self._changed, self._filling, self._lines = changed, False, list[w.HBox]()
        # The columns shrink with the window, so the buttons stay in view.
        self._layouts = {
            name: w.Layout(width="auto", flex=f"{WIDTHS.get(name, 1)} 1 0", min_width="0") for name in COLUMNS
        }
        for name, width in ("number", 22), ("add below", 82), ("remove", 66), ("buttons", 152):
            self._layouts[name] = w.Layout(width=f"{width}px", flex="none", padding="0")
        self._text_style = w.Text().style
        self._headings = {
            name: w.HTML(layout=self._layouts[name]) for name in ("number", *COLUMNS, "buttons")
        }
        self._header = w.HBox(list(self._headings.values()), layout=w.Layout(align_items="flex-end"))

    @property
    def cells(self) -> list[list[w.Text]]:
        return [list(line.children[1:-2]) for line in self.children[1:]]

    @property
    def rows(self) -> TypedRows:
        return tuple(tuple(box.value for box in boxes) for boxes in self.cells)

    def fill(self, rows: TypedRows, base: Line) -> None:
        self._base, self._filling = base, True
        for name in COLUMNS:
            text = f"{name} ({markup.escape(base.unit)})" if name in TIMES else name
            self._headings[name].value = f'<div style="line-height:1.2;font-size:11px"><b>{text}</b></div>'
        self._lines += [self._new_line(index) for index in range(len(self._lines), len(rows))]
        for index, (line, texts) in enumerate(zip(self._lines, rows)):
            _, *boxes, add, remove = line.children
            for box, text in zip(boxes, [*texts, *[""] * len(COLUMNS)]):
                box.value = text
            boxes[COLUMNS.index("position")].disabled = base.positions is None
            add.disabled, remove.disabled = index == len(rows) - 1, index in (0, len(rows) - 1)
        self.children = [self._header, *self._lines[: len(rows)]] if rows else []
        self._filling = False

    def _new_line(self, index: int) -> w.HBox:
        children = [w.HTML(str(index), layout=self._layouts["number"])]
        for column in COLUMNS:
            look = {"layout": self._layouts[column], "style": self._text_style, "_dom_classes": ["chsp-cell"]}
            children.append(w.Text(placeholder=BLANKS.get(column, ""), **look))
            children[-1].observe(self._typed, "value")
        for label, action in ("add below", self._add_below), ("remove", self._remove):
            children.append(w.Button(description=label, layout=self._layouts[label]))
            children[-1].on_click(partial(action, index))
        return w.HBox(children)

    def _typed(self, _change: object) -> None:
        if not self._filling:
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
        self.fill(
            (*rows[: index + 1], tuple(added.get(c, "") for c in COLUMNS), *rows[index + 1 :]), self._base
        )
        self._changed()

    def _remove(self, index: int, _button: w.Button) -> None:
        self.fill(self.rows[:index] + self.rows[index + 1 :], self._base)
        self._changed()
