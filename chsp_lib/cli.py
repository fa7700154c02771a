"""The `chsp` command."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from . import files
from .checker import check
from .errors import InputError, located
from .files import schedules
from .formulations import MIPS, NAMES
from .line import Line
from .solving import solve
from .times import duration, show, whole


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="chsp", description="Single-hoist cyclic scheduling, after the paper by Markó Horváth."
    )
    commands = parser.add_subparsers(dest="command", required=True)

    def command(run: Any, *, line: bool = False) -> Any:
        sub = commands.add_parser(
            run.__name__.strip("_"), help=run.__doc__, description=run.__doc__, allow_abbrev=False
        )
        sub.set_defaults(run=run)
        if line:
            sub.add_argument(
                "line",
                metavar="LINE",
                help=f"a JSON or CSV file, or one of {', '.join(files.bundled_names())}",
            )
            sub.add_argument("--plot", metavar="FILE", help="save the diagram as .svg, .png or .pdf")
        return sub.add_argument

    add = command(_lab)
    add("folder", nargs="?", metavar="FOLDER", help="where to keep your copy; other options go to JupyterLab")
    add("--port", help="the port to serve on")
    add("--ip", help="the address to listen on")

    add = command(_solve, line=True)
    add("--formulation", metavar="F", help=f"{', '.join(NAMES)}; by default, the true optimum")
    add("--solver", metavar="S", help="highs, scip, cbc, cp-sat, or a solver that PuLP finds")
    add("--degree", metavar="R", type=int, help="carriers of each part type per cycle")
    add("--as-printed", action="store_true", help="keep the slips of the print")
    add("--relax", action="store_true", help="solve the LP relaxation")
    add("--time-limit", metavar="SECONDS", type=float)
    add("--threads", type=int, default=1)
    add("--seed", type=int, default=0)
    add("--save", metavar="FILE", help="save the result as .json, or the move table as .csv")
    add("--json", action="store_true", help="print one JSON object")

    add = command(_check, line=True)
    add(
        "schedule",
        metavar="SCHEDULE",
        help="a JSON file: a schedule, a result, or cycle_time with start_times",
    )
    add("--json", action="store_true", help="print one JSON object")

    add = command(_explain, line=True)
    add("--target", metavar="TIME", help="a cycle time that you would like to reach")
    add("--degree", metavar="R", type=int)
    add("--time-limit", metavar="SECONDS", type=float, default=30, help="for each solve (default 30)")

    add = command(_claims)
    add("--json", action="store_true", help="print a JSON list")
    add(
        "--longer",
        metavar="TIMES",
        type=int,
        nargs="?",
        const=10,
        default=1,
        help="search this many times as many lines",
    )
    add("--benchmarks", metavar="FOLDER", help="a folder with files such as bo1.json or ligne1.csv")
    add("--results", metavar="FILE", help="judge §5 by your own run of `chsp experiments`")

    add = command(_experiments)
    add("--out", metavar="FILE", default="chsp-results.csv", help="appended to, and resumed from")
    add("--full", action="store_true", help="the paper's budget: 90 lines, 600 s, 1 and 8 threads")
    add("--formulations", metavar="F", nargs="+", choices=NAMES)
    add("--solvers", metavar="S", nargs="+")
    add("--threads", metavar="N", nargs="+", type=int)
    add("--lines", metavar="K", type=int, help="lines in each of the nine classes")
    add("--time-limit", metavar="SECONDS", type=float)

    add = command(_benchmark)
    add("--lines", metavar="K", type=int, default=10, help="generated lines in each of the nine classes")
    add("--time-limit", metavar="SECONDS", type=float, default=30)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit code 0 for any answer, and 2 for bad input."""
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        parser = _parser()
        options, rest = parser.parse_known_args(arguments)
        if rest and options.command != "lab":
            parser.error(f"unrecognised arguments: {' '.join(rest)}")
        options.rest = rest
        return options.run(options) or 0
    except InputError as error:
        print(f"chsp: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("chsp: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as in `chsp claims | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _check_outputs(options: Any) -> None:
    """Refuse a bad output path before a long solve, not after it."""
    inputs = [Path(name).resolve() for name in (options.line, getattr(options, "schedule", None)) if name]
    for name, kinds in (
        (options.plot, (".svg", ".png", ".pdf")),
        (getattr(options, "save", None), (".json", ".csv")),
    ):
        path = Path(name or ".").expanduser()
        if name and path.suffix.lower() not in kinds:
            raise InputError(f"{name}: the name must end in {' or '.join(kinds)}")
        if name and not path.parent.is_dir():
            raise InputError(f"{name}: the folder {path.parent} does not exist")
        if name and path.resolve() in inputs:
            raise InputError(f"{name}: that would overwrite the input; choose another name")


def _plot(path: str | None, line: Line, schedule: Any, **options: Any) -> None:
    if path and schedule is None:
        print(f"chsp: there is no schedule, so {path} was not drawn", file=sys.stderr)
    elif path:
        from .diagram import draw, style

        figure = style.new_figure(10, draw.height_for(line))
        draw.time_way(line, schedule, figure.subplots(), **options)
        style.save_picture(figure, path)


def _print_table(rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())


def _lab(options: Any) -> int:
    """Open the course in JupyterLab."""
    from .lab import open_lab

    given = {"port": options.port, "ip": options.ip}
    return open_lab(
        options.folder, [f"--{name}={value}" for name, value in given.items() if value] + options.rest
    )


def _solve(options: Any) -> None:
    """Find the shortest cycle of a line."""
    line = files.load(options.line)
    _check_outputs(options)
    passed = ("formulation", "solver", "degree", "as_printed", "relax", "time_limit", "threads", "seed")
    result = solve(line, **{name: getattr(options, name) for name in passed})
    if options.json:
        print(json.dumps(schedules.result_to_data(result)))
        for note in result.notes:
            print(f"chsp: {note}", file=sys.stderr)
    else:
        print(repr(result))
        if result.schedule:
            hidden = {2, 3, 9} if result.schedule.carriers_per_cycle == 1 else {9}
            table = schedules.move_table(line, result.schedule)
            _print_table([[cell for k, cell in enumerate(row) if k not in hidden] for row in table])
        elif result.status == "infeasible" and not options.formulation:
            print(f"`chsp explain {options.line}` names the limits that clash.")
    if options.save and not result.schedule and options.save.lower().endswith(".csv"):
        print(f"chsp: there is no schedule, so {options.save} was not written", file=sys.stderr)
    elif options.save:
        files.save(result, options.save)
    _plot(options.plot, line, result.schedule)


def _check(options: Any) -> None:
    """Replay a schedule on a line, and list what goes wrong."""
    line = files.load(options.line)
    _check_outputs(options)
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
        _plot(options.plot, line, schedule)


def _explain(options: Any) -> None:
    """Say why the cycle time is what it is, and what would shorten it."""
    from .explaining import conflict, explain, improvements

    line = files.load(options.line)
    _check_outputs(options)
    limits = {"degree": options.degree, "time_limit": options.time_limit}
    target = options.target and duration(options.target, "the target")
    result = solve(line, **limits)
    print(repr(result))
    if result.schedule:
        explanation = explain(result)
        print(f"\n{explanation!r}")
        _plot(options.plot, line, result.schedule, highlight=explanation.highlight)
    if options.target or result.status == "infeasible":
        clash = conflict(line, target, **limits)
        print(f"\n{clash!r}" if clash else f"\nThe target {options.target} can be met.")
    if result.status in ("optimal", "infeasible") and (ranked := improvements(line, **limits)):
        print()
        rows = [[item.change, show(item.result.cycle_time), item.result.status] for item in ranked]
        _print_table([["change", f"cycle time ({line.unit})", "status"], *rows])


def _claims(options: Any) -> None:
    """Check the paper's claims, and print the ledger."""
    from tqdm import tqdm

    from .claims import CLAIMS, Lab, as_text

    lab = Lab(effort=options.longer, benchmarks=options.benchmarks, results=options.results)
    entries = [
        claim.judge(lab)
        for claim in tqdm(CLAIMS, desc="checking", unit="claim", leave=False, mininterval=0.5)
    ]
    print(json.dumps([entry.as_data() for entry in entries], indent=1) if options.json else as_text(entries))


def _experiments(options: Any) -> None:
    """Repeat the experiments of §5. With no option, this takes about an hour."""
    from tqdm import tqdm

    from .experiments import runner

    given = options.formulations, options.solvers, options.threads, options.lines, options.time_limit
    if options.full or any(value is not None for value in given):
        lines, threads, limit = (10, [1, 8], 600) if options.full else (1, [1], 10)
        jobs = runner.lp_jobs() if options.full else []
        jobs += runner.timing_jobs(
            whole(lines if options.lines is None else options.lines, "--lines", 1, 1000),
            [name.lower() for name in options.solvers or ["highs"]],
            options.threads or threads,
            limit if options.time_limit is None else options.time_limit,
            options.formulations or ("cp", *MIPS),
        )
    else:
        jobs = runner.one_hour_plan()
    path = Path(options.out).expanduser()
    left, total = runner.still_to_do(jobs, path), len(set(jobs))
    for _ in tqdm(runner.run(left, path), total=total, initial=total - len(left), unit="solve"):
        pass
    print(f"{total} results are in {path}; {len(left)} of them are new.")


def _benchmark(options: Any) -> None:
    """Measure the slider and the default method against the plain way."""
    from .benchmark import report

    for text in report(options.lines, options.time_limit):
        print(text, flush=True)
