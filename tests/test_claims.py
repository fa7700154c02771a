import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

import chsp_lib as chsp
from chsp_lib import cli
from chsp_lib.analysis.finder import disagree
from chsp_lib.analysis.shrinking import shrink
from chsp_lib.claims import CLAIMS, Lab, counts
from chsp_lib.claims.errata import errata
from chsp_lib.claims.ledger import VERDICTS
from chsp_lib.experiments import quoted
from chsp_lib.formulations import mip, orders
from chsp_lib.widgets.claim_views import evidence

ROOT = Path(__file__).parents[1]
BY_ID = {claim.id: claim for claim in CLAIMS}


@pytest.fixture(scope="module")
def entries():
    lab = Lab()
    return {claim.id: claim.judge(lab) for claim in CLAIMS}


def test_the_ledger_is_complete_and_well_formed(entries):
    assert len(entries) == len(CLAIMS) >= 60
    assert {claim.section[0] for claim in CLAIMS} == set("123456")
    for entry in entries.values():
        data = json.loads(json.dumps(entry.as_data()))
        assert {"id", "section", "claim", "paper", "ours", "verdict"} <= set(data) and data[
            "verdict"
        ] in VERDICTS
        assert "could not be completed" not in entry.ours
        assert (entry.verdict == "corrected") == bool(entry.claim.repair)
        assert entry.verdict != "supported" or str(entry.evidence.tried) in entry.ours
        assert not any(f'"{verdict}"' in entry.claim.code for verdict in VERDICTS)
        assert entry.claim.id in evidence(entry).text


def test_the_known_values_are_in_it(entries):
    known = {
        "imp2-first-travel-rows": "488 on philu",
        "phillips-reverse-row": "100 on ex1",
        "zhou-reverse-row": "100 on ex1 and 455 on philu",
        "triangle-inequality": "62",
        "whole-number-times": "50 against 43.5",
        "lower-bound-with-maximum": "from 80 to 160 on ex1 and from 86 to 224 on philu",
        "cyclic-shift-invalid": "330, not 290",
        "phillips-overlap": "190",
        "mini-readings": "287 with eight soaks",
        "carrier-limit": "1352, 751, 568, 521, associated 1472, 827, 616, 521",
        "r-cycles-pay": "43, and a 2-cycle 68",
        "table-7-philu-mini": "203.57",
        "base-beats-inequalities": "102.56",
    }
    assert {name: words for name, words in known.items() if words not in entries[name].ours} == {}


def test_the_readme_and_the_errata_are_current(entries):
    assert counts(list(entries.values())) in (ROOT / "README.md").read_text(encoding="utf-8")
    assert errata(list(entries.values())) == (ROOT / "docs" / "errata.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "old", "new", "flipped"),
    [
        (
            "imp2",
            "travel",
            mip.travel_without_move_0,
            ["philu-optimum", "imp2-first-travel-rows", "dissociated-loading"],
        ),
        ("leung", "cycle", mip.cycle_after_latest, ["figure-6a", "table-6"]),
        ("phillips", "no_overlap", orders.pairwise, ["phillips-overlap"]),
        ("imp1", "cycle", mip.cycle_ends_on_return, ["table-6"]),
        ("cp", "no_overlap", orders.cyclic_shift, ["figure-4"]),
    ],
)
def test_breaking_a_formulation_flips_the_verdicts_that_rest_on_it(
    entries, monkeypatch, name, old, new, flipped
):
    broken = tuple(new if family.name == old else family for family in chsp.FORMULATIONS[name].families)
    monkeypatch.setitem(chsp.FORMULATIONS, name, replace(chsp.FORMULATIONS[name], families=broken))
    lab = Lab()
    for claim in flipped:
        assert entries[claim].verdict != "differs" == BY_ID[claim].judge(lab).verdict
    assert BY_ID["figure-2"].judge(lab).verdict == "reproduced"


def test_a_supplied_benchmark_is_checked(entries, tmp_path):
    chsp.save(chsp.load("ex1"), tmp_path / "Ligne1.json")  # a stand-in, as we lack the real file
    lab, claim = Lab(benchmarks=tmp_path), BY_ID["optima-ligne1"]
    assert entries[claim.id].verdict == BY_ID["optima-bo1"].judge(lab).verdict == "no data"
    assert (claim.judge(lab).verdict, claim.judge(lab).ours) == ("differs", "160, 160")
    assert BY_ID["table-7-ligne1"].judge(lab).ours.startswith("160, (70, 100")


def test_a_benchmark_may_come_with_its_times_multiplied_by_ten(tmp_path):
    bath = quoted.OPTIMA["bo2"][0] - 20
    for scale in 1, 10:
        line = chsp.Line.from_route([0, 1, 0], [0, 1], [(round(scale * bath, 1), None)], [10 * scale] * 2)
        chsp.save(line, tmp_path / "bo2.json")
        assert BY_ID["optima-bo2"].judge(Lab(benchmarks=tmp_path)).verdict == "reproduced"


def test_the_command(monkeypatch, capsys):
    monkeypatch.setattr("chsp_lib.claims.CLAIMS", [BY_ID["figure-2"], BY_ID["lower-bound-holds"]])
    assert cli.main(["claims", "--json", "--longer", "2"]) == 0
    first, second = json.loads(capsys.readouterr().out)
    assert (first["paper"], first["ours"], first["verdict"], second["tried"]) == (521, 521, "reproduced", 200)
    cli.main(["claims"])
    assert re.search(
        r"figure-2: REPRODUCED.*2 claims: 1 reproduced, 1 supported", capsys.readouterr().out, re.S
    )


def test_the_finder_rediscovers_ex1():
    found = chsp.find_counterexample("leung", time_limit=300)
    _, first, second, _ = found.line.operations
    assert found.first.cycle_time > found.second.cycle_time and first.max < second.min <= 5

    def fails(line):
        return disagree(chsp.solve(line, "leung"), chsp.solve(line))

    assert shrink(found.line, fails) == found.line


def test_the_finder_rediscovers_ex2():
    found = chsp.find_counterexample({"formulation": "cp", "no_overlap": "cyclic_shift"}, time_limit=300)
    route = [op.tank for op in found.line.operations]
    assert len(route) == 7 and route[1] == route[3] == route[5]


def test_the_finder_on_missing_families_own_rows_and_sound_models():
    assert chsp.find_counterexample({"formulation": "cp", "without": "travel"}).first.violations
    own = chsp.find_counterexample(
        {"formulation": "imp2", "extra": lambda m: [m.y[1, 3] == 1]}, time_limit=300
    )
    assert len(own.line.operations) == 5
    nothing = chsp.find_counterexample("imp2", "liu", lines=50, time_limit=300)
    assert not nothing and nothing.tried == 50 and "not a proof" in repr(nothing)
