"""Run formulations × lines × solvers × threads, and append each result to a CSV at once."""

import csv
import io
import os
import platform
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from itertools import product
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, located
from ..files import disk, load
from ..formulations import MIPS
from ..line import Line
from ..random_lines import generate
from ..solving import solve

SIZES, WIDTHS, BENCHMARKS = (14, 19, 24), ("1.5", "2", "2.5"), ("philu", "philu_mini")
COLUMNS = (
    *("kind", "line", "formulation", "solver", "threads", "time_limit"),
    *("status", "value", "bound", "seconds", "violations", "versions", "hardware"),
)


class Job(NamedTuple):
    kind: str  # lp, timing, or optimum (the default method's, for reference)
    line: str
    formulation: str
    solver: str
    threads: int
    time_limit: float

    @property
    def key(self) -> tuple[str, ...]:
        return (*self[:4], str(self.threads), f"{self.time_limit:g}")


def stored_results() -> Path:
    return disk.bundled("notebooks") / "results" / "experiments.csv"


def sample(per_class: int) -> list[str]:
    """Names of generated lines; seed by seed, so that a run cut short covers every class."""
    return [f"random-{n}-{mu}-{seed}" for seed, n, mu in product(range(per_class), SIZES, WIDTHS)]


def line_named(name: str) -> Line:
    if not name.startswith("random-"):
        return load(name)
    _, n, mu, seed = name.split("-")
    return generate(int(n), mu, int(seed))


def lp_jobs() -> list[Job]:
    return [Job("lp", line, name, "glop", 1, 60) for line in (*BENCHMARKS, *sample(10)) for name in MIPS]


def timing_jobs(
    per_class: int,
    solvers: Sequence[str],
    threads: Sequence[int],
    limit: float,
    names: Sequence[str] = ("cp", *MIPS),
) -> list[Job]:
    lines = sample(per_class)
    runs = product(lines, names, solvers, threads)
    jobs = [Job("timing", *run, limit) for run in runs if run[1] != "cp" or run[2] == "cp-sat"]
    return jobs + [Job("optimum", line, "default", "default", 1, max(limit, 120)) for line in lines]


def one_hour_plan() -> list[Job]:
    """SCIP and CBC get the narrow windows only, as they finish little else in ten seconds."""
    return [
        *lp_jobs(),
        *timing_jobs(1, ["cp-sat"], [2], 10),
        *timing_jobs(2, ["highs", "cp-sat"], [1], 10),
        *(job for job in timing_jobs(1, ["scip", "cbc"], [1], 10) if "-1.5-" in job.line),
    ]


def read(path: Path) -> list[dict[str, str]]:
    """The complete rows of a results file. A row torn by a crash is passed over, and so run again."""
    if not path.exists() or not path.stat().st_size:
        return []
    with located(path):
        rows = list(
            csv.reader(io.StringIO(disk.decode(disk.read_bytes(path)), newline=""), quoting=csv.QUOTE_NONE)
        )
        if tuple(rows[0]) != COLUMNS:
            raise InputError("this is not a results file of `chsp experiments`; choose another with --out")
    return [
        dict(zip(COLUMNS, row)) for row in rows[1:] if len(row) == len(COLUMNS) and row[-1].endswith("cores")
    ]


def still_to_do(jobs: Iterable[Job], path: Path) -> list[Job]:
    done = {tuple(row.values())[:6] for row in read(path)}
    return [job for job in dict.fromkeys(jobs) if job.key not in done]


def run(jobs: Iterable[Job], path: Path) -> Iterator[Job]:
    """Run the jobs, yielding each once its row is safely on disk."""
    try:
        file = path.open("a+b")
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None
    with file:
        if not file.tell():
            file.write(",".join(COLUMNS).encode() + b"\n")
        file.seek(-1, os.SEEK_END)
        if file.read(1) != b"\n":
            file.write(b"\n")
        for job in jobs:
            file.write(",".join(cell.replace(",", " ") for cell in measure(job)).encode() + b"\n")
            file.flush()
            os.fsync(file.fileno())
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
        numbers = [
            "" if x is None else f"{float(x):.4f}" for x in (result.cycle_time, result.bound, result.seconds)
        ]
        return [*job.key, result.status, *numbers, str(len(result.violations)), versions(), hardware()]

    if job.kind == "timing":
        attempt(load("ex1"))  # so that no timing pays for an import or for starting a process
    return attempt(line_named(job.line))


@cache
def versions() -> str:
    packages = (f"{name} {version(name)}" for name in ("ortools", "pulp", "numpy"))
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
