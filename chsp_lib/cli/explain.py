"""Say why the cycle time is what it is, and what would shorten it."""

from argparse import ArgumentParser, Namespace

from ..analysis.conflicts import conflict
from ..analysis.explaining import explain
from ..analysis.improving import improvements
from ..line import duration, show
from ..solving import solve
from .shared import add_line, plot, print_table, read_line


def add_options(parser: ArgumentParser) -> None:
    add_line(parser)
    parser.add_argument("--target", metavar="TIME", help="a cycle time that you would like to reach")
    parser.add_argument("--degree", metavar="R", type=int)
    parser.add_argument(
        "--time-limit", metavar="SECONDS", type=float, default=30, help="for each solve (default 30)"
    )


def run(options: Namespace) -> None:
    line = read_line(options)
    limits = {"degree": options.degree, "time_limit": options.time_limit}
    target = options.target and duration(options.target, "the target")
    result = solve(line, **limits)
    print(repr(result))
    if result.schedule:
        explanation = explain(result)
        print(f"\n{explanation!r}")
        plot(options.plot, line, result.schedule, highlight=explanation.highlight)
    if options.target or result.status == "infeasible":
        clash = conflict(line, target, **limits)
        print(f"\n{clash!r}" if clash else f"\nThe target {options.target} can be met.")
    if result.status in ("optimal", "infeasible") and (ranked := improvements(line, **limits)):
        print()
        rows = [[item.change, show(item.result.cycle_time), item.result.status] for item in ranked]
        print_table([["change", f"cycle time ({line.unit})", "status"], *rows])
