"""A travel matrix in a sheet: beside the table, below it, or on a sheet of its own."""

import re
import warnings
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from chsp_lib.files.names import tank_key
from chsp_lib.line import InputError, brief, duration, located, show
from chsp_lib.line.validation import Travel

from . import cells
from .sheet import Grid, Sheet, heading
from .table import COLUMNS, RouteReader

OF_AN_OPERATION = re.compile(r"\W*e[\W_]*(?:i[\W_]*)?(\d{1,3})\W*(\(\w+\))?")  # the paper's e_i0, e_i1, ...
TITLE = re.compile(
    r"travel|matrix|distance|empty (trip|mov|hoist|time)|^\W*e[\W_]*i[\W_]*j|^(e|to|from)$", re.I
)
OF_OPERATIONS = re.compile(r"i(\W+j)?|\W*e[\W_]*i[\W_]*j\W*|op(eration)?s?\b.*")  # as a corner or a title
ZERO = re.compile(r"0([.,]0*)?( ?[a-z]+)?|[-–—−]")
Times = dict[tuple[int, int], Fraction]  # from tank to tank


class Matrix(NamedTuple):
    grid: Grid
    rows: dict[int, str]  # each one's label, by its number
    columns: dict[int, str]
    frame: dict[tuple[int, int], str]  # the cells of its labels and its title


def _label(cell: str) -> str:
    """A tank's key; or e3, for the tank of operation 3."""
    key = re.sub(r"^(to |from )?(tank )?|(?<=\d)[.,]0+$", "", tank_key(cells.from_text(cell[:200])))
    return f"e{int(found[1])}" if (found := OF_AN_OPERATION.fullmatch(key)) else key


def cut_out(table: Sheet, grids: Sequence[Grid]) -> tuple[Sheet, Matrix | None]:
    """The table without the matrix, and the matrix if there is one."""
    matrix = _in_the_table(table) or _apart([grid for grid in grids if grid.name] or [table.grid])
    if matrix is None or matrix.grid is not table.grid:
        return table, matrix
    taken = {*product(matrix.rows, matrix.columns), *matrix.frame}
    (_, header), *rows = (
        (y, ["" if (y, x) in taken else cell for x, cell in enumerate(row)])
        for y, row in [(table.header_row, table.header), *table.rows]
    )
    return table._replace(header=header, rows=[row for row in rows if any(row[1])]), matrix


def _in_the_table(table: Sheet) -> Matrix | None:
    """Its columns are headed by tanks or operations, and its rows are the table's own."""
    text, top = table.grid.texts(), table.header_row
    tank = next((x for x, cell in enumerate(table.header) if heading(cell)[0] == "tank"), 0)
    tanks = {y: _label(text[y, tank]) for y, _ in table.rows}
    names, labels = {*tanks.values()} - {"", *COLUMNS}, dict(enumerate(map(_label, table.header)))
    columns = {x: label for x, label in labels.items() if label in names or OF_AN_OPERATION.fullmatch(label)}
    rows = {y: label for y, label in tanks.items() if any(text[y, x] for x in columns)}
    if len(columns) < 2 or not rows:
        return None
    has_own_labels = (
        min(columns) != tank + 1 and _label(text[min(rows), min(columns) - 1]) == columns[min(columns)]
    )
    return (
        None
        if has_own_labels
        else Matrix(table.grid, rows, columns, {(top, x): text[top, x] for x in columns})
    )


def _squares(grid: Grid) -> Iterator[tuple[int, Grid, int, int]]:
    """Each run of zeros along a diagonal: its length, and where it starts."""
    lengths: dict[tuple[int, int], int] = {}
    for k, (_, row) in enumerate(grid.rows):
        for x in (x for x, cell in enumerate(row) if ZERO.fullmatch(cell)):
            size = 1 + lengths.get((k - 1, x - 1), 0)
            # A tank 0 above it, or a dash in its corner, is no part of the matrix.
            first = grid.rows[k - 1][1][x - 1 : x + 1] if size == 2 else []
            if first and (not "".join(first[1:]) or first[0].isdigit() != row[x].isdigit()):
                size = 1
            lengths[k, x] = size
            yield size, grid, k + 1 - size, x + 1 - size


def _apart(grids: Sequence[Grid]) -> Matrix | None:
    """The largest square with zeros on its diagonal. It may have labels above it, beside it, or both."""
    found = sorted((each for grid in grids for each in _squares(grid) if each[0] > 1), key=lambda s: -s[0])
    if not found:
        return None
    (size, grid, k, left), text = found[0], found[0][1].texts()
    if found[1:] and found[1][0] == size > 2:
        places = " and at ".join(each.cell(each.rows[k][0], x) for _, each, k, x in found[:2])
        raise InputError(f"there is a travel matrix at {places}; delete all but one")
    numbers = [-2, -1, *(y for y, _ in grid.rows)]
    (higher, above, *ys), xs = numbers[k : k + 2 + size], range(left, left + size)
    head, side = [(above, x) for x in xs], [(y, left - 1) for y in ys]
    head, side = (places if all(text[place] for place in places) else [] for places in (head, side))
    near = product((higher if head else above,), range(left - 2, left + size))
    frame = [*head, *side, *(place for place in near if TITLE.search(text[place]))]
    if head and side:
        frame.append((above, left - 1))
    across = [_label(text[place]) for place in head or side] or list(map(str, range(size)))
    down = [_label(text[place]) for place in side] or across
    return Matrix(grid, dict(zip(ys, down)), dict(zip(xs, across)), {place: text[place] for place in frame})


def _tanks_meant(matrix: Matrix, route: RouteReader) -> dict[str, int]:
    """By label. Numbers that are not the tanks' own count the operations, or else the tanks."""
    stops = [op.tanks[0] for op in route.operations]
    tanks = {_label(name): tank for tank, name in enumerate(route.names)}
    labels, frame = list(matrix.columns.values()), list(map(tank_key, matrix.frame.values()))
    if labels != [str(k) for k in range(len(labels))]:
        return {f"e{i}": tank for i, tank in enumerate(stops)} | tanks
    by_operation = dict(zip(labels, stops)) if len(labels) == len(stops) else {}
    if by_operation and any(map(OF_OPERATIONS.fullmatch, frame)):
        meant = by_operation
    elif set(labels) != set(tanks) and len(labels) in (len(stops), len(tanks)):
        meant = by_operation or dict(zip(labels, tanks.values()))
    else:
        meant = tanks
    # Labels settle it only if they are the tanks' own numbers, and going by operation would change nothing.
    if meant != tanks or by_operation not in ({}, meant) or "1" not in map(_label, frame):
        how = "operation" if meant == by_operation else "tank"
        names = ", ".join(brief(route.names[meant[k]]) if k in meant else "none" for k in labels)
        warnings.warn(f"we read the travel matrix by {how}, and took its rows for {names}", stacklevel=2)
    return meant


def _unit(matrix: Matrix) -> str | None:
    """That which its title, its corner or its sheet's name states."""
    words = " ".join([*matrix.frame.values(), matrix.grid.name]).lower()
    stated = [word.strip("([") for word in re.findall(r"[(\[]\w+|(?<=\bin )\w+|\w{3,}", words)]
    unit = next((word for word in stated if word in cells.UNITS), None)
    if unit in cells.METRES_IN or re.search(r"\bloaded", words) or ("distance" in words and not unit):
        raise InputError(
            "a travel matrix holds times of the empty hoist, and this one's title says otherwise"
        )
    return unit


def travel(matrix: Matrix, route: RouteReader) -> Travel:
    """The times between the tanks of a route that has been read."""
    text, everywhere = matrix.grid.texts(), range(len(route.names))
    corner, tank = matrix.grid.cell(min(matrix.rows), min(matrix.columns)), _tanks_meant(matrix, route)
    with located(corner):
        unit = _unit(matrix) or route.column_units.get("move")
    top = {x: tank_key(cell) for (y, x), cell in matrix.frame.items() if y < min(matrix.rows)}
    column = top.get(max(matrix.columns), "")
    turned = column.startswith("from ") or any(
        re.fullmatch(r"to ?[/\\] ?from", cell) for cell in top.values()
    )
    times = {(a, a): Fraction(0) for a in everywhere}
    for (y, source), (x, target) in product(matrix.rows.items(), matrix.columns.items()):
        with located(matrix.grid.cell(y, x)):
            time = cells.read_time(text[y, x], "travel", route.mark, route.unit, unit)
            if time is not None and source in tank and target in tank:
                a, b = (tank[target], tank[source]) if turned else (tank[source], tank[target])
                if (known := times.setdefault((a, b), duration(time, "travel"))) != time:
                    raise InputError(
                        f"the trip {_between(route, a, b)} is {show(known)}, and not {show(time)}"
                    )
    strangers = sorted({*matrix.rows.values(), *matrix.columns.values()} - {*tank})
    for a, b in product(everywhere, everywhere):
        if (a, b) not in times:
            hint = f"; its label {brief(strangers[0])} is no tank of the route" if strangers else ""
            raise InputError(f"the travel matrix at {corner} has no time {_between(route, a, b)}{hint}")
    is_stated = column.startswith(("from ", "to ")) or bool(OF_AN_OPERATION.fullmatch(column))
    for doubt in _doubts(times, route, strangers, is_stated):
        warnings.warn(f"{corner}: {doubt}", stacklevel=2)
    return tuple(tuple(times[a, b] for b in everywhere) for a in everywhere)


def _doubts(times: Times, route: RouteReader, strangers: list[str], direction_known: bool) -> Iterator[str]:
    if strangers:
        yield f"we passed over {', '.join(map(brief, strangers))}, as the route has no such tank"
    if any(times.values()) and not any(times[a, b] and times[b, a] for a, b in times):
        yield "every trip takes no time one way; is half the matrix missing?"
    # People say in countless ways which side is "from", so we show what we read.
    lopsided = [(a, b) for a, b in sorted(times) if times[a, b] != times[b, a]]
    if lopsided and not direction_known:
        a, b = lopsided[0]
        yield (
            f"we read the trip {_between(route, a, b)} as {show(times[a, b])}, and the way back as "
            f"{show(times[b, a])}. To settle the direction, start each column's label with 'to' or 'from'"
        )


def _between(route: RouteReader, a: int, b: int) -> str:
    return f"from tank {brief(route.names[a])} to tank {brief(route.names[b])}"
