"""The formulations that go by name."""

from ..line import require_known
from . import chronological, cp, improved, leung, liu, phillips, zhou
from .formulation import Formulation

FORMULATIONS = {
    formulation.name: formulation
    for formulation in (
        cp.CP,
        phillips.PHILLIPS,
        leung.LEUNG,
        leung.LEUNG_PLUS,
        zhou.ZHOU,
        improved.IMP1,
        improved.IMP1_PLUS,
        liu.LIU,
        improved.IMP2,
        chronological.CHRONOLOGICAL,
    )
}
# The columns of the paper's tables. A model that we add is not among them.
MIPS = ("phillips", "leung", "leung+", "zhou", "imp1", "imp1+", "liu", "imp2")


def lookup(formulation: Formulation | str) -> Formulation:
    if isinstance(formulation, Formulation):
        return formulation
    require_known("formulation", [formulation], FORMULATIONS)
    return FORMULATIONS[formulation]
