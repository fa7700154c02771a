"""Redraw a diagram at the speed of a slider: the frame is painted once, and only the schedule anew."""

import io
import zlib
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.transforms import offset_copy
from PIL import Image

from ..line import Line
from ..schedule import Schedule
from ..times import rounded
from .draw import caption, draw_frame, draw_schedule, drawable, height_for, takes_time_to_load
from .geometry import tank_rows
from .pen import Pen, outline, shape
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
        frame = tuple(map(line.tank_name, tank_rows(line))), line.unit, takes_time_to_load(line)
        if frame == self._frame:
            return
        figure = new_figure(WIDTH, height_for(line))
        self._agg: Any = FigureCanvasAgg(figure)
        self.ax: Any = figure.subplots()
        draw_frame(self.ax, line, legend=True)
        self._title = self.ax.set_title("X", loc="left", fontsize=12)
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        self._title.set_text("")
        self.ax.tick_params(axis="x", bottom=False, labelcolor="none")
        self._agg.draw()
        self._background, self._frame = self._agg.copy_from_bbox(figure.bbox), frame

    def png(self, line: Line, schedule: Schedule, title: str | None = None, **options: Any) -> bytes:
        """The picture of `time_way`, with the same options."""
        violations = drawable(line, schedule)
        self._prepare(line)
        self._agg.restore_region(self._background)
        artists = draw_schedule(self.ax, line, schedule, violations, outlined=True, **options) + self._ticks()
        try:
            self._title.set_text(literal(caption(line, schedule, violations) if title is None else title))
            for artist in [*sorted(artists, key=lambda artist: artist.zorder), self._title]:
                self.ax.draw_artist(artist)
        finally:
            for artist in artists:
                artist.remove()
        return quick_png(self._agg)

    def _ticks(self) -> list[Any]:
        pen, (low, high) = Pen(self.ax), self.ax.get_xlim()
        places = [(x, 0) for x in self.ax.xaxis.get_major_locator()() if low <= x <= high]
        for paths, size, drop, width in (
            ([shape("|")], 3.5, 1.75, 0.8),
            ([outline(rounded(x, 6)) for x, _ in places], 10, 11, 0),
        ):
            below = offset_copy(self.ax.get_xaxis_transform(), self.ax.figure, y=-drop, units="points")
            pen.marks(
                "tick",
                places,
                paths,
                size,
                offset_transform=below,
                color="black",
                linewidths=width,
                clip_on=False,
            )
        return pen.artists
