"""Find the shortest cycle of a line."""

import json
from argparse import ArgumentParser, Namespace

from chsp_lib import FORMULATIONS, files, solve
from chsp_lib.files import schedules

from ..plant import move_tables
from .shared import add_line, add_wall_chart, check_output, draw, print_table, read_line, remark


def add_options(parser: ArgumentParser) -> None:
    add_line(parser)
    parser.add_argument(
        "--formulation", metavar="F", help=f"{', '.join(FORMULATIONS)}; by default, the true optimum"
    )
    parser.add_argument("--solver", metavar="S", help="highs, scip, cbc, cp-sat, or a solver that PuLP finds")
    parser.add_argument("--degree", metavar="R", type=int, help="carriers of each part type per cycle")
    parser.add_argument("--as-printed", action="store_true", help="keep the slips of the print")
    parser.add_argument("--relax", action="store_true", help="solve the LP relaxation")
    parser.add_argument("--time-limit", metavar="SECONDS", type=float)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--save", metavar="FILE", help="save the result as .json, or the move table as .csv")
    add_wall_chart(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(options: Namespace) -> None:
    line = read_line(options)
    check_output(options.save, (".json", ".csv"), options.line)
    passed = ("formulation", "solver", "degree", "as_printed", "relax", "time_limit", "threads", "seed")
    result = solve(line, **{name: getattr(options, name) for name in passed})
    if options.json:
        print(json.dumps(schedules.result_to_data(result)))
        for note in result.notes:
            remark(note)
    else:
        print(repr(result))
        if result.schedule:
            print_table(move_tables.short_move_table(line, result.schedule))
        elif result.status == "infeasible" and not options.formulation:
            print(f"`chsp explain {options.line}` names the limits that clash.")
    if options.save and not result.schedule and options.save.lower().endswith(".csv"):
        remark(f"there is no schedule, so {options.save} was not written")
    elif options.save:
        files.save(result, options.save)
    draw(options, line, result.schedule, can_run=not result.violations)
