"""The least cycle time by trying every order. It shares nothing with the library but the Line."""

import math
from fractions import Fraction
from itertools import permutations, product


def brute_force(line, degree=None):
    return min((low for low, _ in feasible_ranges(line, degree)), default=None)


def feasible_ranges(line, degree=None):
    """For every order and filling of the tanks that can run: its least and greatest cycle time."""
    routes = [
        (number, part, [op.tanks[copy % len(op.tanks)] for op in part.operations])
        for number, part in enumerate(line.parts)
        for copy in range(part.count * (degree or line.least_degree))
    ]
    tank = {(c, i): t for c, (_, _, tanks) in enumerate(routes) for i, t in enumerate(tanks)}
    stay = {(c, i): routes[c][1].operations[i] for c, i in tank}
    moves = [(c, i) for c, i in tank if (c, i + 1) in tank]
    took = {(c, i): routes[c][1].move_time(i, tank[c, i], tank[c, i + 1]) for c, i in moves}
    soaks = [(c, i) for c, i in moves if i]
    choices = [
        [line.in_use[tank[s]] - 1] if tank[s] in line.in_use else range(line.capacity.get(tank[s], 1))
        for s in soaks
    ]
    for rest in permutations(moves[1:]):
        order = [moves[0], *rest]
        place = {move: k for k, move in enumerate(order)}
        if any(
            routes[c][0] == routes[c - 1][0] and place[c, 0] < place[c - 1, 0] for c in range(1, len(routes))
        ):
            continue
        for extra in product(*choices):
            waiting = {(c, i): k + (place[c, i] < place[c, i - 1]) for (c, i), k in zip(soaks, extra)}
            if _fits(line, order, tank, waiting):
                found = _project(order, _rows(line, order, tank, stay, took, waiting))
                if found:
                    yield found


def _fits(line, order, tank, waiting):
    """Walk through one cycle, counting the carriers in each tank."""
    inside = dict.fromkeys(tank.values(), 0)
    for soak, count in waiting.items():
        inside[tank[soak]] += count
    busy = sum(waiting.values())
    for c, i in order:
        inside[tank[c, i]] -= i > 0
        busy += i == 0
        if line.carriers and busy > line.carriers:
            return False
        if (c, i + 1) in waiting:
            target = tank[c, i + 1]
            inside[target] += 1
            if inside[target] > line.in_use.get(target, line.capacity.get(target, 1)):
                return False
        else:
            busy -= 1
    return True


def _rows(line, order, tank, stay, took, waiting):
    """(a, b, k, w) stands for t[b] - t[a] + k C >= w."""

    def window(a, b, laps, offset, least, most):
        yield a, b, laps, offset + least
        if most is not None:
            yield b, a, -laps, -offset - most

    def after(move):
        return move[0], move[1] + 1

    def last_before(k, wanted):
        return next(
            (order[k - back], int(back > k)) for back in range(1, len(order) + 1) if wanted(order[k - back])
        )

    def is_exit(move):
        return after(move) not in took

    for k, b in enumerate(order):
        a = order[k - 1]
        yield a, b, int(k == 0), took[a] + line.travel[tank[after(a)]][tank[b]]
        if b[1]:
            a = b[0], b[1] - 1
            yield from window(a, b, waiting[b], took[a], stay[b].min, stay[b].max)
        else:
            a, laps = last_before(k, lambda move, b=b: move[1] == 0 and tank[move] == tank[b])
            yield from window(a, b, laps, 0, stay[b].min, None if line.associated else stay[b].max)
            if line.associated:
                a, laps = last_before(k, is_exit)
                out = stay[after(a)]
                out_max = 0 if out.max is None and out.min == 0 else out.max
                most = None if None in (out_max, stay[b].max) else out_max + stay[b].max
                yield from window(a, b, laps, took[a], out.min + stay[b].min, most)
        if is_exit(b):
            a, laps = last_before(k, lambda move, b=b: is_exit(move) and tank[after(move)] == tank[after(b)])
            out = stay[after(a)]
            yield from window(a, b, laps, took[a] - took[b], out.min, None if line.associated else out.max)


def _project(order, rows):
    """Eliminate the start times one by one (Fourier-Motzkin), which leaves bounds on C."""
    rows = list(rows)
    scale = math.lcm(*(Fraction(row[3]).denominator for row in rows))
    rows = [(a, b, k, int(w * scale)) for a, b, k, w in rows]
    low, high = Fraction(0), math.inf
    for gone in [*order, None]:
        tightest = {}
        for a, b, k, w in rows:
            if a != b:
                tightest[a, b, k] = max(w, tightest.get((a, b, k), w))
            elif k > 0:
                low = max(low, Fraction(w, k))
            elif k < 0:
                high = min(high, Fraction(w, k))
            elif w > 0:
                return None
        if low > high:
            return None
        into = [(a, k, w) for (a, b, k), w in tightest.items() if b == gone]
        onward = [(b, k, w) for (a, b, k), w in tightest.items() if a == gone]
        rows = [(*key, w) for key, w in tightest.items() if gone not in key[:2]]
        rows += [(a, b, k + j, w + v) for a, k, w in into for b, j, v in onward]
    return low / scale, high / scale
