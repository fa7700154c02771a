"""Lines and schedules as CSV, as people save them and as we write them."""

import csv
from fractions import Fraction

import pytest
from lines import FRACTIONAL, SHEET, duplicated_line, random_line, some_extensions
from places import SAVED

import chsp_lib as chsp
from chsp_lib.files import parse_line, parse_schedule

EX1 = chsp.load("ex1")
CLEAN = parse_line(SHEET.encode(), "line.csv")
SEMICOLONS = SHEET.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(
    "data",
    [
        SEMICOLONS.encode(),
        ("sep=;\r\n" + SEMICOLONS.replace("\n", "\r\n")).encode("cp1252"),
        SHEET.encode("utf-8-sig"),
        (SHEET.replace("Load,0,,,\n", "Ｌoad.,0,,,\n") + "Total,7.5,180,200,32.5\n").encode(),
        SHEET.replace(",", "\t").encode("utf-16"),
        SHEET.encode("utf-16-le"),
        SHEET.replace("\n", "\r").encode(),
        (
            "Line 4, max load; tank list\n,,,,\n\n" + SHEET.replace("\nRinse", "\n,,,,\n\nRinse") + ",,,,\n"
        ).encode(),
        SHEET.replace(
            "tank,position,min,max,move", " TANK , Position [s],Min (s),max_s,Move time (sec)"
        ).encode(),
        "\n".join(",".join(row.split(",")[::-1]) for row in SHEET.splitlines()).encode(),
        SHEET.replace("150", "2:30").replace("30,,", "0:00:30,inf,").replace("200", "200 s").encode(),
        SHEET.replace("10.5", '"10,5"').replace("2.5", '"2,5"').encode(),
        SHEET.replace("min,", "min (min),")
        .replace("position", "position (s)")
        .replace("max,move", "max (s),move (s)")
        .replace("150", "2.5")
        .replace(",30,", ",0.5,")
        .encode(),
        SHEET.replace("move\n", "move,note\n")
        .replace("10.5", "10.5,by hand")
        .replace("Load,0,,,\n", "LOAD\n")
        .encode(),
    ],
)
@pytest.mark.filterwarnings("ignore:the file is not in UTF-8")
def test_a_sheet_as_people_save_it(data):
    assert parse_line(data, "line.csv") == CLEAN


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SHEET.replace("10.5", "10,5"), "cell F2: there are more cells"),
        (SHEET.replace("150", "02:30:00"), "cell C3.*ambiguous.*write 150 or 9000"),
        ("tank;position;max;move\n0;0;;9\n1;1;1.200;9\n0", "cell C3.*'1.200' is ambiguous"),
        (SHEET.replace("max", "upper"), "unknown column 'upper'"),
        (SHEET.replace("position", "position (m)"), "cell B1: .*does not give 'empty speed"),
        (SHEET.replace("max", "max (m)"), "cell D1: .*must be in s, min or h"),
        (SHEET.replace("min,", "min (min),"), "position needs a unit too"),
        (SHEET.replace("Load,0,,,\n", "Load,3,,,\n"), "cell B5.*is at 3 here, but at 0 above"),
        (SHEET.replace("150", "250"), r"cell C3 \(operation 1\): min 250 is above max 200"),
        (SHEET.replace("150", "#REF!"), "cell C3.*min must be a time"),
        (SHEET.split("\n", 1)[1], "no header row"),
    ],
)
def test_an_ambiguous_sheet_names_the_cause(text, words):
    with pytest.raises(chsp.InputError, match="line.csv: .*" + words):
        parse_line(text.encode(), "line.csv")


def test_thousands_are_told_from_decimals_by_the_other_cells():
    for cell in "1.200", "1 200", "1.200,0":
        assert parse_line(SEMICOLONS.replace("200", cell).encode(), "a.csv").operations[1].max == 1200
    assert parse_line(SEMICOLONS.replace("150", "1,250").encode(), "a.csv").operations[1].min == Fraction(
        5, 4
    )


def test_names_stay_text_in_spreadsheets(tmp_path):
    line = EX1.replace(name="line", source="", tank_names=["=1+1", '@a,"b"', "-$x_1$"])
    chsp.save(line, tmp_path / "line.csv")
    chsp.save(chsp.solve(line), tmp_path / "moves.csv")
    assert chsp.load(tmp_path / "line.csv") == line
    rows = list(csv.reader((tmp_path / "moves.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert rows[2][4:] == ["'-$x_1$", "'=1+1", "20", "40", "120", "160", "A"]
    assert "\n=" not in (tmp_path / "line.csv").read_text(encoding="utf-8")


def test_a_sheet_never_drops_a_setting(tmp_path):
    line = EX1.replace(name="line", source="", carriers=2, associated=True).with_capacity(2, 3, in_use=2)
    chsp.save(line, tmp_path / "line.csv")
    assert chsp.load(tmp_path / "line.csv") == line
    with pytest.raises(chsp.InputError, match="cannot hold a travel matrix"):
        chsp.save(chsp.load("philu"), tmp_path / "line.csv")


@pytest.mark.parametrize(
    "names", [["Total", "1", "0"], ["sum", "tank", "#1"], ["5", "1", "0"], ["'=1", "-", "n/a"]]
)
def test_a_saved_sheet_loads_whatever_the_tanks_are_called(names):
    chsp.save(EX1.replace(tank_names=names), "line.csv")
    line = chsp.load("line.csv")
    assert [line.tank_name(op.tank) for op in line.operations] == [*names, names[0]]
    assert chsp.solve(line).cycle_time == 160


def test_names_that_a_sheet_would_merge_are_not_saved_to_one():
    with pytest.raises(chsp.InputError, match="names apart"):
        chsp.save(EX1.replace(tank_names=["0", "1", "01"]), "line.csv")


def test_our_move_table_loads_as_a_schedule():
    lines = [random_line(seed, some_extensions(seed)) for seed in range(60)]
    lines += [random_line(seed, soaks=2, parts=2) for seed in range(5)]
    lines += [FRACTIONAL, duplicated_line(1).with_speed("7/3"), EX1.with_soak(2, min=120.0001)]
    lines += [
        EX1.replace(tank_names=["=1+1", "1", "0"], unit="min"),
        chsp.load(SAVED / "format-1" / "line.json"),
    ]
    for result in map(chsp.solve, lines):
        if result.schedule:
            chsp.save(result, "moves.csv")
            assert chsp.load_schedule("moves.csv", result.line) == result.schedule
    fine = EX1.with_speed("1009/1000")
    chsp.save(chsp.solve(fine), "moves.csv")
    assert chsp.check(fine, chsp.load_schedule("moves.csv", fine)) == []


@pytest.mark.parametrize(
    "text",
    [
        "start,cycle time\n0,160\n50\n20\n",
        "Plan B\n\nMove;Start time (s);Cycle time (s)\n0;0;160\n2;20,0;160\n1;0:50;160\n",
        "cycle_time,start_times\n2:40,0\n,50\n,20\n",
    ],
)
def test_start_times_as_a_sheet(text):
    assert parse_schedule(text.encode(), "starts.csv", EX1) == chsp.Schedule.from_starts(
        EX1, 160, [0, 50, 20]
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("move,start\n0,0\n1,50\n2,20\n", '"start" and "cycle time"'),
        ("start,cycle\n0,160\n50,170\n20\n", "one time, but gives 2"),
        ("start,cycle\n0,160\nsoon\n20\n", "cell A3: start must be a time"),
        ("move,start,cycle\n0,0,160\n1,50\n1,20\n", "row 4: move 1 stands twice"),
        (
            "move,from,to,lift,soak,cycle\n0,0,2,0,,160\n",
            "row 2: on this line, move 0 does not go from 0 to 2",
        ),
    ],
)
def test_a_bad_sheet_of_times_names_the_cause(text, words):
    with pytest.raises(chsp.InputError, match=f"starts.csv: .*{words}"):
        parse_schedule(text.encode(), "starts.csv", EX1)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "Rinse,5",
            "Rust remover,0",
            r"cell A4 \(operation 2\): tank Rust remover is a load or unload station",
        ),
        (
            "200,10",
            "200,1",
            r"cell E3 \(operation 1\): move 1 is shorter than the empty trip from tank Ätzen",
        ),
        ("30,,12", "30,,", r"cell E4 \(operation 2\): move is missing"),
    ],
)
def test_a_fault_of_the_route_is_put_in_its_cell_whatever_the_tanks_are_called(old, new, words):
    with pytest.raises(chsp.InputError, match=words):
        parse_line(SHEET.replace("Load", "Rust remover").replace(old, new).encode(), "line.csv")
