"""Check the paper's claims, and print the ledger."""

import json
from argparse import ArgumentParser, Namespace


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print a JSON list")
    parser.add_argument(
        "--longer",
        metavar="TIMES",
        type=int,
        nargs="?",
        const=10,
        default=1,
        help="search this many times as many lines",
    )
    parser.add_argument(
        "--benchmarks", metavar="FOLDER", help="a folder with files such as bo1.json or ligne1.csv"
    )
    parser.add_argument("--results", metavar="FILE", help="judge §5 by your own run of `chsp experiments`")


def run(options: Namespace) -> None:
    from tqdm import tqdm

    from ..claims import CLAIMS, Lab, as_text

    lab = Lab(effort=options.longer, benchmarks=options.benchmarks, results=options.results)
    entries = [
        claim.judge(lab)
        for claim in tqdm(CLAIMS, desc="checking", unit="claim", leave=False, mininterval=0.5)
    ]
    print(json.dumps([entry.as_data() for entry in entries], indent=1) if options.json else as_text(entries))
