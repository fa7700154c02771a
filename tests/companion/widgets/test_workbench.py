"""The editor of the last notebook: nothing that is typed is lost, or read otherwise than in a file."""

from pathlib import Path

import ipywidgets
import pytest

import chsp_lib as chsp
from chsp_lib import files
from chsp_companion import widgets as ui

EX1 = chsp.load("ex1")
NAMED = EX1.replace(tank_names=["Load", "Rinse", "Zinc"])


def upload(button, name, text):
    from datetime import datetime

    button.value = [
        {
            "name": name,
            "type": "",
            "size": 1,
            "content": memoryview(text.encode()),
            "last_modified": datetime.now(),
        }
    ]


def test_the_editor():
    bench = ui.editor(EX1)
    bench.cells[2][2].value = "2:30"
    assert bench.result.cycle_time == 190
    bench.cells[2][5].value = "2"
    assert bench.result.cycle_time == 95 and bench.line.capacity == {2: 2}
    upload(bench.line_upload, "bad.csv", "nothing here")
    assert "bad.csv: no header row" in bench.message.value and bench.result.cycle_time == 95
    upload(bench.schedule_upload, "mine.json", '{"cycle_time": 95, "start_times": [0, 45, 20]}')
    assert "stays 35 s in tank 1" in bench.wait().text
    bench.path.value = "philu"
    bench.cells[5][2].value = "20"
    assert bench.result.cycle_time == 511
    bench.reset()
    assert bench.line == EX1
    bench.table.children[2].children[-2].click()
    assert len(bench.line.operations) == 5
    bench.table.children[3].children[-1].click()
    assert bench.line == EX1


def test_an_edit_keeps_the_tanks_numbers():
    sheet = "tank,position,min,max,move\n10,0,,,12\n30,10,20,,12\n20,5,30,,12\n40,15\n"
    with_spare_tank = chsp.Line.from_route([0, 3, 2, 0], [0, 9, 1, 2], [(20, None), (30, None)], [3, 3, 3])
    for line in files.parse_line(sheet.encode(), "line.csv"), with_spare_tank:
        bench = ui.editor(line)
        bench.cells[1][3].value = "500"
        assert bench.line == line.with_soak(1, max=500)
        bench.cells[1][0].value = "renamed"
        assert chsp.check(bench.line, chsp.solve(line).schedule) == []


def test_typed_rows_are_read_as_a_sheet_is():
    bench = ui.editor(chsp.load("ex2").replace(tank_names=["Load", "Rinse", "Acid", "Zinc"]))
    bench.cells[3][0].value = " rinse."
    assert bench.result.cycle_time == 290 and len(bench.line.travel) == 4
    bench.cells[1][3].value = "1.200"
    assert "'1.200' is ambiguous" in bench.wait().text
    bench = ui.editor(EX1.with_soak(1, min=1.125))
    bench.cells[2][2].value = "120,5"
    assert [op.min for op in bench.line.operations] == [0, 1.125, 120.5, 0]


def test_the_same_file_can_be_chosen_twice():
    bench, schedule = ui.editor(EX1), '{"cycle_time": 160, "start_times": [0, 50, 20]}'
    upload(bench.schedule_upload, "mine.json", schedule)
    assert "no violation" in bench.wait().text and bench.schedule_upload.value == ()
    chsp.save(NAMED, "line.csv")
    for _ in 1, 2:
        bench.cells[1][2].value = "45"
        bench.path.value = "line.csv"
        assert bench.line.operations == EX1.operations


def test_a_half_typed_table_is_offered_back_after_a_restart():
    bench = ui.editor(EX1)
    assert not bench.drafts.options and not Path("my-drafts").exists()
    bench.controls["name"].value = "plant 2"
    bench.cells[2][2].value = "2:"
    later = ui.editor(EX1)
    later.cells[1][2].value = "41"  # new work does not overwrite the old
    assert later.drafts.label.startswith("plant 2, ")
    later.restore()
    assert later.table.rows == bench.table.rows and "'2:'" in later.wait().text
    later.cells[2][2].value = "2:30"
    assert later.line == EX1.with_soak(2, min=150).replace(name="plant 2")
    later.restore()
    assert later.line == EX1.with_soak(1, min=41)


@pytest.mark.parametrize(
    "wipe", [lambda bench: bench.reset(), lambda bench: bench.path.set_trait("value", "ex2")]
)
def test_what_replaces_the_table_can_be_undone(wipe):
    bench = ui.editor(EX1)
    bench.cells[2][2].value = "150"
    wipe(bench)
    assert bench.result.cycle_time in (160, 290)
    bench.restore()
    assert bench.result.cycle_time == 190


def test_a_damaged_draft_or_an_unwritable_folder_is_told():
    Path("my-drafts").write_text("a file in the way")
    bench = ui.editor(EX1)
    bench.cells[2][2].value = "150"
    assert "No draft is kept" in bench.message.value and bench.result.cycle_time == 190
    Path("my-drafts").unlink()
    Path("my-drafts").mkdir()
    Path("my-drafts/torn.json").write_text('{"format": 1, "rows"')
    bench = ui.editor(EX1)
    bench.restore()
    assert "torn.json: not valid JSON" in bench.message.value and bench.line == EX1


def test_a_save_or_a_download_has_the_last_edit(monkeypatch):
    bench, sent = ui.editor(EX1), {}
    monkeypatch.setattr(bench.bridge, "download", sent.__setitem__)
    bench.cells[2][2].value = "150"
    bench.save_line()
    for button in bench.downloads.values():
        button.click()
    bench.wait()
    line = files.parse_line(sent["line.json"], "line.json")
    assert line == chsp.load("my-line-1.json") == EX1.with_soak(2, min=150) and len(sent) == 6
    for name in "schedule.json", "moves.csv":
        assert files.parse_schedule(sent[name], name, line).cycle_time == 190


def test_places_in_use_are_in_the_table():
    bench = ui.editor(EX1.with_capacity(2, 3, in_use=2))
    assert [box.value for box in bench.cells[2][5:]] == ["3", "2"]
    bench.cells[2][5].value = ""
    assert "holds 1, so 2 cannot be in use" in bench.wait().text
    bench.cells[2][6].value = ""
    assert bench.line == EX1


def test_an_added_row_is_a_new_tank():
    bench = ui.editor(NAMED)
    for row, button in (1, -2), (1, -2), (3, -1), (1, -2), (1, -2):  # add, add, remove, add, add
        bench.table.children[row].children[button].click()
    assert len({op.tank for op in bench.line.operations[:-1]}) == 6


def test_the_table_keeps_its_boxes_and_makes_no_more_than_it_needs():
    bench = ui.editor(EX1)
    boxes, counts = bench.cells, set()
    for _ in range(3):
        bench.table.children[2].children[-2].click()
        assert bench.cells[:4] == boxes
        bench.reset()
        counts.add(len(ipywidgets.widgets.widget._instances))
    assert len(counts) == 1


def test_a_brought_schedule_can_be_downloaded_and_a_bad_one_leaves_the_line(monkeypatch):
    bench, sent = ui.editor(EX1), {}
    monkeypatch.setattr(bench.bridge, "download", sent.__setitem__)
    bench.controls["carriers"].value = "no limit"
    upload(bench.schedule_upload, "mine.csv", "start,cycle time\n0,170\n50\n20")
    for button in bench.downloads.values():
        button.click()
    bench.wait()
    assert len(sent) == 6 and files.parse_schedule(sent["moves.csv"], "moves.csv", EX1).cycle_time == 170
    upload(bench.schedule_upload, "bad.csv", "nothing")
    assert "was not checked: bad.csv" in bench.wait().text and bench.line == EX1
