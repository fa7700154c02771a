"""From bytes to text."""

import random

import pytest
from lines import SHEET

import chsp_lib as chsp
from chsp_lib.files import parse_line
from chsp_lib.files.text import decode

CLEAN = parse_line(SHEET.encode(), "line.csv")


def sheet_of(names):
    return SHEET.replace("Load", names[0]).replace("Ätzen", names[1]).replace("Rinse", names[2])


@pytest.mark.parametrize(
    ("encoding", "names", "guess"),
    [
        ("gbk", ["上料", "酸洗", "水洗"], "GBK"),
        ("gbk", ["Load", "酸洗", "Ni槽"], "GBK"),
        ("gbk", ["装载", "镀镍槽", "热水洗 2"], "GBK"),
        ("cp1251", ["Загрузка", "Травление в HCl", "Промывка №2"], "1251"),
        ("gbk", ["A槽", "B槽", "C槽"], "GBK"),
        ("cp1251", ["LOAD", "Цинк", "Вода"], "1251"),
        ("cp1252", ["Größe", "Ätzen bei 60 °C", "Spülen"], "1252"),
        ("cp1252", ["Estação", "Ativação", "Água 2 m²"], "1252"),
    ],
)
def test_a_local_code_page_is_read_and_the_guess_is_told(encoding, names, guess):
    with pytest.warns(UserWarning, match=f"{guess}.*save it as UTF-8"):
        assert parse_line(sheet_of(names).encode(encoding), "line.csv") == CLEAN.replace(tank_names=names)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1251", ["LOAD", "ЦИНК", "ВОДА"]), ("cp1252", ["Größe", "Ätzen à 60 °C", "AÇÃO m²"])],
)
def test_where_too_few_letters_decide_the_guess_the_times_are_right_and_a_name_is_shown(encoding, names):
    with pytest.warns(UserWarning, match="we took it for .*looks wrong, save it as UTF-8") as caught:
        line = parse_line(sheet_of(names).encode(encoding), "line.csv")
    assert line.replace(tank_names=names) == CLEAN.replace(tank_names=names)
    assert any(repr(name) in str(caught[0].message) for name in line.tank_names)


@pytest.mark.filterwarnings("error")
def test_unicode_is_never_taken_for_a_code_page():
    dice, letters = random.Random(0), "酸洗槽上料AB1 çãÁñß°²ЦИНКвода"
    texts = [sheet_of(["".join(dice.choices(letters, k=3)) for _ in range(3)]) for _ in range(100)]
    # A title may begin like a font, a program or a song.
    texts += [f"{title} plant\n{SHEET}" for title in ("OTTO", "MZ", "ID3", "PAR1")] + [sheet_of("abc")]
    for text in texts:
        for encoding in "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be":
            assert decode(text.encode(encoding)) == text
    for padding in "\x1a", "\0" * 500:
        assert decode((texts[-1] + padding).encode()) == texts[-1]


@pytest.mark.filterwarnings("ignore:the file is not in UTF-8")
def test_damaged_bytes_are_read_or_refused():
    dice, outcomes = random.Random(0), set()
    for encoding in ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "gbk"] * 60:
        data = bytearray(sheet_of(["上料", "酸洗", "水洗"]).encode(encoding))
        data[dice.randrange(len(data))] = dice.randrange(256)
        try:
            text = decode(bytes(data[: dice.randint(1, 2 * len(data))]))
        except chsp.InputError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert "\N{REPLACEMENT CHARACTER}" not in text[:-1]
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_json_is_known_by_its_first_sign_where_the_name_does_not_tell(encoding):
    chsp.save(CLEAN, "line.json")
    with open("line.json", encoding="utf-8") as file:
        assert parse_line(f"\n {file.read()}".encode(encoding), "line.txt") == CLEAN
