import json
import re
import runpy
from dataclasses import replace

import pytest
from places import ROOT

import chsp_lib as chsp
from chsp_lib.formulations import mip, orders, phillips
from chsp_companion import cli
from chsp_companion import widgets as ui
from chsp_companion.paper import examples
from chsp_companion.paper.claims import CLAIMS, Lab, counts
from chsp_companion.paper.claims.ledger import SEVERITIES, VERDICTS, Claim
from chsp_companion.paper.experiments import quoted
from chsp_companion.widgets.claim_views import evidence

errata = runpy.run_path(str(ROOT / "docs" / "write_errata.py"))["errata"]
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
        assert (entry.verdict == "corrected") == bool(entry.claim.repair) == (data["severity"] in SEVERITIES)
        assert (entry.verdict == "remark") == bool(data["remark"])
        assert entry.verdict != "supported" or str(entry.evidence.tried) in entry.ours
        assert not any(f'"{verdict}"' in entry.claim.code for verdict in VERDICTS)
        assert entry.claim.id in evidence(entry).text


def test_the_known_values_are_in_it(entries):
    known = {
        "imp2-first-travel-rows": "488 on philu",
        "phillips-reverse-row": "(repaired, 200), and §4.3 gives 100 on ex1 (repaired, 160) and 455 on philu",
        "phillips-trip-index": "no schedule; with twice UB as M in these rows 5; repaired, with M = UB, 4",
        "optima-bo1": "281.9, 333.2",
        "table-7-bo1": "M = 15496, fits 7 of the 8",
        "triangle-inequality": "62",
        "whole-number-times": "50 against 43.5",
        "lower-bound-with-maximum": "from 80 to 160 on ex1 and from 86 to 224 on philu",
        "cyclic-shift-invalid": "(14) gives 330; (13) gives 290",
        "phillips-overlap": "190",
        "overlap-by-a-long-soak": "at 100, move 4 leaves",
        "strengthened-are-faster": "imp2/liu 1.07",
        "mini-readings": "287 with eight soaks",
        "carrier-limit": "1352, 751, 568, 521, associated 1472, 827, 616, 521",
        "r-cycles-pay": "43, and a 2-cycle 68",
        "table-7-philu-mini": "203.57",
        "imp2-is-tighter": "all 40 random lines",
        "moves-exceed-trips": "22 s; with the trip's 24 s we get 285, 340",
        "base-beats-inequalities": "102.56",
        "table-7-consistent": "for cu the table has 9316.6 for Imp1 and 9316.5 for Leung",
    }
    assert {name: words for name, words in known.items() if words not in entries[name].ours} == {}
    assert "2925, or 2817 without our changes" in entries["table-7-consistent"].ours


def test_our_changes_to_bo1_leave_its_optima_as_they_were():
    ours = chsp.load("bo1")
    travel = [list(row) for row in ours.travel]
    for a, b, time in quoted.BO1_AS_TRANSCRIBED:
        travel[a][b] = time
    for line in ours, ours.replace(travel_matrix=travel):
        assert [chsp.solve(line.replace(associated=one)).cycle_time for one in (False, True)] == [2819, 3332]


def test_phillips_rows_overlap_with_the_papers_own_m_too():
    def rows(m):
        return phillips.spaced_rows(m, as_printed=True, big_m=m.M)

    result = chsp.solve(chsp.load("ex2"), "phillips", without="no_overlap", extra=rows)
    assert result.cycle_time == 190 and {fault.kind for fault in result.violations} == {"tank"}


def with_standing(entries, standing):
    return {name for name, entry in entries.items() if entry.standing == standing}


def test_what_is_held_against_the_paper(entries):
    assert with_standing(entries, "corrected (substance)") == {
        "r-cycle-first-carrier",
        "phillips-reverse-row",
        "phillips-trip-index",
        "imp2-first-travel-rows",
    }
    assert with_standing(entries, "corrected (typo)") >= {"shop-names", "zhou-return-time", "liu-range"}
    assert with_standing(entries, "remark") >= {
        *("triangle-inequality", "dissociated-upper-bound", "liu-slack-index"),
        *("carriers-chosen-places", "whole-number-times", "moves-exceed-trips", "optima-philu-mini"),
    }
    questions = {"r-cycle-loads-in-a-row", "table-7-philu-mini", "table-7-bo1", "table-7-consistent"}
    questions |= {"table-9-inequality-gaps", "chosen-places-linearised"}
    assert with_standing(entries, "remark (question)") == questions
    assert (entries["cp-is-quick"].verdict, entries["figure-5"].verdict) == ("no data", "consistent")
    assert not with_standing(entries, "differs")
    page = errata(list(entries.values()))
    in_order = "imp2-first-travel-rows", "shop-names", "## Questions", "table-7-bo1"
    assert sorted(in_order, key=page.index) == list(in_order) and "triangle-inequality" not in page


def test_a_consistent_claim_solves_nothing(entries, monkeypatch):
    lab = Lab()
    monkeypatch.setattr(lab, "solve", None)
    assert len(with_standing(entries, "consistent")) >= 17
    for name in with_standing(entries, "consistent"):
        assert BY_ID[name].judge(lab).verdict == "consistent"
    monkeypatch.setitem(quoted.SOLVED[1], "all", (84,) * 8)
    assert BY_ID["table-9-counts"].judge(lab).verdict == "differs"


def test_our_own_exception_is_no_verdict():
    with pytest.raises(TypeError) as error:
        Claim("broken", "1", "", True, lambda lab: None + 1).judge(Lab())
    assert "broken" in error.value.__notes__[0]
    assert Claim("no-solution", "1", "", 5, lambda lab: None).judge(Lab()).verdict == "differs"


def test_the_diagram_steps_are_judged_on_a_real_path(monkeypatch):
    late = chsp.Schedule.from_starts(examples.FAR_UNLOAD, 3, [0, 1])  # the hoist cannot be home by then
    monkeypatch.setattr(
        "chsp_companion.paper.claims.problem.solve", lambda line: chsp.Result(line, "optimal", schedule=late)
    )
    monkeypatch.setattr("chsp_companion.paper.claims.laboratory.shrink", lambda line, fails: line)
    assert BY_ID["diagram-step-3"].judge(Lab()).verdict == "differs"


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        (lambda runs: runs, "supported"),
        (lambda runs: runs.assign(work=1 / runs.work, status="optimal"), "differs"),
        (lambda runs: runs.assign(work=1.0), "no data"),
        (lambda runs: runs.assign(work=1 / runs.work, time_limit=10), "no data"),
        (lambda runs: runs.assign(work=1 / runs.work).replace({"solver": {"gurobi": "cplex"}}), "no data"),
    ],
    ids=["as run", "reversed", "a tie", "a short limit", "another solver"],
)
def test_a_ranking_differs_only_on_a_like_for_like_run(change, verdict):
    lab = Lab()
    lab.runs = change(lab.runs)
    assert BY_ID["base-is-faster"].judge(lab).verdict == verdict


def test_the_filters(entries, monkeypatch, capsys):
    def listed(*options):
        assert cli.main(["claims", "--json", *options]) == 0
        return [item["id"] for item in json.loads(capsys.readouterr().out)]

    monkeypatch.setattr(Claim, "judge", lambda claim, lab: entries[claim.id])
    assert listed("--section", "§4.6", "--verdict", "Substance") == ["imp2-first-travel-rows"]
    assert listed("--section", "3.1") == [claim.id for claim in CLAIMS if claim.section.startswith("3.1")]
    assert {"figure-2", "optima-philu"} <= set(listed("521")) and listed("521") == listed("--word", "521")
    assert listed("EX1", "d3") == ["ex1-formula-for-200"]
    assert len(listed("--verdict", "question")) == 6
    assert "bo1-other-value" in listed("299.5")
    of_rows = [claim.id for claim in CLAIMS if claim.within]
    assert len(of_rows) == 17 and not {*of_rows} & {*listed()}
    assert {"table-8-all", "table-9-all", "table-10-all"} <= {*listed()}
    assert all(name in listed(name) for name in of_rows)
    assert "public-library" in listed("--verdict", "no-data")
    for bad, cause in (["--verdict", "wrong"], "verdict"), (["--section", "three"], "such as 3.2"):
        assert cli.main(["claims", *bad]) == 2 and cause in capsys.readouterr().err
    panel = ui.ledger(list(entries.values()))
    panel.controls["words"].value = "521"
    assert "optima-philu" in panel.wait().html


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
    assert entries[claim.id].verdict == BY_ID["optima-bo2"].judge(lab).verdict == "no data"
    assert (claim.judge(lab).verdict, claim.judge(lab).ours) == ("differs", "160, 160")
    assert BY_ID["table-7-ligne1"].judge(lab).ours.startswith("160, (70, 100")


def test_a_benchmark_may_come_with_its_times_multiplied_by_ten(tmp_path):
    bath = quoted.OPTIMA["bo2"][0] - 20
    for scale in 1, 10:
        line = chsp.Line.from_route([0, 1, 0], [0, 1], [(round(scale * bath, 1), None)], [10 * scale] * 2)
        chsp.save(line, tmp_path / "bo2.json")
        assert BY_ID["optima-bo2"].judge(Lab(benchmarks=tmp_path)).verdict == "reproduced"


def test_the_command(monkeypatch, capsys):
    monkeypatch.setattr("chsp_companion.paper.claims.CLAIMS", [BY_ID["figure-2"], BY_ID["lower-bound-holds"]])
    assert cli.main(["claims", "--json", "--longer", "2"]) == 0
    first, second = json.loads(capsys.readouterr().out)
    assert (first["paper"], first["ours"], first["verdict"], second["tried"]) == (521, 521, "reproduced", 200)
    cli.main(["claims"])
    assert re.search(
        r"figure-2: REPRODUCED.*2 claims: 1 reproduced, 1 supported", capsys.readouterr().out, re.S
    )
