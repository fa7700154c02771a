"""The families that the MIPs of §4 share. Each model's own file lists the ones that it takes."""

from .model import Expression, Model, Row, Rows, family

STAY = r"t_i - (t_{i-1} + d_{i-1})"
TRAVEL = r"t_j \ge t_i + d_i + e_{i+1,j} - M(1 - y_{i,j})"
RETURN = r"t_{\max} + \textstyle\sum_i (d_i + e_{i+1,0})\, z_i"


def _travel_row(m: Model, i: int, j: int) -> Row:
    return m.t[j] >= m.t[i] + m.d[i] + m.e[i + 1, j] - m.M * (1 - m.y[i, j])


@family("travel", "(5)", TRAVEL)
def travel(m: Model) -> Rows:
    """The hoist needs time to finish move i and reach move j."""
    for i, j in m.ordered_pairs:
        yield _travel_row(m, i, j)


@family("travel", "(A5), (A6)", TRAVEL + r"\quad j \ne i - 1")
def travel_without_reverse(m: Model) -> Rows:
    """As printed: no row for move i + 1 coming before move i."""
    for i, j in m.ordered_pairs:
        if j != i - 1:
            yield _travel_row(m, i, j)


@family("travel", "(F2)", TRAVEL + r"\quad i \ge 1")
def travel_without_move_0(m: Model) -> Rows:
    """As printed: no row for the trip that follows move 0."""
    for i, j in m.ordered_pairs:
        if i:
            yield _travel_row(m, i, j)


def latest_move_variables(m: Model) -> None:
    """What makes a model an extended one: z[i] is 1 for the latest move, and t_max is its start."""
    m.t_max = m.continuous("t_max")
    m.z = {i: m.binary(f"z_{i}") for i in m.later_moves}


@family("latest_move", "(A2)–(A4)", r"\textstyle\sum_i z_i = 1", r"t_i \le t_{\max} \le t_i + M(1 - z_i)")
def latest_move(m: Model) -> Rows:
    """One move is the latest, and t_max is its start."""
    yield sum(m.z.values()) == 1
    for i in m.later_moves:
        yield m.t_max >= m.t[i]
        yield m.t_max <= m.t[i] + m.M * (1 - m.z[i])


def _return_time(m: Model) -> Expression:
    return m.t_max + sum((m.d[i] + m.e[i + 1, 0]) * m.z[i] for i in m.later_moves)


@family("cycle", "(A1)", "C = " + RETURN)
def cycle_ends_on_return(m: Model) -> Rows:
    """The cycle ends the moment that the hoist is back, so it can never wait there."""
    yield m.C == _return_time(m)


@family("cycle", "(C1)", r"C \ge " + RETURN)
def cycle_after_latest(m: Model) -> Rows:
    """The hoist is back from the latest move when the cycle ends."""
    yield m.C >= _return_time(m)


@family("cycle", "(6)", r"C \ge t_i + d_i + e_{i+1,0}")
def cycle_after_each(m: Model) -> Rows:
    """The hoist could be back from any move when the cycle ends."""
    for i in m.later_moves:
        yield m.C >= m.t[i] + m.d[i] + m.e[i + 1, 0]


@family(
    "soak_min", "(A7), (A8)", STAY + r" \ge L_i - M(1 - y_{i-1,i})", f"C + {STAY}" + r" \ge L_i - M y_{i-1,i}"
)
def soak_min(m: Model) -> Rows:
    """Each soak is long enough; M switches off the row of the other case."""
    for i in m.soaks:
        yield m.stay(i) >= m.L[i] - m.M * (1 - m.y[i - 1, i])
        yield m.C + m.stay(i) >= m.L[i] - m.M * m.y[i - 1, i]


@family(
    "soak_max", "(A7), (A8)", STAY + r" \le U_i + M(1 - y_{i-1,i})", f"C + {STAY}" + r" \le U_i + M y_{i-1,i}"
)
def soak_max(m: Model) -> Rows:
    """No soak is too long; M switches off the row of the other case."""
    for i in m.limited_soaks:
        yield m.stay(i) <= m.U[i] + m.M * (1 - m.y[i - 1, i])
        yield m.C + m.stay(i) <= m.U[i] + m.M * m.y[i - 1, i]


@family("soak_min", "(9), (10)", STAY + r" \ge L_i - M(1 - y_{i-1,i})", f"C + {STAY}" + r" \ge L_i")
def strong_soak_min(m: Model) -> Rows:
    """Each soak is long enough; the row with C holds in both cases, so it needs no M."""
    for i in m.soaks:
        yield m.stay(i) >= m.L[i] - m.M * (1 - m.y[i - 1, i])
        yield m.C + m.stay(i) >= m.L[i]


@family("soak_max", "(9), (10)", STAY + r" \le U_i", f"C + {STAY}" + r" \le U_i + M y_{i-1,i}")
def strong_soak_max(m: Model) -> Rows:
    """No soak is too long; the row without C holds in both cases, so it needs no M."""
    for i in m.limited_soaks:
        yield m.stay(i) <= m.U[i]
        yield m.C + m.stay(i) <= m.U[i] + m.M * m.y[i - 1, i]


@family(
    "valid_inequalities",
    "(D11), (D12)",
    r"y_{i,j} \le 1 - z_i",
    r"1 - z_i \le \textstyle\sum_{j \ne i} y_{i,j}",
)
def valid_inequalities(m: Model) -> Rows:
    """The latest move has no successor, and every other move has one."""
    for i in m.later_moves:
        successors = [m.y[i, j] for j in m.later_moves if j != i]
        for follows in successors:
            yield follows <= 1 - m.z[i]
        yield 1 - m.z[i] <= sum(successors)
