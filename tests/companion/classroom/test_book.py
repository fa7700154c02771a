"""The book: how settings are thinned, what the pages hold, and the site in a browser that is offline."""

import re
import shutil
import tomllib
from pathlib import Path
from zipfile import ZipFile

import pytest
from built_book import PAGES, assert_complete
from places import ROOT
from playwright.sync_api import expect

import chsp_lib as chsp
from chsp_companion import cli
from chsp_companion import widgets as ui
from chsp_companion.classroom.book import site
from chsp_companion.classroom.book.dials import MOST_SETTINGS, dials_of, settings_of, values_of
from chsp_companion.classroom.book.download import write_download
from chsp_companion.classroom.book.mathml import typeset_within
from chsp_companion.display import markup
from chsp_companion.paper import course_files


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


def test_a_students_own_notebooks_get_no_page(monkeypatch):
    notebooks = shutil.copytree(ROOT / "notebooks", Path("notebooks"))
    for name in "06-bounds-Copy1.ipynb", "28-mine.ipynb":
        shutil.copy(notebooks / "06-bounds.ipynb", notebooks / name)
    monkeypatch.setattr(course_files, "bundled", lambda _: notebooks)

    def stop_at_the_pages(paths, *_):
        assert {path.stem for path in paths} == {*PAGES, "00-start"} - {"index", "errata", "your-line"}
        raise KeyboardInterrupt

    monkeypatch.setattr(site, "_write_sources", stop_at_the_pages)
    assert cli.main(["book", "book", "--still"]) == 130


def small_book(folder, text):
    for name in "index.html", "01-first-line.html", "errata.html", "_static/book.js", f"_frames/{text}.js":
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def files_in(folder):
    return {path.relative_to(folder): path.read_text() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("done", range(5))
@pytest.mark.parametrize(("owner", "step"), [(shutil, "copyfile"), (Path, "replace")])
def test_ctrl_c_at_the_end_leaves_one_whole_book(monkeypatch, owner, step, done):
    new, target = small_book(Path("new"), "new"), small_book(Path("target"), "old")
    (target / "notes.txt").write_text("mine")
    before, real, calls = files_in(target), getattr(owner, step), []

    def interrupted(*paths):
        calls.append(paths)
        if len(calls) == done + 1:
            raise KeyboardInterrupt
        return real(*paths)

    monkeypatch.setattr(owner, step, interrupted)
    with pytest.raises(KeyboardInterrupt):
        site._publish(new, target)
    assert files_in(target) == (before if step == "copyfile" else before | files_in(new))
    site._publish(new, target)
    assert files_in(target) == files_in(new) | {Path("notes.txt"): "mine"}


def test_the_download_is_built_as_the_project_is():
    """.ci/check_install.py installs it."""
    write_download(Path())
    with ZipFile("scheduling-one-hoist.zip") as archive:
        archive.extractall()
    folder = Path("scheduling-one-hoist")
    ours, its = (tomllib.loads((each / "pyproject.toml").read_text("utf-8")) for each in (ROOT, folder))
    del ours["project"]["readme"]
    assert its == ours
    for name in (
        "LICENSE",
        "notebooks/06-bounds.ipynb",
        "chsp_companion/widgets/player.js",
        "instances/bo1.json",
    ):
        assert (folder / name).read_text("utf-8") == (ROOT / name).read_text("utf-8")
    assert not [*folder.rglob("*.pyc")]


def test_offline_a_reader_plays_the_line_moves_a_slider_and_finds_a_term(visit, book):
    assert_complete(book)
    page = visit("01-first-line")
    page.get_by_role("button", name="Play").first.click()
    expect(page.locator(".chsp-words").first).not_to_contain_text("At 15 s")

    panel, requests = page.locator(".chsp-panel"), []
    page.on("request", lambda request: requests.append(request.url))
    panel.get_by_label("speed (%)").press("End")
    expect(panel).to_contain_text("241.5 s")
    assert [Path(url).suffix for url in requests] == [".js"]
    panel.get_by_label("Move 12 takes").hover()
    expect(panel.locator(".chsp-tip")).to_contain_text("from tank 12 to tank 0")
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


def searched(visit, query):
    """The links of the index's entry, and the pages that follow it."""
    page = visit("search")
    box = page.locator(".bd-search-container input")
    box.fill(query)
    box.press("Enter")
    page.get_by_text(re.compile("Search finished|did not match")).wait_for()
    addresses = "links => links.map(link => decodeURI(link.getAttribute('href')))"
    return [page.locator(links).evaluate_all(addresses) for links in (".chsp-entry a", "ul.search a")]


@pytest.mark.parametrize(
    ("query", "row", "lesson"),
    [
        ("(14)", "(14)", "14-two-wrong-rules"),
        ("equation 14", "(14)", "14-two-wrong-rules"),
        ("3.2.5", "§3.2.5", "13-multifunction-tanks"),
        ("Table 7", "Table-7", "28-experiments"),
    ],
)
def test_a_number_of_the_paper_leads_first_to_its_entry_and_its_lesson(visit, query, row, lesson):
    entry, pages = searched(visit, query)
    assert entry[:2] == [f"the-paper.html#{row}", f"{lesson}.html"]
    assert f"{lesson}.html" in pages and "01-first-line.html" not in pages
    expect(visit("the-paper").locator(f"tr[id='{row}'] a[href='{lesson}.html']")).to_be_visible()


def test_the_search_finds_whole_numbers_and_the_magnifier_covers_nothing(visit):
    assert "01-first-line.html" in searched(visit, "521")[1]
    assert "24-why-the-literature-disagrees.html" in searched(visit, "304.1")[1]  # in a row of numbers
    assert searched(visit, "Table 11") == searched(visit, "1743") == [[], []]
    page = visit("index")
    page.keyboard.press("Control+k")
    icon, box = (page.locator(f"#pst-search-dialog {tag}").bounding_box() for tag in ("i", "input"))
    assert icon["x"] + icon["width"] <= box["x"]


@pytest.mark.parametrize("name", ["16-stations", "index"])
def test_after_back_the_controls_fit_what_is_shown(visit, name):
    page = visit(name)
    widget = page.locator(".chsp-panel, .chsp-film").first

    def state():
        expect(widget).not_to_have_class(re.compile("chsp-waiting"))
        return [each.input_value() for each in widget.locator("input, select").all()], widget.inner_text()

    first = state()
    widget.locator("input").first.press("End")
    widget.locator("select").first.select_option(index=1)
    moved = state()
    assert moved != first
    page.evaluate("document.fonts.ready")  # a request that is cut short would count as a fault
    with page.expect_navigation():
        page.locator("a.right-next").click()
    page.evaluate("document.fonts.ready")
    page.go_back()
    assert state() in (first, moved)


@pytest.mark.parametrize("name", [*PAGES[:-1], "lecture"])
def test_every_picture_has_an_alternative_text(visit, name):
    pictures = visit(name).locator(".cell_output :is(img[src], .chsp-area > svg)")
    texts = pictures.evaluate_all("all => all.map(each => each.alt ?? each.ariaLabel)")
    assert all(len(text) > 30 and "_images" not in text for text in texts)
    assert texts or name in ("glossary", "the-paper", "errata", "your-line")


def test_the_first_page_offers_the_course_and_the_lecture(visit):
    page = visit("index")
    expect(page.locator("#running-the-notebooks a[download]")).to_have_attribute(
        "href", re.compile(r"\.zip$")
    )
    page.locator(".bd-sidebar-primary").get_by_role("link", name="The lecture").click()
    page.locator(".reveal.ready").wait_for()


def test_on_a_phone_the_contents_close_once_a_heading_is_chosen(visit):
    page = visit("index")
    page.set_viewport_size({"width": 375, "height": 700})
    page.locator(".secondary-toggle").click()
    page.locator("dialog[open]").get_by_role("link", name="Four routes").click()
    expect(page.locator("dialog[open]")).to_have_count(0)
    expect(page.get_by_role("heading", name="Four routes")).to_be_in_viewport()


def test_the_speakers_view_and_the_projector_follow_each_other(visit):
    projector = visit("lecture")
    projector.wait_for_function("Reveal.isReady()")

    def turn_to(part):
        projector.locator(part).first.evaluate(
            "it => Reveal.slide(Reveal.getIndices(it.closest('section')).h)"
        )

    turn_to(".chsp-panel")
    projector.locator(".present .chsp-panel input").press("ArrowRight")
    with projector.expect_popup() as opened:
        projector.keyboard.press("s")
    speaker = opened.value.frame_locator("#current-slide iframe")
    expect(speaker.locator(".present output")).to_have_text("125", timeout=30_000)
    speaker.locator(".present .chsp-panel input").press("End")
    expect(projector.locator(".present output")).to_have_text("200")

    turn_to(".chsp-film")
    speaker.locator(".present").get_by_role("button", name="Play").click()
    projector.locator(".present").get_by_role("button", name="Pause").click()
    expect(speaker.locator(".present").get_by_role("button", name="Play")).to_be_visible()
    words = projector.locator(".present .chsp-words").text_content()
    expect(speaker.locator(".present .chsp-words")).to_have_text(words)

    turn_to("details")
    speaker.locator(".present summary").first.click()
    expect(projector.locator(".present details[open]")).to_have_count(1)

    turn_to(".chsp-dials select")
    projector.locator(".present select").press("ArrowDown")
    expect(speaker.locator(".present select")).to_have_value("1")


@pytest.mark.parametrize("name", PAGES[:-1])
def test_a_page_fits_a_phone_and_has_no_raw_maths(visit, name):
    page = visit(name)
    page.set_viewport_size({"width": 375, "height": 700})
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.evaluate("document.querySelectorAll('pre, code').forEach(each => each.remove())")
    assert not re.findall(r".{0,30}(?:\$|\\[a-z]+|\*\*|\]\().{0,30}", page.locator("article").inner_text())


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
                const size = each => parseFloat(getComputedStyle(each).fontSize) * each.currentCSSZoom;
                return {
                    bottom: Math.max(...shown.map(each => each.getBoundingClientRect().bottom)),
                    right: Math.max(...shown.map(each => each.getBoundingClientRect().right)),
                    type: Math.min(...texts.map(size)),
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
