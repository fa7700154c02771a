"""What the checks work with: remembered solves, searches over small lines, and the user's files."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd

from chsp_lib import Formulation, InputError, Line, Result, load, solve
from chsp_lib.files import bundled_names
from chsp_lib.line import plural, whole

from ...analysis.finder import Contender, disagree, solver_for
from ...analysis.random_lines import small_line
from ...analysis.shrinking import shrink
from ..experiments import summary
from .evidence import Evidence, NoData, written

LINES = 10  # per search, times the effort; few enough for the whole ledger to run in a lesson


class Lab:
    def __init__(
        self, effort: int = 1, benchmarks: str | Path | None = None, results: str | Path | None = None
    ) -> None:
        self.effort = whole(effort, "the effort", 1, 10_000)
        self.ex1, self.ex2, self.philu, self.mini = map(load, ("ex1", "ex2", "philu", "philu_mini"))
        self._results, self.solve = results, cache(solve)
        self.judge = cache(lambda claim: claim.judge(self))
        folder = Path(benchmarks or ".").expanduser()
        if not folder.is_dir():
            raise InputError(f"{benchmarks}: no such folder")
        found = sorted(folder.iterdir()) if benchmarks else []
        self._files = {path.stem.lower(): path for path in found if path.suffix.lower() in (".json", ".csv")}

    def benchmark(self, name: str) -> Line:
        if name not in self._files and name not in bundled_names():
            raise NoData(f"we lack {name}; supply {name}.json or {name}.csv with --benchmarks")
        return load(self._files.get(name, name))

    @cached_property
    def runs(self) -> pd.DataFrame:
        """The stored results of the experiments."""
        return summary.results(self._results)

    def value(self, line: Line, formulation: Formulation | str | None = None, **options: Any) -> Any:
        """The cycle time; infinite if there is no schedule, so that it can still be compared."""
        found = self.solve(line, formulation, **options).cycle_time
        return math.inf if found is None else found

    def search(
        self,
        holds: Callable[[Line], object],
        *features: str,
        soaks: Collection[int] = (2, 3, 4),
        lines: int = LINES,
        also: Sequence[Line] = (),
    ) -> Evidence:
        """Try a statement on seeded random lines, and shrink the first on which it fails.

        `also` are lines made for a fault that random ones seldom expose.
        """
        sizes, total = list(soaks), lines * self.effort
        drawn = (small_line(seed, sizes[seed % len(sizes)], features) for seed in range(total))
        for line in chain(also, drawn):
            if not holds(line):
                line = shrink(line, lambda simpler: not holds(simpler))
                return Evidence(False, f"fails on {describe(line)}", shown=line, line=line)
        total += len(also)
        return Evidence(True, f"held on all {total} {'' if also else 'random '}lines tried", tried=total)

    def agree(self, first: Contender, second: Contender = None, *features: str, **limits: Any) -> Evidence:
        """Search for a line on which two contenders differ; None stands for the true optimum."""
        a, b = solver_for(first), solver_for(second)
        return self.search(lambda line: not disagree(a(line), b(line)), *features, **limits)

    def slip(
        self,
        line: Line,
        printed: Result,
        repaired: Result,
        names: tuple[str, str] = ("as printed", "repaired"),
        **options: Any,
    ) -> Evidence:
        """A stored counterexample: the answer as printed and as repaired, against the true optimum."""
        truth = self.solve(line, **options)
        fault = f", which cannot run ({printed.violations[0]})" if printed.violations else ""
        words = f"{names[0]} {written(printed.cycle_time)}{fault}; {names[1]} {written(repaired.cycle_time)}"
        words += f"; true optimum {written(truth.cycle_time)}"
        return Evidence(
            not disagree(printed, truth),
            words,
            repaired=not disagree(repaired, truth),
            shown=(printed, truth),
            line=line,
        )

    def matters(self, line: Line, versions: dict[str, Result], **options: Any) -> Evidence:
        """The first of two named versions misses the true optimum, and the second finds it."""
        (first, careless), (second, careful) = versions.items()
        found = self.slip(line, careless, careful, (first, second), **options)
        return replace(found, ours=not found.ours and found.repaired, repaired=False)


def describe(line: Line) -> str:
    """A small line in one sentence."""
    route = line.operations

    def window(least: Fraction, most: Fraction | None) -> str:
        return f"{written(least)}–{'∞' if most is None else written(most)}"

    parts = [
        f"route {written(tuple(op.tank for op in route))}",
        f"positions {written(line.positions)}" if line.positions else f"the travel matrix of {line.name}",
        "windows " + ", ".join(window(op.min, op.max) for op in route[1:-1]),
        f"moves {written(tuple(op.move for op in route[:-1]))}",
    ]
    for name, op in ("loading", route[0]), ("unloading", route[-1]):
        if op.min or op.max is not None:
            parts.append(f"{name} {window(op.min, op.max)}")
    for tank, room in line.capacity.items():
        in_use = f" with {line.in_use[tank]} in use" if tank in line.in_use else ""
        parts.append(f"tank {tank} holds {room}{in_use}")
    if line.carriers:
        parts.append(f"{line.carriers} {plural('carrier', line.carriers)}")
    if line.associated:
        parts.append("associated stations")
    return "; ".join(parts)
