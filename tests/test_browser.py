"""Each notebook in JupyterLab in a real browser. With CHSP_NEED_BROWSER set, a missing browser fails."""

import os
from pathlib import Path

import pytest
from jupyter_lab import FLAGS, chromium, running, serving

import chsp_lib as chsp

NOTEBOOKS = sorted(path.name for path in (Path(__file__).parents[1] / "notebooks").glob("[0-9]*.ipynb"))
WIDGET = ".jp-OutputArea-output > .widget-vbox"


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    if not chromium():
        assert not os.environ.get("CHSP_NEED_BROWSER"), "Chromium is needed here"
        pytest.skip("no Chromium on PATH; install it, or set CHSP_CHROMIUM to its path")
    from playwright.sync_api import sync_playwright

    with serving(tmp_path_factory.mktemp("lab")) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium(), args=FLAGS)
        yield browser, address
        browser.close()


def picture(widget):
    """The size and a checksum of the pixels that the browser has drawn."""
    return widget.locator("img").evaluate(
        """async image => {
            await image.decode();
            const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext('2d');
            canvas.drawImage(image, 0, 0);
            const pixels = canvas.getImageData(0, 0, image.naturalWidth, image.naturalHeight).data;
            return [image.naturalWidth, pixels.reduce((sum, value) => (sum * 31 + value) % 1000000007, 0)];
        }"""
    )


def nudge(widget):
    if (buttons := widget.get_by_role("button", name="earlier")).count():
        buttons.click()
    elif (boxes := widget.locator("input[placeholder='no limit']")).count():
        boxes.nth(1).fill("125")
        widget.locator("input[type=text]").nth(5).fill("24")
        widget.page.keyboard.press("Enter")
    elif (tracks := widget.locator(".noUi-base")).count():
        tracks.first.click(position={"x": 0.8 * tracks.first.bounding_box()["width"], "y": 2})
    elif (claims := widget.get_by_label("claim")).count():
        claims.select_option(label="§2.2 figure-2 (reproduced)")  # not every claim has a picture
    else:
        menu = widget.locator("select").first
        menu.select_option(index=0 if menu.evaluate("menu => menu.selectedIndex") else 1)


@pytest.mark.parametrize("notebook", NOTEBOOKS)
def test_a_control_redraws_the_picture(lab, notebook):
    from playwright.sync_api import expect

    with running(*lab, notebook) as page:
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
        assert page.locator("mjx-merror").count() == 0
        widget = page.locator(WIDGET).filter(has=page.locator("img:visible")).last
        before, source = picture(widget), widget.locator("img").get_attribute("src")
        nudge(widget)
        expect(widget.locator("img")).not_to_have_attribute("src", source, timeout=60_000)
        expect(page.locator(".chsp-busy")).to_have_count(0, timeout=60_000)
        assert picture(widget) != before
        assert widget.locator("img").count() == 1


def test_upload_and_download(lab, tmp_path):
    from playwright.sync_api import expect

    sheet = tmp_path / "mine.csv"
    sheet.write_text(
        "tank;position;min;max;move\n<b>in;0;;;10\n$x_1$;10;0:40;100;10\n=1+1;20;120;;20\n<b>in;0", "utf-16"
    )
    with running(*lab, NOTEBOOKS[-1]) as page:
        widget = page.locator(WIDGET)
        with page.expect_file_chooser() as chooser:
            widget.get_by_text("Upload a line").click()
        chooser.value.set_files(sheet)
        expect(widget).to_contain_text("mine: cycle time 160 s", timeout=60_000)
        for label in "line (JSON)", "schedule (JSON)":
            with page.expect_download() as download:
                widget.get_by_text(label).click()
            download.value.save_as(tmp_path / download.value.suggested_filename)
    line = chsp.load(tmp_path / "line.json")
    assert line == chsp.load(sheet)
    assert chsp.check(line, chsp.load_schedule(tmp_path / "schedule.json")) == []


def test_a_slow_solve_hides_the_old_answer_and_can_be_stopped(lab):
    from playwright.sync_api import expect

    with running(*lab, "10-eight-formulations.ipynb") as page:
        widget = (
            page.locator(WIDGET)
            .filter(has_text="binaries")
            .or_(page.locator(WIDGET).filter(has_text="Stopped"))
        )
        widget.get_by_label("solver").select_option(label="scip")
        widget.get_by_label("line").select_option(label="philu")
        expect(widget.get_by_text("working…")).to_be_visible(timeout=60_000)
        expect(widget.locator(".chsp-answer")).to_have_css("opacity", "0")
        widget.get_by_role("button", name="Stop").click()
        expect(widget).to_contain_text("Stopped.", timeout=60_000)
        widget.get_by_role("button", name="Reset").click()
        expect(widget).to_contain_text("102.56", timeout=60_000)


def test_play_runs_the_line(lab):
    from playwright.sync_api import expect

    with running(*lab, NOTEBOOKS[0]) as page:
        page.locator(".widget-play button").first.click()
        expect(page.locator(WIDGET)).to_contain_text("waits at tank 1", timeout=60_000)
