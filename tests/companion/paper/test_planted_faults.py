"""The ledger must notice a fault in any constraint family: a check that cannot fail is worth nothing."""

from dataclasses import replace

import pytest

import chsp_lib as chsp
from chsp_lib.formulations import (
    bottlenecks,
    chronological,
    cp,
    liu,
    mip,
    options,
    orders,
    phillips,
    stations,
    zhou,
)
from chsp_companion.paper.claims import CLAIMS, Lab

BY_ID = {claim.id: claim for claim in CLAIMS}
pytestmark = pytest.mark.slow


def nothing(m):
    return []


def primitive_order(m):
    return [m.y[i, j] == 1 for i, j in m.pairs if i]


def last_carrier_first(m):
    return [m.y[q, p] == 1 for p, q in m.cycle.entries]


def too_quick(m):
    return [m.C <= 1]


# A family, the faulty rows that take the place of its own, and a claim that must then differ.
FAULTS = [
    (cp.travel, nothing, "four-families-suffice"),
    (cp.travel, nothing, "earliest-start"),
    (cp.cycle, nothing, "four-families-suffice"),
    (cp.cycle, nothing, "moves-stay-inside"),
    (cp.soak_min, nothing, "four-families-suffice"),
    (cp.soak_max, nothing, "four-families-suffice"),
    (cp.bottleneck, nothing, "chosen-places"),
    (mip.travel, nothing, "dissociated-loading"),
    (mip.travel, mip.travel_without_move_0.rows, "imp2-first-travel-rows"),
    (mip.travel, mip.travel_without_reverse.rows, "phillips-reverse-row"),
    (mip.latest_move, nothing, "imp1-correct"),
    (mip.cycle_ends_on_return, mip.cycle_after_latest.rows, "figure-6a"),
    (mip.cycle_after_latest, mip.cycle_ends_on_return.rows, "zhou-unrestricted"),
    (mip.cycle_after_latest, mip.cycle_ends_on_return.rows, "imp1-correct"),
    (mip.cycle_after_each, nothing, "imp2-correct"),
    (mip.soak_min, nothing, "liu-correct"),
    (mip.soak_max, nothing, "liu-slack"),
    (mip.strong_soak_min, nothing, "strong-soak-rows"),
    (mip.strong_soak_max, nothing, "strong-soak-rows"),
    (mip.strong_soak_min, mip.soak_min.rows, "base-beats-inequalities"),
    (mip.valid_inequalities, primitive_order, "leung-inequalities"),
    (mip.valid_inequalities, nothing, "table-7-bo1"),
    (bottlenecks.bottleneck, nothing, "fixed-places"),
    (bottlenecks.bottleneck, bottlenecks.bottleneck_as_printed.rows, "chosen-places-linearised"),
    (orders.pairwise, orders.cyclic_shift.rows, "pairwise-rule"),
    (orders.pairwise, nothing, "pairwise-rule"),
    (orders.pairwise, nothing, "r-cycle-multifunction"),
    (orders.cyclic_shift, orders.pairwise.rows, "cyclic-shift-invalid"),
    (orders.copies_pairwise, nothing, "r-cycle-rows"),
    (orders.copies_aggregated, nothing, "aggregated-rule"),
    (orders.symmetry, last_carrier_first, "symmetry-breaking"),
    (orders.carriers, nothing, "carrier-limit"),
    (orders.carriers, orders.carriers_as_printed.rows, "carriers-chosen-places"),
    (orders.linear_ordering, primitive_order, "linear-ordering"),
    (stations.loading, nothing, "dissociated-loading"),
    (stations.loading, nothing, "associated-loading"),
    (stations.loading, nothing, "zhou-unrestricted"),
    (stations.loading, nothing, "liu-correct"),
    (stations.loading_in_longer_cycles, stations.loading_as_printed.rows, "r-cycle-loads-in-a-row"),
    (stations.loading_as_printed, nothing, "r-cycle-dissociated"),
    (phillips.spaced_drops, orders.pairwise.rows, "phillips-overlap"),
    (phillips.spaced_drops_mended, phillips.spaced_drops.rows, "phillips-trip-index"),
    (liu.turns, nothing, "liu-correct"),
    (zhou.fixed_bottleneck, nothing, "zhou-bounds-invalid"),
    (zhou.tank_bounds, nothing, "zhou-bounds-invalid"),
    (chronological.in_time_order, last_carrier_first, "copies-in-time-order"),
    (chronological.alternate, nothing, "copies-in-time-order"),
    (chronological.soak_min, nothing, "copies-in-time-order"),
    (chronological.soak_max, nothing, "copies-in-time-order"),
    (chronological.empty_at_each_drop, nothing, "copies-in-time-order"),
    (chronological.carriers, nothing, "copies-in-time-order"),
    (cp.soak_max, too_quick, "four-families-needed"),
    (cp.bottleneck, nothing, "one-place"),
    (cp.cycle, lambda m: [m.C >= m.M], "r-cycle-bound"),
    (cp.soak_max, nothing, "philu-optimum"),
    (cp.soak_max, nothing, "philu-518"),
    (cp.soak_max, nothing, "optima-philu"),
    (stations.loading, nothing, "optima-bo1"),
    (orders.pairwise, orders.cyclic_shift.rows, "figure-4"),
    (orders.carriers, nothing, "carriers-fixed-places"),
    (orders.pairwise, nothing, "part-types"),
    (mip.travel, nothing, "travel-linearised"),
    (mip.travel, mip.travel_without_reverse.rows, "travel-linearised"),
    (stations.loading, nothing, "imp1-correct"),
    (stations.loading, nothing, "imp2-correct"),
    (orders.carriers, nothing, "imp1-correct"),
    (orders.carriers, nothing, "imp2-correct"),
    (mip.cycle_after_each, nothing, "table-7-philu"),
    (mip.strong_soak_min, nothing, "duplicated-tanks"),
    (mip.strong_soak_min, mip.soak_min.rows, "leung-is-tighter"),
    (mip.strong_soak_min, mip.soak_min.rows, "imp2-is-tighter"),
    (mip.soak_min, nothing, "restricted-never-below"),
    (mip.cycle_ends_on_return, mip.cycle_after_latest.rows, "restricted-never-below"),
    (mip.cycle_ends_on_return, mip.cycle_after_latest.rows, "restricted-infeasible"),
    (mip.cycle_ends_on_return, mip.cycle_after_latest.rows, "ex1-contradiction"),
    (mip.valid_inequalities, primitive_order, "imp1-inequalities"),
    (phillips.spaced_drops, orders.pairwise.rows, "overlap-across-the-edge"),
    (phillips.spaced_drops, orders.pairwise.rows, "overlap-by-a-long-soak"),
    (zhou.tank_bounds, nothing, "zhou-threshold"),
]


def solving(change):
    """A lab whose solver changes each line before it solves it."""
    return lambda lab, _: setattr(lab, "solve", lambda line, *a, **k: chsp.solve(change(line), *a, **k))


def with_runs(change):
    return lambda lab, _: setattr(lab, "runs", change(lab.runs))


def patched(name, value):
    return lambda _, monkeypatch: monkeypatch.setattr(f"chsp_companion.paper.{name}", value)


def shorter_soaks(line):
    for i in range(1, len(line.operations) - 1):
        line = line.with_soak(i, min=0)
    return line


def times_of(column, factors):
    """The stored runs, with a column multiplied by a factor for some formulations."""
    return with_runs(
        lambda runs: runs.assign(**{column: runs[column] * runs.formulation.map(factors).fillna(1)})
    )


# The claims that rest on no family: another solver, other data or other runs, under which each differs.
OTHER_WORLDS = {
    "figure-2": solving(shorter_soaks),
    "figure-6b": solving(shorter_soaks),
    "soak-formula": solving(shorter_soaks),
    "lower-bound-holds": solving(shorter_soaks),
    "bounds-need-adjusting": solving(lambda line: line.replace(capacity={})),
    "merging-costs": solving(lambda line: line.replace(carriers=1) if line.least_degree > 1 else line),
    "fictive-station": solving(lambda line: line.replace(associated=line.positions is None)),
    "unloading-merged": solving(lambda line: line.with_soak(len(line.operations) - 1, min=0)),
    "associated-upper-bound": solving(lambda line: line.with_soak(0, min=1000)),
    "scaling": solving(lambda line: line.with_soak(0, min=100)),
    "bo1-other-value": solving(lambda line: line.with_soak(0, min=2995)),
    "loading-window": solving(lambda line: line.with_soak(0, max=None)),
    "primitive-schedule": patched("claims.problem.upper_bound", lambda line, **_: chsp.upper_bound(line) + 1),
    "ex1-orders": lambda lab, _: setattr(lab, "ex1", shorter_soaks(lab.ex1)),
    "multi-tank-bounds": patched(
        "claims.simple_cycles.time_order", lambda line, order: chsp.time_order(shorter_soaks(line), order)
    ),
    "width-has-no-effect": with_runs(lambda runs: runs.assign(value=runs.value + runs.mu)),
    "soak-rows-matter": times_of("value", {"imp1+": 1.1}),
    "base-beats-extended": times_of("value", {"imp2": 0.5}),
    "base-is-faster": times_of("work", {"imp2": 10}),
    "inequalities-save-time": times_of("work", {"leung+": 10}),
    "soak-rows-save-no-time": times_of("work", {"leung": 0.1, "imp1": 0.1, "imp2": 0.1}),
}


@pytest.mark.parametrize("claim", OTHER_WORLDS)
def test_a_claim_that_rests_on_no_family_can_differ(monkeypatch, claim):
    monkeypatch.setattr("chsp_companion.paper.claims.laboratory.shrink", lambda line, fails: line)
    OTHER_WORLDS[claim](lab := Lab(), monkeypatch)
    assert BY_ID[claim].judge(lab).verdict == "differs"


def test_whatever_is_reproduced_or_supported_is_shown_to_be_able_to_differ():
    lab = Lab()
    upheld = {claim.id for claim in CLAIMS if claim.judge(lab).verdict in ("reproduced", "supported")}
    assert len(upheld) > 60 and upheld - {claim for _, _, claim in FAULTS} - set(OTHER_WORLDS) == set()


def name_of(value):
    return getattr(getattr(value, "rows", value), "__name__", value)


@pytest.mark.parametrize(("family", "faulty", "claim"), FAULTS, ids=name_of)
def test_a_planted_fault_is_noticed(monkeypatch, family, faulty, claim):
    def planted(*arguments, **settings):
        chosen = options.families(*arguments, **settings)
        return [replace(item, rows=faulty) if item.rows is family.rows else item for item in chosen]

    monkeypatch.setattr("chsp_lib.formulations.builder.families", planted)
    assert BY_ID[claim].judge(Lab()).verdict == "differs"


def test_every_family_of_every_model_gets_a_fault():
    used = {item.rows for model in chsp.FORMULATIONS.values() for item in model.families + model.longer}
    assert used <= {family.rows for family, _, _ in FAULTS}


def test_models_without_any_solution_are_evidence_and_break_no_check(monkeypatch):
    impossible = chsp.family("impossible")(lambda m: [m.C <= -1])
    monkeypatch.setattr(
        "chsp_lib.formulations.builder.families", lambda *a, **k: [*options.families(*a, **k), impossible]
    )
    monkeypatch.setattr("chsp_companion.paper.claims.laboratory.shrink", lambda line, fails: line)
    lab = Lab()
    verdicts = {claim.id: claim.judge(lab).as_data()["verdict"] for claim in CLAIMS}
    assert verdicts["figure-4"] == verdicts["table-7-philu"] == verdicts["optima-bo1"] == "differs"
    assert verdicts["figure-2"] == "reproduced"
