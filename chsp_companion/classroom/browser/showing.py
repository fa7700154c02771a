"""Answers as HTML, with the SVG painter. `show` and `line_table` stand in for those of `ui`."""

from typing import Any

from chsp_lib.line import Line, Schedule, expect
from chsp_lib.rules.checker import check
from chsp_lib.rules.timing import Timing
from chsp_lib.solving import Result, solve

from ...display import markup, svg


class Html(str):
    def _repr_html_(self) -> str:
        return self


def as_html(value: object) -> str:
    return value._repr_html_() if hasattr(value, "_repr_html_") else markup.paragraph(repr(value))


def line_table(line: Line) -> Html:
    return Html(markup.line_tables(line))


def show(thing: Line | Result | Timing, schedule: Schedule | None = None, **options: Any) -> Html:
    expect(thing, Line | Result | Timing, "a line, a result, a timed order, or a line and a schedule")
    if isinstance(thing, Line) and schedule:
        faults = [f"The checker objects: {fault}." for fault in check(thing, schedule)]
        line, words = thing, "\n".join(faults) or "The checker finds no violation."
    else:
        found = solve(thing) if isinstance(thing, Line) else thing
        line = found.line if isinstance(found, Result) else found.cycle.line
        schedule, words = found.schedule, repr(found)
    return Html((svg.diagram(line, schedule, **options) if schedule else "") + markup.paragraph(words))
