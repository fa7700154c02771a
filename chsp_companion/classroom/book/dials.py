"""A panel's controls as short lists of values, so that every setting can be computed ahead."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from math import prod

import ipywidgets as w

from chsp_lib.line import InputError, rounded

from ...widgets.live import Live
from ...widgets.tweaking import Window

MOST_SETTINGS = 150  # sliders are thinned until a panel has no more than this
MOST_DIALS = 4  # with more, the reader moves one at a time
MOST_ALONE = 31  # values of a dial that moves alone
MOST_LIMITS = 7  # values of one end of a window
MOST_EXAMPLES = 300
STRIDES = [step * 10**power for power in range(9) for step in (1, 2, 5)]  # they keep round numbers

Setting = tuple[int, ...]  # for each dial, the place of its value


@dataclass(frozen=True)
class Dial:
    control: str
    label: str
    kind: str  # slider, menu or switch
    options: tuple[tuple[str, object], ...]  # what the reader sees, and the control's value
    first: object

    @property
    def start(self) -> int:
        return [value for _, value in self.options].index(self.first)

    def thinned(self, most: int) -> "Dial":
        """Evenly spaced values, with both ends and the first setting."""
        if self.kind != "slider":
            return self
        last = len(self.options) - 1
        stride = next(stride for stride in STRIDES if last // stride < most)
        kept = sorted({*range(0, last, stride), last, self.start})
        return replace(self, options=tuple(self.options[k] for k in kept))

    def only(self, wanted: Sequence[object]) -> "Dial":
        kept = tuple(option for option in self.options if option[1] in (self.first, *wanted))
        if missing := [value for value in wanted if value not in dict(kept).values()]:
            raise InputError(f"the book is to offer {missing} for {self.control}, which cannot be set so")
        return replace(self, options=kept)


def dials_of(panel: Live, chosen: Mapping[str, Sequence]) -> list[Dial]:
    """`chosen` gives, by control, the values that the lesson's tasks need."""
    dials = []
    for name, control in panel.controls.items():
        if isinstance(control, Window):
            dials += _limits(name, control)
        elif isinstance(control, w.Text):
            examples = chosen.get(name) or panel.examples.get(name, tuple)()
            texts = dict.fromkeys([*islice(examples, MOST_EXAMPLES), control.value])
            options = tuple((text or "(anything)", text) for text in texts)
            dials.append(Dial(name, control.description, "menu", options, control.value))
        else:
            dial = _dial(name, control)
            dials.append(dial.only(chosen[name]) if name in chosen else dial)
    if one_at_a_time(dials):
        return [dial.thinned(MOST_ALONE) for dial in dials]
    for most in range(MOST_SETTINGS, 1, -1):
        fewer = [dial if dial.control in chosen else dial.thinned(most) for dial in dials]
        if prod(len(dial.options) for dial in fewer) <= MOST_SETTINGS:
            break
    return fewer


def _dial(name: str, control: w.Widget) -> Dial:
    if isinstance(control, w.Checkbox):
        return Dial(name, control.description, "switch", (("no", False), ("yes", True)), control.value)
    if isinstance(control, w.Dropdown):
        return Dial(name, control.description, "menu", tuple(control.options), control.value)
    if not isinstance(control, w.IntSlider | w.FloatSlider):
        raise InputError(f"the book has nothing to put in the place of {name}, a {type(control).__name__}")
    steps = round((control.max - control.min) / control.step)
    values = sorted({*(round(control.min + k * control.step, 9) for k in range(steps + 1)), control.value})
    return Dial(name, control.description, "slider", tuple((rounded(x), x) for x in values), control.value)


def _limits(name: str, window: Window) -> list[Dial]:
    """A dial for each end of a window, over the times at which the two do not cross."""
    (least, most), label = window.value, window.children[0].value
    times = sorted({*window.times, least, *([] if most is None else [most])})
    minima = tuple((rounded(time), (time, most)) for time in times if most is None or time <= most)
    maxima = tuple((rounded(time), (least, time)) for time in times if time >= least)
    return [
        Dial(name, f"{label}, {end}", "slider", options, window.value).thinned(MOST_LIMITS)
        for end, options in (("min", minima), ("max", (*maxima, ("none", (least, None)))))
    ]


def one_at_a_time(dials: Sequence[Dial]) -> bool:
    return len(dials) > MOST_DIALS


def settings_of(dials: Sequence[Dial]) -> Iterator[Setting]:
    if not one_at_a_time(dials):
        yield from product(*(range(len(dial.options)) for dial in dials))
        return
    start = tuple(dial.start for dial in dials)
    yield start
    for k, dial in enumerate(dials):
        yield from (
            (*start[:k], place, *start[k + 1 :]) for place in range(len(dial.options)) if place != start[k]
        )


def values_of(dials: Sequence[Dial], setting: Setting) -> dict[str, object]:
    """The controls that this setting moves, with their values."""
    return {
        dial.control: dial.options[place][1] for dial, place in zip(dials, setting) if place != dial.start
    }
