"""The paper's formulations, each a short list of named constraint families. Start with improved.py."""

from .builder import build
from .catalogue import FORMULATIONS, MIPS, lookup
from .formulation import Formulation
from .model import Expression, Family, Model, Problem, Rows, When, family
