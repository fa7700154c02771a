"""One page to pin up beside the line: the diagram, the hoist's programme, the margins, and how to start."""

import textwrap
from itertools import accumulate, zip_longest

from matplotlib import style
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Rectangle
from matplotlib.textpath import text_to_path

from chsp_lib.diagram.draw import ONE_ROW_LEGEND, time_way
from chsp_lib.diagram.lettering import width_of
from chsp_lib.diagram.plot import HasSchedule, drawable
from chsp_lib.diagram.style import DPI, LIGHT, fit_fonts, labels_of, literal
from chsp_lib.line import InputError, Line, Schedule
from chsp_lib.line.programme import steps

from . import wall_text
from .wall_times import printed

A4_WIDTH, A4_HEIGHT, BORDER = 8.27, 11.69, 0.5  # in inches, as are all lengths here
ROW, GAP, DIAGRAM = 0.175, 0.06, 4.6  # the height of a row, the space beside a text, a roomy diagram
INDENT = 1.1  # of a paragraph, beside its heading
LANE = 0.18  # the height that a letter needs in a large tank
FONT = 8.5  # in points
HINTED = 1.06  # fitted to pixels, small text comes out up to this much wider than we measure it


def wall_chart(line: Line, schedule: Schedule | HasSchedule) -> Figure:
    """A page of A4 for a schedule that can run. Save it with `.savefig("name.pdf")`.

    A long cycle gets a larger page of the same shape.
    """
    schedule, violations = drawable(line, schedule)
    if violations:
        raise InputError(f"this schedule cannot run, so it gets no wall chart: {violations[0]}")
    line, names_in_full = wall_text.with_short_names(_without_spare_places(line, schedule))
    plan = printed(line, schedule)
    tour = steps(line, plan.schedule)
    tables = [wall_text.programme(plan, tour), wall_text.soaks(plan, tour)]
    paragraphs = wall_text.instructions(plan, tour) | names_in_full
    advice = {heading: _wrapped(text) for heading, text in paragraphs.items()}
    rows = sum(len(table.rows) + 3 for table in tables) + sum(len(lines) + 0.3 for lines in advice.values())
    words = ROW * (rows + 4.9) + 2 * BORDER
    widest = max(sum(_widths(table)) for table in tables) + 2 * BORDER
    size = max(1, (words + _least_height(line)) / A4_HEIGHT, widest / A4_WIDTH)
    with style.context("default"):  # paper is white, whatever the notebook's style
        page = _Page(size * A4_WIDTH, size * A4_HEIGHT)
        name, room = literal(line.name, 60), 0.8 * (A4_WIDTH - 2 * BORDER)  # bold letters are wider
        page.line(name, min(16, FONT * room / _inches(name or "-")), rows=1.8, weight="bold")
        page.line(wall_text.pace(plan), 12, rows=1.2)
        page.diagram(
            line, plan.schedule, min(size * max(DIAGRAM, _least_height(line)), size * A4_HEIGHT - words)
        )
        for table in tables:
            page.table(table)
        page.y -= ROW / 2
        for heading, lines in advice.items():
            page.paragraph(heading, lines)
        page.line(wall_text.footnote(plan), 7.5, rows=1.6, color="#555555")
        fit_fonts(page.figure)
    return page.figure


def _without_spare_places(line: Line, schedule: Schedule) -> Line:
    """The diagram has a lane for each place in a tank, and too narrow a lane has no room for a letter."""
    capacity = {}
    for tank, places in line.capacity.items():
        at_most = sum(move.spans + 1 for move in schedule.moves if move.source == tank)
        capacity[tank] = max(line.in_use.get(tank, 1), min(places, at_most))
    return line.replace(capacity=capacity)


def _wrapped(text: str) -> list[str]:
    """Names may be in capitals or in Chinese, and then fewer letters fit."""
    room = A4_WIDTH - 2 * BORDER - INDENT
    layouts = (textwrap.wrap(text, letters) for letters in range(98, 0, -7))
    return next(lines for lines in layouts if HINTED * max(map(_inches, lines)) <= room)


def _widths(table: wall_text.Table) -> list[float]:
    return [HINTED * max(map(_inches, set(column))) + 2.5 * GAP for column in zip(table.header, *table.rows)]


def _inches(text: str) -> float:
    """A letter that the font may lack is measured as one W, or as two if it is a wide one."""
    plain = "".join(c if c.isascii() else "W" * width_of(c) for c in text)
    return text_to_path.get_text_width_height_descent(plain, FontProperties(size=FONT), False)[0] / 72


def _least_height(line: Line) -> float:
    """Of the diagram. Carriers side by side in one tank need room for their letters."""
    places, tanks = max({**line.capacity, **line.in_use}.values(), default=1), len(line.travel)
    if places == 1:
        return min(7.0, max(3.0, 1.0 + 0.15 * (tanks + 0.5)))
    return min(2 * A4_HEIGHT, max(3.0, 1.0 + LANE * places * tanks))


class _Page:
    """It is filled from the top down."""

    def __init__(self, width: float, height: float) -> None:
        self.figure = Figure(figsize=(width, height), dpi=DPI, facecolor=LIGHT.paper)
        self.width, self.height, self.y = width, height, height - BORDER

    def _write(self, x: float, text: str, size: float = FONT, **look: object) -> None:
        self.figure.text(x / self.width, (self.y + 0.25 * ROW) / self.height, text, {"size": size} | look)

    def line(self, text: str, size: float = FONT, rows: float = 1, **look: object) -> None:
        self.y -= rows * ROW
        self._write(BORDER, text, size, **look)

    def paragraph(self, heading: str, lines: list[str]) -> None:
        self.y -= 0.3 * ROW
        for beside, text in zip_longest(textwrap.wrap(heading, 14), lines, fillvalue=""):
            self.line(beside, weight="bold")
            self._write(BORDER + INDENT, text)

    def diagram(self, line: Line, schedule: Schedule, height: float) -> None:
        names = labels_of([line.tank_name(tank) for tank in range(len(line.travel))], 22)
        for_names = 0.35 + max(map(_inches, names)) * 10 / FONT  # the diagram writes them in 10 points
        left, for_legend = BORDER + for_names, 0.85
        width = self.width - BORDER - left
        if width < A4_WIDTH:  # too narrow for a legend in one row
            width = min(width, (ONE_ROW_LEGEND - 1) / 72)
        self.y -= height
        ax = self.figure.add_axes(
            (
                left / self.width,
                (self.y + for_legend) / self.height,
                width / self.width,
                (height - for_legend - 0.1) / self.height,
            )
        )
        time_way(line, schedule, ax, title="", times=False)

    def table(self, table: wall_text.Table) -> None:
        self.line(table.title, 10, rows=1.9, weight="bold")
        widths, room = _widths(table), self.width - 2 * BORDER
        edges = list(accumulate((width * room / sum(widths) for width in widths), initial=BORDER))
        for number, row in enumerate([table.header, *table.rows]):
            self.y -= ROW
            if number % 2 == 0:
                colour, in_inches = "#eeeeee" if number else LIGHT.faint, self.figure.dpi_scale_trans
                band = Rectangle((BORDER, self.y), room, ROW, color=colour, linewidth=0, zorder=0)
                band.set_transform(in_inches)
                self.figure.add_artist(band)
            for column, text in enumerate(row):
                if column in table.names:
                    self._write(edges[column] + 2 * GAP, text)
                elif column in table.margins and not text.strip("0."):
                    self._write(edges[column + 1] - GAP, text, ha="right", weight="bold", color=LIGHT.alarm)
                else:
                    self._write(edges[column + 1] - GAP, text, ha="right")
