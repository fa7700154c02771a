"""Lines for the tests: seeded random ones, and small ones with known answers."""

import random
from fractions import Fraction

import chsp_lib as chsp

FRACTIONAL = chsp.Line.from_route(
    [0, 1, 2, 3, 4, 0], [0, 2, 3, 4, 5], [(11, 11), (20, 20), (29, 29), (24, 24)], [3, 2, 2, 2, 6]
)
TWO_CYCLE = chsp.Line.from_route([0, 1, 2, 3, 0], [0, 1, 2, 5], [(14, 14), (13, 13), (11, 14)], [3, 3, 5, 7])
FIGURE_2 = [0, 191, 304, 485, 76, 131, 272, 354, 450, 378, 41, 168, 220]
SHEET = "tank,position,min,max,move\nLoad,0,,,10.5\nÄtzen,2.5,150,200,10\nRinse,5,30,,12\nLoad,0,,,\n"
EXTENSIONS = ("decimals", "shared", "capacity", "in_use", "carriers", "loading", "associated", "loading_max")
FOR_MIPS = tuple(feature for feature in EXTENSIONS if feature != "shared")  # no MIP shares a large tank


def random_line(seed, features=(), soaks=None, parts=1):
    rng = random.Random(f"{seed} {sorted(features)}")
    n = soaks or rng.randint(1, 5)
    step = Fraction(1, rng.choice([10, 4, 3])) if "decimals" in features else 1

    def time(low, high):
        return rng.randint(int(low / step), int(high / step)) * step

    size = n + 2
    places = [0, *(time(0, 7) for _ in range(size - 1))]
    travel = [[abs(a - b) for b in places] for a in places]
    if "shortcuts" in features:
        travel = [[time(0, 15) * (a != b) for b in range(size)] for a in range(size)]
    end, tight = rng.choice([0, n + 1]), rng.random() < 0.5
    routes = []
    for number in range(parts):
        tanks = rng.sample(range(1, n + 1), n if number == 0 else rng.randint(1, n))
        if "shared" in features:
            tanks = [rng.randint(1, max(1, n - 1)) for _ in tanks]
        route = [{"tank": tank, "min": time(0, 30)} for tank in tanks]
        for operation in route:
            if rng.random() < (0.9 if tight else 0.5):
                operation["max"] = operation["min"] + rng.choice([0, time(0, 15)])
        route = [{"tank": 0}, *route, {"tank": end}]
        for station in route[0], route[-1]:
            if "loading" in features:
                station["min"] = rng.choice([0, time(0, 25), time(0, 90)])
            if "loading_max" in features and rng.random() < 0.7:
                station["max"] = station.get("min", 0) + time(0, 30 if "associated" in features else 120)
        for a, b in zip(route, route[1:]):
            a["move"] = max(step, travel[a["tank"]][b["tank"]] + time(0, 3))
        routes.append(route)
    data = {"parts": [{"operations": route} for route in routes], "associated": "associated" in features}
    data |= {"travel": travel} if "shortcuts" in features else {"positions": places}
    if "carriers" in features:
        data["carriers"] = rng.randint(1, 3)
    if {"capacity", "in_use"} & set(features):
        soak = rng.choice(routes[0][1:-1])
        soak["min"] = time(10, 90)
        soak["max"] = rng.choice([None, soak["min"], soak["min"] + time(0, 40)])
        data["capacity"] = {soak["tank"]: rng.randint(2, 3)}
        if "in_use" in features and sum(op["tank"] == soak["tank"] for op in routes[0]) == 1:
            data["in_use"] = {soak["tank"]: 2}
    return chsp.load(data)


def some_extensions(seed, among=EXTENSIONS):
    rng = random.Random(seed)
    return [feature for feature in among if rng.random() < 0.4]


def duplicated_line(seed):
    rng = random.Random(seed)
    least = rng.randint(20, 70)
    return chsp.load(
        {
            "positions": [0, 2, 4, 4 + rng.randint(1, 4)],
            "operations": [
                {"tank": 0, "move": 3},
                {"tank": 1, "min": 5, "max": 5 + rng.randint(0, 12), "move": [3, 8]},
                {"tank": [2, 3], "min": least, "max": least + rng.randint(0, 20), "move": [5, 9]},
                {"tank": 0},
            ],
        }
    )
