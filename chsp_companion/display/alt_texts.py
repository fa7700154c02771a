"""Pictures in words, for readers who cannot see them."""

from collections.abc import Mapping
from textwrap import shorten

from chsp_lib.diagram.names import move_name
from chsp_lib.line import Line, Schedule, rounded

MOST_LETTERS = 400


def of_diagram(line: Line, schedule: Schedule, highlight: object = None) -> str:
    moves = sorted(schedule.moves, key=lambda move: move.start)
    starts = ", ".join(f"move {move_name(schedule, move)} at {rounded(move.start)}" for move in moves)
    text = f"Time–way diagram of {line.name}, with a cycle of {rounded(schedule.cycle_time)} {line.unit}"
    if isinstance(highlight, Mapping) and any(highlight):
        text += f", highlighting {', '.join(map(str, highlight))}"
    return shorten(f"{text}. The hoist starts {starts}.", MOST_LETTERS, placeholder=" …")
