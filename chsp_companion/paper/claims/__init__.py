"""Statements of the paper that a computation can bear on, each with the code that decides it."""

# Importing a part of the paper enters its claims in STATED.
from . import longer_cycles, mips, problem, published_values, simple_cycles, timings
from .laboratory import Lab
from .ledger import STATED, as_text, counts

CLAIMS = sorted(STATED, key=lambda claim: [int(number) for number in claim.section.split(".")])
