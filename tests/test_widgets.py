import gc
import threading

import ipywidgets as w
import pytest

import chsp_lib as chsp
from chsp_lib import widgets as ui
from chsp_lib.course.lines import FOUR_TANKS
from chsp_lib.widgets.maths import side_by_side

EX1 = chsp.load("ex1")


def test_each_control_of_the_panel_changes_the_line():
    panel = ui.tweak(chsp.load("philu"))
    for name, value, optimum in ("soak_5", (20, 40), 511), ("limit", 3, 568), ("speed", 200, 241.5):
        before = panel.picture.value
        panel.controls[name].value = value
        assert panel.result.cycle_time == optimum and panel.picture.value != before
        panel.reset()
        assert panel.line == chsp.load("philu")


def test_a_stale_answer_is_never_shown():
    started, release, calls = threading.Event(), threading.Event(), []

    def slow(x):
        calls.append(x)
        if x == 1:
            started.set()
            release.wait(60)
        return f"answer {x}"

    live, shown = ui.explore(slow, x=ui.slider("x", 0, 9, 0)), []
    live.words.observe(lambda change: shown.append(change.new), "value")
    live.controls["x"].value = 1
    started.wait(60)
    assert "chsp-busy" in live._dom_classes
    for x in 2, 3, 4:
        live.controls["x"].value = x
    release.set()
    live.wait()
    assert calls == [0, 1, 4] and shown == ["<p>answer 4</p>"] and "chsp-busy" not in live._dom_classes


def test_the_stop_button_ends_a_solve_and_clears_the_picture():
    live = ui.explore(lambda hard: chsp.generate(40, 6) if hard else EX1, hard=ui.switch("hard"))
    live.controls["hard"].value = True
    live.stop_button.click()
    assert live.wait().text.startswith("Stopped") and not live.picture.value and live.line is None
    live.reset()
    assert live.result.cycle_time == 160


def test_bad_and_infeasible_settings_are_put_in_words():
    live = ui.explore(
        lambda least, most: EX1.with_soak(0, min=least, max=most),
        least=ui.slider("a", 0, 400, 0),
        most=ui.slider("b", 0, 400, 300),
    )
    live.controls["most"].value = 100
    assert "no schedule exists: loading takes at most 100 s" in live.wait().text and not live.picture.value
    live.controls["least"].value = 200
    assert "min 200 is above max 100" in live.wait().text


def test_a_bug_in_the_function_reaches_the_tests():
    live = ui.explore(lambda x: str(1 / (1 - x)), x=ui.slider("x", 0, 1, 0))
    live.controls["x"].value = 1
    with pytest.raises(ZeroDivisionError):
        live.wait()


def test_memory_stays_flat_over_500_moves():
    live = ui.explore(lambda x: EX1.with_soak(2, min=x), x=ui.slider("x", 0, 999, 0))

    def objects_after(moves):
        for x in moves:
            live.controls["x"].value = x
            live.wait()
        gc.collect()
        return len(gc.get_objects())

    before = objects_after(range(1, 50))
    assert objects_after(range(50, 550)) - before < 2500  # a figure left behind is some 5,000 objects


def test_saving_never_overwrites(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    panel = ui.tweak(EX1)
    panel.save_line()
    panel.controls["limit"].value = 1
    panel.wait()
    panel.save_line()
    assert [chsp.load(f"my-line-{k}.json").carriers for k in (1, 2)] == [None, 1]


def test_names_stay_text_in_html():
    line = EX1.replace(name="<b>$x_1$", unit="<i>", tank_names=["<img>", "$y$", r"\(z\)"])
    result = chsp.solve(line)
    pages = [
        result._repr_html_(),
        ui.line_table(line).html,
        ui.chain(result).html,
        ui.tweak(line).words.value,
    ]
    pages += [
        cell.value
        for row in ui.editor(line).table.children
        for cell in row.children
        if isinstance(cell, w.HTML)
    ]
    assert not any(raw in page for page in pages for raw in ("<b>$", "<i>", "<img>", "$x_1$", "$y$", r"\(z"))


def test_the_order_game():
    game = ui.order_game(FOUR_TANKS)
    for order, words in (
        ("0, 2, 1, 4, 3", "Well done"),
        ("0 1 3 2 4", "has no schedule"),
        ("0 1", "each of the moves"),
    ):
        game.controls["order"].value = order
        assert words in game.wait().text


def test_differences_between_models_are_marked():
    page = side_by_side("liu", "imp2").html
    assert page.count(r"\boxed") == 2 and r"\boxed{- M y_{i-1,i}}" in page


def upload(button, name, text):
    from datetime import datetime

    button.value = [
        {
            "name": name,
            "type": "",
            "size": 1,
            "content": memoryview(text.encode()),
            "last_modified": datetime.now(),
        }
    ]


def test_the_editor():
    bench = ui.editor(EX1)
    bench.cells[2][2].value = "2:30"
    assert bench.result.cycle_time == 190
    bench.cells[2][5].value = "2"
    assert bench.result.cycle_time == 95 and bench.line.capacity == {2: 2}
    upload(bench.line_upload, "bad.csv", "nothing here")
    assert "bad.csv: no header row" in bench.message.value and bench.result.cycle_time == 95
    upload(bench.schedule_upload, "mine.json", '{"cycle_time": 95, "start_times": [0, 45, 20]}')
    assert "stays 35 s in tank 1" in bench.wait().text
    bench.path.value = "philu"
    bench.cells[5][2].value = "20"
    assert bench.result.cycle_time == 511
    bench.reset()
    assert bench.line == EX1
    bench.table.children[2].children[-2].click()
    assert len(bench.line.operations) == 5
    bench.table.children[3].children[-1].click()
    assert bench.line == EX1
