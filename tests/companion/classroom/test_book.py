"""The book: how settings are thinned, what the pages hold, and the site in a browser that is offline."""

import random
import re
import subprocess
import sys
from html import unescape
from html.parser import HTMLParser
from io import BytesIO
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from PIL import Image
from places import ROOT
from playwright.sync_api import expect

import chsp_lib as chsp
from chsp_companion import cli
from chsp_companion import widgets as ui
from chsp_companion.classroom.book import site
from chsp_companion.classroom.book.dials import MOST_SETTINGS, dials_of, settings_of, values_of
from chsp_companion.classroom.book.frames import panels_of
from chsp_companion.classroom.book.mathml import typeset_within
from chsp_companion.display import markup
from chsp_companion.widgets.line_editor import Editor
from chsp_companion.widgets.playing import Player

LESSONS = sorted((ROOT / "notebooks").glob("[0-9]*.ipynb"))[1:]
PAGES = [path.stem for path in LESSONS] + ["index", "glossary", "the-paper", "errata", "lecture"]


def offered(dial):
    return [text for text, _ in dial.options]


def test_sliders_are_thinned_to_round_values_with_both_ends_and_the_first():
    panel = ui.explore(lambda x, y: "", x=ui.slider("x", 0, 1000, 7), y=ui.slider("y", 1.0, 2.0, 1.5, 0.25))
    x, y = dials = dials_of(panel, {})
    assert offered(x) == ["0", "7", *map(str, range(50, 1001, 50))] and offered(y) == [
        "1",
        "1.25",
        "1.5",
        "1.75",
        "2",
    ]
    assert len([*settings_of(dials)]) <= MOST_SETTINGS
    assert offered(dials_of(panel, {"x": [8, 3]})[0]) == ["3", "7", "8"]
    with pytest.raises(chsp.InputError, match=r"\[1001\] for x"):
        dials_of(panel, {"x": [1001]})


def test_a_large_panel_moves_one_control_at_a_time_and_keeps_the_first_lessons_tasks():
    dials = dials_of(ui.tweak(chsp.load("philu")), {})
    changes = [values_of(dials, setting) for setting in settings_of(dials)]
    assert max(map(len, changes)) == 1
    for task in {"speed": 200}, {"soak_5": (20, 40)}, {"soak_9": (260, None)}, {"limit": 3}:
        assert task in changes


def test_a_dollar_in_a_name_is_not_taken_for_maths():
    page = typeset_within(markup.paragraph("$5 or $6") + r"$a \lt b$ and $$C \ge 1 \tag{6}$$")
    assert page.count("<math") == 2 and page.count("$") == 2 and "<span>(6)</span>" in page


def test_a_bad_folder_or_a_missing_extra_is_named_at_once(monkeypatch, capsys):
    Path("site").mkdir()
    Path("site/index.html").write_text("mine")
    for folder, words in (
        ("site", "another site's index.html"),
        ("site/index.html", "cannot build the book there"),
    ):
        assert cli.main(["book", folder]) == 2 and words in capsys.readouterr().err
    monkeypatch.setattr(site, "find_spec", lambda name: name != "myst_nb")
    assert cli.main(["book", "new"]) == 2 and "needs myst_nb" in capsys.readouterr().err
    assert Path("site/index.html").read_text() == "mine" and not Path("new").exists()


class Links(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.anchors, self.followed, self.loaded = {""}, [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.anchors.add(given.get("id"))
        if address := given.get("href") or given.get("src"):
            (self.followed if tag == "a" else self.loaded).append(urlsplit(address))


def assert_complete(folder):
    pages = {f"{name}.html": Links(folder / f"{name}.html") for name in PAGES}
    for name, page in pages.items():
        for address in page.loaded:
            assert address.scheme == "data" or (not address.netloc and (folder / address.path).exists()), (
                name,
                address,
            )
        for address in page.followed:
            if not address.scheme and address.path != "search.html":
                assert unquote(address.fragment) in pages[address.path or name].anchors, (name, address)


def test_the_old_script_builds_every_page_with_still_pictures(tmp_path):
    done = subprocess.run(
        [sys.executable, ROOT / "docs" / "build_site.py", tmp_path], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "setting the pages\n")
    assert_complete(tmp_path)
    page = (tmp_path / "01-first-line.html").read_text(encoding="utf-8")
    assert page.count("This is a still picture") == 2 and page.count('src="_images/') == 5


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book") / "a folder"
    done = subprocess.run([sys.executable, "-m", "chsp_lib", "book", folder], capture_output=True, text=True)
    assert done.returncode == 0 and "chsp:" not in done.stderr, done.stderr
    return folder


@pytest.fixture
def visit(browser, book):
    """Opens pages from the folder with the network off. Any error, or any request to elsewhere, fails."""
    context, faults = browser.new_context(offline=True, viewport={"width": 1280, "height": 720}), []
    context.on("request", lambda request: request.url.startswith(book.as_uri()) or faults.append(request.url))
    context.on("requestfailed", lambda request: faults.append(request.url))
    context.on("weberror", lambda error: faults.append(error.error))

    def opened(name):
        page = context.new_page()
        page.goto((book / f"{name}.html").as_uri())
        return page

    yield opened
    context.close()
    assert faults == []


@pytest.mark.slow
def test_offline_a_reader_plays_the_line_moves_a_slider_and_finds_a_term(visit, book):
    assert_complete(book)
    page = visit("01-first-line")
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".chsp-words")).not_to_contain_text("At 200 s")

    panel, requests = page.locator(".chsp-panel"), []
    page.on("request", lambda request: requests.append(request.url))
    panel.get_by_label("speed (%)").press("End")
    expect(panel).to_contain_text("241.5 s")
    assert {Path(url).suffix for url in requests} == {".webp", ".js"} and len(set(requests)) == 2
    panel.get_by_label("soak 5 (s), min").press("ArrowLeft")
    expect(panel.locator("output").first).to_have_text("100")
    expect(panel).to_contain_text("511 s")

    answer = page.get_by_text("Less than half: 241.5 s")
    expect(answer).to_be_hidden()
    page.locator("details", has=answer).locator("summary").click()
    expect(answer).to_be_visible()

    page.keyboard.press("Control+k")
    page.keyboard.type("turnover")
    page.keyboard.press("Enter")
    page.locator("#search-results a[href*='glossary.html'][href$='#turnover']").click()
    expect(page.locator("p", has_text="The least time from one filling")).to_be_in_viewport()


@pytest.mark.slow
@pytest.mark.parametrize("name", PAGES[:-1])
def test_a_page_fits_a_phone_and_has_no_raw_maths(visit, name):
    page = visit(name)
    page.set_viewport_size({"width": 375, "height": 700})
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.evaluate("document.querySelectorAll('pre, code').forEach(each => each.remove())")
    assert not re.findall(r".{0,30}(?:\$|\\[a-z]+|\*\*|\]\().{0,30}", page.locator("article").inner_text())


@pytest.mark.slow
@pytest.mark.parametrize("path", [*LESSONS, ROOT / "notebooks" / "lecture.ipynb"], ids=lambda path: path.stem)
def test_sampled_frames_equal_the_live_widgets(visit, book, path):
    """The live controls are set by what the page's controls read, and not by the builder's own tables."""
    page, draw = visit(path.stem), random.Random(path.stem)
    wanted = sum(bool(cell.metadata.get("widget")) for cell in nbformat.read(path, as_version=4).cells)
    assert (
        page.locator(".chsp-panel, .chsp-player").count()
        + page.get_by_text("This is a still picture").count()
        == wanted
    )
    lives = (live for _, live in panels_of(path) if not isinstance(live, Player | Editor))
    for panel, live in zip(page.locator(".chsp-panel").all(), lives):
        for _ in range(2):
            live.reset()
            for label, text in panel.evaluate(MOVE_AT_RANDOM, [draw.random() for _ in range(9)]):
                set_live(live, label, text)
            view = live.wait()
            expect(panel).not_to_have_class(re.compile("chsp-waiting"))
            assert plain(panel.locator(".chsp-frame").text_content()).startswith(plain(view.text))
            source = panel.locator(".chsp-frame > img").evaluate(
                "image => !image.hidden && image.getAttribute('src')"
            )
            assert bool(source) == bool(view.png)
            if source:
                assert pixels(book / source) == pixels(BytesIO(view.png))
            else:
                cells = panel.locator(".chsp-frame td:not(:has(math))").all_text_contents()
                assert all(plain(cell) in plain(unescape(re.sub("<.*?>", "", view.html))) for cell in cells)
        live.reset()


MOVE_AT_RANDOM = """(panel, chances) => {
    const rows = [...panel.querySelectorAll(".chsp-dials label")];
    for (const row of rows.length > 4 ? [rows[Math.floor(chances.pop() * rows.length)]] : rows) {
        const input = row.querySelector("input, select");
        const place = Math.floor(chances.pop() * (input.options?.length ?? Number(input.max || 1) + 1));
        input[input.type === "checkbox" ? "checked" : "value"] = place;
        input.dispatchEvent(new Event("input"));
    }
    const reads = row => row.querySelector("output, option:checked")?.textContent ?? row.lastChild.checked;
    return rows.map(row => [row.firstChild.textContent, reads(row)]);
}"""


def set_live(live, label, text):
    for control in live.controls.values():
        if hasattr(control, "boxes") and label.startswith(control.children[0].value):
            control.boxes[label.endswith("max")].value = text.replace("none", "")
        elif getattr(control, "description", None) == label and hasattr(control, "label"):
            control.label = text
        elif getattr(control, "description", None) == label:
            control.value = type(control.value)("" if text == "(anything)" else text)


def plain(text):
    return re.sub(r"took \d+\.\d+ s|\s", "", text)


def pixels(source):
    picture = Image.open(source).convert("RGB")
    return picture.size, picture.tobytes()


@pytest.mark.slow
def test_every_slide_fits_the_screen_in_large_type_and_has_notes(visit):
    page = visit("lecture")
    page.wait_for_function("Reveal.isReady()")
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    for number in range(page.evaluate("Reveal.getTotalSlides()")):
        found = page.evaluate(
            """async number => {
                Reveal.slide(number);
                const slide = Reveal.getCurrentSlide();
                await Promise.all([...slide.querySelectorAll("img[src]")].map(image => image.decode()));
                const shown = [...slide.querySelectorAll("*")].filter(each => each.offsetHeight);
                const texts = shown.filter(each => [...each.childNodes].some(node => node.data?.trim()));
                return {
                    bottom: Math.max(...shown.map(each => each.getBoundingClientRect().bottom)),
                    right: Math.max(...shown.map(each => each.getBoundingClientRect().right)),
                    type: Math.min(...texts.map(each => parseFloat(getComputedStyle(each).fontSize))),
                    notes: Reveal.getSlideNotes(),
                };
            }""",
            number,
        )
        assert found["bottom"] <= 720 and found["right"] <= 1280 and found["type"] >= 18, (number, found)
        assert "minute" in found["notes"] and "$" not in found["notes"]
    page.evaluate("Reveal.slide(1)")
    page.get_by_role("button", name="Next event").first.click()
    page.keyboard.press("ArrowRight")  # the player's key, while the player has the focus
    assert page.evaluate("Reveal.getIndices().h") == 1
    page.keyboard.press("PageDown")
    assert page.evaluate("Reveal.getIndices().h") == 2
