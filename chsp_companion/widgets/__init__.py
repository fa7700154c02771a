"""What the notebooks show and let you move. Use as `from chsp_companion import widgets as ui`."""

from importlib import import_module
from typing import Any

from .charts import bar_chart, map_chart, ranges_chart, sweep_chart
from .controls import choice, slider, stations, switch
from .line_editor import editor
from .links import links
from .live import explore
from .maths import compare_equations, equations
from .ordering import order_game
from .playing import player
from .regions import region
from .rings import ring
from .summaries import chain, line_table, move_times, results_table
from .trees import search_tree
from .tweaking import tweak
from .views import reveal, show, table

# These need pandas or the claims, which are slow to load, and so come from their files on first use.
_LATER = {"ledger": "claim_views", "open_claim": "claim_views", "paper": "paper_index"}
_LATER |= dict.fromkeys(("profile", "scoreboard"), "comparisons")
__all__ = [name for name in (*globals(), *_LATER) if not name.startswith("_")]  # for import *


def __getattr__(name: str) -> Any:
    if name not in _LATER:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LATER[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *_LATER]
