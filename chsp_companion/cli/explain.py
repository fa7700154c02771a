"""Say why the cycle time is what it is, and what would shorten it."""

from argparse import ArgumentParser, Namespace
from fractions import Fraction

from chsp_lib.line import InputError, duration, show
from chsp_lib.solving import Budget, Result, solve

from ..analysis.conflicts import conflict
from ..analysis.explaining import explain
from ..analysis.improving import changed_lines, ranked
from .shared import add_line, print_table, read_line


def add_options(parser: ArgumentParser) -> None:
    add_line(parser)
    parser.add_argument("--target", metavar="TIME", help="a cycle time that you would like to reach")
    parser.add_argument("--degree", metavar="R", type=int)
    parser.add_argument(
        "--time-limit", metavar="SECONDS", type=float, default=60, help="for all solves together (default 60)"
    )


def run(options: Namespace) -> None:
    line, budget = read_line(options), Budget.read(options.time_limit)
    target = None if options.target is None else duration(options.target, "the target")
    result = solve(line, degree=options.degree, time_limit=budget.left)
    print(repr(result), flush=True)
    if result.schedule:
        explanation = explain(result)
        print(f"\n{explanation!r}", flush=True)
        if options.plot:
            from chsp_lib.diagram.style import save_picture

            with budget.paused():
                save_picture(explanation.chart()[0], options.plot)
    if target is not None or result.status == "infeasible":
        print(f"\n{_about_the_target(result, target, options.degree, budget)}", flush=True)
    if result.settled:
        _try_changes(result, options.degree, budget)
    else:
        print("\nWithout a proved optimum no saving can be told; raise --time-limit.")


def _about_the_target(result: Result, target: Fraction | None, degree: int | None, budget: Budget) -> str:
    can_be_met = f"The target {show(target)} can be met."
    if target is not None and result.cycle_time is not None and result.cycle_time <= target:
        return can_be_met
    try:
        clash = conflict(result.line, target, degree=degree, time_limit=budget.left / 2)
    except InputError:  # the input has passed already, so this is the time limit
        return "The time ran out before the limits that clash were found; raise --time-limit."
    return repr(clash) if clash else can_be_met


def _try_changes(before: Result, degree: int | None, budget: Budget) -> None:
    from tqdm import tqdm

    changes, trials = changed_lines(before.line, Fraction(1, 10), degree), list[tuple[str, Result]]()
    for change, line in tqdm(changes, desc="trying changes", unit="solve", leave=False):
        if budget.expired:
            break
        # A hard change may take more than its share of the time, but not all of it.
        seconds = budget.left * min(1, 3 / (len(changes) - len(trials)))
        trials.append((change, solve(line, degree=degree, time_limit=seconds)))
    rows = [
        [item.change, show(item.result.cycle_time), item.result.status] for item in ranked(before, trials)
    ]
    if rows:
        print()
        print_table([["change", f"cycle time ({before.line.unit})", "status"], *rows])
    settled = sum(after.settled for _, after in trials)
    if settled < len(changes):
        print(
            f"\nThe time ran out on {len(changes) - settled} of {len(changes)} changes; raise --time-limit."
        )
