"""The problem sets: their lines, their judges, and the round trip through nbgrader."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from nbgrader.api import Gradebook

import chsp_lib as chsp
from chsp_companion import cli
from chsp_companion.classroom.homework import Sheet
from chsp_companion.classroom.homework.sets import SETS
from chsp_companion.classroom.homework.writing import source_notebook

PROBLEMS = [(name, problem) for name in SETS for problem in SETS[name]]
FUNCTIONS = [(name, problem) for name, problem in PROBLEMS if not SETS[name][problem].read]
NUMBERS = [each for each in PROBLEMS if each not in FUNCTIONS]


def solution(name, problem, student, old="", new=""):
    """The answer that the teacher's notebook gives for this student, perhaps with a slip planted in it."""
    cells = {cell.id: cell.source for cell in source_notebook(name, "class", "secret").cells}
    names, code = {"student": student}, cells[f"{problem}-answer"]
    assert old in code
    exec("\n".join([cells["sheet"], cells[f"{problem}-case"], code.replace(old, new)]), names)
    return names[cells[problem].splitlines()[0].rpartition(" ")[2].rstrip(")")]


def earns_points(name, problem, student, answer):
    try:
        Sheet(name, "class", student).mark(problem, answer, "secret")
    except AssertionError:
        return False
    return True


@pytest.mark.parametrize(("name", "problem"), PROBLEMS)
def test_the_solution_earns_the_points_and_nonsense_none(name, problem):
    answer = solution(name, problem, "ab123")
    Sheet(name, "class", "ab123").check(problem, answer)
    assert earns_points(name, problem, "ab123", answer)
    for nonsense in ..., None, "soon", [], object():
        assert not earns_points(name, problem, "ab123", nonsense)


@pytest.mark.parametrize(("name", "problem"), NUMBERS)
def test_a_copied_answer_earns_nothing_and_the_visible_check_does_not_tell(name, problem):
    copied = solution(name, problem, "ab123")
    Sheet(name, "class", "ab124").check(problem, copied)
    assert not earns_points(name, problem, "ab124", copied)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "problem"), NUMBERS)
def test_each_of_a_class_has_a_line_of_their_own_and_it_can_be_solved(name, problem):
    students = [f"s{k}" for k in range(12)]
    assert len({Sheet(name, "class", student).case(problem).line for student in students}) == len(students)
    assert all(earns_points(name, problem, student, solution(name, problem, student)) for student in students)


@pytest.mark.parametrize("student", ["ab123", "Zoë"])
def test_the_lines_show_their_effects_to_solvers_that_had_no_part_in_drawing_them(student):
    def case(name, problem):
        return Sheet(name, "class", student).case(problem)

    def optimum(line, *formulation, **options):
        return chsp.solve(line, *formulation, **options).cycle_time

    line = case("3-wrong-rows", "lost-to-the-equality").line
    assert optimum(line, "phillips") > optimum(line, "cp")
    line = case("3-wrong-rows", "too-good-to-be-true").line
    assert optimum(line, "cp", without="no_overlap") < optimum(line, "cp")
    line = case("3-wrong-rows", "lost-to-the-shift").line
    assert optimum(line, "cp", no_overlap="cyclic_shift") > optimum(line, "cp")
    line = case("4-richer-lines", "uneven-rhythm").line
    assert optimum(line, "cp", degree=2) < 2 * optimum(line, "imp2")
    takt = case("2-models", "keep-the-takt")
    assert optimum(takt.line, "cp", extra=lambda m: [m.C >= takt.arguments[0]]) > takt.arguments[0]


@pytest.mark.parametrize(
    ("problem", "old", "new"),
    [
        ("own-checker", "e[i + 1, j]", "e[i, j]"),
        ("own-checker", "length < L[i]", "length <= L[i]"),
        ("own-checker", " or (U[i] is not None and length > U[i])", ""),
        ("own-checker", "[*order[1:], 0]", "order[1:]"),
        ("back-to-back", "yield mip.y[a, b] == 1", "pass"),
        ("back-to-back", "mip.y[k, b] <= 1", "mip.y[k, b] <= 2"),
        ("keep-the-takt", "model.minimize(C)", "model.maximize(C)"),
        ("keep-the-takt", "model.new_int_var(takt,", "model.new_int_var(takt + 1,"),
        ("keep-the-takt", "model.add_linear_constraint(C + stay, L[j], most)", "model.add(C + stay >= L[j])"),
        ("one-rectifier", "== len(walk) - 1", ">= len(walk) - 2"),
        ("one-rectifier", "    walk = ", "    if b == a + 1:\n        return\n    walk = "),
        ("one-hood", "for j in soaks:", "for j in [1]:"),
        ("one-hood", " + mip.y[i, i - 1] - 1", " - 1"),
    ],
)
def test_a_slip_in_a_function_earns_nothing(problem, old, new):
    name = next(name for name in SETS if problem in SETS[name])
    assert not earns_points(name, problem, "ab123", solution(name, problem, "ab123", old, new))


@pytest.mark.parametrize(
    ("name", "problem", "answer", "words"),
    [
        ("1-orders", "best-schedule", ([0, 10, 20, 30], 90), "first the cycle time"),
        ("1-orders", "best-schedule", (90, [0, 10, 20, 95]), "less than the cycle time"),
        ("1-orders", "rescue-an-order", {58, 90}, "round brackets"),
        ("4-richer-lines", "uneven-rhythm", (90, [0, 10, 20, 30], [40, 50, 60, 70]), "2 lists"),
        (
            "4-richer-lines",
            "uneven-rhythm",
            (90, [[5, 10, 20, 30], [40, 50, 60, 70]]),
            "first start time is 0",
        ),
        ("2-models", "back-to-back", lambda mip, a, b: [mip.y[a, b]], "compares two sides"),
        ("3-wrong-rows", "one-rectifier", lambda mip, a, b: [mip.y[a, b - 1] == 1], "a move and itself"),
    ],
)
def test_the_visible_check_names_a_slip_of_form(name, problem, answer, words):
    with pytest.raises(AssertionError, match=words):
        Sheet(name, "class", "ab123").check(problem, answer)


def test_a_function_that_knows_only_its_own_line_passes_the_check_but_not_the_marking():
    sheet = Sheet("2-models", "class", "ab123")
    case = sheet.case("keep-the-takt")
    n, _, d, e, L, U = chsp.course.notation(case.line)
    remembered = solution("2-models", "keep-the-takt", "ab123")(n, d, e, L, U, *case.arguments)
    sheet.check("keep-the-takt", lambda *_: remembered)
    assert not earns_points("2-models", "keep-the-takt", "ab123", lambda *_: remembered)


def test_an_id_gives_the_same_lines_in_every_release():
    """Students and their teacher install at different times. Never change these sums."""
    sums = [
        sum(op.min for op in Sheet(name, "class", " AB123 ").case(problem).line.operations)
        for name, problem in PROBLEMS
    ]
    assert sums == [213, 190, 158, 86, 236, 137, 208, 181, 130, 219, 261, 226, 419, 337, 139, 156]


def test_a_missing_id_is_asked_for_unless_the_hub_knows_it(monkeypatch):
    monkeypatch.delenv("JUPYTERHUB_USER", raising=False)
    with pytest.raises(chsp.InputError, match="type your ID"):
        Sheet("1-orders", "class", " ")
    monkeypatch.setenv("JUPYTERHUB_USER", "ab123")
    assert Sheet("1-orders", "class", "").student == "ab123"


@pytest.mark.parametrize("typed", [None, 1.5, ("ab", 123)])
def test_an_id_that_is_no_text_is_refused_except_in_marking(typed, monkeypatch):
    with pytest.raises(chsp.InputError, match="between quotes"):
        Sheet("1-orders", "class", typed)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert Sheet("1-orders", "class", typed).student == Path.cwd().parent.name.casefold()


def test_the_command_replaces_no_file_and_each_class_gets_other_lines(capsys):
    assert cli.main(["homework", "one"]) == cli.main(["homework", "two"]) == 0
    first, second = (Path(folder, "source/1-orders/1-orders.ipynb") for folder in ("one", "two"))
    assert first.read_bytes() != second.read_bytes()
    first.write_text("edited")
    assert cli.main(["homework", "one"]) == 0 and first.read_text() == "edited"
    assert cli.main(["homework", str(first)]) == 2 and "cannot write it" in capsys.readouterr().err
    subprocess.run(
        [sys.executable, "-m", "ruff", "check", "--isolated", "--select", "F", "--ignore", "F401", "two"],
        check=True,
    )


def nbgrader(folder, *words, code=0):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(
        [sys.executable, "-m", "nbgrader", *words],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        timeout=900,
    )
    assert done.returncode == code, done.stderr
    return done.stderr


def course_with(settings, tmp_path):
    cli.main(["homework", "course"])
    (tmp_path / "exchange").mkdir(mode=0o777)
    shared = (
        f"c.Exchange.root = {str(tmp_path / 'exchange')!r}\nc.Exchange.cache = {str(tmp_path / 'cache')!r}\n"
    )
    with open("course/nbgrader_config.py", "a") as config:
        config.write(shared + settings)
    return shared + 'c.CourseDirectory.course_id = "hoist"\n'


def points(name, student):
    with Gradebook("sqlite:///course/gradebook.db") as book:
        (notebook,) = book.find_submission(name, student).notebooks
        return [
            next(grade.score for grade in notebook.grades if grade.name == problem) for problem in SETS[name]
        ]


def fetch(name, config):
    home = Path("fetched")
    home.mkdir()
    (home / "nbgrader_config.py").write_text(config)
    nbgrader(home, "fetch_assignment", name)
    text = (home / name / f"{name}.ipynb").read_text(encoding="utf-8")
    assert not any(word in text for word in ("SOLUTION", "sheet.mark"))


def hand_in(name, student, answers):
    """Fill in some cells of the fetched set, and submit it."""
    home = Path(shutil.copytree("fetched", student))
    path = home / name / f"{name}.ipynb"
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        cell.source = answers.get(cell.id, cell.source)
    nbformat.write(notebook, path)
    nbgrader(home, "submit", name, f"--student={student}")


def teachers_answers(name):
    cells = nbformat.read(f"course/source/{name}/{name}.ipynb", as_version=4).cells
    return {cell.id: cell.source for cell in cells if cell.id.endswith("-answer")}


def first_answer_of(student):
    """As bare numbers, which a friend could copy."""
    names = {"student": student}
    for cell in nbformat.read("course/source/1-orders/1-orders.ipynb", as_version=4).cells:
        if cell.id in ("sheet", "time-an-order-case", "time-an-order-answer"):
            exec(cell.source, names)
    period, starts = names["timing"]
    return f"timing = ({period}, [{', '.join(map(str, starts))}])"


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="nbgrader's exchange does not run on Windows")
def test_the_round_trip_through_nbgrader(tmp_path):
    name, config = "1-orders", course_with("c.Execute.timeout = 20\n", tmp_path)
    nbgrader("course", "generate_assignment", name)
    nbgrader("course", "release_assignment", name)
    fetch(name, config)
    right = teachers_answers(name)
    forever = "def can_run(*given):\n    while True:\n        "
    submissions = {
        "right": right | {"student": 'student = "right"'},
        "empty": {},
        "wrong": {
            "time-an-order-answer": "timing = (500, [0, 100, 200, 300, 400])",
            "rescue-an-order-answer": "rescue = (1, 1)",
            "best-schedule-answer": "best = 1 / 0",
            "own-checker-answer": "def can_run(*given):\n    return True",
        },
        "endless": right
        | {
            "time-an-order-answer": "import time\nwhile True:\n    time.sleep(1)",
            "own-checker-answer": forever + "pass",
        },
        "deaf": right
        | {"time-an-order-answer": "while True:\n try:\n  import time; time.sleep(99)\n except:\n  pass"},
        "copier": {"student": 'student = "right"', "time-an-order-answer": first_answer_of("right")},
    }
    for student, answers in submissions.items():
        hand_in(name, student, answers)
    nbgrader("course", "collect", name)
    nbgrader("course", "autograde", name)
    assert {student: points(name, student) for student in submissions} == {
        "right": [3, 3, 2, 4],
        "empty": [0, 0, 0, 0],
        "wrong": [0, 0, 0, 0],
        "endless": [0, 3, 2, 0],
        "deaf": [0, 3, 2, 4],
        "copier": [0, 0, 0, 0],
    }
    nbgrader("course", "generate_feedback", name, "--student=copier")
    feedback = Path(f"course/feedback/copier/{name}/{name}.html").read_text(encoding="utf-8")
    assert "handed in by copier, but worked for right" in feedback


def copy_cells(cells):
    """An answer, a test, and a cell from another course, each with its metadata."""
    for role in "time-an-order-answer", "rescue-an-order":
        place = [cell.id for cell in cells].index(role)
        cells.insert(place, nbformat.from_dict(cells[place] | {"id": f"copy-{place}"}))
    cells.append(new_code_cell("", metadata={"nbgrader": {"grade_id": "other", "grade": True}}))


def delete_cells(cells):
    gone = "student", "sheet", "time-an-order", "best-schedule-case", "rescue-an-order-answer"
    cells[:] = [cell for cell in cells if cell.id not in gone]
    for cell in cells:
        cell.metadata.clear()


def end_the_kernel(cells):
    """Once in an answer, and once in a test. The ID is mistyped, and a later answer needs a helper."""
    changes = {
        "student": "student = ab123",
        "time-an-order-answer": "exit()",
        "own-checker-answer": "def can_run(*given):\n    os._exit(1)",
    }
    for cell in cells:
        cell.source = changes.get(cell.id, cell.source.replace("chsp.solve", "helper"))
    cells.insert(0, new_code_cell("import os\nfrom chsp_lib import solve as helper"))


@pytest.mark.slow
def test_a_class_is_marked_whatever_one_notebook_holds(capsys):
    """In a folder from the first release with homework, once the teacher has done as the command says."""
    name, config, source = "1-orders", Path("course/nbgrader_config.py"), "source/1-orders/1-orders.ipynb"
    cli.main(["homework", "course"])
    assert "add these lines" not in capsys.readouterr().out
    config.write_text("c = get_config()\nc.Execute.timeout = 60\nc.Execute.raise_on_iopub_timeout = False\n")
    text = Path("course", source).read_text(encoding="utf-8")
    Path("course", source).write_text(re.sub(r"chsp_companion(\.classroom)?", "chsp_lib", text), "utf-8")
    cli.main(["homework", "course"])
    config.write_text(config.read_text() + capsys.readouterr().out.split("\n\n")[1])
    nbgrader("course", "generate_assignment", name)
    for student, change in {
        "broken": None,
        "copy": copy_cells,
        "gaps": delete_cells,
        "quits": end_the_kernel,
    }.items():
        notebook = answered(name)
        if change:
            change(notebook.cells)
        send(name, student, nbformat.writes(notebook) if change else "not a notebook")
    log = nbgrader("course", "autograde", name, code=1)
    marks = {student: points(name, student) for student in ("copy", "gaps", "quits")}
    assert marks == {"copy": [3, 3, 2, 4], "gaps": [3, 0, 2, 4], "quits": [0, 3, 2, 0]}
    summary = log.partition("error processing assignment '1-orders' for student 'broken'")[2]
    assert set(re.findall(r"Look at (\w+)'s", summary)) == set(marks)
    assert "the cell time-an-order-answer ended the kernel" in summary
    nbgrader("course", "generate_feedback", name)
    assert "This cell ended the kernel" in Path(f"course/feedback/quits/{name}/{name}.html").read_text(
        "utf-8"
    )
    nbgrader("course", "generate_solution", name)
    cells = nbformat.read(f"course/solution/{name}/{name}.ipynb", as_version=4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    assert "error" not in {output.output_type for output in outputs} and str(outputs).count("Right.") == 4


def answered(name):
    notebook = nbformat.read(f"course/release/{name}/{name}.ipynb", as_version=4)
    right = teachers_answers(name)
    for cell in notebook.cells:
        cell.source = right.get(cell.id, cell.source)
    return notebook


def send(name, student, text):
    """As if it had come by e-mail."""
    Path(f"course/submitted/{student}/{name}").mkdir(parents=True)
    Path(f"course/submitted/{student}/{name}/{name}.ipynb").write_text(text, encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("name", [*SETS][1:])
def test_nbgrader_gives_the_other_sets_solutions_full_points(tmp_path, name):
    course_with("", tmp_path)
    nbgrader("course", "generate_assignment", name)
    send(name, "ab123", nbformat.writes(answered(name)))
    nbgrader("course", "autograde", name)
    assert sum(points(name, "ab123")) == 12
