"""Redraw a diagram at the speed of a slider: the frame is painted once, and only the schedule anew."""

import io
import zlib
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from ..line import Line
from ..schedule import Schedule
from .draw import caption, draw_frame, draw_schedule, drawable, height_for
from .geometry import tank_rows
from .style import literal, new_figure

WIDTH = 9.6


def quick_png(agg: Any) -> bytes:
    buffer = io.BytesIO()
    picture = Image.frombuffer("RGBA", agg.get_width_height(), agg.buffer_rgba()).convert("RGB")
    picture.save(buffer, "png", compress_type=zlib.Z_RLE, compress_level=1)  # fast on flat colours
    return buffer.getvalue()


class Canvas:
    def __init__(self) -> None:
        self._frame: object = None

    def _prepare(self, line: Line) -> None:
        loads = any(part.operations[end].min for part in line.parts for end in (0, -1))
        frame = tuple(map(line.tank_name, tank_rows(line))), line.unit, loads
        if frame == self._frame:
            return
        figure = new_figure(WIDTH, height_for(line))
        self._agg: Any = FigureCanvasAgg(figure)
        self.ax = figure.subplots()
        draw_frame(self.ax, line, legend=True)
        self._title = self.ax.set_title("X", loc="left", fontsize=12)
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        self._title.set_text("")
        self.ax.tick_params(axis="x", bottom=False, labelcolor="none")
        self._agg.draw()
        self.ax.tick_params(axis="x", bottom=True, labelcolor="black")
        self._background, self._frame = self._agg.copy_from_bbox(figure.bbox), frame

    def png(self, line: Line, schedule: Schedule, title: str | None = None, **options: Any) -> bytes:
        """The picture of `time_way`, with the same options."""
        violations = drawable(line, schedule)
        self._prepare(line)
        self._agg.restore_region(self._background)
        artists = draw_schedule(self.ax, line, schedule, violations, **options)
        try:
            self._title.set_text(literal(caption(line, schedule, violations) if title is None else title))
            for artist in [*sorted(artists, key=lambda artist: artist.zorder), self._title, *self._ticks()]:
                self.ax.draw_artist(artist)
        finally:
            for artist in artists:
                artist.remove()
        return quick_png(self._agg)

    def _ticks(self) -> list[Any]:
        axis, (low, high) = self.ax.xaxis, self.ax.get_xlim()
        places = [place for place in axis.get_major_locator()() if low <= place <= high]
        ticks = axis.get_major_ticks(len(places))
        for tick, place in zip(ticks, places):
            tick.update_position(place)
            tick.label1.set_text(f"{place:g}")
        return ticks
