"""The paper's formulations, each a short list of named constraint families."""

from .catalogue import FORMULATIONS, MIPS, lookup
from .formulation import Formulation

__all__ = ["FORMULATIONS", "MIPS", "Formulation", "lookup"]
