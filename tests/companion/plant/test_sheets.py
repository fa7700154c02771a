"""Sheets as a plant keeps them: lengths and speeds, twin baths, settings, and workbooks."""

import csv
import datetime as dt
import io
import zipfile
from fractions import Fraction
from pathlib import Path

import odfdo
import openpyxl
import pytest
from places import SAMPLES

import chsp_lib as chsp
from chsp_lib.files import parse_line, parse_schedule
from chsp_companion import widgets as ui
from chsp_companion.course import example_sheet
from chsp_companion.plant import template, workbooks

TEXT = example_sheet("example-plant.csv").read_text(encoding="utf-8")
PLANT = parse_line(TEXT.encode(), "plant.csv")
TIMED = "tank,position,min,max,move\nLoad,0,,,12\nNi 1 / Ni 2,8 / 10,100,,14\nUnload,12,,,\n"


def read(text):
    return parse_line(text.encode(), "plant.csv")


def small(least, heading="min"):
    return [["tank", "position", heading, "move"], ["In", 0, None, 5], ["Acid", 2, least, 5], ["Out", 4]]


def xlsx(rows, formats=(), merged=(), more=()):
    book = openpyxl.Workbook()
    for sheet, table in [(book.active, rows), *((book.create_sheet(name), each) for name, each in more)]:
        for row in table:
            sheet.append(row)
    for cell, form in dict(formats).items():
        book.active[cell].number_format = form
    for area in merged:
        book.active.merge_cells(area)
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(rows, repeat_last=1):
    document, table = odfdo.Document("spreadsheet"), odfdo.Table("Sheet")
    for cells in rows:
        row = odfdo.Row()
        for cell in cells:
            row.append_cell(cell if isinstance(cell, odfdo.Cell) else odfdo.Cell(cell))
        if cells is rows[-1]:
            row.repeated = repeat_last
        table.append_row(row)
    document.body.clear()
    document.body.append(table)
    document.save(file := io.BytesIO())
    return file.getvalue()


def test_moves_are_worked_out_from_lengths():
    assert [op.move for op in PLANT.operations] == [11, 16, 13, (16, 20), (23, 19), 13, 11, None]
    assert PLANT.positions == tuple(Fraction(5, 2) * k for k in range(9))
    assert PLANT.operations[4].tanks == (4, 5) and PLANT.capacity == {7: 2}
    assert chsp.solve(PLANT).cycle_time == Fraction(933, 2)
    how = ui.move_times(example_sheet("example-plant.csv")).html
    assert "lift + drip + travel + lower" in how and how.count("<tr>") == 1 + 9


@pytest.mark.parametrize(
    "text",
    [
        TEXT.replace("empty speed (m/s),0.8", "Hoist speed when empty,48,m/min"),
        TEXT.replace("lift (s),4", "Lifting time: 4 s"),
        TEXT.replace(",", ";").replace(".", ","),
        TEXT.replace("Nickel 1 / Nickel 2", "Nickel 1/2").replace("8 / 10", "8/10"),
        TEXT.replace("tank,", "Bath,") + "\n* Drip times as measured in May\n",
        TEXT.replace("Rinse,4,", "Rinse,400 cm,"),
        TEXT.split("\n\n")[1] + "\n" + TEXT.split("\n\n")[0].split("\n", 1)[1],
    ],
)
def test_other_ways_to_write_the_plant(text):
    assert read(text) == PLANT


def test_stations_carriers_and_measured_moves():
    line = read(TEXT.replace("dissociated", "Associated").replace("no limit", "5"))
    assert (line.associated, line.carriers) == (True, 5)
    assert read(TIMED.replace(",,,12", ",,,12 / 13")).operations[0].move == (12, 13)
    mixed = read(
        TEXT.replace("capacity,note", "capacity,move").replace("twin baths", "").replace("holds two", "30")
    )
    assert [op.move for op in mixed.operations[-3:]] == [13, 30, None]


def test_twins_come_back_from_a_saved_sheet():
    chsp.save(PLANT, "plant.csv")
    assert chsp.load("plant.csv") == PLANT


def test_a_slash_at_one_position_is_one_tank_and_says_so():
    with pytest.warns(UserWarning, match="cell A3.*took it for one tank"):
        assert read(TIMED.replace("8 / 10", "8")).tank_names == ("Load", "Ni 1 / Ni 2", "Unload")
    assert read(TIMED.replace("8 / 10", "8 / 8")).operations[1].tanks == (1, 2)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TIMED.replace("8 / 10", "8 / 10 / 11"), "cell B3.*3 positions need 3 tanks"),
        (TIMED.replace(",,,12", ",,,12/13"), "cell E2.*ambiguous beside twin baths"),
        (TIMED.replace(",,,12", ",,,12 / 13 / 14"), "cell E2.*one for each twin"),
        (TEXT.replace("loaded speed (m/s)", "loaded speed"), "cell B3: a speed needs a unit"),
        (TEXT.replace("0.5", "0"), "cell B3: the speed must be above 0"),
        (TEXT.replace("0.5", "0,5"), "cell B3: a speed needs a unit|cell B3: the speed must be a number"),
        (TEXT.replace("lower (s),3\n", ""), "does not give 'lower"),
        (
            TEXT.replace("lift (s),4", "lift (s),4\nlifting,5 s"),
            "cell B5: lift is '5 s' here, but '4 s' in cell B4",
        ),
        (TEXT.replace("position (m)", "position"), "the column move is missing"),
        (TEXT.replace("note", "move").replace("twin baths", "25"), "cell G14.*is the drip part of this move"),
    ],
    ids=lambda value: value[-25:],
)
def test_an_ambiguous_plant_names_the_cell(text, words):
    with pytest.raises(chsp.InputError, match=words):
        read(text)


def test_tanks_by_name_in_json():
    route = [
        {"tank": "Load", "move": 12},
        {"tank": ["Ni 1", "ni 2"], "min": 100, "move": 14},
        {"tank": "Unload"},
    ]
    data = {
        "name": "plant",
        "operations": route,
        "positions": {"Load": 0, "Ni 1": 8, "Ni 2": 10, "Unload": 12},
    }
    assert chsp.load(data) == read(TIMED)
    with pytest.raises(chsp.InputError, match="operation 0: unknown tank 'Lod'; did you mean 'Load'"):
        chsp.load(data | {"operations": [{"tank": "Lod", "move": 12}, *route[1:]]})
    single = [route[0], route[1] | {"tank": "Ni 2"}, route[2]]
    assert chsp.load(data | {"operations": single, "capacity": {"Ni 2": 3}}).capacity == {2: 3}


@pytest.mark.parametrize("name", ["plant.xlsx", "plant.ods"])
def test_a_workbook_that_libreoffice_saved(name):
    """It has titles, merged cells, formulas, times, two empty sheets and a hidden one with another table."""
    assert chsp.load(SAMPLES / name) == PLANT


@pytest.mark.parametrize("write", [xlsx, ods])
def test_a_workbook_reads_as_its_csv(write):
    assert parse_line(write(list(csv.reader(TEXT.splitlines()))), "plant.xlsx") == PLANT
    starts = write([["start", "cycle time"], [0, 160], [50], [20]])
    assert parse_schedule(starts, "starts.ods", chsp.load("ex1")).start_times == (0, 50, 20)


def test_the_template_is_the_plant_as_a_workbook_or_as_csv(monkeypatch):
    kinds = []
    for installed in True, False:
        monkeypatch.setattr(template, "find_spec", lambda name, installed=installed: installed)
        name, data = template.template()
        kinds.append(Path(name).suffix)
        assert parse_line(data, name).replace(name="plant") == PLANT
    assert kinds == [".xlsx", ".csv"]


@pytest.mark.parametrize(
    ("held", "form", "shown", "heading", "meant"),
    [
        (150, "mm:ss", "02:30", "min", 150),
        (120, "mm:ss", "02:00", "min (mm:ss)", 120),
        (7200, "[mm]:ss", "120:00", "min", 7200),
        (150, "hh:mm:ss", "00:02:30", "min", 150),
        (9000, "h:mm", "2:30", "min (mm:ss)", 150),
        (9000, "hh:mm:ss", "02:30:00", "min (mm:ss)", 150),
        (9000, "hh:mm", "02:30", "min (h:mm)", 9000),
        (9000, "hh:mm:ss", "02:30:00", "min (hh:mm:ss)", 9000),
        (9000, "h:mm", "2:30", "min", None),
        (2700, "h:mm", "0:45", "min", None),
        (9000, "hh:mm:ss", "02:30:00", "min", None),
        (2700, "hh:mm:ss", "00:45:00", "min (mm:ss)", None),
    ],
)
def test_cells_formatted_as_times(held, form, shown, heading, meant):
    time = dt.timedelta(seconds=held)
    for data in xlsx(small(time, heading), {"C3": form}), ods(small(odfdo.Cell(time, text=shown), heading)):
        if meant:
            assert parse_line(data, "a.xlsx").operations[1].min == meant
        else:
            with pytest.raises(chsp.InputError, match="sheet 'Sheet', cell C3.*ambiguous"):
                parse_line(data, "a.xlsx")


def test_numbers_are_read_as_a_spreadsheet_shows_them():
    for number, meant in (0.1 + 0.2, "0.3"), (1.125, "1.125"), (1200, "1200"):
        for write in xlsx, ods:
            assert parse_line(write(small(number)), "a.xlsx").operations[1].min == Fraction(meant)


def test_a_unit_in_a_heading_that_is_merged_over_two_columns():
    rows = [[None, None, "Soak (min)"], ["tank", "position (s)", "min", "max", "move (s)"]]
    rows += [["In", 0, None, None, 5], ["Acid", 2, 2, 3, 5], ["Out", 4]]
    soak = parse_line(xlsx(rows, merged=["C1:D1"]), "a.xlsx").operations[1]
    assert (soak.min, soak.max) == (120, 180)


def archive(**parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, text in parts.items():
            packed.writestr(f"{name}.xml", text)
    return file.getvalue()


def with_huge_merge():
    old = zipfile.ZipFile(io.BytesIO(xlsx(small(9), merged=["F1:G1"])))
    with old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"F1:G1", b"F1:XFD1048576"))
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: xlsx(small("=1+1")), "cell C3.*a formula with no stored value"),
        (lambda: xlsx(small("#DIV/0!")), "cell C3.*not '#DIV/0!'"),
        (lambda: xlsx(small(dt.date(2026, 8, 10))), "cell C3.*has made a date of it"),
        (lambda: xlsx(small("1.200")), "cell C3.*ambiguous"),
        (
            lambda: xlsx(small(9), more=[("Copy", small(8))]),
            "sheet 'Sheet', row 1, and another at sheet 'Copy'",
        ),
        (lambda: xlsx([]), "no header row"),
        (lambda: xlsx(small(9))[:-200], "damaged"),
        (lambda: archive(letter="<a/>"), "no .xlsx or .ods workbook"),
        (lambda: archive(content=" " * 50_000_000), "too large: unpacked"),
        (with_huge_merge, "too large: over 5,000 cells are merged"),
        (lambda: ods(small(9), repeat_last=10**6), "runs on to row 1000; we accept up to 200"),
    ],
)
def test_a_bad_workbook_gets_one_message(make, words):
    with pytest.raises(chsp.InputError, match=f"^a.xlsx: .*{words}"):
        parse_line(make(), "a.xlsx")


def test_without_the_extra_a_workbook_says_what_to_install(monkeypatch):
    monkeypatch.setattr(workbooks, "find_spec", lambda name: None)
    with pytest.raises(
        chsp.InputError, match=r"needs odfdo.*chsp-lib\[workbooks\].*or save the sheet as CSV"
    ):
        chsp.load(SAMPLES / "plant.ods")


def test_the_workbench_opens_a_workbook_and_hands_out_the_template(monkeypatch):
    bench, sent = ui.editor(chsp.load("ex1")), {}
    monkeypatch.setattr(bench.bridge, "download", sent.__setitem__)
    bench.template.click()
    Path("plant.xlsx").write_bytes(sent["my-line.xlsx"])
    bench.path.value = "plant.xlsx"
    assert bench.line == PLANT and "How lengths became times" in bench.message.value
    bench.cells[4][1].value = "20 / 22"
    assert bench.line.positions[4:6] == (20, 22)
