"""Paint a time-way diagram for a web page, without matplotlib. The page needs diagram.css and diagram.js.

Places are percentages and sizes are pixels, so the picture fills any width and its text keeps its size.
"""

import math
from html import escape
from pathlib import Path
from typing import Any

from chsp_lib.diagram.colours import Inks
from chsp_lib.diagram.geometry import Mark, Point
from chsp_lib.diagram.lettering import ems, one_line, short_labels
from chsp_lib.diagram.marks import annotations, paths
from chsp_lib.diagram.plot import HasSchedule, Plot, drawable, height_for
from chsp_lib.line import Line, Schedule, require_known, rounded

from .alt_texts import of_diagram
from .tips import tips

STYLE, SCRIPT = (Path(__file__).with_name(f"diagram.{kind}").read_text("utf-8") for kind in ("css", "js"))
TINTS = ("var(--tint-1)", "var(--tint-2)", "var(--tint-3)")
INKS = Inks("currentColor", "var(--paper)", "var(--faint)", "var(--alarm)", TINTS)
PIXELS = 4 / 3  # to a point
# Labels are placed for each of these widths in points, with so many letters of a tank's name.
# diagram.css shows the widest set that fits.
LAYOUTS = {"narrow": (225, 10), "medium": (340, 16), "wide": (510, 22)}


def diagram(line: Line, schedule: Schedule | HasSchedule, **options: Any) -> str:
    """An SVG with its title and its legend, as HTML. The options are those of `time_way`."""
    return painted(checked_plot(line, schedule, **options))


def checked_plot(line: Line, schedule: Schedule | HasSchedule, **options: Any) -> Plot:
    require_known("option", options, ("title", "cycles", "times", "layers", "highlight", "until"))
    return Plot(line, *drawable(line, schedule), **options)


def painted(plot: Plot | str, alt: str = "", height: int = 0, roomy: bool = False) -> str:
    """`height` is in points. A title alone stands for no schedule. `roomy` leaves the narrower labels out."""
    if isinstance(plot, str):
        return f'<div class="chsp-plot">{_text("title", plot)}{_text("time", "no schedule")}</div>'
    height, (time, tank) = height or round(72 * (height_for(plot.line) - 1.1)), plot.axis_names()
    grid = [Mark("grid", [(x, row) for x in plot.across], 0.7, INKS.faint) for row in plot.tank_names()]
    picture = f'<svg class="inside">{_elements(plot, grid + paths(plot, (0, height), INKS))}</svg>'
    style = f"--height:{height}pt"
    for layout, (width, letters) in list(LAYOUTS.items())[-1 if roomy else 0 :]:
        names = short_labels(list(plot.tank_names().values()), letters)
        margin = round(6 + 10 * max(map(ems, names)))
        marks = annotations(plot, (width - margin, height), INKS) + _scales(plot, names, width - margin)
        style += f";--{layout}:{margin}pt"
        picture += f'<svg class="{layout}">{_elements(plot, marks)}</svg>'
    targets = "".join(
        f'<line {_ends(plot, ends)} tabindex="0" role="img" aria-label="{escape(words)}"/>'
        for ends, words in tips(plot)
    )
    alt = escape(alt or of_diagram(plot.line, plot.schedule, plot.chains))
    legend = "".join(f'<span data-key="{kind}">{words}</span>' for kind, words in plot.legend().items())
    return (
        f'<div class="chsp-plot" style="{style}">{_text("title", plot.title)}{_text("axis", tank)}'
        f'<div class="chsp-area"><svg role="group" aria-label="{alt}"><g aria-hidden="true">{picture}</g>'
        f'<svg class="inside targets">{targets}</svg></svg></div>'
        f'{_text("time", time)}<div class="chsp-legend" aria-hidden="true">{legend}</div></div>'
    )


def _text(kind: str, text: str) -> str:
    return f'<div class="chsp-{kind}">{escape(one_line(text))}</div>'


def _scales(plot: Plot, names: list[str], width: float) -> list[Mark]:
    """The tanks' names, and round times that lie far enough apart."""
    (left, right), rows = plot.across, plot.tank_names()
    least = (right - left) * max(1 / 7, (15 + 6 * len(rounded(right, 0))) / width)
    power = 10 ** math.floor(math.log10(least))
    step = next(k * power for k in (1, 2, 5, 10) if k * power >= least)
    marks = [
        Mark("tank", [(left, y)], 10, INKS.ink, text=name, shift=(-4, 0)) for y, name in zip(rows, names)
    ]
    for x in (k * step for k in range(int((left + right) / step + 1e-9) + 1)):
        marks.append(Mark("tick", [(x, plot.up[0])], 10, INKS.ink, text=rounded(x, 6), shift=(0, -10)))
    return marks


def _place(plot: Plot, point: Point, x: str = "x", y: str = "y") -> str:
    (left, right), (bottom, top) = plot.across, plot.up
    return f'{x}="{(point[0] - left) / (right - left):.2%}" {y}="{(top - point[1]) / (top - bottom):.2%}"'


def _ends(plot: Plot, ends: list[Point]) -> str:
    return f"{_place(plot, ends[0], 'x1', 'y1')} {_place(plot, ends[1], 'x2', 'y2')}"


def _elements(plot: Plot, marks: list[Mark]) -> str:
    return "".join(_element(plot, mark) for mark in marks)


def _element(plot: Plot, mark: Mark) -> str:
    kind, size, half = f'class="{mark.kind}"', PIXELS * mark.size, PIXELS * mark.size / 2
    if len(mark.points) == 2:
        return f'<line {kind} {_ends(plot, mark.points)} stroke="{mark.colour}" stroke-width="{size:.1f}"/>'
    at, look = _place(plot, mark.points[0]), f'fill="{mark.colour}" stroke="{mark.rim}"'
    if mark.kind in ("lift", "lower"):
        tip = half if mark.kind == "lower" else -half
        return f'<svg {kind} {at}><path d="M0 {tip:.1f}L{half:.1f} {-tip:.1f}h{-size:.1f}z" {look}/></svg>'
    if mark.kind == "violation":
        return f'<circle {kind} {_place(plot, mark.points[0], "cx", "cy")} r="{half:.1f}" {look}/>'
    dx, dy = PIXELS * mark.shift[0], -PIXELS * mark.shift[1]
    font = f'dx="{dx:.1f}" dy="{dy + 0.36 * size:.1f}" font-size="{size:.1f}" fill="{mark.colour}"'
    text = f"<text {kind} {at} {font}>{escape(mark.text)}</text>"
    if mark.box == "none":
        return text
    wide, high = (PIXELS * length for length in mark.half)
    box = f'width="{2 * wide:.1f}" height="{2 * high:.1f}" rx="{high if mark.kind == "carrier" else 1:.1f}"'
    corner = f'transform="translate({dx - wide:.1f} {dy - high:.1f})"'
    return f'<rect {at} {box} {corner} fill="{mark.box}" stroke="{mark.rim}"/>{text}'
