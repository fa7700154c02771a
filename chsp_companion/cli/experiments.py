"""Repeat the experiments of §5. With no option, this takes about an hour."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from chsp_lib.formulations import FORMULATIONS, MIPS
from chsp_lib.line import InputError, whole


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--out", metavar="FILE", default="chsp-results.csv", help="appended to, and resumed from"
    )
    parser.add_argument(
        "--full", action="store_true", help="the paper's budget: 90 lines, 600 s, 1 and 8 threads"
    )
    parser.add_argument(
        "--table-9", action="store_true", help="our run on Gurobi: 45 lines, 60 s, one thread"
    )
    parser.add_argument("--formulations", metavar="F", nargs="+", choices=FORMULATIONS)
    parser.add_argument("--solvers", metavar="S", nargs="+")
    parser.add_argument("--threads", metavar="N", nargs="+", type=int)
    parser.add_argument("--lines", metavar="K", type=int, help="lines in each of the nine classes")
    parser.add_argument(
        "--time-limit", metavar="SECONDS", type=float, help="for each solve but an LP relaxation"
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", metavar="N", type=int, default=1, help="solves to run at the same time")
    where.add_argument("--dask", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")


def run(options: Namespace) -> None:
    from tqdm import tqdm

    from ..paper.experiments import runner

    given = options.formulations, options.solvers, options.threads, options.lines, options.time_limit
    chosen = options.full or any(value is not None for value in given)
    if options.table_9:
        if chosen:
            raise InputError(
                "--table-9 is a fixed plan; for another, give --solvers gurobi and your own options"
            )
        jobs = runner.paper_plan()
    elif chosen:
        lines, threads, limit = (10, [1, 8], 600) if options.full else (1, [1], 10)
        jobs = runner.timing_jobs(
            whole(lines if options.lines is None else options.lines, "--lines", 1, 1000),
            [name.lower() for name in options.solvers or ["highs"]],
            options.threads or threads,
            limit,
            options.formulations or ("cp", *MIPS),
        )
        if options.time_limit is not None:  # also for each line's optimum, which would get longer
            jobs = [job._replace(time_limit=options.time_limit) for job in jobs]
        if options.full:
            jobs = runner.lp_jobs() + jobs
    else:
        jobs = runner.one_hour_plan()
    path = Path(options.out).expanduser()
    left, total = runner.still_to_do(jobs, path), len(set(jobs))
    finished = runner.run(left, path, whole(options.jobs, "--jobs", 1, 1000), options.dask)
    for _ in tqdm(finished, total=total, initial=total - len(left), unit="solve"):
        pass
    print(f"{total} results are in {path}; {len(left)} of them are new.")
