"""Run formulations × lines × solvers × threads, and append each result to a CSV at once."""

import os
import platform
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from functools import cache
from importlib.metadata import version
from itertools import product
from pathlib import Path
from typing import NamedTuple, SupportsFloat

from chsp_lib import FORMULATIONS, Formulation, InputError, Line, load, solve
from chsp_lib.files import bundled
from chsp_lib.formulations import MIPS, lookup
from chsp_lib.solving.backends import cbc

from ...analysis.random_lines import generate
from ...plant import cells
from .ideas import IDEAS
from .results_file import appending, read
from .workers import in_processes, on_cluster

SIZES, WIDTHS, BENCHMARKS = (14, 19, 24), ("1.5", "2", "2.5"), ("philu", "philu_mini")


class Job(NamedTuple):
    # lp, timing, idea (ours), baseline (cp, with the paper's limit), or optimum (the default method's)
    kind: str
    line: str
    formulation: Formulation | str
    solver: str
    threads: int
    time_limit: float

    @property
    def key(self) -> tuple[str, ...]:
        name = self.formulation if isinstance(self.formulation, str) else self.formulation.name
        return self.kind, self.line, name.strip(), self.solver, str(self.threads), f"{self.time_limit:g}"


def stored_results() -> Path:
    return bundled("notebooks") / "results" / "experiments.csv"


def sample(per_class: int) -> list[str]:
    """Names of generated lines; seed by seed, so that a run cut short covers every class."""
    return [f"random-{n}-{mu}-{seed}" for seed, n, mu in product(range(per_class), SIZES, WIDTHS)]


def line_named(name: str) -> Line:
    if not name.startswith("random-"):
        return load(name)
    _, n, mu, seed = name.split("-")
    return generate(int(n), mu, int(seed))


def _check_names(formulations: Sequence[Formulation | str]) -> None:
    """A results file knows a formulation by its name alone."""
    named = dict(FORMULATIONS)
    for formulation in map(lookup, formulations):
        if named.setdefault(formulation.name, formulation) != formulation or formulation.name == "default":
            raise InputError(f"the name {formulation.name} is taken; give your formulation one of its own")


def lp_jobs(names: Sequence[Formulation | str] = MIPS) -> list[Job]:
    _check_names(names)
    return [Job("lp", line, name, "glop", 1, 60) for line in (*BENCHMARKS, *sample(10)) for name in names]


def timing_jobs(
    per_class: int,
    solvers: Sequence[str],
    threads: Sequence[int],
    limit: float,
    names: Sequence[Formulation | str] = ("cp", *MIPS),
) -> list[Job]:
    _check_names(names)
    lines = sample(per_class)
    runs = product(lines, names, solvers, threads)
    jobs = [Job("timing", *run, limit) for run in runs if lookup(run[1]).kind == "mip" or run[2] == "cp-sat"]
    return jobs + [Job("optimum", line, "default", "default", 1, max(limit, 120)) for line in lines]


def one_hour_plan() -> list[Job]:
    """SCIP and CBC get the narrow windows only, as they finish little else in ten seconds."""
    slower = ["scip"]
    if cbc.can_run():
        slower.append("cbc")
    else:
        warnings.warn(f"{cbc.CANNOT_RUN}, so its solves are left out", stacklevel=2)
    return [
        *lp_jobs(),
        *timing_jobs(1, ["cp-sat"], [2], 10),
        *timing_jobs(2, ["highs", "cp-sat"], [1], 10),
        *(job for job in timing_jobs(1, slower, [1], 10) if "-1.5-" in job.line),
    ]


def paper_plan() -> list[Job]:
    """Table 9 on the paper's own solver; and on the same lines, our own ideas and the CP model."""
    lines = sample(5)
    return [
        *timing_jobs(5, ["gurobi"], [1], 60, MIPS),
        *(Job("idea", line, idea, "gurobi", 1, 60) for line in lines for idea in IDEAS),
        *(Job("baseline", line, "cp", "cp-sat", 1, 600) for line in lines),
    ]


def still_to_do(jobs: Iterable[Job], path: str | Path) -> list[Job]:
    """A line's optimum is done once it has been proved, under whatever limit."""
    rows = read(Path(path))
    done = {tuple(row.values())[:6] for row in rows}
    proved = {row["line"] for row in rows if row["kind"] == "optimum" and row["status"] == "optimal"}
    left = (job for job in dict.fromkeys(jobs) if job.key not in done)
    return [job for job in left if job.kind != "optimum" or job.line not in proved]


def run(jobs: Iterable[Job], path: str | Path, workers: int = 1, dask: str | None = None) -> Iterator[Job]:
    """Run the jobs, yielding each once its row is safely on disk.

    They run in this process, in several `workers`, or on the cluster whose address is `dask`.
    Only this process writes the file, so a worker that is lost takes no finished result with it.
    """
    jobs = list(jobs)
    if dask is not None:
        finished = on_cluster(measure, jobs, dask)
    elif workers > 1:
        finished = in_processes(measure, jobs, workers)
    else:
        finished = ((job, measure(job)) for job in jobs)
    with appending(Path(path)) as append, closing(finished):
        for job, row in finished:
            append(row)
            yield job


def measure(job: Job) -> list[str]:
    named = job.kind != "optimum"

    def attempt(line: Line) -> list[str]:
        result = solve(
            line,
            job.formulation if named else None,
            solver=job.solver if named else None,
            relax=job.kind == "lp",
            threads=job.threads,
            time_limit=job.time_limit,
        )
        return [
            *map(cells.as_text, job.key),
            result.status,
            *map(_decimal, (result.cycle_time, result.bound, result.seconds)),
            str(len(result.violations)),
            "" if result.nodes is None else str(result.nodes),
            _decimal(result.work, places=6),
            versions(job.solver),
            hardware(),
        ]

    if job.kind in ("timing", "idea", "baseline"):
        attempt(load("ex1"))  # so that no timing pays for an import or for starting a process
    return attempt(line_named(job.line))


def _decimal(number: SupportsFloat | None, places: int = 4) -> str:
    return "" if number is None else f"{float(number):.{places}f}"


@cache
def versions(solver: str = "") -> str:
    names = ["ortools", "pulp", "numpy"]
    if solver == "gurobi":
        names.append("gurobipy")
    packages = (f"{name} {version(name)}" for name in names)
    return " ".join([f"python {platform.python_version()}", *packages])


@cache
def hardware() -> str:
    processor = platform.processor()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return " ".join(
        filter(None, [platform.system(), platform.machine(), processor, f"{os.cpu_count()} cores"])
    )
