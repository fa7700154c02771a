"""The book: how settings are thinned, what the pages hold, and the site in a browser that is offline."""

import re
from pathlib import Path

import pytest
from built_book import PAGES, assert_complete
from playwright.sync_api import expect

import chsp_lib as chsp
from chsp_companion import cli
from chsp_companion import widgets as ui
from chsp_companion.classroom.book import site
from chsp_companion.classroom.book.dials import MOST_SETTINGS, dials_of, settings_of, values_of
from chsp_companion.classroom.book.mathml import typeset_within
from chsp_companion.display import markup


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
