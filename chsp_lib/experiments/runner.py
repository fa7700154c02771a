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

from ..files import cells, load
from ..files.bundled import bundled
from ..files.text import decode, read_file
from ..formulations import FORMULATIONS, MIPS, Formulation, lookup
from ..line import InputError, Line, located
from ..line.drafts import check_writable
from ..line.random_lines import generate
from ..solving import solve

SIZES, WIDTHS, BENCHMARKS = (14, 19, 24), ("1.5", "2", "2.5"), ("philu", "philu_mini")
COLUMNS = (
    *("kind", "line", "formulation", "solver", "threads", "time_limit"),
    *("status", "value", "bound", "seconds", "violations", "versions", "hardware"),
)


class Job(NamedTuple):
    kind: str  # lp, timing, or optimum (the default method's, for reference)
    line: str
    formulation: Formulation | str
    solver: str
    threads: int
    time_limit: float

    @property
    def key(self) -> tuple[str, ...]:
        name = self.formulation if isinstance(self.formulation, str) else self.formulation.name
        return self.kind, self.line, name, self.solver, str(self.threads), f"{self.time_limit:g}"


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
    data = read_file(path)
    with located(path):
        # Line by line, so that a torn row with an open quote cannot swallow the next.
        rows = [list(map(cells.from_text, next(csv.reader([line])))) for line in decode(data).splitlines()]
        if tuple(rows[0]) != COLUMNS:
            raise InputError("this is not a results file of `chsp experiments`; choose another with --out")
    return [
        dict(zip(COLUMNS, row)) for row in rows[1:] if len(row) == len(COLUMNS) and row[-1].endswith("cores")
    ]


def still_to_do(jobs: Iterable[Job], path: str | Path) -> list[Job]:
    done = {tuple(row.values())[:6] for row in read(Path(path))}
    return [job for job in dict.fromkeys(jobs) if job.key not in done]


def _as_line(row: Iterable[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(row)
    return text.getvalue().encode()


def run(jobs: Iterable[Job], path: str | Path) -> Iterator[Job]:
    """Run the jobs, yielding each once its row is safely on disk."""
    path = Path(path)
    check_writable(path)
    with path.open("a+b") as file:
        if not file.tell():
            file.write(_as_line(COLUMNS))
        file.seek(-1, os.SEEK_END)
        if file.read(1) != b"\n":
            file.write(b"\n")
        for job in jobs:
            file.write(_as_line(measure(job)))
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
        return [
            *map(cells.as_text, job.key),
            result.status,
            *numbers,
            str(len(result.violations)),
            versions(),
            hardware(),
        ]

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
