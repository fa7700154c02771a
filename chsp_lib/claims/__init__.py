"""Every statement of the paper that a computation can bear on, with the code that decides it."""

from . import benchmarks, longer_cycles, mips, problem, simple_cycles, timings
from .lab import Lab
from .ledger import Claim, as_text, counts

_MODULES = problem, simple_cycles, longer_cycles, mips, benchmarks, timings
_SINGLE = [item for module in _MODULES for item in vars(module).values() if isinstance(item, Claim)]
CLAIMS = sorted(
    [*_SINGLE, *benchmarks.OPTIMA, *benchmarks.TABLE_7, *benchmarks.TABLE_8, *timings.TABLE_ROWS],
    key=lambda claim: [int(number) for number in claim.section.split(".")],
)

__all__ = ["CLAIMS", "Lab", "as_text", "counts"]
