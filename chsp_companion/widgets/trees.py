"""A branch-and-bound tree."""

from collections.abc import Mapping

from chsp_lib.diagram.style import LIGHT, inks, literal, new_figure
from chsp_lib.line import InputError, expect, whole

from .views import View, show

Path = tuple[str, ...]  # the decisions that lead from the root to a node


def search_tree(nodes: Mapping[Path, str], shown: int | None = None) -> View:
    """Each node's text, by the decisions that lead to it, in the order of visit. Draws the first `shown`."""
    expect(nodes, Mapping, "a dict of texts, by the tuple of decisions that leads to each node")
    paths = list(nodes)
    for number, path in enumerate(paths):
        if not isinstance(path, tuple) or (path and path[:-1] not in paths[:number]):
            raise InputError("each node is a tuple of decisions and comes after its parent; the root is ()")
    shown = whole(len(paths) if shown is None else shown, "the number of nodes shown", 1)
    places = _places(paths)
    ax = new_figure(9.6, 1.15 * (1 + max(map(len, paths)))).subplots()
    for number, path in enumerate(paths[:shown], 1):
        x, y = places[path], -len(path)
        box = {"boxstyle": "round,pad=0.35", "facecolor": "#FFF6A3" if number == shown else "#dcecf5"}
        lines = [f"node {number}", *map(literal, str(nodes[path]).splitlines())]
        ax.text(x, y, "\n".join(lines), ha="center", va="center", fontsize=9, color=LIGHT.ink, bbox=box)
        if path:
            above = places[path[:-1]]
            ax.plot([above, above, x, x], [y + 1, y + 0.55, y + 0.55, y], color="#888888", zorder=0)
            paper = {"facecolor": inks(ax).paper, "linewidth": 0, "pad": 1}
            ax.text(x, y + 0.55, literal(path[-1]), ha="center", va="center", fontsize=9, bbox=paper)
    ax.set(xlim=(-0.6, max(places.values()) + 0.6), ylim=(-0.4 - max(map(len, paths)), 0.4))
    ax.axis("off")
    told = (f"{' and '.join(map(str, path)) or 'The root'}: {nodes[path]}." for path in paths[:shown])
    return show(ax, alt=" ".join(["A tree of nodes.", *told]))


def _places(paths: list[Path]) -> dict[Path, float]:
    """The leaves stand side by side, and each parent midway above its children."""
    places: dict[Path, float] = {}
    leaves = iter(range(len(paths)))

    def place(path: Path) -> float:
        children = [place(child) for child in paths if child and child[:-1] == path]
        places[path] = sum(children) / len(children) if children else next(leaves)
        return places[path]

    place(())
    return places
