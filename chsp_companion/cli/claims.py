"""Check the paper's claims, and print the ledger."""

import json
from argparse import ArgumentParser, Namespace


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("words", metavar="WORD", nargs="*", help="only claims with all these words or values")
    parser.add_argument("--word", metavar="WORD", action="append", default=[], help="the same, as an option")
    parser.add_argument("--section", metavar="NUMBER", help="only this section and those in it, such as 3.2")
    parser.add_argument("--verdict", help="only this verdict, or one of substance, typo and question")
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
        "--benchmarks", metavar="FOLDER", help="a folder with files such as bo2.json or ligne1.csv"
    )
    parser.add_argument("--results", metavar="FILE", help="judge §5 by your own run of `chsp experiments`")


def run(options: Namespace) -> None:
    from tqdm import tqdm

    from ..paper.claims import CLAIMS, Lab, as_text, filters

    claims, verdict = filters.in_section(CLAIMS, options.section), filters.a_verdict(options.verdict)
    lab = Lab(effort=options.longer, benchmarks=options.benchmarks, results=options.results)
    checking = tqdm(claims, desc="checking", unit="claim", leave=False, mininterval=0.5)
    words = " ".join([*options.words, *options.word])
    entries = filters.matching([claim.judge(lab) for claim in checking], verdict, words)
    print(json.dumps([entry.as_data() for entry in entries], indent=1) if options.json else as_text(entries))
