"""Loading and unloading (§3.2.4, §3.3.5), for CP and MIP alike."""

from itertools import permutations, product

from .model import Expression, Model, Rows, When, family

LATEX_OF_LONGER_CYCLES = (
    r"t_{(p,0)} + L_{(q,0)} \le t_{(q,0)} + C\,y_{(q,0),(p,0)}",
    r"t_{(p,n)} + d_{(p,n)} + L_{(p,n+1)} \le t_{(q,n)} + d_{(q,n)} + C\,y_{(q,n),(p,n)}",
    r"\text{associated: } t_{(p,n)} + d_{(p,n)} + L_{(p,n+1)} + L_{(q,0)} \le t_{(q,0)} + C\,y_{(q,0),(p,n)}",
)


@family(
    "loading",
    "(11), (12)",
    r"\text{dissociated: } \max\{L_0, L_{n+1}\} \le C \le \min\{U_0, U_{n+1}\}",
    r"\text{associated: } L_0 + L_{n+1} \le C - (t_n + d_n) \le U_0 + U_{n+1}",
)
def loading(m: Model) -> Rows:
    """The stations have time to unload one carrier and load the next."""
    n = m.moves[-1]
    if m.cycle.line.associated:
        least, most = m.cycle.changeover(n, 0)
        yield m.C - (m.t[n] + m.d[n]) >= m.time(least)
        if most is not None:
            yield m.C - (m.t[n] + m.d[n]) <= m.time(most)
    else:
        yield m.C >= max(m.L[0], m.L[n + 1])
        yield from (m.C <= m.U[i] for i in (0, n + 1) if m.U[i] is not None)


def _gap(m: Model, i: int, j: int, least: float) -> Rows:
    """Move j starts at least this long after move i; for i = j, that is a cycle later."""
    yield m.C + m.t[j] - m.t[i] >= least
    if i != j and m.is_cp:
        yield When(m.y[i, j], m.t[j] - m.t[i] >= least)
    elif i != j:
        yield m.t[j] - m.t[i] >= least - m.M * (1 - m.y[i, j])


def _limit(m: Model, i: int, j: int, most: float, pick: Expression) -> Rows:
    """If picked, move j next starts within this time of move i."""
    if m.is_cp:
        yield When(pick, m.t[j] - m.t[i] <= most)
        yield When([pick] if i == j else [pick, m.y[j, i]], m.C + m.t[j] - m.t[i] <= most)
    else:
        same_cycle = 0 if i == j else m.y[i, j]
        yield m.t[j] - m.t[i] <= most + 2 * m.M * (1 - pick)
        yield m.C + m.t[j] - m.t[i] <= most + 2 * m.M * (1 - pick) + m.M * same_cycle


@family("loading", "(34)–(45)", *LATEX_OF_LONGER_CYCLES)
def loading_in_longer_cycles(m: Model) -> Rows:
    """A station has time for its work between any two visits of the hoist."""
    for i, j, least in m.cycle.station_gaps(m.d, m.L):
        yield from _gap(m, i, j, least)
    for number, group in enumerate(m.cycle.station_limits):
        picks = [m.binary(f"next_{number}_{k}") for k in range(len(group))]
        yield sum(picks) == 1
        for pick, (i, j, most) in zip(picks, group):
            yield from _limit(m, i, j, m.time(most), pick)


@family("loading", "(34)–(45)", *LATEX_OF_LONGER_CYCLES)
def loading_as_printed(m: Model) -> Rows:
    """The station rows of §3.3.5 alone, which miss the first carrier's loading."""
    firsts, lasts = m.cycle.firsts, m.cycle.lasts
    if m.cycle.line.associated:
        for p, q in product(lasts, firsts[1:]):
            yield from _gap(m, p, q, m.d[p] + m.L[p + 1] + m.L[q])
    else:
        for p, q in permutations(firsts, 2):
            yield from _gap(m, p, q, m.L[q])
        for p, q in permutations(lasts, 2):
            yield from _gap(m, p, q, m.d[p] + m.L[p + 1] - m.d[q])
