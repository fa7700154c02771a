"""Each notebook in JupyterLab in a real browser."""

import re

import nbformat
import pytest
from jupyter_lab import CONTEXT, open_tab, opened, run_all, running, serving, window
from places import ROOT
from playwright.sync_api import expect

import chsp_lib as chsp
from chsp_companion.widgets.typed_rows import COLUMNS

NOTEBOOKS = sorted(path.name for path in (ROOT / "notebooks").glob("[0-9]*.ipynb"))
OWN_LINE = "31-your-own-line.ipynb"
WIDGET = ".jp-OutputArea-output > .widget-vbox"
PICTURE = "img, .chsp-area > svg"
SLOW_PANEL = """import chsp_lib as chsp
from chsp_companion import widgets as ui
ui.explore(lambda n: chsp.solve(chsp.generate(n, 5), "imp2", solver="scip"), n=ui.choice("soaks", [2, 40]))"""
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    (home / "course").mkdir()
    slow = nbformat.read(ROOT / "notebooks" / NOTEBOOKS[0], as_version=4)
    slow.cells = [nbformat.v4.new_code_cell(SLOW_PANEL)]
    nbformat.write(slow, home / "course" / "slow.ipynb")
    with serving(home) as address, window(browser, address) as page:
        yield page


@pytest.fixture(scope="module")
def windowed_lab(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("lab"), windowing=True) as address, window(browser, address) as page:
        yield page


def picture(widget):
    """A chart's address, which holds its pixels, or a diagram's marks."""
    return widget.locator(PICTURE).evaluate_all("all => all.map(each => each.src ?? each.innerHTML)")


def cell(widget, operation, column):
    return widget.locator(".chsp-cell input").nth(operation * len(COLUMNS) + COLUMNS.index(column))


def choose_file(widget, label, path):
    with widget.page.expect_file_chooser() as chooser:
        widget.get_by_text(label).click()
    chooser.value.set_files(path)


def download(widget, label, folder):
    with widget.page.expect_download() as started:
        widget.get_by_text(label).click()
    started.value.save_as(folder / started.value.suggested_filename)
    return folder / started.value.suggested_filename


def restart(page):
    page.evaluate(f"{CONTEXT}.restartKernel()")


def settled(widget):
    """Wait until all cells have run, and the panel's script answers a key."""
    expect(widget.page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
    widget.page.wait_for_function(
        """panel => panel.dispatchEvent(new KeyboardEvent("keydown", {key: "Shift"}))
            && panel.hasAttribute("data-lm-suppress-shortcuts")""",
        arg=widget.element_handle(),
    )
    return widget


def nudge(widget):
    if (buttons := widget.get_by_role("button", name="earlier")).count():
        buttons.click()
    elif widget.get_by_text("add below").count():
        cell(widget, 0, "move").fill("24")
    elif (tracks := widget.locator(".noUi-base")).count():
        track, handle = tracks.first.bounding_box(), widget.locator(".noUi-handle").first.bounding_box()
        far_side = 0.2 if handle["x"] > track["x"] + 0.4 * track["width"] else 0.97
        tracks.first.click(position={"x": far_side * track["width"], "y": 2})
    elif not widget.locator("select:visible").count():
        widget.get_by_role("checkbox").last.click()
    else:
        menu = widget.locator("select").first
        menu.select_option(index=0 if menu.evaluate("menu => menu.selectedIndex") else 1)


def test_a_claim_opens_to_its_evidence(lab):
    with running(lab, "26-the-ledger.ipynb") as page:
        widget = page.locator(WIDGET).last
        widget.get_by_label("claim").select_option(label="§5.1.1 philu-optimum (reproduced)")
        expect(widget).to_contain_text("Paper: 521. Ours: 521.")


@pytest.mark.parametrize(
    "notebook", [*(name for name in NOTEBOOKS[1:] if name[:2] not in ("22", "26")), "lecture.ipynb"]
)
def test_a_control_redraws_the_picture(lab, notebook):
    with running(lab, notebook) as page:
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
        assert page.locator("mjx-merror").count() == 0
        widget = page.locator(WIDGET).filter(has=page.locator(f".chsp-answer :is({PICTURE})")).last
        before, old = picture(widget), widget.locator(PICTURE).first.element_handle()
        nudge(widget)
        old.wait_for_element_state("hidden")
        expect(page.locator(".chsp-busy")).to_have_count(0)
        expect(widget.locator(PICTURE).first).to_be_visible()
        expect(widget.locator(PICTURE).first).to_have_accessible_name(re.compile(".{30}"))
        assert picture(widget) != before


def test_a_panels_diagram_tells_of_its_pieces_and_follows_the_theme(lab):
    def set_theme(theme):
        page.evaluate("theme => jupyterapp.commands.execute('apputils:change-theme', {theme})", theme)
        expect(page.locator("body")).to_have_attribute("data-jp-theme-name", theme)
        expect(page.locator("#jupyterlab-splash")).to_have_count(0)

    with running(lab, "01-first-line.ipynb") as page:
        widget = settled(page.locator(WIDGET).last)
        widget.get_by_role("button", name="Save line").press("Tab")
        expect(widget.locator(".chsp-tip")).to_contain_text(
            "Window: 120 s or more. Slack: 19 s to the minimum."
        )
        widget.get_by_label("Move 12 takes").hover()
        expect(widget.locator(".chsp-tip")).to_contain_text("from tank 12 to tank 0")
        try:
            set_theme("JupyterLab Dark")
            expect(widget.locator(".wide .tick").first).to_have_css("fill", re.compile(r"\(255, 255, 255"))
            expect(widget.locator(".wide .number").first).to_have_css("fill", "rgb(17, 17, 17)")
        finally:
            set_theme("JupyterLab Light")


def test_a_wide_panel_gets_one_set_of_labels_and_a_narrow_one_its_own(lab):
    with running(lab, "01-first-line.ipynb") as page:
        widget = settled(page.locator(WIDGET).last)
        expect(widget.locator(".narrow")).to_have_count(0)
        expect(widget.locator(".wide .tick").first).to_be_visible()
        page.set_viewport_size({"width": 780, "height": 900})
        expect(widget.locator(".narrow .tick").first).to_be_visible()
        expect(widget.locator(".wide .tick").first).to_be_hidden()


def test_upload_and_download(lab, tmp_path):
    sheet = tmp_path / "mine.csv"
    sheet.write_text(
        "tank;position;min;max;move\n<b>in;0;;;10\n$x_1$;10;0:40;100;10\n=1+1;20;120;;20\n<b>in;0", "utf-16"
    )
    with running(lab, OWN_LINE) as page:
        widget = page.locator(WIDGET)
        choose_file(widget, "Upload a line", sheet)
        expect(widget).to_contain_text("mine: cycle time 160 s")
        for label in "line (JSON)", "schedule (JSON)":
            download(widget, label, tmp_path)
    line = chsp.load(tmp_path / "line.json")
    assert line == chsp.load(sheet)
    assert chsp.check(line, chsp.load_schedule(tmp_path / "schedule.json")) == []


def test_a_slow_solve_hides_the_old_answer_and_can_be_stopped(lab):
    with running(lab, "slow.ipynb") as page:
        widget = page.locator(WIDGET)
        widget.get_by_label("soaks", exact=True).select_option(label="40")
        expect(widget.get_by_role("button", name="Stop")).to_be_visible()
        expect(widget.locator(".chsp-answer")).to_have_css("opacity", "0")
        widget.get_by_role("button", name="Stop").click()
        expect(widget).to_contain_text("Stopped.")
        widget.get_by_role("button", name="Reset").click()
        expect(widget).to_contain_text("random-2-5-0")


def test_an_answer_stays_folded_until_it_is_opened_even_before_a_run(lab):
    with opened(lab, "18-multi-degree-cycles.ipynb") as page:
        folded = page.locator("details").filter(has_text="Show the result")
        expect(folded.locator("img")).to_be_hidden()
        folded.locator("summary").click()
        expect(folded.locator("img")).to_be_visible()
        assert folded.locator("img").evaluate("image => image.decode().then(() => image.naturalWidth)") > 500


def test_a_term_leads_to_its_entry_in_the_glossary(lab):
    with opened(lab, "06-bounds.ipynb") as page:
        page.get_by_role("link", name="turnover").first.click()
        expect(page.locator("p", has_text="The least time from one filling")).to_be_in_viewport()


def test_play_runs_the_line(lab):
    with running(lab, NOTEBOOKS[0]) as page:
        page.get_by_role("button", name="Play").click()
        expect(page.locator(WIDGET)).to_contain_text("waits at tank 0")
        page.get_by_role("button", name="Reset").click()
        expect(page.locator(WIDGET)).to_contain_text("At 15 s")
        page.keyboard.press("ArrowRight")  # JupyterLab must leave the keys to the player
        expect(page.locator(WIDGET)).to_contain_text("At 20 s")
        page.keyboard.press("Home")
        expect(page.locator(WIDGET)).to_contain_text("At 0 s")
        settled(page.locator(WIDGET)).get_by_label("speed of the film").press("ArrowDown")
        expect(page.get_by_label("speed of the film")).to_have_value("2")


def test_the_player_and_its_kernel_agree_on_the_time(lab):
    def execute(code):
        return page.evaluate(
            f"code => {CONTEXT}.session.kernel.requestExecute({{code}}).done.then(r => r.content.status)",
            code,
        )

    with running(lab, NOTEBOOKS[0]) as page:
        page.get_by_role("button", name="Next event").click()
        assert execute("film = _; assert film.wait().text.startswith('At 20 s')") == "ok"
        execute("film.controls['time'].value = 7.5")
        expect(page.locator(WIDGET)).to_contain_text("At 7.5 s")
        execute("film.reset()")
        expect(page.locator(WIDGET)).to_contain_text("At 15 s")
        page.get_by_role("button", name="Play").click()
        execute("film.reset()")
        expect(page.get_by_role("button", name="Play")).to_be_visible()
        expect(page.locator(WIDGET)).to_contain_text("At 15 s")


def test_the_players_reset_goes_to_its_start_after_a_reload(lab):
    with running(lab, NOTEBOOKS[0]) as page:
        page.get_by_role("button", name="Next event").click()
        expect(page.locator(WIDGET)).to_contain_text("At 20 s")
        page.evaluate("jupyterapp.commands.execute('docmanager:save')")
        page.reload()
        open_tab(page, NOTEBOOKS[0])
        expect(page.locator(WIDGET)).to_contain_text("At 20 s")
        page.get_by_role("button", name="Reset").click()
        expect(page.locator(WIDGET)).to_contain_text("At 15 s")


def test_run_all_ends_at_the_top_of_each_open_lesson(windowed_lab):
    lessons = {"01-first-line.ipynb": "1. A first line", "09-from-if-to-m.ipynb": "9. From if"}
    with opened(windowed_lab, "01-first-line.ipynb") as page:
        page.evaluate(
            """window.followed = [];
            document.addEventListener("click", event => followed.push(event.target.hash), true)"""
        )
        for number, (notebook, title) in enumerate(lessons.items(), 1):
            open_tab(page, notebook)
            run_all(page, until=".jp-mod-active .chsp-way-back")
            page.wait_for_function(f"new Set(followed).size === {number}")
            expect(page.locator(".jp-Notebook h1", has_text=title)).to_be_in_viewport()


def test_keys_in_a_control_stay_there_but_for_saving_and_running(lab):
    notebook = "jupyterapp.shell.currentWidget.content"
    with running(lab, "01-first-line.ipynb") as page:
        widget = settled(page.locator(WIDGET).filter(has=page.get_by_label("carriers")))
        widget.get_by_label("carriers").focus()
        cells = page.evaluate(place := f"[{notebook}.activeCellIndex, {notebook}.widgets.length]")
        page.keyboard.press("ArrowDown")
        expect(widget.get_by_label("carriers")).to_have_value("1")
        page.keyboard.type("ddx")  # would delete cells
        widget.locator(".noUi-handle").first.press("ArrowUp")
        expect(widget.locator(".widget-readout").first).to_have_text("105")
        assert page.evaluate(place) == cells
        page.keyboard.press("Control+s")
        page.wait_for_function(f"!{notebook}.model.dirty")
        page.keyboard.press("Shift+Enter")
        page.wait_for_function(f"{notebook}.activeCellIndex === {cells[0] + 1}")


def test_a_returning_student_sees_pictures_and_no_dead_controls(lab):
    with running(lab, "01-first-line.ipynb") as page:
        expect(page.locator(f"{WIDGET}:visible")).to_have_count(3)
        expect(page.locator(".chsp-still:visible")).to_have_count(0)
        page.evaluate("jupyterapp.commands.execute('docmanager:save')")
        restart(page)
        expect(page.locator(f"{WIDGET}:visible")).to_have_count(0)
        expect(page.locator(".chsp-still img:visible")).to_have_count(3)
    lab.reload()
    with opened(lab, "01-first-line.ipynb") as page:
        errors = page.get_by_text("model not found")
        expect(errors).to_have_count(3)  # JupyterLab has given up on all three widgets
        expect(errors.filter(visible=True)).to_have_count(0)
        expect(page.locator(".chsp-still img:visible")).to_have_count(3)
        advice = page.locator(".chsp-still i b").first.inner_text()
        menu, entry = advice.split(" ▸ ")
        page.get_by_role("menuitem", name=menu, exact=True).click()
        page.locator(".lm-Menu").get_by_text(entry, exact=True).click()
        expect(page.locator(f"{WIDGET}:visible")).to_have_count(3)
        expect(page.locator(".chsp-still:visible")).to_have_count(0)


def test_controls_of_a_kernel_that_is_gone_show_no_stale_answer(lab):
    with running(lab, "02-the-diagram.ipynb") as page:
        widget = page.locator(WIDGET).last
        page.evaluate(f"{CONTEXT}.shutdown()")
        nudge(widget)
        expect(widget.get_by_text("The kernel does not answer")).to_be_visible()
        expect(widget.locator(".chsp-answer")).to_have_css("opacity", "0")


def test_interrupt_stops_a_widgets_solve(lab):
    with running(lab, "slow.ipynb") as page:
        widget = page.locator(WIDGET)
        widget.get_by_label("soaks", exact=True).select_option(label="40")
        expect(widget.get_by_role("button", name="Stop")).to_be_visible()
        page.evaluate("jupyterapp.commands.execute('notebook:interrupt-kernel')")
        expect(widget).to_contain_text("Stopped.")


def test_the_first_task_of_the_first_lesson(lab):
    with running(lab, "01-first-line.ipynb") as page:
        widget = page.locator(WIDGET).last
        soak = widget.locator(".widget-hbox").filter(has_text="soak 5 ")
        handle = soak.locator(".noUi-handle").first
        handle.hover()
        page.mouse.down()
        page.mouse.move(handle.bounding_box()["x"] - 15, handle.bounding_box()["y"], steps=4)
        page.mouse.up()
        expect(widget).to_contain_text("cycle time 51")
        expect(soak.locator("input").last).to_have_value("40")


def test_one_schedule_file_checked_twice(lab, tmp_path):
    with running(lab, OWN_LINE) as page:
        widget = page.locator(WIDGET)
        path = download(widget, "move table (CSV)", tmp_path)
        choose_file(widget, "Check a schedule", path)
        expect(widget).to_contain_text("Your schedule moves.csv. The checker finds no violation.")
        cell(widget, 5, "min").fill("420")  # the lesson's second task
        expect(widget).to_contain_text("proved optimal")
        choose_file(widget, "Check a schedule", path)
        expect(widget).to_contain_text("Your schedule moves.csv. The checker objects")
        expect(widget.get_by_role("button", name="move table (CSV)")).to_be_disabled()


def test_a_draft_is_restored_after_a_restart_and_a_download_has_the_last_key(lab, tmp_path):
    with running(lab, OWN_LINE, width=1024) as page:
        widget = page.locator(WIDGET)
        widget.get_by_label("name", exact=True).fill("plant 2")
        cell(widget, 1, "max").fill("")
        cell(widget, 1, "max").press_sequentially("9:")
        expect(widget).to_contain_text("not '9:'")
        restart(page)
        expect(page.locator(".chsp-still:visible")).to_contain_text("press Restore")
        run_all(page)
        expect(cell(widget, 1, "max")).not_to_have_value("9:")
        expect(widget.get_by_label("drafts")).to_contain_text("plant 2")
        settled(widget).get_by_role("button", name="Restore").dblclick()
        expect(cell(widget, 1, "max")).to_have_value("9:")
        cell(widget, 1, "max").press("End")
        cell(widget, 1, "max").press_sequentially("30")
        line = chsp.load(download(widget, "line (JSON)", tmp_path))
        assert (line.name, line.operations[1].max) == ("plant 2", 570)
        button, frame = widget.get_by_text("remove").nth(1).bounding_box(), widget.bounding_box()
        assert button["x"] + button["width"] <= frame["x"] + frame["width"] <= 1024


def test_a_narrow_table_cuts_no_number_and_a_double_click_removes_one_row(lab):
    with running(lab, OWN_LINE, width=900) as page:
        widget = settled(page.locator(WIDGET))
        boxes, rows = widget.locator(".chsp-cell input"), widget.get_by_role("button", name="remove")
        cut = "boxes => boxes.filter(box => box.scrollWidth > box.clientWidth).map(box => box.value)"
        assert boxes.evaluate_all(cut) == []
        cell(widget, 5, "max").fill("12345.6789")
        expect(widget.locator(".chsp-answer")).to_contain_text("proved optimal")
        rows.nth(3).dblclick()
        cell(widget, 0, "move").fill("soon")  # once this is answered, so are both clicks
        expect(widget).to_contain_text("not 'soon'")
        assert rows.count() == 7 and boxes.evaluate_all(cut) == []
        for _ in range(2):
            widget.get_by_role("button", name="Undo").click()
        expect(cell(widget, 3, "tank")).to_have_value("Pickle")


def test_the_index_answers_as_one_types(lab):
    with running(lab, "the-paper.ipynb") as page:
        widget = page.locator(WIDGET)
        widget.get_by_label("look up").fill("a10")
        expect(widget).to_contain_text("phillips-trip-index")
        expect(widget.locator("mjx-container")).to_have_count(1)
        assert page.locator("mjx-merror").count() == 0
        page.evaluate("window.unsavedWork = true")
        widget.get_by_text("14. Two wrong rules").click()
        expect(page.locator(".lm-TabBar-tabLabel", has_text="14-two-wrong-rules")).to_be_visible()
        assert page.evaluate("window.unsavedWork")


def test_a_long_solve_tells_how_it_stands_in_the_workbench_and_in_a_cell(lab, tmp_path):
    chsp.save(chsp.generate(60, 5), tmp_path / "long.csv")
    news = re.compile(r"Solving for \d+ s: best so far [\d.]+ s, lower bound [\d.]+ s")
    with running(lab, OWN_LINE) as page:
        widget = page.locator(WIDGET)
        expect(widget).to_contain_text("proved optimal")
        choose_file(widget, "Upload a line", tmp_path / "long.csv")
        expect(widget).to_contain_text(news)
        expect(widget).to_contain_text("not proved optimal")
        page.evaluate(
            """() => {
                const notebook = jupyterapp.shell.currentWidget.content;
                notebook.activeCellIndex = 1;
                notebook.activeCell.model.sharedModel.setSource("chsp.solve(bench.line, time_limit=5)");
                jupyterapp.commands.execute("notebook:run-cell");
            }"""
        )
        output = page.locator(".jp-CodeCell").first
        expect(output).to_contain_text(news)
        expect(output).to_contain_text("not proved optimal")
        expect(output).not_to_contain_text("Solving for")


def test_the_template_comes_back_as_a_line_with_a_wall_chart(lab, tmp_path):
    with running(lab, OWN_LINE) as page:
        widget = page.locator(WIDGET)
        choose_file(widget, "Upload a line", download(widget, "Template", tmp_path))
        expect(widget).to_contain_text("cycle time 466.5 s for 2 carriers")
        assert download(widget, "wall chart (PDF)", tmp_path).read_bytes().startswith(b"%PDF")
