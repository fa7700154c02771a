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
]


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
