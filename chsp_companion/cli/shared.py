"""What several subcommands have in common."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from chsp_lib.files import bundled_names
from chsp_lib.line import InputError, Line, Schedule
from chsp_lib.line.drafts import check_writable

from ..plant.reading import read


def add_line(parser: ArgumentParser) -> None:
    parser.add_argument(
        "line",
        metavar="LINE",
        help=f"a JSON, CSV, .xlsx or .ods file, or one of {', '.join(bundled_names())}",
    )
    parser.add_argument("--plot", metavar="FILE", help="save the diagram as .svg, .png or .pdf")
    parser.set_defaults(wall_chart=None, json=False)  # not every subcommand offers these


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
    if reading.from_sheet and not options.json:
        for sentence, rows in [reading.how(), reading.times()] if reading.hoist else [reading.times()]:
            print(sentence)
            print_table(rows)
            print()
    for picture in options.plot, options.wall_chart:
        check_output(picture, (".svg", ".png", ".pdf"), options.line, *more_inputs)
    return reading.line


def draw(options: Namespace, line: Line, schedule: Schedule | None, can_run: bool) -> None:
    """Save the diagram and the wall chart, where they are asked for."""
    if not options.plot and not options.wall_chart:
        return
    from chsp_lib.diagram.draw import height_for, time_way
    from chsp_lib.diagram.style import new_figure, save_picture

    from ..plant.wall import wall_chart

    if options.plot and schedule:
        figure = new_figure(10, height_for(line))
        time_way(line, schedule, figure.subplots())
        save_picture(figure, options.plot)
    elif options.plot:
        remark(f"there is no schedule, so {options.plot} was not drawn")
    if options.wall_chart and schedule and can_run:
        save_picture(wall_chart(line, schedule), options.wall_chart)
    elif options.wall_chart:
        remark(f"there is no schedule that can run, so {options.wall_chart} was not drawn")


def remark(message: object) -> None:
    print(f"chsp: {message}", file=sys.stderr)


def print_table(rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())
