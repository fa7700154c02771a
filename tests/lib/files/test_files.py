import json
from pathlib import Path

import pytest
from lines import FRACTIONAL, SHEET, duplicated_line, random_line, some_extensions

import chsp_lib as chsp
from chsp_lib.files import parse_line
from chsp_lib.files.bundled import bundled

EX1 = chsp.load("ex1")
CLEAN = parse_line(SHEET.encode(), "line.csv")
EX1_TEXT = (bundled("instances") / "ex1.json").read_text(encoding="utf-8")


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
