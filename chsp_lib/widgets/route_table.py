"""The workbench's table of operations."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count

import ipywidgets as w

from ..files.table import TIMES, spellings
from ..line import Line
from ..solving import markup
from .live import button
from .typed_rows import COLUMNS, TypedRows

WIDTHS = {"tank": 1.9, "position": 1.3, "max": 1.25, "capacity": 1.3}  # the others have 1


class RouteTable(w.VBox):
    """Rows of text boxes. `changed` is called at each keystroke, so that a draft misses none."""

    children: Sequence[w.HBox]

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__(layout=w.Layout(max_width="900px"))
        self._changed, self.cells = changed, list[list[w.Text]]()

    @property
    def rows(self) -> TypedRows:
        return tuple(tuple(box.value for box in boxes) for boxes in self.cells)

    def fill(self, rows: TypedRows, base: Line) -> None:
        self._base = base
        for old in self.children:
            for widget in *old.children, old:
                widget.close()
        self.cells = [self._boxes(texts) for texts in rows]
        unit = markup.escape(base.unit)
        names = [f"{name} ({unit})" if name in TIMES else name for name in COLUMNS]
        headings = [
            w.HTML(f'<div style="line-height:1.2;font-size:11px"><b>{name}</b></div>', layout=_share(name))
            for name in names
        ]
        lines = [
            w.HBox(
                [w.HTML(layout=_fixed(22)), *headings, w.HTML(layout=_fixed(152))],
                layout={"align_items": "flex-end"},
            )
        ]
        for index, boxes in enumerate(self.cells):
            last = index == len(rows) - 1
            add = button("add below", partial(self._add_below, index), disabled=last)
            drop = button("remove", partial(self._remove, index), disabled=last or index == 0)
            add.layout, drop.layout = _fixed(82), _fixed(66)
            lines.append(w.HBox([w.HTML(str(index), layout=_fixed(22)), *boxes, add, drop]))
        self.children = lines if rows else []

    def _boxes(self, texts: Sequence[str]) -> list[w.Text]:
        boxes = {}
        for column, text in zip(COLUMNS, [*texts, *[""] * len(COLUMNS)]):
            boxes[column] = w.Text(text, layout=_share(column)).add_class("chsp-cell")
            boxes[column].observe(lambda _: self._changed(), "value")
        boxes["position"].disabled = self._base.positions is None
        for column, blank in ("max", "no limit"), ("capacity", "1"), ("in use", "any"):
            boxes[column].placeholder = blank
        return list(boxes.values())

    def _add_below(self, index: int) -> None:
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

    def _remove(self, index: int) -> None:
        self.fill(self.rows[:index] + self.rows[index + 1 :], self._base)
        self._changed()


def _fixed(width: int) -> w.Layout:
    return w.Layout(width=f"{width}px", flex="none", padding="0")


def _share(column: str) -> w.Layout:
    """The columns shrink with the window, so the buttons stay in view."""
    return w.Layout(width="auto", flex=f"{WIDTHS.get(column, 1)} 1 0", min_width="0")
