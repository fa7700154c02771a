"""Chains of moves, trips and soaks that a diagram marks in colour."""

from collections.abc import Collection, Mapping, Sequence
from itertools import cycle

from ..line import as_names, expect
from .geometry import Segment
from .labels import Label, points_per_unit
from .lettering import literal
from .pen import Pen
from .style import LIGHT, inks

Pieces = Collection[tuple[str, int]]
Highlight = Pieces | Mapping[str, Pieces]
NAME_FONT = 11.0
# Each is a fill on light paper, a fill on dark paper and a rim.
TINTS = (
    ("#FFF6A3", "#4d4400", "#8a7400"),
    ("#D9CCFF", "#3b2d6b", "#5D4A99"),
    ("#BDEFD5", "#14452f", "#007A5A"),
)


def by_name(highlight: Highlight) -> dict[str, Pieces]:
    """A lone chain has no name."""
    given = highlight if isinstance(highlight, Mapping) else {"": highlight}
    chains = {literal(name, 30): as_names(pieces, "highlight") for name, pieces in given.items()}
    for pieces in chains.values():
        for piece in pieces:
            expect(piece, tuple, 'pairs such as ("move", 2) to highlight, or explain(result).highlight')
    return dict(chains)


def draw_chains(
    pen: Pen, shown: Sequence[Segment], chains: Mapping[str, Pieces], span: float
) -> list[tuple[Label, dict[str, str]]]:
    """Returns each chain's name, anchored on a long piece of it, with the look of its box."""
    across, up = points_per_unit(pen.ax)
    names = []
    marked: list[Segment] = []

    def length(piece: Segment) -> float:
        return (min(piece.end, span) - max(piece.begin, 0)) * across + abs(piece.row_to - piece.row_from) * up

    for layer, ((name, chain), (light, dark, rim)) in enumerate(zip(chains.items(), cycle(TINTS))):
        pieces = [segment for segment in shown if (segment.kind, segment.place) in chain]
        fill = light if inks(pen.ax) is LIGHT else dark
        # Where two chains share a piece, the later one lies beneath, and is wider.
        width, depth = (21 if set(pieces) & set(marked) else 13), 1.7 - 0.1 * layer
        ends = [piece.ends for piece in pieces]
        pen.strokes("rim", ends, color=rim, linewidth=width + 1.5, zorder=depth - 0.05, capstyle="round")
        pen.strokes("highlight", ends, color=fill, linewidth=width, zorder=depth, capstyle="round")
        if name and pieces:
            piece = max([piece for piece in pieces if piece not in marked] or pieces, key=length)
            x = 0.3 * max(piece.begin, 0) + 0.7 * min(piece.end, span)
            y = 0.3 * piece.row_from + 0.7 * piece.row_to
            names.append(((x, y, name, NAME_FONT), {"facecolor": fill, "edgecolor": rim}))
        marked += pieces
    return names
