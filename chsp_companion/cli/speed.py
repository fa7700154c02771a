"""For `chsp benchmark`: our two fast paths against the plain way, each as a ratio within one run."""

import time
from collections.abc import Iterator
from itertools import product
from statistics import geometric_mean, median

from chsp_lib.diagram.draw import height_for, time_way
from chsp_lib.diagram.style import new_figure, picture_bytes
from chsp_lib.files import bundled_names, load
from chsp_lib.line import Line, rounded, whole
from chsp_lib.solving import Result, solve

from ..analysis.random_lines import generate, partly_open
from ..paper.experiments import runner
from ..widgets import tweak

SPEEDS = (*range(55, 100, 5), *range(105, 165, 5))  # each is visited once, so nothing can be remembered


def plain_picture(line: Line) -> bytes:
    """Build the paper's CP model, solve it, and make a new figure."""
    figure, schedule = new_figure(9.6, height_for(line)), solve(line, "cp").schedule
    if schedule:
        time_way(line, schedule, figure.subplots())
    return picture_bytes(figure)


def slider_seconds(line: Line) -> tuple[float, float]:
    """Median seconds from a move of the speed slider to the picture: the plain way, and the widget's."""
    panel, plain, ours = tweak(line), [], []
    plain_picture(line)
    for speed in SPEEDS:
        started = time.perf_counter()
        panel.controls["speed"].value = speed
        changed = panel.wait().line or line
        halfway = time.perf_counter()
        plain_picture(changed)
        ours.append(halfway - started)
        plain.append(time.perf_counter() - halfway)
    return median(plain), median(ours)


def report(lines: int, time_limit: float, first_seed: int = 100) -> Iterator[str]:
    """Markdown tables, row by row."""
    first = whole(first_seed, "--first-seed")
    seeds = range(first, first + whole(lines, "--lines", 1, 1000))
    for formulation in None, "cp":
        solve(load("ex1"), formulation, time_limit=time_limit)
    yield f"{runner.hardware()}; {runner.versions()}\n"
    yield "| line | plain way (ms) | slider (ms) | ratio |\n|---|--:|--:|--:|"
    for name in bundled_names():
        plain, ours = slider_seconds(load(name))
        yield f"| {name} | {1000 * plain:.0f} | {1000 * ours:.0f} | {plain / ours:.1f} |"
    yield "\n| lines | proved by cp | by solve | cp (s) | solve (s) | ratio |\n|---|--:|--:|--:|--:|--:|"
    everything = []
    for n, mu in product(runner.SIZES, runner.WIDTHS):
        pairs = [
            (solve(line, "cp", as_printed=True, time_limit=time_limit), solve(line, time_limit=time_limit))
            for line in (generate(n, mu, seed) for seed in seeds)
        ]
        everything += pairs
        yield _row(f"n = {n}, μ = {mu}", pairs)
    yield _row("all", everything)
    both = [(cp, ours) for cp, ours in everything if cp.status == ours.status == "optimal"]
    unequal = [
        f"{cp.headline()} / {ours.headline()}" for cp, ours in both if cp.cycle_time != ours.cycle_time
    ]
    yield f"\nBoth proved {len(both)} lines, with the same optimum on {len(both) - len(unequal)}."
    yield from unequal
    yield from _cut_short(seeds[:3], time_limit)


def _cut_short(seeds: range, time_limit: float) -> Iterator[str]:
    """The best cycle time on lines of 100 operations, by the time that the search is given."""
    limits = [time_limit / share for share in (100, 15, 3, 1)]
    yield f"\n| seed | {' | '.join(f'{rounded(limit)} s' for limit in limits)} | bound |\n|---{'|--:' * 5}|"
    for seed in seeds:
        results = [solve(partly_open(98, seed), time_limit=limit) for limit in limits]
        values = [*(result.cycle_time for result in results), results[-1].bound]
        yield f"| {seed} | {' | '.join('–' if value is None else rounded(value, 0) for value in values)} |"


def _row(name: str, pairs: list[tuple[Result, Result]]) -> str:
    proved = [sum(result.status == "optimal" for result in side) for side in zip(*pairs)]
    cp, ours = (geometric_mean(result.seconds for result in side) for side in zip(*pairs))
    return f"| {name} | {proved[0]} of {len(pairs)} | {proved[1]} | {cp:.3f} | {ours:.3f} | {cp / ours:.1f} |"
