"""What the notebooks show and let you move. Use as `from chsp_lib import widgets as ui`."""

from ..diagram.charts import bar_chart, map_chart, ranges_chart
from .controls import choice, slider, stations, switch, tweak
from .line_editor import editor
from .maths import compare_equations, equations
from .hoist import order_game, player
from .live import explore
from .summaries import chain, line_table, results_table
from .views import show, table

__all__ = [
    "bar_chart",
    "chain",
    "choice",
    "compare_equations",
    "editor",
    "equations",
    "explore",
    "line_table",
    "map_chart",
    "order_game",
    "player",
    "ranges_chart",
    "results_table",
    "show",
    "slider",
    "stations",
    "switch",
    "table",
    "tweak",
]
