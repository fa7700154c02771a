"""The editor of the last notebook: nothing that is typed is lost, or read otherwise than in a file."""

from pathlib import Path

import ipywidgets
import pytest

import chsp_lib as chsp
from chsp_lib import files
from chsp_lib.files.text import decode
from chsp_companion import widgets as ui
from chsp_companion.display import markup
from chsp_companion.plant import unfinished

EX1 = chsp.load("ex1")
NAMED = EX1.replace(tank_names=["Load", "Rinse", "Zinc"])


def upload(button, name, text, encoding="utf-8"):
    from datetime import datetime

    button.value = [
        {
            "name": name,
            "type": "",
            "size": 1,
            "content": memoryview(text.encode(encoding)),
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


def test_a_rejected_schedule_gives_only_its_pictures(monkeypatch):
    bench, sent = ui.editor(EX1), {}
    monkeypatch.setattr(bench.bridge, "download", sent.__setitem__)
    upload(bench.schedule_upload, "mine.csv", "start,cycle time\n0,160\n45\n20")
    assert "only its pictures" in bench.wait().text
    for button in bench.downloads.values():
        button.click()
    offered = {name for name, button in bench.downloads.items() if not button.disabled}
    assert offered == set(sent) == {"line.json", "diagram.svg", "diagram.png"}
    bench.cells[2][2].value = "150"
    assert bench.result.cycle_time == 190 and not any(button.disabled for button in bench.downloads.values())


def test_a_checked_schedule_stays_until_the_line_changes():
    bench = ui.editor(EX1)
    upload(bench.schedule_upload, "mine.csv", "start,cycle time\n0,170\n50\n20")
    for setting, value in ("seconds", 30), ("name", "plant 2"):
        bench.controls[setting].value = value
        assert bench.wait().text.startswith("Your schedule mine.csv.")
    assert (bench.view.schedule.cycle_time, bench.line.name) == (170, "plant 2")
    bench.controls["carriers"].value = "2"
    assert bench.result.cycle_time == 160


def test_the_table_can_be_undone_step_by_step_and_so_can_the_undoing():
    bench = ui.editor(NAMED)
    table, seen = bench.table, [bench.table.rows]
    assert table.undo.disabled and table.redo.disabled
    for typed in "1", "15", "150":  # one step
        bench.cells[2][2].value = typed
    seen.append(table.rows)
    for row, button in (2, -2), (2, -1), (2, -1):  # add, remove, remove
        table.children[row].children[button].click()
        seen.append(table.rows)
    for rows in reversed(seen[:-1]):
        table.undo.click()
        assert table.rows == rows == unfinished.read(next(Path("my-drafts").iterdir())).rows
    assert bench.line == NAMED and table.undo.disabled
    table.redo.click()
    assert bench.result.cycle_time == 190
    bench.cells[2][2].value = "130"
    assert table.redo.disabled
    table.undo.click()
    assert bench.result.cycle_time == 190
    bench.path.value = "philu"  # the rows of another line are not for this one
    assert table.undo.disabled and table.redo.disabled


def test_an_upload_shows_the_times_as_they_were_read():
    bench = ui.editor(EX1)
    sheet = "tank,position (s),min (min),max (min),move (s)\nin,0,,,12\nacid,2.5,2.5,1 h,0:14\nout,5"
    upload(bench.line_upload, "<b>.csv", sheet)
    assert "&lt;b&gt;.csv" in bench.message.value and "the times that we read, in s" in bench.message.value
    assert bench.table.rows[1][:5] == ("acid", "2.5", "150", "3600", "14")


def test_routes_that_the_table_cannot_hold_show_their_times_too():
    line = EX1.replace(parts=[EX1.parts[0], EX1.with_soak(2, min=135).parts[0]])
    bench = ui.editor(EX1)
    upload(bench.line_upload, "two.json", files.to_text(line, ".json"))
    assert not bench.cells and all(text in bench.message.value for text in ("min L (s)", ">120<", ">135<"))


@pytest.mark.parametrize(
    ("button", "text"),
    [
        ("line_upload", "tank;position;min;max;move\nBühne;0;;;12\nSäure;5;60;;12\nBühne;0"),
        ("line_upload", "Größe der Bäder"),
        ("schedule_upload", "start;cycle time;note\n0;170;Säure\n50;;Spülen\n20"),
    ],
    ids=["a line", "a refused file", "a schedule"],
)
def test_every_warning_of_the_reader_is_shown(button, text):
    with pytest.warns(UserWarning) as guesses:
        decode(text.encode("cp1252"))
    bench = ui.editor(EX1)
    upload(getattr(bench, button), "mine.csv", text, "cp1252")
    bench.wait()
    assert markup.escape(str(guesses[0].message)) in bench.message.value + bench.words.value
