"""The paper's own MIPs: the extended Imp1 (§4.4) and the base model Imp2 (§4.6)."""

from . import mip
from .bottlenecks import BORROWED
from .formulation import Formulation

IMP1 = Formulation(
    "imp1",
    (
        mip.cycle_after_latest.labelled("(D1)"),
        mip.latest_move.labelled("(D2)–(D4)"),
        mip.travel.labelled("(D6)"),
        mip.strong_soak_min.labelled("(D7), (D8)"),
        mip.strong_soak_max.labelled("(D7), (D8)"),
        *BORROWED,
    ),
    variables=(mip.latest_move_variables,),
)
IMP1_PLUS = IMP1.plus(mip.valid_inequalities, name="imp1+")

IMP2 = Formulation(
    "imp2",
    (
        mip.cycle_after_each.labelled("(F1)"),
        mip.travel.labelled("(F2)"),
        mip.strong_soak_min.labelled("(F4), (F5)"),
        mip.strong_soak_max.labelled("(F4), (F5)"),
        *BORROWED,
    ),
    printed=(mip.travel_without_move_0,),
)
