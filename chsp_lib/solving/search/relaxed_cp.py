"""Any cycle on CP-SAT, relaxed so that whole-number times lose no real schedule.

The integer C stands for every real cycle time in (C - 1, C]. A constraint that a longer cycle helps
uses C, and one that it hurts uses C - 1.
"""

from fractions import Fraction
from itertools import combinations, compress

from ortools.sat.python import cp_model

from ...formulations import Expression
from ..backends import cpsat
from ..budget import Budget
from .progress import Progress, Scale
from .separation import separation

Binaries = dict[tuple[int, int], Expression]

# These models are all disjunctions, where presolve, probing and the LP cost more than they find.
TUNING = {
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "linearization_level": 0,
    "symmetry_level": 0,
    "use_sat_inprocessing": False,
}
WORK_PER_CALL = 0.005


def close_gap(progress: Progress, budget: Budget) -> None:
    """The data's own grid is quickest, and leaves only the last step to be searched on a finer one."""
    _descend(progress, Scale.fitting(progress, 1), budget, once=True)
    if not progress.finished:
        _descend(progress, Scale.fitting(progress, progress.cycle.most_laps), budget, once=False)


def _descend(progress: Progress, scale: Scale, budget: Budget, once: bool) -> None:
    """Solve, time the order exactly, forbid it, and repeat while a better value has room."""
    cycle = progress.cycle
    model, C, y, u = _build(progress, scale, budget)
    choices = [y[pair] for pair in combinations(cycle.moves[1:], 2)] + list(u.values())
    work = budget.work
    while not progress.finished and work > 0:
        budget.check()
        model.add_linear_constraint(C, scale.up(progress.bound), scale.up(progress.target))
        status, solver = cpsat.run(model, budget, max_deterministic_time=work, **TUNING)
        work -= solver.deterministic_time + WORK_PER_CALL
        if status == "infeasible":
            progress.exhausted = True
            return
        # Every schedule that is left takes longer than this.
        bound = (round(solver.best_objective_bound) - 1) / scale.steps
        if status != "unknown":
            order = sorted(
                cycle.moves, key=lambda i: sum(solver.value(y[j, i]) for j in cycle.moves if j != i)
            )
            progress.offer(order, {i: m for (i, m), chosen in u.items() if solver.value(chosen)})
            model.add_bool_or([~x if solver.value(x) else x for x in choices])
        progress.bound = max(progress.bound, bound)
        progress.exhausted = bound >= progress.target
        if once or status != "optimal":
            return


def _build(
    progress: Progress, scale: Scale, budget: Budget
) -> tuple[cp_model.CpModel, Expression, Binaries, Binaries]:
    cycle, model = progress.cycle, cp_model.CpModel()
    d, L, U = cycle.d, cycle.L, cycle.U
    top = scale.up(progress.target)
    C = model.new_int_var(scale.up(progress.bound), top, "C")
    t = {i: model.new_int_var(0, top if i else 0, "") for i in cycle.moves}
    always = model.new_bool_var("")
    model.add(always == 1)
    y = {(i, i): ~always for i in cycle.moves}
    apart = separation(progress, scale)
    gap = apart.gap.tolist()
    for b, j in enumerate(cycle.moves):
        budget.check()
        model.add(t[j] + gap[b][0] <= C)
        for a, i in reversed(list(enumerate(cycle.moves[:b]))):
            y[i, j] = model.new_bool_var("") if i else always
            y[j, i] = ~y[i, j]
            model.add(t[j] >= t[i] + gap[a][b]).only_enforce_if(y[i, j])
            model.add(t[i] >= t[j] + gap[b][a]).only_enforce_if(y[j, i])

    def window(
        i: int,
        j: int,
        least: Fraction | None,
        most: Fraction | None,
        when: Expression = always,
        extra: int = 0,
    ) -> None:
        """Move j next starts within [least, most] of move i, `extra` whole cycles aside."""
        for laps, case in (extra, y[i, j]), (extra + 1, ~y[i, j]):
            if least is not None:
                model.add(t[j] - t[i] + laps * C >= scale.down(least)).only_enforce_if(case, when)
            if most is not None and scale.up(most) < (laps + 1) * top:
                model.add(t[j] - t[i] + laps * (C - 1) <= scale.up(most)).only_enforce_if(case, when)

    u = {
        (i, m): model.new_bool_var("") for i in cycle.soaks if cycle.capacity(i) > 1 for m in cycle.levels(i)
    }
    for i in cycle.soaks:
        model.add_exactly_one(u.get((i, m), always) for m in cycle.levels(i))
        longest = None if (most := U[i]) is None else d[i - 1] + most
        for m in cycle.levels(i):
            window(i - 1, i, d[i - 1] + L[i], longest, u.get((i, m), always), m - 1)

    for k, outside in apart.barred.items():
        i = cycle.moves[k]
        for j in compress(cycle.moves, outside):
            model.add_exactly_one(y[i - 1, j], y[j, i], y[i, i - 1])

    def inside(i: int, move: int) -> Expression:
        """How many carriers are in soak i just after a move."""
        spans = sum((m - 1) * u[i, m] for m in cycle.levels(i) if m > 1) + y[i, i - 1]
        return spans + y[i, move] * -1 + y[i - 1, move] + (move == i - 1) - (move == i)

    for users in cycle.by_tank.values():
        budget.check()
        if cycle.capacity(users[0]) == 1:
            for i, j in combinations(users, 2):
                model.add(y[i - 1, i] + (1 if i == j - 1 else y[i, j - 1]) + y[j - 1, j] + y[j, i - 1] == 3)
        elif len(users) > 1:
            for i in users:
                model.add(sum(inside(j, i - 1) for j in users) <= cycle.capacity(i))
    if cycle.line.carriers:
        for first in cycle.firsts:
            model.add(sum(inside(i, first) for i in cycle.soaks) <= min(cycle.line.carriers, cycle.most_laps))

    for p, q in cycle.entries:
        model.add(y[p, q] == 1)
    for i, j, least in cycle.station_gaps(d, L):
        if i != j:  # the bound on C covers a move and its own repetition
            window(i, j, least, None)
    for group in cycle.station_limits:
        picks = [model.new_bool_var("") for _ in group]
        model.add_exactly_one(picks)
        for pick, (i, j, most) in zip(picks, group):
            window(i, j, None, most, pick)
    model.minimize(C)
    return model, C, y, u
