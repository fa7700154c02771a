import copy
import csv
import json
import pickle
from fractions import Fraction
from pathlib import Path

import pytest
from lines import FRACTIONAL, duplicated_line, random_line, some_extensions

import chsp_lib as chsp
from chsp_lib.files import parse_line, parse_schedule, unfinished
from chsp_lib.files.bundled import bundled

EX1 = chsp.load("ex1")
EX1_TEXT = (bundled("instances") / "ex1.json").read_text(encoding="utf-8")
SAVED = Path(__file__).parent / "saved" / "format-1"
SHEET = "tank,position,min,max,move\nLoad,0,,,10.5\nÄtzen,2.5,150,200,10\nRinse,5,30,,12\nLoad,0,,,\n"
CLEAN = parse_line(SHEET.encode(), "line.csv")
SEMICOLONS = SHEET.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"min": 40', '"min": 140', "operation 1: min 140 is above max 100"),
        ('"min": 40', '"min": -4', "operation 1: min is negative"),
        ('"min": 40', '"min": NaN', "operation 1: min must be a finite number"),
        ('"min": 40', '"min": "soon"', "operation 1: min must be a number"),
        ('"min": 40', '"min": true', "operation 1: min must be a number"),
        ('"min": 40', '"min": "1/0"', "operation 1: min must be a number"),
        ('"min": 40', '"min": 1e999999999', "operation 1: min has more than 40 digits"),
        ('"min": 40', '"min": ' + "9" * 5000, "far too long"),
        ('"min": 40', '"mni": 40', "operation 1: unknown key 'mni'; did you mean 'min'"),
        ('"min": 40', '"min": 40, "min": 50', "'min' stands twice"),
        ('"tank": 2', '"tank": 7', "operation 2: unknown tank 7"),
        ('"tank": 2', '"tank": 1.5', "operation 2: tank must be a whole number"),
        ('"tank": 2', '"tank": 0', "operation 2: tank 0 is a load or unload station"),
        ('"move": 20', '"move": 19', "operation 2: move 19 is shorter than the empty trip"),
        ('"move": 20', '"move": [20, 30]', "operation 2: move is a list"),
        (', "move": 20', "", "operation 2: move is missing"),
        ('{"tank": 0}', '{"tank": 0, "move": 5}', "operation 3: the last operation is unloading"),
        (
            '"positions": [0, 10, 20]',
            '"travel": [[0, 1, 2], [1, 0], [2, 1, 0]]',
            "row 1 needs 3 entries, but has 2",
        ),
        ('"positions"', '"position"', "did you mean 'positions'"),
        ('"format": 1', '"format": 2', "newer than this release"),
        ('"format": 1', '"hoists": 2', "we schedule one hoist"),
        ('"format": 1', '"associated": "yes"', "true or false"),
        ('"format": 1', '"carriers": 0', "carriers must be at least 1"),
        ('"format": 1', '"capacity": {"9": 2}', "capacity: unknown tank 9"),
        ('"format": 1', '"capacity": {"2": 2}, "in_use": {"2": 3}', "holds 2, so 3 cannot be in use"),
        ('"format": 1', '"tank_names": ["a"]', "1 names for 3 tanks"),
        ('"format": 1,', '"format": 1', "not valid JSON at line 3"),
        (EX1_TEXT, "[" * 100_000, "nested too deeply"),
        (EX1_TEXT, "[1]", "must be an object"),
        (EX1_TEXT, " ", "empty"),
    ],
    ids=lambda value: value[:30],
)
def test_a_malformed_file_gives_one_message(old, new, words, tmp_path):
    path = tmp_path / "bad.json"
    path.write_text(EX1_TEXT.replace(old, new), encoding="utf-8")
    with pytest.raises(chsp.InputError) as error:
        chsp.load(path)
    assert (
        str(error.value).startswith(f"{path}: ")
        and words in str(error.value)
        and "\n" not in str(error.value)
    )


def test_any_value_in_any_place_is_read_or_refused():
    data = json.loads(EX1_TEXT)
    odd = [None, True, -1, 0.5, "", "x", [], [[]], [None], [[1, 2]], {}, {"x": None}, 10**30]
    keys = [
        "operations",
        "parts",
        "positions",
        "travel",
        "associated",
        "carriers",
        "capacity",
        "in_use",
        "name",
        "unit",
        "tank_names",
        "format",
    ]
    outcomes = set()
    for value in odd:
        changed = [data | {key: value} for key in keys]
        changed += [
            data | {"operations": [data["operations"][0] | {key: value}, *data["operations"][1:]]}
            for key in ("tank", "min", "max", "move")
        ]
        for each in changed:
            try:
                outcomes.add(chsp.solve(chsp.load(each)).status)
            except chsp.InputError:
                outcomes.add("refused")
    assert outcomes == {"optimal", "infeasible", "refused"}


def test_limits_and_missing_files(tmp_path):
    with pytest.raises(chsp.InputError, match="201 operations; we accept up to 200"):
        chsp.load({"operations": [{"tank": 0}] * 201, "positions": [0]})
    for source, words in (
        ("philu_mni", "did you mean 'philu_mini'"),
        (tmp_path, "cannot read"),
        ("no/such.json", "cannot read"),
    ):
        with pytest.raises(chsp.InputError, match=words):
            chsp.load(source)
    for data, words in (b"PK\3\4", "workbook is damaged"), (b"x" * 6_000_000, "5 MB"):
        with pytest.raises(chsp.InputError, match=words):
            parse_line(data, "big.csv")


def test_decimals_are_exact_and_lines_immutable():
    line = EX1.with_soak(1, min=0.1, max="100/3")
    assert (line.operations[1].min, line.operations[1].max) == (Fraction(1, 10), Fraction(100, 3))
    assert EX1.operations[1].min == 40
    big = line.with_capacity(2, 2)
    with pytest.raises(TypeError):
        big.capacity[2] = 9
    assert pickle.loads(pickle.dumps(big)) == copy.deepcopy(big) == big != line


def test_lines_schedules_and_results_come_back_whole(tmp_path):
    lines = [
        *map(chsp.load, ("philu", "philu_mini", "ex2")),
        FRACTIONAL,
        CLEAN,
        duplicated_line(1).with_speed("7/3"),
    ]
    lines += [random_line(seed, some_extensions(seed)) for seed in range(15)] + [
        random_line(1, soaks=2, parts=2)
    ]
    for line in lines:
        chsp.save(line, tmp_path / "line.json")
        assert chsp.load(tmp_path / "line.json") == line
        result = chsp.solve(line)
        for thing in (result, result.schedule) if result.schedule else ():
            chsp.save(thing, tmp_path / "answer.json")
            assert chsp.load_schedule(tmp_path / "answer.json") == result.schedule


def test_files_of_format_1_still_open():
    line = chsp.load(SAVED / "line.json")
    assert (line.carriers, line.capacity, line.tank_name(1), line.parts[1].count) == (4, {1: 2}, "Ätzen", 2)
    for name in "schedule.json", "result.json":
        schedule = chsp.load_schedule(SAVED / name)
        assert chsp.check(line, schedule) == [] and schedule.cycle_time == chsp.solve(line).cycle_time
    assert chsp.load(SAVED / "line.csv") == CLEAN
    assert chsp.load_schedule(SAVED / "moves.csv", line) == chsp.load_schedule(SAVED / "schedule.json")
    assert unfinished.read(SAVED / "draft.json").rows[2] == ("2", "20", "2:", "", "20", "", "")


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


def test_a_failed_save_keeps_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "line.json"
    chsp.save(EX1, path)

    def disk_full(draft, data):
        draft.write_text("{")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", disk_full)
    with pytest.raises(chsp.InputError, match="No space left"):
        chsp.save(CLEAN, path)
    assert chsp.load(path) == EX1 and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("encoding", "names", "guess"),
    [
        ("gbk", ["上料", "酸洗", "水洗"], "GBK"),
        ("gbk", ["Load", "酸洗", "Ni槽"], "GBK"),
        ("gbk", ["装载", "镀镍槽", "热水洗 2"], "GBK"),
        ("cp1251", ["Загрузка", "Травление в HCl", "Промывка №2"], "1251"),
        ("gbk", ["A槽", "B槽", "C槽"], "GBK"),
        ("cp1251", ["LOAD", "ЦИНК", "ВОДА"], "1251"),
        ("cp1252", ["Größe", "Ätzen à 60 °C", "AÇÃO m²"], "1252"),
    ],
)
def test_a_local_code_page_is_read_and_the_guess_is_told(encoding, names, guess):
    text = SHEET.replace("Load", names[0]).replace("Ätzen", names[1]).replace("Rinse", names[2])
    with pytest.warns(UserWarning, match=f"{guess}.*save it as UTF-8"):
        assert parse_line(text.encode(encoding), "line.csv") == CLEAN.replace(tank_names=names)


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
    lines += [EX1.replace(tank_names=["=1+1", "1", "0"], unit="min"), chsp.load(SAVED / "line.json")]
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
