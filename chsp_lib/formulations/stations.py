"""Loading and unloading (§3.2.4, §3.3.5), for CP and MIP alike."""

from itertools import permutations, product

from .model import Model, Rows, family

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


def least_gaps(m: Model) -> Rows:
    """(i, j, time) where move j cannot start within `time` after move i; for i = j, that is a cycle."""
    s, firsts, lasts = m.cycle.s, m.cycle.firsts, m.cycle.lasts
    for p, q in product(firsts, firsts):
        if s[p] == s[q]:
            yield p, q, m.L[q]
    for p, q in product(lasts, lasts):
        if s[p + 1] == s[q + 1]:
            yield p, q, m.d[p] + m.L[p + 1] - m.d[q]
    if m.cycle.line.associated:
        for p, q in product(lasts, firsts):
            yield p, q, m.d[p] + m.L[p + 1] + m.L[q]


def printed_gaps(m: Model) -> Rows:
    """The same by the printed index ranges. With associated stations, none ends at move (1, 0)."""
    firsts, lasts = m.cycle.firsts, m.cycle.lasts
    if m.cycle.line.associated:
        return [(p, q, m.d[p] + m.L[p + 1] + m.L[q]) for p, q in product(lasts, firsts[1:])]
    loads = [(p, q, m.L[q]) for p, q in permutations(firsts, 2)]
    return loads + [(p, q, m.d[p] + m.L[p + 1] - m.d[q]) for p, q in permutations(lasts, 2)]
