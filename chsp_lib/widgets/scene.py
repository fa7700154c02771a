"""The line itself at one moment: tanks, hoist and carriers, above a diagram with a cursor."""

from typing import NamedTuple

from matplotlib.patches import Rectangle

from ..diagram.draw import height_for, time_way
from ..diagram.geometry import Segment, segments, tank_rows
from ..diagram.lettering import fit_fonts, labels_of
from ..diagram.style import LIGHT, colour, inks, letter, new_figure
from ..line import Line, Schedule
from ..line.validation import stations
from .canvas import WIDTH, Backdrop

TRACK, LIFTED, LOWERED = 2.6, 1.65, 0.45
CARRIER_BOX = {"boxstyle": "round,pad=0.35", "facecolor": "white", "linewidth": 3}


class Moment(NamedTuple):
    hoist: float  # in tank rows
    doing: Segment
    carriers: dict[int, tuple[float, bool]]  # by carrier: its place, and whether it is on the hoist


def moment(shown: list[Segment], time: float) -> Moment:
    running = [s for s in shown if s.begin <= time < s.end] or [max(shown, key=lambda s: s.end)]
    doing = min(running, key=lambda s: ("move", "travel", "wait", "soak", "station").index(s.kind))
    hoist = doing.row_from + (doing.row_to - doing.row_from) * (time - doing.begin) / (
        doing.end - doing.begin
    )
    carriers = {s.carrier: (s.row_from, False) for s in running if s.kind == "soak" and s.carrier is not None}
    if doing.kind == "move" and doing.carrier is not None:
        carriers[doing.carrier] = hoist, True
    return Moment(hoist, doing, carriers)


class Scene:
    """Paints the still parts once, and each frame on top of them."""

    def __init__(self, line: Line, schedule: Schedule, cycles: int = 1) -> None:
        self.line, self.schedule, self.shown = line, schedule, segments(line, schedule, cycles)
        figure = new_figure(WIDTH, 1.5 + 0.85 * height_for(line))
        self.floor, self.diagram = figure.subplots(2, height_ratios=[1.3, 0.85 * height_for(line) - 0.9])
        rows, ends = tank_rows(line), stations(line.parts)
        self.floor.axhline(TRACK, color="#888888", linewidth=4)
        for tank, row in rows.items():
            wall = 0.3 if tank in ends else 1.05
            self.floor.plot(
                [row - 0.38, row - 0.38, row + 0.38, row + 0.38],
                [wall, 0, 0, wall],
                color=inks(self.floor).ink,
                linewidth=1.5,
            )
            if tank not in ends:
                self.floor.add_patch(Rectangle((row - 0.38, 0), 0.76, 0.85, color="#dcecf5", linewidth=0))
        labels = labels_of([line.tank_name(tank) for tank in rows], max(3, min(12, 90 // len(rows))))
        names = [f"{label}\n(station)" if tank in ends else label for tank, label in zip(rows, labels)]
        self.floor.set_xticks(range(len(rows)), names)
        self.floor.set(xlim=(-0.6, len(rows) - 0.4), ylim=(-0.05, 3), yticks=[])
        self.floor.tick_params(length=0)
        if line.positions is None:
            self.floor.set_title(
                "The tanks are drawn by number, not at their places", loc="right", fontsize=9
            )
        self.floor.spines[:].set_visible(False)
        time_way(line, schedule, self.diagram, cycles=cycles, title="", times=len(rows) < 9)
        fit_fonts(figure)
        self._backdrop = Backdrop(figure)

    def png(self, time: float) -> bytes:
        now = moment(self.shown, time)
        rope = [now.hoist, now.hoist], [TRACK, LIFTED + 0.2]
        artists = [
            self.diagram.axvline(time, color=inks(self.floor).alarm, linewidth=1.6),
            *self.diagram.plot(time, now.hoist, "o", color=inks(self.floor).alarm),
            *self.floor.plot(
                *rope, "-s", color=inks(self.floor).ink, markevery=[0], markersize=13, linewidth=2
            ),
        ]
        for carrier, (place, lifted) in now.carriers.items():
            box = CARRIER_BOX | {"edgecolor": colour(carrier)}
            height = LIFTED if lifted else LOWERED
            artists.append(
                self.floor.text(
                    place, height, letter(carrier), ha="center", va="center", color=LIGHT.ink, bbox=box
                )
            )
        return self._backdrop.png(artists)

    def sentence(self, time: float) -> str:
        doing, name = moment(self.shown, time).doing, self.line.tank_name
        move = self.schedule.moves[doing.place]
        reached = name(list(tank_rows(self.line))[round(doing.row_to)])
        action = {
            "move": (
                f"carries {letter(doing.carrier or 0)} from tank {name(move.source)} to tank {reached} "
                f"(move {move.index})"
            ),
            "travel": f"travels empty to tank {reached}",
        }.get(doing.kind, f"waits at tank {reached}")
        return f"At {time:g} {self.line.unit} the hoist {action}."
