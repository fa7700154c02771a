"""Labelled controls."""

from collections.abc import Iterable, Mapping
from numbers import Real

import ipywidgets as w

from chsp_lib.line import InputError, brief, expect, flag


def look(width: int = 400, label: int = 150) -> dict[str, object]:
    return {"style": {"description_width": f"{label}px"}, "layout": w.Layout(width=f"{width}px")}


def resize(controls: Iterable[w.Widget], width: int, label: int) -> None:
    for control in controls:
        control.layout.width, control.style.description_width = f"{width}px", f"{label}px"


def slider(label: str, low: float, high: float, value: float, step: float = 1) -> w.IntSlider | w.FloatSlider:
    for number in low, high, value, step:
        expect(number, Real, "a slider's label, and then numbers: its lowest, highest and first value")
    if low > high:
        raise InputError(f"a slider cannot run from {low} down to {high}")
    if step <= 0:
        raise InputError(f"a slider's step must be above 0, not {step}")
    whole = all(isinstance(number, int) for number in (low, high, value, step))
    kind = w.IntSlider if whole else w.FloatSlider
    return kind(value=value, min=low, max=high, step=step, description=str(label), **look())


def choice(label: str, options: Iterable[object] | Mapping[str, object], value: object = ...) -> w.Dropdown:
    """A drop-down list; a mapping gives each label its value."""
    expect(options, Iterable, "a list of options")
    pairs = list(options.items()) if isinstance(options, Mapping) else [(str(x), x) for x in options]
    values = [option for _, option in pairs]
    if not values or (value is not ... and value not in values):
        raise InputError(f"the first choice must be one of the options, {brief(values)}")
    index = 0 if value is ... else values.index(value)
    return w.Dropdown(options=pairs, index=index, description=str(label), **look())


def switch(label: str, value: bool = False) -> w.Checkbox:
    return w.Checkbox(
        flag(value, "a switch"),
        description=str(label),
        indent=False,
        layout=w.Layout(width="auto", margin="2px 16px"),
    )


def stations(associated: bool = False) -> w.Dropdown:
    return choice(
        "stations", {"dissociated (two)": False, "associated (one)": True}, flag(associated, "associated")
    )
