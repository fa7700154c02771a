"""Do the hoist's planning by hand."""

import re
from itertools import permutations

import ipywidgets as w

from chsp_lib import Line, solve, time_order
from chsp_lib.line import expect_line, show

from .controls import choice, look
from .live import Live, button, row
from .views import View, view_of


def order_game(line: Line) -> Live:
    """Put the moves of a simple cycle in order, and see how near the optimum that comes."""
    expect_line(line)
    route, best = line.operations, solve(line).cycle_time
    moves = range(len(route) - 1)
    order = w.Text(" ".join(map(str, moves)), description="order of moves", continuous_update=False, **look())
    names = [line.tank_name(op.tanks[0]) for op in route]
    picked = choice(
        "move to shift", {f"{i}: tank {names[i]} → {names[i + 1]}": i for i in moves[1:]}, moves[-1]
    )

    def words(text: str) -> list:
        return re.findall(r"[^\s,;\[\]()]+", text)

    def shift(by: int) -> None:
        listed, move = words(order.value), str(picked.value)
        if move in listed:
            place = listed.index(move)
            listed.insert(max(1, place + by), listed.pop(place))
            order.value = " ".join(listed)

    def judged(order: str) -> View:
        timing = time_order(line, words(order))
        view = view_of(timing)
        if timing.cycle_time is None or best is None:
            return view
        behind = timing.cycle_time - best
        if behind:
            return view.saying(f"The best order is {show(behind)} {line.unit} faster.")
        return view.saying("No order is faster. Well done!")

    shifts = [
        button("earlier", lambda: shift(-1), icon="arrow-left"),
        button("later", lambda: shift(1), icon="arrow-right"),
    ]
    panel = Live(judged, {"order": order}, w.VBox([row([picked, *shifts]), order]))
    panel.examples["order"] = lambda: (" ".join(map(str, (0, *rest))) for rest in permutations(moves[1:]))
    return panel
