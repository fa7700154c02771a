"""Twin baths in one row: "Nickel 1 / Nickel 2" at "8 / 10". They are the paper's duplicated tanks."""

import re
from fractions import Fraction

from chsp_lib.line import InputError, brief, show

JOIN = " / "


def pieces(cell: str) -> list[str]:
    return [piece.strip() for piece in cell.split("/")]


def is_fraction(cell: str) -> bool:
    """Whether it is one number as we write it: 100/3, but neither 8/10 nor 100 / 3."""
    return bool(re.fullmatch(r"-?\d{1,200}/[1-9]\d{0,200}", cell)) and show(Fraction(cell)) == cell


def split(name: str, position: str) -> list[tuple[str, str]]:
    """Each tank of a row, with the text of its position. It takes several positions to make twins."""
    names, places = pieces(name), pieces(position)
    if len(names) == 1 and "/" in position and " " not in position:
        return [(name, position)]
    if len(places) == 1 or is_fraction(position) or position.lower() == "n/a":
        return [(name, position)]
    if len(names) != len(places) or not all(names):
        raise InputError(
            f"{len(places)} positions need {len(places)} tanks, "
            f"named as in 'Nickel 1 / Nickel 2', not {brief(name)}"
        )
    stem = re.fullmatch(r"(.*\D)\d+|(.* )[A-Z]", names[0])  # Nickel 1/2 or Nickel A/B
    if stem and all(re.fullmatch(r"\d+|[A-Z]", later) for later in names[1:]):
        names[1:] = [(stem[1] or stem[2]) + later for later in names[1:]]
    return list(zip(names, places))


def doubt(name: str, position: str) -> str:
    return (
        f"{brief(name)} has one position, so we took it for one tank. "
        f"If these are twin baths, give each its position, "
        f"as in '{position} / {position}' for two at one place"
        if not is_fraction(position)
        else f"{brief(name)} is taken for one tank, at the fraction {position}. "
        f"If these are twin baths, write '{position.replace('/', JOIN)}'"
    )
