"""Lines as papers print them: a travel matrix in a sheet, and .dzn files."""

import io
import random
import warnings
from itertools import permutations

import openpyxl
import pytest

import chsp_lib as chsp
from chsp_lib.files import bundled_names, parse_line
from chsp_companion import cli
from chsp_companion import widgets as ui

pytestmark = pytest.mark.filterwarnings(
    "error", "ignore:.*we read the (travel matrix|trip)", "ignore:.*we passed over 'spare'"
)
TABLE_5 = """i e_i0 e_i1 e_i2 e_i3 s_i d_i L_i U_i
0  0 10 20  0 0 10   0   ∞
1 10  0 10 10 1 10  40 100
2 20 10  0 20 2 20 120   ∞
3  0 10 20  0 0  -   0   ∞
"""
HEADER, _, BODY = TABLE_5.partition("\n")
# It is lopsided, so that a matrix read the wrong way round is noticed.
ROUTE = "tank,min,max,move\nLoad,,,10\nAcid,40,100,11\nRinse,120,,20\nLoad,,,\n"
TRAVEL = (0, 5, 9), (6, 0, 3), (8, 4, 0)
BARE = "0,5,9\n6,0,3\n8,4,0\n"
LABELLED = ",Load,Acid,Rinse\nLoad,0,5,9\nAcid,6,0,3\nRinse,8,4,0\n"
SHUFFLED = "from/to,Rinse,Load,Spare,Acid\nRinse,-,8,1,4\nLoad,9,-,1,5\nSpare,1,1,-,1\nAcid,3,6,1,-\n"
BY_OPERATION = "0,5,9,0\n6,0,3,6\n8,4,0,8\n0,5,9,0\n"


def read(text, name="line.txt"):
    return parse_line(text.encode(), name)


def beside(left, right, between=","):
    left, right = left.splitlines(), right.splitlines()
    left += [",,,"] * (len(right) - len(left))
    return "\n".join(f"{a}{between}{b}".rstrip() for a, b in zip(left, [*right, *[""] * len(left)]))


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, text in sheets.items():
        page = book.create_sheet(name)
        for row in text.splitlines():
            page.append([int(cell) if cell.isdigit() else cell or None for cell in row.split(",")])
    book.save(file := io.BytesIO())
    return parse_line(file.getvalue(), "line.xlsx")


@pytest.mark.parametrize("gap", [" ", "   ", "\t", ";", "\N{NO-BREAK SPACE}"])
@pytest.mark.parametrize(
    "header",
    [
        HEADER,
        "i ei,0 ei,1 ei,2 ei,3 si di Li Ui",
        "i e0 e1 e2 e3 s d L U",
        "𝑖 𝑒𝑖,0 𝑒𝑖,1 𝑒𝑖,2 𝑒𝑖,3 𝑠𝑖 𝑑𝑖 𝐿𝑖 𝑈𝑖",
        "$i$ $e_{i,0}$ $e_{i,1}$ $e_{i,2}$ $e_{i,3}$ $s_i$ $d_i$ $L_i$ $U_i$",
    ],
)
@pytest.mark.parametrize("first", [0, 1], ids=["with i", "without i"])
def test_table_5(header, gap, first):
    rows = (gap.join(row.split()[first:]) for row in f"{header}\n{BODY}".splitlines())
    line, ex1 = read("\n".join(["Table 5: Instance ex1.", *rows])), chsp.load("ex1")
    assert (line.operations, line.travel, chsp.solve(line).cycle_time) == (ex1.operations, ex1.travel, 160)


def test_table_5_in_the_workbench_and_the_command(tmp_path, capsys):
    editor = ui.editor(chsp.load("ex2"))
    editor.pasted.value = TABLE_5
    editor.read_pasted.click()
    assert editor.result.cycle_time == 160 and "empty travel" in editor.message.value
    (tmp_path / "table.txt").write_text(TABLE_5, encoding="utf-8")
    assert cli.main(["solve", "table.txt"]) == 0 and "cycle time 160 s" in capsys.readouterr().out


@pytest.mark.parametrize("matrix", [BARE, LABELLED, SHUFFLED, BY_OPERATION, "Load,Acid,Rinse\n" + BARE])
@pytest.mark.parametrize("title", ["", "Empty travel times\n"])
def test_a_matrix_may_stand_anywhere(matrix, title):
    layouts = [
        read(f"{ROUTE}\n{title}{matrix}"),
        read(f"carriers,3\n{ROUTE}\n{title}{matrix}\nstations,associated"),
        read(beside(ROUTE, title + matrix, ",,")),
        workbook(route=ROUTE, travel=title + matrix),
        workbook(Sheet2=title + matrix, route=ROUTE),
        workbook(route=f"{ROUTE}\n{title}{matrix}"),
    ]
    assert {(line.travel, len(line.operations)) for line in layouts} == {(TRAVEL, 4)}
    assert (layouts[1].carriers, layouts[1].associated) == (3, True)


def test_columns_may_be_headed_by_the_tanks():
    assert read(beside(ROUTE, "to Rinse,to Load,to Acid\n9,0,5\n3,6,0\n0,8,4")).travel == TRAVEL


def test_numbered_tanks_go_by_their_numbers_unless_the_corner_says_i():
    route = "tank min max move\n0 - - 20\n2 9 - 20\n1 9 - 20\n3 - - -\n\n"
    matrix = "  0 1 2 3\n0 0 1 2 3\n1 4 0 5 6\n2 7 8 0 9\n3 10 11 12 0"
    assert read(route + matrix).travel[0] == (0, 1, 2, 3)
    for corner in "i", "i\\j", "e_ij", "operation":
        assert read(route + corner + matrix).travel[0] == (0, 2, 1, 3)


@pytest.mark.parametrize("head", ["", "-,0,1,2\n", "from/to,Tank 0,Tank 1,Tank 2\n"])
def test_a_tank_0_or_a_dash_is_no_part_of_the_diagonal(head):
    route = "tank,min,max,move\n0,,,10\n1,40,100,11\n2,120,,20\n0,,,\n\n"
    assert read(f"{route}{head}0,0,5,9\n1,6,0,3\n2,8,4,0").travel == TRAVEL


def test_the_columns_may_be_where_the_hoist_comes_from():
    for head in "to/from,Load,Acid,Rinse", ",from Load,from Acid,from Rinse":
        assert read(f"{ROUTE}{head}\nLoad,0,6,8\nAcid,5,0,4\nRinse,9,3,0").travel == TRAVEL


def test_a_guess_is_told():
    with pytest.warns(
        UserWarning, match="by operation, and took its rows for 'Load', 'Acid', 'Rinse', 'Load'$"
    ):
        read(ROUTE + "0,5,9,0\n5,0,3,5\n9,3,0,9\n0,5,9,0")
    with pytest.warns(UserWarning, match="half the matrix"):
        read(f"{ROUTE},Load,Acid,Rinse\nLoad,0,5,9\nAcid,0,0,3\nRinse,0,0,0")


def told(text):
    with warnings.catch_warnings(record=True, action="always") as notes:
        return read(text), " ".join(str(note.message) for note in notes)


@pytest.mark.parametrize(
    "top", ["", "from/to", "to→ from↓", '"To\nFrom"', "rows: to; travel\n", ",To\nFrom", "destination/origin"]
)
def test_a_direction_that_the_labels_do_not_state_is_told(top):
    line, notes = told(f"{ROUTE}\n{top}{LABELLED}")
    assert line.travel == TRAVEL and "from tank 'Load' to tank 'Acid' as 5, and the way back as 6" in notes


def test_a_stated_direction_needs_no_warning():
    line, notes = told(ROUTE + LABELLED.replace(",Load,Acid,Rinse", ",to Load,to Acid,to Rinse"))
    assert (line.travel, notes) == (TRAVEL, "")


@pytest.mark.parametrize(("corner", "how"), [("", "by tank"), ("i\\j", "by operation")])
def test_where_both_readings_fit_the_choice_is_told(corner, how):
    route = "tank,min,max,move\n0,,,20\n2,9,,20\n1,9,,20\n3,,,\n\n"
    assert how in told(f"{route}{corner},0,1,2,3\n0,0,1,2,3\n1,1,0,5,6\n2,2,5,0,9\n3,3,6,9,0")[1]


def test_a_tank_that_only_the_matrix_has_is_told():
    assert "we passed over 'spare'" in told(ROUTE + SHUFFLED)[1]


def test_rows_whose_numbers_are_out_of_order_are_told():
    rows = "step,tank,position,min,move\n0,A,0,,9\n{},B,2,9,9\n{},C,4,9,9\n0,A,0,,"
    assert told(rows.format(1, 2))[1] == "" and "cell A1: these numbers" in told(rows.format(2, 1))[1]


def test_from_route_doubts_a_matrix_by_operation():
    travel, rest = [[0, 5, 9, 0], [7, 0, 4, 7], [12, 6, 0, 12], [0, 5, 9, 0]], ([(9, None)] * 2, [15] * 3)
    assert chsp.Line.from_route([0, 1, 2, 0], None, *rest, travel=travel).travel[1][2] == 4
    with pytest.warns(UserWarning, match="we read it by tank"):
        chsp.Line.from_route([0, 2, 1, 0], None, *rest, travel=travel)


def test_a_matrix_has_the_unit_of_the_moves_unless_it_states_one():
    route = "tank,min (min),max (min),move (min)\n" + ROUTE.partition("\n")[2]
    assert (read(route + LABELLED).travel, read(route + LABELLED).unit) == (TRAVEL, "min")
    for stated in "travel (s)\n", "seconds":
        assert read(route + stated + LABELLED).travel[1][0] * 60 == 6


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ROUTE, "the column position is missing"),
        (ROUTE + LABELLED.replace("6,0,3", "6,0,"), "cell B7 has no time from tank 'Acid' to tank 'Rinse'"),
        (ROUTE + LABELLED.replace("Acid,6", "Acid,six"), "cell B8: travel must be a time"),
        (ROUTE + LABELLED.replace("Acid,6", "Acid,-6"), "cell B8: travel is negative"),
        (ROUTE + LABELLED.replace("Acid", "Acdi"), "to tank 'Acid'; its label 'acdi' is no tank"),
        (ROUTE + LABELLED.replace("0,5", "0,15"), "move 10 is shorter than the empty trip"),
        (f"{ROUTE}travel (m)\n{LABELLED}", "holds times"),
        (f"{ROUTE}Distances\n{LABELLED}", "holds times"),
        (f"{ROUTE}Loaded travel times\n{LABELLED}", "holds times"),
        (f"{ROUTE}\n{LABELLED}\n{LABELLED}", "delete all but one"),
        (TABLE_5.replace("3  0 10", "3  0 12"), "cell C5: the trip from tank '0' to tank '1' is 10"),
        (TABLE_5.replace("1 10  0", "1 10  3"), "from tank '1' to tank '1' is 0"),
        (TABLE_5.replace(" 40 100", " 100"), "row 3: with spaces between the cells"),
    ],
)
def test_a_faulty_matrix_is_refused(text, cause):
    with pytest.raises(chsp.InputError, match=cause), warnings.catch_warnings(action="ignore"):
        read(text)


def test_a_plants_own_columns_are_not_the_papers():
    with pytest.warns(UserWarning, match="we passed over 'L', 'U'"):
        line = read("tank,position,min,max,move,L,U\nA,0,,,5\nB,2,9,20,5,300,12\nC,4")
    assert (line.operations[1].min, line.operations[1].max) == (9, 20)


def test_a_matrix_beside_positions_is_not_passed_over_in_silence():
    with pytest.warns(UserWarning, match="no matrix from sheet 'travel'"):
        workbook(route="tank,position,move\nA,0,5\nB,2,5\nC,4", travel=BARE)


@pytest.mark.parametrize("name", bundled_names())
def test_a_bundled_line_comes_back_from_a_sheet(name):
    chsp.save(line := chsp.load(name), f"{name}.csv")
    assert chsp.load(f"{name}.csv") == line.replace(source="")


def test_any_matrix_comes_back_from_a_sheet():
    draw = random.Random(0)
    for order in permutations(range(4)):
        travel = [[draw.randint(a > 0, 3) * (a != b) for b in range(4)] for a in range(4)]
        route = [*order[:3], order[1], draw.choice([order[0], order[3]])]
        line = chsp.Line.from_route(route, None, [(0, None)] * 3, [5] * 4, travel=travel)
        chsp.save(line, "line.csv")
        back = chsp.load("line.csv")
        tanks = [int(back.tank_name(tank)) for tank in range(len(back.travel))]
        assert [list(row) for row in back.travel] == [[travel[a][b] for b in tanks] for a in tanks]


DZN = """% ex1; of the paper
Ninner = 2; /* soaks */
tmin = [40, 120];
tmax = [100, INF];
e = array2d(1..Tinner, 0..Ninner, [| 10, 0, 10 | 20, 10, 0 | 0, 10, 20 |]);
f = array1d(0..Ninner, [10, 010, 20]);
"""
WITH_A_DUMMY = """Ninner = 3; tmin = [170, 40, 120]; tmax = [INF, 100, INF]; f = [0, 10, 10, 20];
e = array2d(1..4, 0..3, [0,0,10,20, 0,10,0,10, 0,20,10,0, 0,0,0,0]);"""


def test_a_dzn_file():
    line, ex1 = read(DZN + "Hoists = 1; Multiplier = 1;", "ex1.dzn"), chsp.load("ex1")
    assert (line.operations, line.travel, line.carriers) == (ex1.operations, ex1.travel, None)
    assert read(DZN + "Capacity = 2;").capacity == {1: 2, 2: 2}
    assert [chsp.solve(read(f"{DZN}J = {jobs};")).cycle_time for jobs in (0, 1)] == [200, 160]
    apart = read(DZN.replace("| 0, 10, 20", "| 30, 20, 10"))
    assert (apart.operations[-1].tank, apart.travel[3], apart.travel[2]) == (
        3,
        (30, 20, 10, 0),
        (20, 10, 0, 10),
    )
    chsp.save(line, "ex1.csv")
    assert chsp.load("ex1.csv") == line


def test_a_dummy_station():
    with pytest.warns(UserWarning, match="tank 0 is a dummy"):
        line = read(WITH_A_DUMMY)
    ex1 = chsp.load("ex1").with_soak(0, min=170)
    assert (line.operations, line.travel) == (ex1.operations, ex1.travel)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (DZN + "Hoists = 2;", "Hoists is '2'"),
        (DZN + "Multiplier = 3;", "Multiplier is '3'"),
        (DZN + "Tracks = 2;", "unknown field 'Tracks'"),
        (DZN + "Ninner = 2;", "Ninner stands twice"),
        (DZN.replace("120];", "120]"), "semicolon is missing after tmin"),
        (DZN.replace("40, 120", "40"), "tmin must be an array of 2 numbers"),
        (DZN.replace("40, 120", "4 0, 120"), "an entry of tmin"),
        (DZN.replace("40, 120", "40, INF"), "an entry of tmin"),
        (DZN.replace("1..Tinner", "0..Ninner"), "e must be an array of 9 numbers over 1..Tinner"),
        (DZN.replace("0, 10 | 20,", "0 | 10, 20,"), "e must be an array.*rows of one length"),
        (DZN.replace("Ninner = 2;", ""), "Ninner"),
    ],
)
def test_a_field_that_we_cannot_honour_is_refused_by_name(text, cause):
    with pytest.raises(chsp.InputError, match=f"^bad.dzn: .*{cause}"):
        read(text, "bad.dzn")
