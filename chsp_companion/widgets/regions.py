"""The feasible region of a MIP and of its relaxation, as shadows on a plane of two variables."""

from collections.abc import Mapping
from typing import Any

from chsp_lib import InputError, Line, build, solve
from chsp_lib.diagram.style import COLOURS, LIGHT, inks, literal, new_figure, tidy
from chsp_lib.line import duration, expect, expect_line

from .views import View, show

Point = tuple[float, float]


def shadow(line: Line, across: str, top: float, switch: int | None = None, **options: Any) -> list[Point]:
    """The corners (across, C) of a relaxation with C <= top, anticlockwise. `switch` fixes y[1, 2]."""
    mip = build(line, options.pop("formulation", "imp2"), **options)
    mip.add(mip.C <= top)
    if switch is not None:
        mip.add(mip.y[1, 2] == switch)

    def furthest(right: float, up: float) -> Point | None:
        mip.minimize(-right * (mip.t[2] if across == "t_2" else mip.y[1, 2]) - up * mip.C)
        values = solve(mip, relax=True).values
        return (round(values[across], 6), round(values["C"], 6)) if values else None

    def between(a: Point, b: Point) -> list[Point]:
        """The corners between two known ones: an LP looks for the furthest point outside their edge."""
        c = furthest(right := b[1] - a[1], up := a[0] - b[0])
        is_new = c and right * (c[0] - a[0]) + up * (c[1] - a[1]) > 1e-3
        return [*between(a, c), c, *between(c, b)] if c and is_new else []

    low, high = furthest(-1, -1), furthest(1, 1)
    return [low, *between(low, high), high, *between(high, low)] if low and high else []


def region(
    line: Line,
    across: str = "t_2",
    relaxed: str = "",
    weaker: Mapping[str, Mapping[str, Any]] | None = None,
    top: float = 260,
    **options: Any,
) -> View:
    """A MIP's two pieces on a line of two soaks: C against "t_2" or "y_1_2". `options` go to `build`.

    With a label in `relaxed`, its relaxation is drawn too. `weaker` gives the labels and options of other
    relaxations, which are hatched. With neither, dots outline the schedules that M cuts away.
    """
    expect_line(line)
    expect(weaker, Mapping | None, "a dict of other models' options, by label")
    relaxed, top = str(relaxed or ""), float(duration(top, "top"))
    if len(line.operations) != 4 or across not in ("t_2", "y_1_2"):
        raise InputError('a region is drawn for a line of two soaks, across "t_2" or "y_1_2"')
    ax, marks = new_figure(8.4, 4.2).subplots(), {}
    width, name, edge = (top, "start of move 2, t[2]", 1) if across == "t_2" else (1, "switch y[1, 2]", 6)

    def draw(corners: list[Point], label: str, side: int, **looks: Any) -> None:
        ax.fill(*zip(*corners), edgecolor=looks.pop("edgecolor", "#888888"), **looks)
        if corners and side:
            lowest = min(corners, key=lambda corner: corner[::-1])
            marks[lowest] = [*map(literal, label.splitlines()), f"C = {round(lowest[1], 2):g}"], side

    for label, model in (weaker or {}).items():
        expect(model, Mapping, "a dict of options for each weaker model")
        draw(shadow(line, across, top, **model), str(label), 1, fill=False, hatch="//")
    if relaxed:
        draw(shadow(line, across, top, **options), relaxed, 1, facecolor="#dcecf5")
        ax.text(width / 2, 0.9 * top, literal(relaxed), ha="center", color=LIGHT.ink, style="italic")
    for switch, order in enumerate(["0, 2, 1", "0, 1, 2"]):
        if not (relaxed or weaker):  # no schedule in view needs an M above `top`
            draw(shadow(line, across, top, switch, big_m=top), "", 0, fill=False, linestyle=":", linewidth=2)
        piece, label = shadow(line, across, top, switch, **options), f"y[1, 2] = {switch}\norder {order}"
        draw(piece, label, 2 * switch - 1, facecolor=COLOURS[0], edgecolor=COLOURS[0], linewidth=edge)
    for point, (text, side) in marks.items():
        ax.plot(*point, "o", color=LIGHT.ink, markerfacecolor=LIGHT.paper)
        place: dict[str, Any] = {"ha": "left" if side > 0 else "right", "va": "top", "fontsize": 9}
        leader = {"arrowstyle": "-", "color": inks(ax).ink, "relpos": (side < 0, 1)}
        ax.annotate("\n".join(text), point, (12 * side, -10), "data", "offset points", leader, **place)
    ax.set(xlim=(-0.25 * width, 1.25 * width), ylim=((0.15 if relaxed or weaker else 0.45) * top, top))
    ax.locator_params(nbins=12, steps=[1, 2, 4, 10])
    ax.set_xticks([x for x in ax.get_xticks() if 0 <= round(x, 6) <= width])
    tidy(ax, name, f"cycle time C ({line.unit})")
    said = "; ".join(", ".join(text) for text, _ in marks.values()) or "none"
    return show(ax, alt=f"Feasible regions, with C against the {name}. Their lowest points: {said}.")
