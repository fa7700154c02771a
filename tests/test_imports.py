"""Students hold copies of released notebooks, so all that those use must stay. Only add to these lists."""

import subprocess
import sys
from operator import attrgetter
from pkgutil import resolve_name

import pytest

RELEASED = {
    "chsp_lib": """InputError Line Move Operation Part Result Schedule Unsupported Violation When build check
        conflict explain feasible_cycle_times find_counterexample generate improvements load load_schedule
        lower_bound save solve sweep time_order time_way upper_bound""",
    "chsp_lib.claims": "CLAIMS Lab",
    "chsp_lib.cli": "main",
    "chsp_lib.course": "grade",
    "chsp_lib.course.lines": "FIXED_SOAKS FOUR_TANKS SLOW_BATH TIGHT",
    "chsp_lib.experiments.plots": "profile scaling",
    "chsp_lib.experiments.quoted": "BENCHMARK_LP RANDOM_LP REPORTED SECONDS SOLVED",
    "chsp_lib.experiments.summary": "group performance relaxations results setups timings",
    "chsp_lib.formulations": "MIPS",
    "chsp_lib.line": "MOST_OPERATIONS",
    "chsp_lib.widgets": """bar_chart chain choice compare_equations editor equations explore ledger line_table
        map_chart open_claim order_game player ranges_chart results_table show slider stations sweep_chart
        switch table tweak""",
}


@pytest.mark.parametrize("module", RELEASED)
def test_what_released_notebooks_import_still_imports(module):
    assert attrgetter(*RELEASED[module].split())(resolve_name(module))


def test_the_widgets_load_neither_the_claims_nor_pandas_nor_pulp():
    heavy = "chsp_lib.claims", "pandas", "pulp"
    code = f"import sys, chsp_lib.widgets; print([name for name in {heavy} if name in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
