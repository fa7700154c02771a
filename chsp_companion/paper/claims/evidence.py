"""What the check of a claim finds."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product, starmap

from chsp_lib.line import Line

from ...display.markup import cell_text


class NoData(Exception):
    """The check needs something that we lack."""


@dataclass(frozen=True)
class Evidence:
    ours: object  # compared with the paper's value; True or False for a general statement
    words: str = ""  # what we found, where the bare value does not say it
    tried: int = 0  # how many lines a search covered
    repaired: bool = False  # whether the claim's repair, or the explanation in its remark, was run and worked
    shown: object = None  # for widgets.show
    line: Line | None = None  # the counterexample

    def also(self, words: str, holds: bool = True) -> "Evidence":
        """With one more finding, which must hold too."""
        return replace(self, ours=self.ours and holds, words=f"{self.words}; {words}")


def for_all(binaries: int, holds: Callable[..., bool]) -> Evidence:
    values = list(product((0, 1), repeat=binaries))
    return Evidence(all(starmap(holds, values)), f"true for all {len(values)} values of the binaries")


def written(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(f"({written(item)})" if isinstance(item, tuple) else written(item) for item in value)
    if isinstance(value, bool):
        return "holds" if value else "fails"
    return "no schedule" if value is None or value == math.inf else cell_text(value)
