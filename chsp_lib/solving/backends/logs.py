"""HiGHS, SCIP and CBC tell how they stand only in their logs."""

import math
import re
from collections.abc import Iterable

from ..standing import Standing

_VALUE = r"-?(?:inf|[\d.]+(?:e[-+]?\d+)?)"
PROGRESS = {
    "highs": rf"\d%\s+(?P<bound>{_VALUE})\s+(?P<best>{_VALUE})\s",
    "scip": rf"\|\s*(?P<bound>{_VALUE})\s*\|\s*(?P<best>{_VALUE}|--)\s*\|\s*(?:Inf|Large|[\d.]+%)",
    "cbc": rf"(?P<best>{_VALUE}) best solution, best possible (?P<bound>{_VALUE})"
    rf"|Integer solution of (?P<new>{_VALUE})",
}
NONE = 1e30  # solvers write a huge number where they have no value


def follow(solver: str, standing: Standing, lines: Iterable[str]) -> None:
    for line in lines:
        if found := re.search(PROGRESS[solver], line):
            values = {name: float(text) for name, text in found.groupdict().items() if text and text != "--"}
            post(standing, values.get("best", values.get("new", math.inf)), values.get("bound", math.inf))


def post(standing: Standing, best: float, bound: float) -> None:
    standing.post(*(value if abs(value) < NONE else None for value in (best, bound)))
