"""Small tables about a line and its answers."""

from collections.abc import Mapping
from dataclasses import replace

from ..analysis.explaining import explain
from ..line import Line, expect, expect_line, whole
from ..solving import Result, markup
from .views import View, show, table


def line_table(line: Line, part: int = 0) -> View:
    """One column per operation: its tank, its window and the move that ends it."""
    expect_line(line)
    route, unit = line.parts[whole(part, "part", 0, len(line.parts) - 1)].operations, line.unit
    header = ["operation i", "load", *range(1, len(route) - 1), "unload"]
    rows: list[list[object]] = [
        ["tank s", *(" or ".join(map(line.tank_name, op.tanks)) for op in route)],
        [f"min L ({unit})", *(op.min for op in route)],
        [f"max U ({unit})", *("∞" if op.max is None else op.max for op in route)],
        [f"move d ({unit})", *("by tank" if isinstance(op.move, tuple) else op.move for op in route)],
    ]
    return table(header, rows)


def results_table(results: Mapping[str, Result], heading: str = "") -> View:
    """Each result's cycle time, with the solver's verdict and the checker's."""
    expect(results, Mapping, "a dict of Results, by name")
    rows = []
    for name, result in results.items():
        expect(result, Result, "a dict of Results, by name")
        verdict = "can run" if result.schedule else ""
        rows.append(
            [
                name,
                result.cycle_time,
                result.status,
                str(result.violations[0]) if result.violations else verdict,
            ]
        )
    return table([heading, "cycle time", "status", "checker"], rows)


def chain(result: Result) -> View:
    """The diagram with the chain that sets its cycle time, the sum, and what each limit in it is worth."""
    expect(result, Result, "a Result, as in chain(solve(line))")
    if result.schedule is None:
        return show(result)
    why, unit = explain(result), result.line.unit
    limits = markup.table(["limit that binds", f"value ({unit})", f"saved per {unit} of room"], why.limits)
    view = show(result, highlight=why.highlight).saying(f"The yellow chain: {why.sum()}.")
    return replace(view, html=limits if why.limits else "")
