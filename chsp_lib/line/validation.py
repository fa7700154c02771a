"""What makes a line unsound, in messages that name the cause and the place."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from .errors import InputError, as_list, brief, located
from .route import Part
from .times import duration, exact, show, whole

MOST_TANKS = 200
MOST_CAPACITY = 50

Travel = tuple[tuple[Fraction, ...], ...]  # [from tank][to tank]
TankName = Callable[[int], str]


def _per_tank(given: object, key: str) -> Sequence:
    if not 0 < len(listed := as_list(given, key)) <= MOST_TANKS:
        raise InputError(f"{key} must be a list with one entry per tank, for up to {MOST_TANKS} tanks")
    return listed


def read_positions(given: object) -> tuple[Fraction, ...]:
    listed = _per_tank(given, "positions")
    places = tuple(exact(place, f"the position of tank {tank}") for tank, place in enumerate(listed))
    duration(max(places) - min(places), "the length of the track")
    return places


def read_travel(given: object) -> Travel:
    matrix, rows = _per_tank(given, "travel"), []
    for a, row in enumerate(matrix):
        if len(row := as_list(row, f"row {a} of travel")) != len(matrix):
            raise InputError(
                f"travel must be square: row {a} needs {len(matrix)} entries, but has {len(row)}"
            )
        rows.append(tuple(duration(time, f"travel from tank {a} to tank {b}") for b, time in enumerate(row)))
        if rows[a][a]:
            raise InputError(f"travel from tank {a} to itself must be 0, not {show(rows[a][a])}")
    return tuple(rows)


def _known_tank(tank: int, travel: Travel) -> int:
    if tank >= len(travel):
        raise InputError(f"unknown tank {brief(tank)}; the line has tanks 0 to {len(travel) - 1}")
    return tank


def read_counts(counts: object, key: str, travel: Travel) -> dict[int, int]:
    if not isinstance(counts, Mapping):
        raise InputError(f'{key} must map tanks to numbers, as in {{"2": 3}}')
    with located(key):
        return {
            _known_tank(whole(tank, "a tank"), travel): whole(number, f"tank {tank}", 1, MOST_CAPACITY)
            for tank, number in counts.items()
        }


def stations(parts: Sequence[Part]) -> set[int]:
    return {tank for part in parts for end in (0, -1) for tank in part.operations[end].tanks}


class RoutePlace(NamedTuple):
    """Where in a route a fault lies. The reader of a sheet finds the cell by it."""

    owner: str  # names the part, if the line has several
    operation: int
    field: str  # tank or move

    def __str__(self) -> str:
        return f"{self.owner}operation {self.operation}"


def check_routes(parts: Sequence[Part], travel: Travel, name: TankName, by_matrix: bool) -> None:
    steps = []
    for k, part in enumerate(parts):
        owner = f"part {part.name or k}, " if len(parts) > 1 else ""
        steps += [(owner, part, index) for index in range(len(part.operations))]
    # Every tank must be known before any trip between tanks is looked up.
    for owner, part, index in steps:
        with located(RoutePlace(owner, index, "tank")):
            tanks = [_known_tank(tank, travel) for tank in part.operations[index].tanks]
            if index in (0, len(part.operations) - 1):
                if len(tanks) > 1:
                    raise InputError("a load or unload station cannot be duplicated")
            elif clash := stations(parts).intersection(tanks):
                raise InputError(
                    f"tank {name(min(clash))} is a load or unload station, so nothing soaks in it"
                )
    for owner, part, index in steps:
        with located(RoutePlace(owner, index, "move")):
            _check_move(part, index, travel, name, by_matrix)


def _check_move(part: Part, index: int, travel: Travel, name: TankName, by_matrix: bool) -> None:
    operation = part.operations[index]
    if index == len(part.operations) - 1:
        if operation.move:
            raise InputError(
                "the last operation is unloading and has no move; is the unload station missing?"
            )
        return
    if operation.move is None:
        raise InputError("move is missing: give the time of the loaded trip to the next operation")
    # A benchmark cut short keeps its last move's time: philu_mini's takes 22 s, the empty trip 24 s.
    exempt = by_matrix and index == len(part.operations) - 2
    for source, target in product(operation.tanks, part.operations[index + 1].tanks):
        time, empty = part.move_time(index, source, target), travel[source][target]
        if time < empty and not exempt:
            raise InputError(
                f"move {show(time)} is shorter than the empty trip from tank {name(source)} "
                f"to tank {name(target)}, which takes {show(empty)}"
            )
        if not time:
            raise InputError("move must be above 0, as lifting and lowering take time")


def check_capacity(parts: Sequence[Part], tank: int, name: str, capacity: int, in_use: int) -> None:
    if tank in stations(parts) and capacity > 1:
        raise InputError(f"capacity: tank {name} is a load or unload station, not a soaking tank")
    if in_use > capacity:
        raise InputError(f"in_use: tank {name} holds {capacity}, so {in_use} cannot be in use")
    users = sum(tank in op.tanks for part in parts for op in part.operations[1:-1])
    if in_use > 1 and users != 1:
        raise InputError(f"in_use: tank {name} must serve exactly one operation, but serves {users}")
