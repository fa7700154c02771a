"""Watch the hoist at work, or do its planning by hand."""

import math
import re

import ipywidgets as w

from ..line import InputError, Line, duration, expect, expect_line, show, whole
from ..rules.timing import time_order
from ..solving import Result, solve
from .canvas import Canvas
from .controls import choice, look, resize, slider
from .live import Live, button, row
from .scene import Scene
from .views import View, view_of


def player(result: Result, cycles: int = 1, time: int = 0) -> Live:
    """The line in motion, in step with a cursor on its diagram."""
    expect(result, Result, "a Result, as in player(solve(line))")
    cycles, time = whole(cycles, "cycles", 1, 50), int(duration(time, "time"))
    line, schedule = result.line, result.schedule
    if schedule is None:
        raise InputError("this result has no schedule to play")
    scene, end = Scene(line, schedule, cycles), math.ceil(cycles * schedule.cycle_time) - 1
    clock = slider(f"time ({line.unit})", 0, end, min(time, end))
    resize([clock], 600, 70)
    play = w.Play(value=time, max=end, step=max(1, end // 150), interval=150, repeat=True)
    w.link((play, "value"), (clock, "value"))

    def frame(time: int) -> View:
        return View(scene.sentence(time), scene.png(time), line=line, result=result)

    return Live(frame, {"time": clock}, row([play, clock]))


def order_game(line: Line) -> Live:
    """Put the moves of a simple cycle in order, and see how near the optimum that comes."""
    expect_line(line)
    route, best, canvas = line.operations, solve(line).cycle_time, Canvas()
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
        view = view_of(timing, canvas)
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
    return Live(judged, {"order": order}, w.VBox([row([picked, *shifts]), order]))
