"""Leung et al. (2004), as revised in §4.2: stronger soak rows, and still the cycle-time equality."""

from . import mip
from .bottlenecks import BORROWED
from .formulation import Formulation

LEUNG = Formulation(
    "leung",
    (
        mip.cycle_ends_on_return.labelled("(B1)"),
        mip.latest_move.labelled("(B2)–(B4)"),
        mip.travel.labelled("(B5)–(B7)"),
        mip.strong_soak_min.labelled("(B8)–(B10)"),
        mip.strong_soak_max.labelled("(B8)–(B10)"),
        *BORROWED,
    ),
    variables=(mip.latest_move_variables,),
)
LEUNG_PLUS = LEUNG.plus(mip.valid_inequalities.labelled("(B11)–(B13)"), name="leung+")
