"""The graph of links: the moves in a row, with arrows to the right above them and to the left below."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import cycle, pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch, Rectangle
from matplotlib.path import Path

from chsp_lib.diagram.colours import COLOURS, RIMS
from chsp_lib.diagram.draw import draw_frame, draw_marks, time_way
from chsp_lib.diagram.plot import Plot, height_for
from chsp_lib.diagram.style import inks, new_figure
from chsp_lib.line import Schedule, rounded
from chsp_lib.rules import Chain, Link, Timing, order_links

KINDS = {"travel": "hoist", "min": "minimum", "max": "maximum"}
WIDE, HIGH = 0.28, 0.7  # half a move's box; moves are 1 apart, and so are the levels of the arrows
MOST_MOVES = 7  # with more, only the hoist's round and the chains are legible


def link_chart(
    timing: Timing, schedule: Schedule, lit: Mapping[str, Chain], maxima: bool = True, **marks: Any
) -> tuple[Figure, str]:
    """The graph with the schedule's time-way diagram, which takes the `marks`; and the graph in words."""
    line, count, name = timing.cycle.line, len(timing.order), timing.cycle.label
    marked = {link for chain in lit.values() for link in chain}
    kinds = ("travel",) if count > MOST_MOVES else tuple(KINDS) if maxima else ("travel", "min")
    # A station that takes no time gives a link from a move to itself, which says nothing.
    links = [k for k in order_links(timing.cycle, timing.order, timing.spans) if k.length or k.tail != k.head]
    starts = {i: schedule.moves[timing.cycle.place[i]].start for i in timing.order}
    times = {i: f"\nat {rounded(t)}" if timing.schedule else "" for i, t in starts.items()}
    nodes = {i: rf"$\bf{{{name(i)}}}$" + time for i, time in times.items()}
    if count <= 5:
        figure = new_figure(10.6, max(4, height_for(line)))
        graph, diagram = figure.subplots(1, 2, width_ratios=[max(4, count), 4])
    else:
        figure = new_figure(10, 3.4 + height_for(line))
        graph, diagram = figure.subplots(2, height_ratios=[3.4, height_for(line)])
    _draw_graph(graph, nodes, [link for link in links if link in marked or link.kind in kinds], lit)
    which = "Links" if count <= MOST_MOVES else "The hoist's links and the chain"
    graph.set_title(f"{which}, with the moves in their order", loc="left", fontsize=12)
    if all(a < b for a, b in pairwise(starts.values())):
        time_way(line, schedule, diagram, **marks)
    else:  # soaks and trips would be drawn for another order
        plot = Plot(line, schedule, [], title="Not a schedule yet: the moves alone", layers=["move"])
        draw_frame(diagram, plot, legend=True)
        draw_marks(diagram, plot)
    words = f"The graph of links of {line.name}, in the order {', '.join(map(name, timing.order))}."
    for title, chain in lit.items():
        arrows = ", ".join(f"{name(link.tail)} → {name(link.head)} ({_label(link)})" for link in chain)
        words += f" Lit, {title or 'the chain'}: {arrows}." * bool(chain)
    return figure, f"{words} The time–way diagram shows the same moves."


def _label(link: Link) -> str:
    cycles = f" {'-' if link.laps > 0 else '+'} {abs(link.laps)}C".replace(" 1C", " C") if link.laps else ""
    return (rounded(link.length) + cycles).replace("-", "−")


def _draw_graph(ax: Axes, nodes: Mapping[int, str], links: Sequence[Link], lit: Mapping[str, Chain]) -> None:
    """`nodes` gives each move's text, in the hoist's order. Chains are tinted as in the time-way diagram."""
    ink, x, font = (
        inks(ax),
        {i: k for k, i in enumerate(nodes)},
        min(10 if len(nodes) < 5 else 9, 105 / len(nodes)),
    )
    strokes = {"travel": (ink.ink, "-"), "min": (COLOURS[0], "--"), "max": (ink.alarm, ":")}
    tints = dict(zip(lit, cycle(zip(ink.tints, RIMS))))
    for i, text in nodes.items():
        ax.add_patch(Rectangle((x[i] - WIDE, -HIGH), 2 * WIDE, 2 * HIGH, fc=ink.paper, ec=ink.ink, zorder=3))
        ax.text(x[i], 0, text, ha="center", va="center", size=font, zorder=4)
    levels, ports = dict[tuple[int, int], int](), Counter[tuple[int, int, int]]()
    for link in sorted(links, key=lambda link: abs(x[link.head] - x[link.tail])):
        a, b = x[link.tail], x[link.head]
        way, (colour, dashes) = 1 if b > a else -1, strokes[link.kind]
        if link.kind == "travel" and b == a + 1:
            path, head, spot = Path([(a + WIDE, 0), (b - WIDE - 0.05, 0)]), ">", (a + 0.5, 0.55)
        else:
            # An arrow passes over the shorter ones, and leaves its box nearer the middle than they do.
            stretch = [(way, k) for k in range(min(a, b), max(a, b))] or [(way, a - 1), (way, a)]
            level = 1 + max(levels.get(k, 0) for k in stretch)
            levels |= dict.fromkeys(stretch, level)
            p, q = (k + s * (0.21 - 0.08 * ports[k, way, s]) for k, s in ((a, way), (b, -way)))
            ports.update([(a, way, way), (b, way, -way)])
            y, bend, turn = way * (HIGH + level), way * (HIGH + level - 0.5), 0.12 if q > p else -0.12
            up = [(p, way * HIGH), (p, bend), (p, y), (p + turn, y)]
            down = [(q - turn, y), (q, y), (q, bend), (q, way * (HIGH + 0.17))]
            path, head = Path(up + down, [1, 2, 3, 3, 2, 3, 3, 2]), "v" if way > 0 else "^"
            spot = ((a + b) // 2 + 0.5 if a != b else a, y)  # between two boxes, where no arrow rises
        glows = [tints[name] for name, chain in lit.items() if link in chain]
        for k, (fill, rim) in enumerate(glows):
            for shade, width, depth in (rim, 8 + 6 * k, 0.9 - k), (fill, 7 + 6 * k, 1 - k):
                ax.add_patch(PathPatch(path, fill=False, ec=shade, lw=width, zorder=depth))
        ax.add_patch(PathPatch(path, fill=False, ec=colour, ls=dashes, lw=1.5, zorder=2))
        ax.plot(*list(path.iter_segments())[-1][0], head, color=colour, markersize=0.7 * font, zorder=4)
        box = {"fc": glows[0][0] if glows and head != ">" else ink.paper, "ec": "none", "pad": 0.8}
        label = f" {_label(link)} "  # so that no dash of the arrow looks like a minus
        ax.text(*spot, label, ha="center", va="center", size=font, color=colour, bbox=box, zorder=5)
    above, below = (max([0, *(levels[k] for k in levels if k[0] == way)]) + 1.3 for way in (1, -1))
    ax.set(xlim=(-0.4, len(nodes) - 0.6), ylim=(-below, above), xticks=[], yticks=[], frame_on=False)
    kinds = [kind for kind in KINDS if any(link.kind == kind for link in links)]
    keys: list = [Line2D([], [], color=strokes[k][0], ls=strokes[k][1], label=KINDS[k]) for k in kinds]
    keys += [Patch(fc=tints[name][0], ec=tints[name][1], label=name or "chain") for name in lit if lit[name]]
    ax.legend(handles=keys, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False, fontsize=9)
