"""The `chsp` command. Each subcommand is a file with `add_options` and `run`; its docstring is its help."""

import argparse
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from ..line import InputError
from . import benchmark, check, claims, experiments, explain, lab, solve

COMMANDS = {
    "lab": lab,
    "solve": solve,
    "check": check,
    "explain": explain,
    "claims": claims,
    "experiments": experiments,
    "benchmark": benchmark,
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="chsp", description="Single-hoist cyclic scheduling, after the paper by Markó Horváth."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    for name, command in COMMANDS.items():
        text = command.__doc__
        command.add_options(commands.add_parser(name, help=text, description=text, allow_abbrev=False))
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit code 0 for any answer, and 2 for bad input."""
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        parser = _parser()
        options, rest = parser.parse_known_args(arguments)
        if rest and options.command != "lab":
            parser.error(f"unrecognised arguments: {' '.join(rest)}")
        options.rest = rest
        return COMMANDS[options.command].run(options) or 0
    except InputError as error:
        print(f"chsp: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("chsp: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as in `chsp claims | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
