"""Labelled controls, and the panel that tweaks a line."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction

import ipywidgets as w

from ..line import Line, exact
from .live import Live, row


def look(width: int = 400, label: int = 150) -> dict[str, object]:
    return {"style": {"description_width": f"{label}px"}, "layout": w.Layout(width=f"{width}px")}


def resize(controls: Iterable[w.Widget], width: int, label: int) -> None:
    for control in controls:
        control.layout.width, control.style.description_width = f"{width}px", f"{label}px"


def slider(label: str, low: float, high: float, value: float, step: float = 1) -> w.IntSlider | w.FloatSlider:
    whole = all(isinstance(number, int) for number in (low, high, value, step))
    kind = w.IntSlider if whole else w.FloatSlider
    return kind(value=value, min=low, max=high, step=step, description=label, **look())


def choice(label: str, options: Iterable[object] | Mapping[str, object], value: object = ...) -> w.Dropdown:
    """A drop-down list; a mapping gives each label its value."""
    pairs = list(options.items()) if isinstance(options, Mapping) else [(str(x), x) for x in options]
    index = 0 if value is ... else [option for _, option in pairs].index(value)
    return w.Dropdown(options=pairs, index=index, description=label, **look())


def switch(label: str, value: bool = False) -> w.Checkbox:
    return w.Checkbox(
        value, description=label, indent=False, layout=w.Layout(width="auto", margin="2px 16px")
    )


def stations(associated: bool = False) -> w.Dropdown:
    return choice("stations", {"dissociated (two)": False, "associated (one)": True}, associated)


def carriers(line: Line) -> w.Dropdown:
    """A limit on carriers, where 0 stands for none."""
    numbers = sorted({*range(1, 9), line.carriers or 1})
    return choice(
        "carriers", {"no limit": 0} | {str(number): number for number in numbers}, line.carriers or 0
    )


def tweak(line: Line) -> Live:
    """Sliders for every soak window, with the hoist's speed, the stations and the carriers."""
    soaks = line.operations[1:-1]
    longest = max(Fraction(1), *(op.max or op.min for op in soaks))
    digits = math.floor(math.log10(longest / 30))
    step = Fraction(10) ** digits
    top = step * math.ceil(longest * Fraction(3, 2) / step)

    def ends(k: int) -> tuple[float, float]:
        most = soaks[k - 1].max
        return float(soaks[k - 1].min), float(top if most is None else most)

    def changed(speed: int, associated: bool, limit: int, **windows: tuple[float, float]) -> Line:
        now = line.with_speed(Fraction(speed, 100)).replace(associated=associated, carriers=limit or None)
        for k, window in enumerate(windows.values(), 1):
            if window != ends(k):
                least, most = (round(exact(end, "a limit"), 9) for end in window)
                now = now.with_soak(k, min=least, max=None if most >= top else most)
        return now

    windows = {
        f"soak_{k}": w.FloatRangeSlider(
            value=ends(k),
            min=0,
            max=float(top),
            step=float(step),
            readout_format=f".{max(0, -digits)}f",
            description=f"soak {k} ({line.unit})",
            **look(270, 72),
        )
        for k in range(1, len(soaks) + 1)
    }
    settings = {
        "speed": slider("speed (%)", 50, 200, 100, 5),
        "associated": stations(line.associated),
        "limit": carriers(line),
    }
    resize(settings.values(), 270, 72)
    hint = w.HTML(
        "The speed is the hoist's, loaded and empty. Below are the soak windows; "
        "a handle at the far right means no limit."
    )
    return Live(
        changed, settings | windows, w.VBox([row(list(settings.values())), hint, row(list(windows.values()))])
    )
