"""A schedule as the data from which player.js animates it. Places are in tank rows, as in the diagram."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from chsp_lib.diagram.geometry import Segment, tank_rows
from chsp_lib.diagram.names import move_name
from chsp_lib.diagram.plot import Plot
from chsp_lib.diagram.style import colour, inks, labels_of
from chsp_lib.line import Line, Schedule
from chsp_lib.line.programme import letter
from chsp_lib.line.validation import stations

Film = dict[str, Any]
HOIST = ("move", "travel", "wait")  # where a faulty schedule asks for two at once, the first is shown
SECONDS_A_MOVE, LEAST_SECONDS = 2, 10  # of the viewer's time, for one cycle


def film(plot: Plot) -> Film:
    line, schedule, shown, cycles = plot.line, plot.schedule, plot.shown, plot.cycles
    rows, period = tank_rows(line), float(schedule.cycle_time)
    acts = sorted((each for each in shown if each.kind in HOIST), key=lambda act: HOIST.index(act.kind))
    carriers = sorted({each.carrier for each in shown if each.carrier is not None})
    return {
        "span": plot.span,
        "unit": line.unit,
        "seconds": cycles * max(LEAST_SECONDS, SECONDS_A_MOVE * len(schedule.moves)),
        "tanks": [{"name": line.tank_name(tank), "station": tank in stations(line.parts)} for tank in rows],
        "note": "" if line.positions else "The tanks are drawn by number, not at their places.",
        "hoist": [act._asdict() | {"words": _words(line, schedule, act)} for act in acts],
        "carriers": [
            {"letter": letter(k), "colour": colour(k), "legs": [s._asdict() for s in shown if s.carrier == k]}
            for k in carriers
        ],
        "faults": [
            {"time": float(fault.time or 0) + k * period, "row": rows[fault.tank or 0], "words": str(fault)}
            for k in range(cycles)
            for fault in sorted(plot.violations, key=lambda fault: fault.time or 0)
        ],
    }


def _words(line: Line, schedule: Schedule, act: Segment) -> str:
    reached = line.tank_name(list(tank_rows(line))[round(act.row_to)])
    if act.kind == "travel":
        return f"travels empty to tank {reached}"
    if act.kind == "wait":
        return f"waits at tank {reached}"
    move = schedule.moves[act.place]
    carrier, left = letter(act.carrier or 0), line.tank_name(move.source)
    return f"carries {carrier} from tank {left} to tank {reached} (move {move_name(schedule, move)})"


def _act_at(played: Film, time: float) -> dict[str, Any]:
    begun = [act for act in played["hoist"] if act["begin"] <= time]
    latest = max(begun or played["hoist"], key=lambda act: act["end"])
    return next((act for act in begun if time < act["end"]), latest)


def sentence(played: Film, time: float) -> str:
    """What the player says at this time."""
    return f"At {time:g} {played['unit']} the hoist {_act_at(played, time)['words']}."


def draw_floor(ax: Axes, played: Film, time: float) -> None:
    """The line from the side at one time, with a carrier that is being moved shown high in the air."""

    def place(leg: dict[str, Any]) -> float:
        return float(np.interp(time, [leg["begin"], leg["end"]], [leg["row_from"], leg["row_to"]]))

    ink, tanks, hoist = inks(ax).ink, played["tanks"], place(_act_at(played, time))
    names = [("station " if tank["station"] else "tank ") + tank["name"] for tank in tanks]
    for x, tank in enumerate(tanks):
        ax.bar(x, 0.1 if tank["station"] else 0.8, 0.7, color=ink if tank["station"] else "#cfe6f5")
        if not tank["station"]:
            ax.plot(x + np.array([-0.35, -0.35, 0.35, 0.35]), [1, 0, 0, 1], color=ink)
    ax.axhline(2.3, color=ink, linewidth=2)
    ax.plot([hoist, hoist], [2.3, 1.6], color=ink)
    ax.text(hoist, 2.3, "hoist", color=inks(ax).paper, ha="center", va="center", bbox={"color": ink})
    for carrier in played["carriers"]:
        box = {"facecolor": inks(ax).paper, "edgecolor": carrier["colour"], "linewidth": 2.5, "pad": 6}
        for leg in carrier["legs"]:
            if leg["begin"] <= time < leg["end"]:
                height = 1.4 if leg["kind"] == "move" else 0.35
                ax.text(place(leg), height, carrier["letter"], ha="center", bbox=box)
    named = range(0, len(tanks), 1 + len(tanks) // 15)
    ax.set_xticks(named, labels_of([names[x] for x in named], 130 // len(named)), fontsize=9)
    ax.set(xlim=(-0.5, len(tanks) - 0.5), ylim=(-0.05, 2.6), yticks=[], frame_on=False)
