"""From a plant's measures to times: positions as lengths, the hoist's speeds, lifting, dripping, lowering."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from chsp_lib.line import InputError, brief, duration, located

from . import cells
from .settings import Setting


class Working(NamedTuple):
    """How one move's time comes about, in metres and seconds."""

    move: int
    source: str
    target: str
    distance: Fraction
    lift: Fraction
    drip: Fraction
    travel: Fraction
    lower: Fraction

    @property
    def total(self) -> Fraction:
        return self.lift + self.drip + self.travel + self.lower


@dataclass(frozen=True)
class Hoist:
    """A setting is read when it is needed, so a sheet with measured moves needs only the empty speed."""

    settings: Mapping[str, Setting]
    length_unit: str  # of the column of positions
    mark: str | None

    def speed(self, kind: str) -> Fraction:
        """In metres a second; `kind` is empty or loaded."""
        setting = self.settings.get(f"{kind} speed") or self.settings.get("speed")
        if setting is None:
            raise _missing(f"{kind} speed (m/s)", "0.5")
        with located(setting.place):
            found = re.fullmatch(r"(.*?)\s*([a-z]+)\s*/\s*([a-z]+)", setting.value.lower())
            if not found or found[2] not in cells.METRES_IN or found[3] not in cells.SECONDS_IN:
                raise InputError(
                    f"a speed needs a unit such as m/s or m/min, and this is {brief(setting.value)}"
                )
            if (number := cells.plain_number(found[1], "the speed", self.mark)) <= 0:
                raise InputError("the speed must be above 0")
            return number * cells.METRES_IN[found[2]] / cells.SECONDS_IN[found[3]]

    def seconds(self, name: str) -> Fraction:
        if name not in self.settings:
            raise _missing(f"{name} (s)", "4")
        with located(self.settings[name].place):
            return duration(cells.read_time(self.settings[name].value, name, self.mark, "s") or 0, name)

    def position(self, cell: str) -> Fraction:
        """The empty hoist's time from the start of the track."""
        found = re.fullmatch(r"(.*\d)\s*([a-z]+)", cell.lower())
        number, unit = found.groups() if found and found[2] in cells.METRES_IN else (cell, self.length_unit)
        return cells.plain_number(number, "position", self.mark) * cells.METRES_IN[unit] / self.speed("empty")

    @cached_property
    def _measures(self) -> tuple[Fraction, ...]:
        return self.speed("empty"), self.seconds("lift"), self.seconds("lower"), self.speed("loaded")

    def working(self, move: int, source: str, target: str, empty_trip: Fraction, drip: Fraction) -> Working:
        empty, lift, lower, loaded = self._measures
        distance = empty_trip * empty
        return Working(move, source, target, distance, lift, drip, distance / loaded, lower)


def _missing(name: str, example: str) -> InputError:
    return InputError(
        f"the sheet does not give '{name}'; add a row above the table "
        f"with that name and a value such as {example}"
    )
