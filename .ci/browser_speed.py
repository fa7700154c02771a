"""Measure the player and a slider in JupyterLab, in Chromium: `python .ci/browser_speed.py [BOOK]`.

With the folder of a built book, it also times that book's pages and exercises.
"""

import re
import sys
import tempfile
import threading
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import median, quantiles

import nbformat
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import Browser, Locator, Page, sync_playwright

from chsp_companion.classroom.book.exercises import runs_in_the_book
from chsp_companion.paper.course_files import course_notebooks
from chsp_companion.paper.experiments.runner import hardware

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))

from jupyter_lab import FLAGS, chromium, running, serving, window  # noqa: E402

OPENING = 'import chsp_lib as chsp\nfrom chsp_lib import widgets as ui\nline = chsp.load("philu")\n'
DIAGRAM = ".chsp-area > svg"  # its label has the start times
ROUNDS = 3
NOTEBOOKS = {
    "player": "ui.player(chsp.solve(line))",
    "ours": "ui.tweak(line)",
    "plain": """import ipywidgets as w
from matplotlib import pyplot
def draw(speed):
    faster = line.with_speed(speed / 100)
    chsp.time_way(faster, chsp.solve(faster, "cp"))
    pyplot.show()
w.interactive(draw, speed=w.IntSlider(100, 50, 200, 5)).add_class("chsp-live")""",
}
# Frames a second over five seconds, and how many of them showed the cursor in a new place.
FRAMES = """async () => {
    const cursor = document.querySelector(".chsp-cursor"), frame = () => new Promise(requestAnimationFrame);
    let frames = 0, moved = 0, place = cursor.style.left;
    const started = await frame();
    for (let now = started; now - started < 5000; now = await frame()) {
        frames += 1;
        moved += cursor.style.left !== place;
        place = cursor.style.left;
    }
    return [frames / 5, moved / 5];
}"""
# Milliseconds from the next key until the frame after the one that has drawn the change.
PAINTED = """selector => {
    const frame = () => new Promise(requestAnimationFrame), shown = () => document.querySelector(selector);
    const state = () => shown()?.src ?? shown()?.ariaLabel ?? shown()?.style.left, before = state();
    window.painted = new Promise(pressed => addEventListener("keydown", pressed, {once: true, capture: true}))
        .then(async key => {
            do await frame(); while ([before, undefined].includes(state()) || shown().complete === false);
            await new Promise(setTimeout);
            return performance.now() - key.timeStamp;
        });
}"""


def delays(page: Page, handle: str, shown: str, keys: list[str]) -> list[float]:
    times = []
    page.locator(handle).first.focus()
    for key in keys:
        page.wait_for_timeout(300)
        page.evaluate(PAINTED, shown)
        page.keyboard.press(key)
        times.append(page.evaluate("painted"))
    return times


def in_words(times: list[float]) -> str:
    return f"{median(times):.0f} ms in the median, and {quantiles(times, n=10)[-1]:.0f} ms for 9 in 10"


def in_jupyterlab(browser: Browser, home: Path) -> None:
    (home / "course").mkdir()
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    for name, code in NOTEBOOKS.items():
        notebook = new_notebook(cells=[new_code_cell(OPENING + code)], metadata=kernel)
        nbformat.write(notebook, home / "course" / f"{name}.ipynb")
    with serving(home) as address, window(browser, address) as lab:
        with running(lab, "player.ipynb", height=1400) as page:
            page.wait_for_selector(".chsp-cursor")
            page.wait_for_timeout(2000)
            idle = page.evaluate(FRAMES)[0]
            page.get_by_role("button", name="Play").click()
            playing = page.evaluate(FRAMES)[1]
            print(
                f"player: {playing:.1f} frames a second, of {idle:.1f} on an idle page ({playing / idle:.2f})"
            )
            scrubbing = delays(page, ".chsp-clock", ".chsp-cursor", ["PageUp", "PageDown"] * 10)
            print("scrubbing:", in_words(scrubbing))
        times: dict[str, list[float]] = {"ours": [], "plain": []}
        # By turns, as a shared machine changes its pace from one minute to the next.
        for name, shown in [("ours", DIAGRAM), ("plain", ".chsp-live img")] * ROUNDS:
            with running(lab, f"{name}.ipynb", height=1400) as page:
                page.wait_for_selector(shown)
                page.wait_for_timeout(2000)
                keys = ["ArrowLeft"] * 5 + ["ArrowRight"] * 20
                times[name] += delays(page, ".noUi-handle", shown, keys)
        for name in times:
            print(f"slider, {name}: {in_words(times[name])}")
        print(f"ours is {median(times['plain']) / median(times['ours']):.1f} times as quick", flush=True)


def in_the_book(browser: Browser, folder: Path) -> None:
    times, painted = {}, []
    for path in sorted(folder.glob("*.html")):
        page = browser.new_page(offline=True)  # with an empty cache
        page.goto(path.as_uri())
        times[path.stem] = page.evaluate("new Promise(requestAnimationFrame).then(() => performance.now())")
        painted += page.evaluate("performance.getEntriesByType('paint').slice(-1).map(p => p.startTime)")
        if path.stem == "01-first-line":
            steps = delays(page, ".chsp-slider input", f".chsp-frame {DIAGRAM}", ["ArrowRight"] * 20)
            print("the book's slider:", in_words(steps))
        page.close()
    slowest = max(times, key=times.__getitem__)
    print(f"a page is painted in {median(painted):.0f} ms, and ready in {median(times.values()):.0f} ms")
    print(f"the slowest, {slowest}, is ready in {times[slowest]:.0f} ms")


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


def verdict_seconds(editor: Locator, code: str) -> float:
    editor.locator("textarea").fill(code)
    started = time.perf_counter()
    editor.locator(".chsp-run").click()
    editor.get_by_text("Right.").wait_for(timeout=120_000)
    return time.perf_counter() - started


def exercises(browser: Browser, address: str) -> None:
    """Each lesson's solutions in turn, in a new browser, so that the first one has to fetch Python."""
    first, later = {}, {}
    for path in course_notebooks():
        cells = nbformat.read(path, as_version=4).cells
        tasks = [(cell, solution) for cell, solution in zip(cells, cells[1:]) if runs_in_the_book(cell)]
        if not tasks:
            continue
        page = browser.new_page()
        page.goto(f"{address}/{path.stem}.html")
        for k, (cell, solution) in enumerate(tasks):
            code = re.search(r"```python\n(.*?)```", solution.source, re.S)[1]
            seconds = verdict_seconds(page.locator(".chsp-editor").nth(k), code)
            (later if k else first)[cell.metadata.exercise["name"]] = seconds
        page.close()
    for which, times in ("first", first), ("later", later):
        slowest = sorted(times, key=times.__getitem__)[-3:]
        ends = ", ".join(f"{name} {times[name]:.1f} s" for name in slowest)
        print(f"{len(times)} {which} verdicts: {median(times.values()):.2f} s in the median; slowest: {ends}")


with sync_playwright() as playwright, tempfile.TemporaryDirectory() as temporary:
    launched = playwright.chromium.launch(executable_path=chromium(), args=FLAGS)
    print(f"{hardware()}; Chromium {launched.version}")
    in_jupyterlab(launched, Path(temporary))
    if sys.argv[1:]:
        in_the_book(launched, Path(sys.argv[1]).resolve())
        with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=sys.argv[1])) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            exercises(launched, f"http://127.0.0.1:{server.server_port}")
            server.shutdown()
