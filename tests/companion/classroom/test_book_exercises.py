"""The book's exercises, on Pyodide in Chromium. The book is served under a sub-path, as a host would."""

import json
import re
import shutil
import subprocess
import sys
import threading
import urllib.request
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import nbformat
import pytest
from places import ROOT
from playwright.sync_api import expect

import chsp_lib as chsp
from chsp_lib.files import to_text
from chsp_companion.classroom.book import runtime
from chsp_companion.classroom.book.exercises import add_runtime, runs_in_the_book
from chsp_companion.classroom.cells import needed_by
from chsp_companion.cli import main

LESSONS = {path.stem: nbformat.read(path, as_version=4).cells for path in ROOT.glob("notebooks/[0-9]*.ipynb")}
EXERCISES = {
    cell.metadata.exercise["name"]: (lesson, cell, following)
    for lesson, cells in sorted(LESSONS.items())
    for cell, following in zip(cells, cells[1:])
    if "exercise" in cell.metadata
}
SAVED = ROOT / "tests" / "saved" / "answers-1" / "hoist-answers.json"
CHSP = [sys.executable, "-m", "chsp_lib"]
PLAIN_MODEL = """import pulp
problem = pulp.LpProblem("mine", pulp.LpMaximize)
x, y = pulp.LpVariable("x", 0, 10, "Integer"), pulp.LpVariable("y", 0)
problem += x + y
problem += 2 * x + 4 * y <= 7
problem.solve({})
print(pulp.LpStatus[problem.status], x.value(), y.value())"""
expect.set_options(timeout=60_000)


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "a course"
    done = subprocess.run([*CHSP, "book", folder, "--still"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "setting the pages\n")
    return folder


@pytest.fixture(scope="module")
def address(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/a%20course/"
        server.shutdown()


def new_page(browser, address):
    """A student's own browser. Any error, or any request to elsewhere, fails."""
    context, faults = browser.new_context(viewport={"width": 1280, "height": 900}), []
    page = context.new_page()
    page.fetched = []
    context.on("request", lambda request: page.fetched.append(request.url))
    context.on("weberror", lambda error: faults.append(error.error))
    yield page
    context.close()
    assert faults + [url for url in page.fetched if not url.startswith((address, "blob:"))] == []


@pytest.fixture
def page(browser, address):
    yield from new_page(browser, address)


@pytest.fixture(scope="module")
def warm(browser, address):
    """A page whose Python is started once, for many tests."""
    for page in new_page(browser, address):
        page.goto(f"{address}02-the-diagram.html")
        yield page


def run(editor, code=None):
    if code is not None:
        editor.locator("textarea").fill(code)
    editor.locator(".chsp-run").click()
    expect(editor).not_to_have_class(re.compile("chsp-running"))
    return editor.locator(".chsp-output")


def test_most_exercises_run_in_the_book_and_all_on_the_three_hour_route():
    running = {name for name, (_, cell, _) in EXERCISES.items() if runs_in_the_book(cell)}
    assert len(running) >= 0.8 * len(EXERCISES)
    start = "\n".join(cell.source for cell in LESSONS["00-start"])
    route = re.findall(r"^\| \[\d+\]\(([\w-]+)\.ipynb\) \|.*\| (\d) \| \d+ \|$", start, re.M)
    assert len(route) >= 5
    for lesson, number in route:
        assert [name for name in EXERCISES if EXERCISES[name][0] == lesson][int(number) - 1] in running


@pytest.mark.parametrize("name", EXERCISES)
def test_an_exercise_gives_the_notebooks_verdicts_or_says_that_it_needs_the_notebook(warm, folder, name):
    lesson, cell, following = EXERCISES[name]
    editors = warm.evaluate(
        """text => [...new DOMParser().parseFromString(text, "text/html").querySelectorAll(".chsp-editor")]
            .map(box => JSON.parse(box.dataset.editor))""",
        text := (folder / f"{lesson}.html").read_text(encoding="utf-8"),
    )
    editor = next((each for each in editors if each["name"] == name), None)
    if not runs_in_the_book(cell):
        assert editor is None and "needs the notebook" in text
        return
    attempts = [(code, True) for code in re.findall(r"```python\n(.*?)```", following.source, re.S)]
    attempts += [(cell.metadata.exercise["wrong_answer"], False)]
    attempts += [(editor["code"], None if "..." in editor["code"] else False)]
    for code, correct in attempts:
        request = {"task": "exercise", "name": name, "code": code} | editor["arguments"]
        answer = warm.evaluate("request => chspPython.ask(request)", request)
        assert answer.get("correct") is correct, answer["html"][:600]
        assert not re.search("raised|stopped with an error|in a browser", answer["html"]), answer["html"][
            :600
        ]


def test_a_student_types_answers_and_finds_them_again(page, address, folder):
    page.goto(f"{address}02-the-diagram.html")
    editors, ticks = page.locator(".chsp-editor"), page.locator(".bd-links .current .chsp-ticks")
    editors.nth(2).locator("textarea").click()
    page.keyboard.press("Control+A")
    page.keyboard.type("if COPPER:\nanswer = [0, 41, 9, 63]")
    assert not [url for url in page.fetched if "_runtime" in url or "worker" in url]
    page.keyboard.press("Shift+Enter")
    expect(editors.nth(2).locator(".chsp-output")).to_contain_text("Not yet. The checker objects")
    expect(editors.nth(2).locator("svg").first).to_contain_text("soak too long")
    fetched = {url.removeprefix(address) for url in page.fetched if "_runtime" in url}
    assert 5e6 < sum((folder / name).stat().st_size for name in fetched) < 15e6
    expect(ticks).to_have_count(0)
    expect(run(editors.first, "answer = [35, 35, 48]")).to_contain_text("Right.")
    expect(ticks).to_have_text("1/3")

    page.reload()
    expect(editors.nth(2).locator("textarea")).to_have_value("if COPPER:\n    answer = [0, 41, 9, 63]")
    expect(editors.first).to_contain_text("✓ Done")
    page.goto(f"{address}index.html")
    expect(page.locator(".bd-links a", has=page.locator(".chsp-ticks"))).to_contain_text("The line and its")


def test_an_answer_may_use_a_function_of_a_right_answer_above(page, address):
    page.goto(f"{address}02-the-diagram.html")
    first, second = (page.locator(".chsp-editor").nth(k) for k in (0, 1))
    expect(run(first, "def less(a, b):\n    return a - b\nanswer = [35, 35, 48]")).to_contain_text("Right.")
    expect(run(second, "answer = less(74, 40)")).to_contain_text("Right.")

    page.once("dialog", lambda question: question.dismiss())
    first.get_by_text("Start again").click()
    expect(first).to_contain_text("✓ Done")
    first.locator("textarea").click()
    page.keyboard.press("Control+End")
    page.keyboard.type("\nif (:\n")
    page.keyboard.press("Backspace")
    expect(first.locator("textarea")).to_have_value(re.compile(r"if \(:\n$"))
    expect(first).not_to_contain_text("✓ Done")
    expect(first.locator(".chsp-stale")).to_have_count(1)
    expect(run(second)).to_contain_text("NameError")


def test_an_answer_may_call_the_answer_above_but_is_not_graded_by_it(warm):
    request = {"task": "exercise", "name": "soak-times", "lesson": [], "earlier": ["def answer(): return 35"]}
    for code, correct in ("answer = [answer(), 35, 48]", True), ("answer()", None):
        verdict = warm.evaluate("request => chspPython.ask(request)", request | {"code": code})
        assert verdict.get("correct") is correct, verdict


def test_stop_ends_an_endless_loop_and_the_page_lives(warm):
    editor = warm.locator(".chsp-editor").nth(1)
    editor.locator("textarea").fill("print('so far')\nwhile True:\n    pass")
    editor.locator(".chsp-run").click()
    expect(editor).to_contain_text("Running…")
    expect(editor.locator(".chsp-output")).to_contain_text("so far")
    editor.get_by_text("Stop").click()
    expect(editor).to_contain_text(re.compile(r"so far\s*Stopped"))
    expect(run(editor, "answer = 74 - 30 - 10")).to_contain_text("Right.")


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("x = 1\nanswer = x / 0", r"line 2.*answer = x / 0.*ZeroDivisionError"),
        ("answer = (1,\n2", r"line 1.*answer = \(1,.*SyntaxError"),
        ("answer = line.with_soak(9, min=1)", r"line 1.*with_soak\(9, min=1\).*InputError"),
        ("print('<b>$x$</b>')", r"<b>\$x\$</b>.*must give the name answer"),
        ("for k in range(10**5): print(k)", r"^.{4000,5200}$"),
        ("exit()", "SystemExit"),
        ("answer = input()", "line 1.*Error"),
        ("from ortools.sat.python import cp_model\ncp_model.CpModel()", "CP-SAT does not run in a browser"),
        ("ui.order_game(line)", "ui.order_game does not run in a browser"),
        ("import matplotlib.pyplot as plt\nplt.plot([1])", "matplotlib does not run in a browser"),
        ("print('no line end', end='')", "^no line end"),
        ("answer = misspelt", "NameError.*Each run begins afresh"),
        ("chsp.explain(chsp.solve(COPPER))", "which is one cycle"),
        ("ui.show(chsp.time_order(COPPER, [0, 1, 3, 2]))", "cycle time 83 s"),
        *(
            (PLAIN_MODEL.format(solver), r"Optimal 3\.0 0\.25")
            for solver in ("", "pulp.PULP_CBC_CMD(msg=False)", "pulp.HiGHS()")
        ),
    ],
)
def test_what_a_students_code_shows(warm, code, said):
    shown = run(warm.locator(".chsp-editor").first, code).text_content()
    assert re.search(said, shown, re.S), shown
    assert "chsp_companion/" not in shown and "chsp_lib/" not in shown


def load(page, path):
    page.locator(".chsp-answers input").set_input_files(path)
    return page.locator(".chsp-answers")


def test_answers_go_to_another_browser_as_a_file(page, address, tmp_path):
    page.goto(f"{address}02-the-diagram.html")
    first = page.locator(".chsp-editor textarea").first
    first.fill("answer = 'mine'")
    page.once("dialog", lambda question: question.dismiss())
    expect(load(page, SAVED)).to_contain_text("Loaded 2 of 3")
    expect(first).to_have_value("answer = 'mine'")
    page.once("dialog", lambda question: question.accept())
    expect(load(page, SAVED)).to_contain_text("Loaded 3 of 3")
    expect(page.locator(".bd-links .current .chsp-ticks")).to_have_text("1/3")
    with page.expect_download() as started:
        page.locator(".chsp-answers").get_by_text("Download").click()
    assert json.loads(started.value.path().read_bytes()) == json.loads(SAVED.read_bytes())

    saved = json.loads(SAVED.read_bytes())
    damaged = saved | {"answers": {"soak-times": {"code": "lost", "done": False}, "x": None}}
    for content, said in (damaged, "x is damaged"), (saved | {"version": 2}, "version 2"), ([], "not a file"):
        (tmp_path / "bad.json").write_text(json.dumps(content))
        expect(load(page, tmp_path / "bad.json")).to_contain_text(said)
    expect(first).to_have_value(saved["answers"]["soak-times"]["code"])


def test_a_pasted_table_gives_its_schedule(page, address):
    page.goto(f"{address}your-line.html")
    editor = page.locator(".chsp-editor")
    expect(run(editor)).to_contain_text("398.5 s, proved optimal")
    pasted = "Tank\tPosition\tMin\tMax\tMove\nin\t0\t\t\t10\n<i>酸\t10\t40\t100\t10\nb\t20\t120\t\t20\nin\t0"
    expect(run(editor, pasted)).to_contain_text("160 s, proved optimal")
    expect(editor.locator("svg").first).to_contain_text("<i>酸")
    expect(run(editor, pasted.replace("40", "forty"))).to_contain_text("'forty'")
    no_time = "tank,position,min,max,move\nin,0,100,110,10\nA,3,500,510,10\nin,0,5,6,"
    expect(run(editor, no_time)).to_contain_text("Each of them is needed for the clash")
    shown = run(editor, to_text(chsp.generate(45, 4, 1), ".csv"))
    expect(shown).to_contain_text("beyond what can be proved in a browser")
    expect(shown).not_to_contain_text(", proved optimal")


def test_opened_from_a_folder_the_book_says_what_to_do(browser, folder):
    for page in new_page(browser, folder.as_uri()):
        page.goto((folder / "02-the-diagram.html").as_uri())
        expect(run(page.locator(".chsp-editor").first, "answer = 1")).to_contain_text("chsp book --serve")


def test_a_lost_connection_can_be_tried_again(page, address):
    page.goto(f"{address}02-the-diagram.html")
    editor = page.locator(".chsp-editor").first
    page.route("**/_runtime/*", lambda route: route.fulfill(status=404))
    expect(run(editor, "answer = [35, 35, 48]")).to_contain_text("is missing")
    page.unroute("**/_runtime/*")
    expect(run(editor)).to_contain_text("Right.")


def test_a_book_without_the_runtime_says_so(page, address, tmp_path, monkeypatch):
    monkeypatch.setattr(runtime, "user_cache_path", lambda *_, **__: tmp_path)
    monkeypatch.setenv("npm_config_offline", "true")
    monkeypatch.setenv("npm_config_cache", str(tmp_path / "empty"))
    with pytest.warns(UserWarning, match="could not get their Python .*ENOTCACHED.* All else works"):
        script = add_runtime([], tmp_path)
    page.route("**/course.js*", lambda route: route.fulfill(body=script))
    page.goto(f"{address}02-the-diagram.html")
    expect(run(page.locator(".chsp-editor").first)).to_contain_text("built without its Python")


@pytest.mark.slow
def test_a_package_with_another_checksum_is_refused_and_nothing_is_kept(tmp_path, monkeypatch):
    pins = shutil.copytree(runtime.PINS, tmp_path / "pins")
    (pins / "requirements.txt").write_text(f"chardet==7.8.0 --hash=sha256:{'0' * 64}")
    (tmp_path / "cache").mkdir()
    monkeypatch.setattr(runtime, "PINS", pins)
    monkeypatch.setattr(runtime, "user_cache_path", lambda *_, **__: tmp_path / "cache")
    with pytest.raises(subprocess.CalledProcessError) as refusal:
        runtime.gather(tmp_path / "out")
    assert "DO NOT MATCH THE HASHES" in refusal.value.stderr and not list((tmp_path / "cache").iterdir())


@pytest.mark.slow
def test_the_command_serves_the_book_with_its_licences(folder, capsys):
    command = [*CHSP, "book", folder, "--serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            url, port = re.search(r"(http://127\.0\.0\.1:(\d+)/)", server.stdout.readline()).groups()
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            listed = opener.open(f"{url}_runtime/licences/").read().decode()
            assert all(name in listed for name in ("pyodide", "python", "highs", "numpy", "pulp", "chardet"))
            assert main(["book", str(folder), "--serve", "--port", port]) == 2
            assert "try another --port" in capsys.readouterr().err
        finally:
            server.terminate()


def test_an_answer_gets_only_the_statements_that_it_needs():
    cells = [
        "import math\nk = 2\ndraw(k)",
        "def f(x):\n    return math.sqrt(x) + k\nslow = search()",
        "k += 1",
    ]
    names = {}
    exec(needed_by("def answer(slow):\n    return f(slow)", cells), names)
    assert names["f"](4) == 5 and "slow" not in names
