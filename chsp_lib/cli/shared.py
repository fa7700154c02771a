"""What several subcommands have in common."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..files import read
from ..files.bundled import bundled_names
from ..line import InputError, Line, Schedule
from ..line.drafts import check_writable


def add_line(parser: ArgumentParser) -> None:
    parser.add_argument(
        "line",
        metavar="LINE",
        help=f"a JSON, CSV, .xlsx or .ods file, or one of {', '.join(bundled_names())}",
    )
    parser.add_argument("--plot", metavar="FILE", help="save the diagram as .svg, .png or .pdf")


def add_wall_chart(parser: ArgumentParser) -> None:
    parser.add_argument("--wall-chart", metavar="FILE", help="save a page to print as .pdf, .svg or .png")


def check_output(name: str | None, kinds: Sequence[str], *inputs: str) -> None:
    """Refuse a bad output path before a long solve, not after it."""
    if not name:
        return
    path = Path(name).expanduser()
    if path.suffix.lower() not in kinds:
        raise InputError(f"{name}: the name must end in {' or '.join(kinds)}")
    if not path.parent.is_dir():
        raise InputError(f"{name}: the folder {path.parent} does not exist")
    if path.resolve() in [Path(given).resolve() for given in inputs]:
        raise InputError(f"{name}: that would overwrite the input; choose another name")
    check_writable(name)


def read_line(options: Namespace, *more_inputs: str) -> Line:
    reading = read(options.line)
    if reading.hoist and not getattr(options, "json", False):
        sentence, rows = reading.how()
        print(sentence)
        print_table(rows)
        print()
    for picture in options.plot, getattr(options, "wall_chart", None):
        check_output(picture, (".svg", ".png", ".pdf"), options.line, *more_inputs)
    return reading.line


def plot(path: str | None, line: Line, schedule: Schedule | None, **options: Any) -> None:
    if path and schedule is None:
        print(f"chsp: there is no schedule, so {path} was not drawn", file=sys.stderr)
    elif path and schedule:
        from ..diagram import draw, style

        figure = style.new_figure(10, draw.height_for(line))
        draw.time_way(line, schedule, figure.subplots(), **options)
        style.save_picture(figure, path)


def pin_up(path: str | None, line: Line, schedule: Schedule | None) -> None:
    if path and schedule is None:
        print(f"chsp: there is no schedule that can run, so {path} was not drawn", file=sys.stderr)
    elif path and schedule:
        from ..diagram import style, wall_chart

        style.save_picture(wall_chart(line, schedule), path)


def print_table(rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())
