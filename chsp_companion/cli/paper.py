"""Look up an equation, table, figure or section of the paper by its number."""

import json
import textwrap
from argparse import ArgumentParser, Namespace


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "ref",
        metavar="REF",
        nargs="*",
        help='such as "(14)", A10, Table 7 or 3.2.5, or words; by default, all',
    )
    parser.add_argument("--json", action="store_true", help="print a JSON list")


def run(options: Namespace) -> None:
    from ..paper.claims import Lab
    from ..paper.index import as_text, look_up, search

    items, lab = search(" ".join(options.ref)), Lab()
    if options.json:
        print(json.dumps([look_up(item, lab).as_data() for item in items], indent=1))
    elif len(items) == 1:
        print(as_text(look_up(items[0], lab)))
    else:
        for item in items:
            print(textwrap.fill(f"{item.ref:10}{item.says}", 100, subsequent_indent=" " * 10))
