"""The `chsp` command. Each subcommand is a file with `add_options` and `run`; its docstring is its help."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from chsp_lib.line import InputError

from . import benchmark, book, check, claims, experiments, explain, homework, lab, paper, solve
from .shared import remark

# In the order of the help.
FILES = lab, book, homework, solve, check, explain, paper, claims, experiments, benchmark
COMMANDS = {file.__name__.rpartition(".")[2]: file for file in FILES}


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
            # Windows would write redirected output in a code page that lacks many of our signs.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        parser = _parser()
        options, rest = parser.parse_known_args(arguments)
        if rest and options.command != "lab":
            parser.error(f"unrecognised arguments: {' '.join(rest)}")
        options.rest = rest
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: remark(message)
            COMMANDS[options.command].run(options)
        sys.stdout.flush()
        return 0
    except InputError as error:
        remark(error)
        return 2
    except KeyboardInterrupt:
        remark("interrupted")
        return 130
    except BrokenPipeError:  # as in `chsp claims | head`
        _drop_unwritten_output()
        return 0
    except OSError as error:  # such as a full disk
        remark(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
        _drop_unwritten_output()
        return 2


def _drop_unwritten_output() -> None:
    """Python would try to write it again as it exits, and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
