"""Measure the slider and the default method against the plain way."""

from argparse import ArgumentParser, Namespace


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--lines", metavar="K", type=int, default=10, help="generated lines in each of the nine classes"
    )
    parser.add_argument(
        "--first-seed", metavar="S", type=int, default=100, help="the search was tuned on seeds below 100"
    )
    parser.add_argument("--time-limit", metavar="SECONDS", type=float, default=30)


def run(options: Namespace) -> None:
    from .speed import report

    for text in report(options.lines, options.time_limit, options.first_seed):
        print(text, flush=True)
