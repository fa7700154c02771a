"""Turn a line and a list of families into a PuLP or CP-SAT model."""

import re
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from fractions import Fraction

from ..line import InputError, Line, Number, Unsupported, duration, flag
from ..line.cycle import Cycle, unfold
from ..rules.bounds import primitive_time, valid_upper_bound
from ..rules.gaps import has_shortcuts
from .catalogue import lookup
from .formulation import Formulation
from .libraries import load_library
from .model import Family, Model, Rows, When, family
from .options import families
from .own_rows import NO_ROWS, refusing_none


def build(
    line: Line,
    formulation: Formulation | str = "cp",
    *,
    degree: int | None = None,
    as_printed: bool = False,
    without: Iterable[str] | str = (),
    no_overlap: str | None = None,
    copies: str = "pairwise",
    linear_ordering: bool = False,
    big_m: Number | None = None,
    stretch: bool = False,
    extra: Callable[[Model], Rows] | None = None,
    _check_budget: Callable[[], None] = lambda: None,
) -> Model:
    """Build a formulation, to inspect, export, or extend and pass to `solve`.

    without:          names of families to switch off
    no_overlap:       "pairwise", "cyclic_shift" or "phillips", in place of the model's own rule
    copies:           "pairwise" or "aggregated": how copies of an operation are kept apart
    linear_ordering:  add the triangle inequalities of §3.2.8
    big_m:            M, in place of the upper bound UB
    stretch:          Liu's stretchable moves
    extra:            a function that yields more rows for the model that it is given
    """
    cycle, formulation = unfold(line, degree), lookup(formulation)
    chosen = families(
        formulation,
        longer=not cycle.simple,
        as_printed=as_printed,
        no_overlap=no_overlap,
        copies=copies,
        linear_ordering=linear_ordering,
        without=without,
    )
    _refuse_what_it_cannot_say(formulation, cycle, copies, as_printed)
    if flag(stretch, "stretch") and not formulation.stretchable:
        raise InputError(f"{formulation.name} has fixed moves; only liu can stretch them")
    if extra is not None:
        chosen.append(extra if isinstance(extra, Family) else family("own", "yours")(extra))
    horizon = primitive_time(cycle) if as_printed else valid_upper_bound(cycle)
    model = _with_data(formulation, cycle, chosen, horizon if big_m is None else duration(big_m, "big_m"))
    load_library(model.kind)
    if model.is_cp:
        _cp_variables(model)
    else:
        _mip_variables(model, _check_budget)
    model.minimize(model.C)
    for add_variables in formulation.variables:
        add_variables(model)
    if stretch:
        for i in model.moves:
            model.slack[i] = model.continuous(f"slack_{i}")
            model.d[i] += model.slack[i]
    for item in chosen:
        is_ours = str(getattr(item.rows, "__module__", "")).startswith("chsp_lib.")
        with nullcontext() if is_ours else refusing_none():
            for row in item.rows(model) if is_ours else _own_rows(item, model):
                _check_budget()
                model.add(row, item.name)
    if has_shortcuts(cycle):
        model.notes.append(
            "a detour by a loaded move beats a direct trip on this line, which the paper's travel rows "
            "assume away; the default method may find a shorter cycle"
        )
    return model


def _own_rows(item: Family, model: Model) -> Rows:
    before = model.size, model.objective_name
    rows = item.rows(model)
    if rows is None:  # which is right if the function has called m.add or m.minimize
        if (model.size, model.objective_name) == before:
            model._warn(NO_ROWS)
        return ()
    # A single PuLP row can be looped over too, and then gives its variables.
    if not isinstance(rows, Iterable) or isinstance(rows, When) or hasattr(rows, "sense"):
        raise InputError(f"{item.name}: the function must yield its rows, or return a list of them")
    return rows


def _refuse_what_it_cannot_say(formulation: Formulation, cycle: Cycle, copies: str, as_printed: bool) -> None:
    for refusal in formulation.refuses:
        if reason := refusal(cycle):
            raise Unsupported(f"{formulation.name} {reason}")
    if copies == "aggregated" and any(
        len(op.tanks) > 1 for part in cycle.line.parts for op in part.operations
    ):
        raise Unsupported(
            'the aggregated rule cannot handle duplicated tanks, where carriers may overtake; use "pairwise"'
        )
    if as_printed and not cycle.simple and cycle.station_limits:
        raise Unsupported("§3.3.5 prints no upper limits on loading; leave out as_printed to get ours")


def _with_data(formulation: Formulation, cycle: Cycle, chosen: list[Family], horizon: Fraction) -> Model:
    model = Model(formulation.name, formulation.kind, cycle, chosen)
    model.copies_in_time_order = formulation.copies_in_time_order and not cycle.simple
    if model.is_cp and max(horizon, *cycle.L) * cycle.grid > 2**48:
        raise Unsupported(
            "the times have too many decimals for cp's whole numbers; the default method can take them"
        )
    time, tanks = model.time, set(cycle.s)
    trips = {(a, b): time(cycle.line.travel[a][b]) for a in tanks for b in tanks}
    model.M = time(horizon)
    model.d = {i: time(value) for i, value in cycle.d.items()}
    model.e = {(i, j): trips[a, b] for i, a in enumerate(cycle.s) for j, b in enumerate(cycle.s)}
    model.L = [time(value) for value in cycle.L]
    model.U = [None if value is None else time(value) for value in cycle.U]
    return model


def _cp_variables(m: Model) -> None:
    from ortools.sat.python import cp_model

    m.problem = cp_model.CpModel()
    m.C = m.problem.new_int_var(0, m.M, "C")
    m.t = {i: m.problem.new_int_var(0, m.M if i else 0, f"t_{i}") for i in m.moves}
    for i, j in m.pairs:
        m.y[i, j] = m.binary(f"y_{i}_{j}") if i else m.problem.new_int_var(1, 1, f"y_0_{j}")
        m.y[j, i] = ~m.y[i, j]
    m.u = {(i, k): m.binary(f"u_{i}_{k}") for i in m.bottlenecks for k in m.cycle.levels(i)}


def _mip_variables(m: Model, check_budget: Callable[[], None]) -> None:
    import pulp

    m.problem = pulp.LpProblem(re.sub(r"(?a)\W", "_", m.name.replace("+", "_plus"))[:60], pulp.LpMinimize)
    m.C = m.continuous("C")
    m.t = {i: m.continuous(f"t_{i}", 0, None if i else 0) for i in m.moves}
    for i, j in m.pairs:
        check_budget()
        m.y[i, j] = m.binary(f"y_{i}_{j}") if i else pulp.LpAffineExpression(constant=1)
        m.y[j, i] = 1 - m.y[i, j]
    for i in m.bottlenecks:
        levels = m.cycle.levels(i)
        for k in levels:
            m.u[i, k] = m.binary(f"u_{i}_{k}") if len(levels) > 1 else pulp.LpAffineExpression(constant=1)
