"""HTML in which a user's text stays text."""

import html
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ..line import rounded, show


def escape(text: str) -> str:
    # MathJax pairs delimiters only within one element, so each gets an element of its own.
    safe = html.escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
    return safe.replace("\n", "<br>")


def paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>" if text else ""


def cell_text(value: object) -> str:
    if value is None:
        return "–"
    if isinstance(value, Fraction):
        return show(value) if value.denominator <= 20 else rounded(value)
    return rounded(value) if isinstance(value, float) else str(value)


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    body = list(rows)
    numeric = [all(not isinstance(row[k], str) for row in body) for k in range(len(header))]

    def line(tag: str, values: Sequence[object]) -> str:
        cells = (
            f'<{tag} style="text-align:{"right" if right else "left"}">{escape(cell_text(value))}</{tag}>'
            for value, right in zip(values, numeric)
        )
        return f"<tr>{''.join(cells)}</tr>"

    lines = "\n".join(line("td", row) for row in body)
    return f'<table style="margin-left:0"><thead>{line("th", header)}</thead><tbody>\n{lines}</tbody></table>'
