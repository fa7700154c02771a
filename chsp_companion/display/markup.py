"""HTML in which a user's text stays text."""

import base64
import html
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from chsp_lib.line import Line, rounded, show


def escape(text: str) -> str:
    # MathJax pairs delimiters only within one element, so each gets an element of its own.
    safe = html.escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
    return safe.replace("\n", "<br>")


def maths(latex: str) -> str:
    """A formula that is safe in HTML. Markdown hands it to MathJax as it stands, so < is spelt out."""
    return html.escape(latex.replace("<", r"\lt ").replace(">", r"\gt "), quote=False)


def paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>" if text else ""


def picture(png: bytes, alt: str) -> str:
    address = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    return f'<img alt="{html.escape(alt)}" src="{address}">' if png else ""


def cell_text(value: object) -> str:
    if value is None:
        return "–"
    if isinstance(value, Fraction):
        return show(value) if value.denominator <= 20 else rounded(value)
    return rounded(value) if isinstance(value, float) else str(value)


def table(header: Sequence[object], rows: Iterable[Sequence[object]], write: Callable = escape) -> str:
    body = list(rows)
    numeric = [all(not isinstance(row[k], str) for row in body) for k in range(len(header))]

    def line(tag: str, values: Sequence[object]) -> str:
        cells = (
            f'<{tag} style="text-align:{"right" if right else "left"}">{write(cell_text(value))}</{tag}>'
            for value, right in zip(values, numeric)
        )
        return f"<tr>{''.join(cells)}</tr>"

    lines = "\n".join(line("td", row) for row in body)
    return f'<table style="margin-left:0"><thead>{line("th", header)}</thead><tbody>\n{lines}</tbody></table>'


def long_table(header: Sequence[object], rows: Sequence[Sequence[object]]) -> str:
    return f'<div style="max-height:420px;overflow:auto">{table(header, rows)}</div>' if rows else ""


def line_tables(line: Line, part: int = 0) -> str:
    """All the numbers of a route, in the paper's notation."""
    route, unit = line.parts[part].operations, line.unit
    header = ["operation i", "0 (load)", *range(1, len(route) - 1), f"{len(route) - 1} (unload)"]
    rows: list[list[object]] = [
        ["tank s", *(" or ".join(map(line.tank_name, op.tanks)) for op in route)],
        [f"min L ({unit})", *(op.min for op in route)],
        [f"max U ({unit})", *("∞" if op.max is None else op.max for op in route)],
        [f"move d ({unit})", *("by tank" if isinstance(op.move, tuple) else op.move for op in route)],
    ]
    if line.capacity:
        rows.append(["places", *(line.capacity.get(op.tanks[0], 1) for op in route[:-1]), None])
    tables = table(header, [[cell_text(value) for value in row] for row in rows]), _travel_table(line, part)
    side_by_side = "".join(f'<div style="margin-right:2em">{each}</div>' for each in tables)
    return f'<div style="display:flex;flex-wrap:wrap">{side_by_side}</div>{paragraph(_settings(line))}'


def _travel_table(line: Line, part: int) -> str:
    stops = [
        (f"{i} in tank {line.tank_name(tank)}" if len(op.tanks) > 1 else str(i), tank)
        for i, op in enumerate(line.parts[part].operations)
        for tank in op.tanks
    ]
    header = [f"empty travel e[i, j] ({line.unit})", *(f"j = {name}" for name, _ in stops)]
    rows = [[f"i = {name}", *(line.travel[a][b] for _, b in stops)] for name, a in stops]
    if len(stops) <= 8:
        return table(header, rows)
    return f"<details><summary>Empty travel times</summary>{table(header, rows)}</details>"


def _settings(line: Line) -> str:
    sentences = [
        f"Tank {line.tank_name(tank)} has exactly {number} in use." for tank, number in line.in_use.items()
    ]
    if line.associated:
        sentences.append("The stations are associated.")
    if line.carriers:
        sentences.append(f"The number of carriers is at most {line.carriers}.")
    return " ".join(sentences)


def sentence(message: object) -> str:
    """With a full stop, unless it ends already, as a question may."""
    return str(message) if str(message).endswith((".", "?")) else f"{message}."
