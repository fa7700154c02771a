"""Numbers quoted from the paper. quoted.toml holds them, and says which table each is from."""

import tomllib
from pathlib import Path
from typing import Any


def _plain(value: Any) -> Any:
    """Rows become tuples, dashes None, and numbers of threads numbers."""
    if isinstance(value, dict):
        return {int(key) if key in ("1", "8") else key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return tuple(map(_plain, value))
    return None if value == "-" else value


_PAPER = _plain(tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")))
BO1_AS_TRANSCRIBED = _PAPER["bo1_as_transcribed"]
REPORTED, REPORTED_BO1 = _PAPER["reported"], _PAPER["reported_bo1"]
SHOPS, VARIANTS = _PAPER["shops"], _PAPER["variants"]
FIGURE_2_STARTS, FIGURE_2_ENDS = _PAPER["figure_2_starts"], _PAPER["figure_2_ends"]
FIGURE_4_STARTS = _PAPER["figure_4_starts"]
OPTIMA, TENFOLD = _PAPER["optima"], _PAPER["tenfold"]
BENCHMARK_LP, RANDOM_LP = _PAPER["benchmark_lp"], _PAPER["random_lp"]
SOLVED, SECONDS = _PAPER["solved"], _PAPER["seconds"]
SOLVER_GAP, TRUE_GAP = _PAPER["solver_gap"], _PAPER["true_gap"]
