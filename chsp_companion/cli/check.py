"""Replay a schedule on a line, and list what goes wrong."""

import json
from argparse import ArgumentParser, Namespace

from chsp_lib import files
from chsp_lib.line import located, show
from chsp_lib.rules import check

from .shared import add_line, add_wall_chart, draw, read_line


def add_options(parser: ArgumentParser) -> None:
    add_line(parser)
    parser.add_argument(
        "schedule",
        metavar="SCHEDULE",
        help="a schedule, a result, a move table, or start times, as JSON or CSV",
    )
    add_wall_chart(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(options: Namespace) -> None:
    line = read_line(options, options.schedule)
    schedule = files.load_schedule(options.schedule, line)
    violations = [str(violation) for violation in check(line, schedule)]
    if options.json:
        print(json.dumps({"violations": violations}))
    else:
        verdict = "cannot run:" if violations else "can run: the checker finds no violation."
        print(f"The schedule with cycle time {show(schedule.cycle_time)} {line.unit} {verdict}")
        for violation in violations:
            print(f"- {violation}")
    with located(options.schedule):
        draw(options, line, schedule, can_run=not violations)
