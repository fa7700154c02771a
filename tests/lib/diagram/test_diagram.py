"""nbval does not compare pictures, so these tests read what was plotted."""

import io
from itertools import combinations

import numpy as np
import pytest
from lines import FIGURE_2, TWO_CYCLE, duplicated_line, random_line, some_extensions
from matplotlib import font_manager, pyplot
from PIL import Image

import chsp_lib as chsp
from chsp_lib.diagram import style
from chsp_lib.diagram.draw import height_for
from chsp_lib.diagram.geometry import segments
from chsp_companion import widgets as ui
from chsp_companion.display import svg

EX1 = chsp.load("ex1")
BEST = chsp.solve(EX1).schedule


def drawn(line, schedule, **options):
    return chsp.time_way(line, schedule, style.new_figure(9.6, height_for(line)).subplots(), **options)


def layer(ax, name):
    return next(collection for collection in ax.collections if collection.get_label() == name)


def strokes(ax, name):
    return sorted(tuple(ends.flatten().tolist()) for ends in layer(ax, name).get_segments())


def written(ax, kind):
    return [text.get_text() for text in ax.texts if text.get_label() == kind]


def test_what_ex1_plots():
    ax = drawn(EX1, BEST)
    assert strokes(ax, "move") == [(0, 0, 10, 1), (20, 2, 40, 0), (50, 1, 60, 2)]
    assert strokes(ax, "travel") == [(10, 1, 20, 2), (40, 0, 50, 1), (60, 2, 80, 0)]
    assert strokes(ax, "wait") == [(80, 0, 160, 0)]
    assert strokes(ax, "soak") == [(-100, 2, 20, 2), (10, 1, 50, 1), (60, 2, ax.get_xlim()[1], 2)]
    assert set(written(ax, "time")) == {"0", "10", "20", "40", "50", "60", "160"}


def test_a_carrier_keeps_its_colour_from_cycle_to_cycle():
    shown = [s for s in segments(EX1, BEST, cycles=2) if s.carrier == 1]
    assert sorted((s.begin, s.end) for s in shown) == [(0, 10), (10, 50), (50, 60), (60, 180), (180, 200)]


def test_figure_2_has_four_carriers_and_no_label_on_another():
    line = chsp.load("philu")
    ax = drawn(line, chsp.Schedule.from_starts(line, 521, FIGURE_2))
    assert len({tuple(colour) for colour in layer(ax, "move").get_colors()}) == 4
    assert set(written(ax, "carrier")) == set("ABCD")  # for greyscale
    assert len(written(ax, "time")) == 27 and len(written(ax, "number")) == 13
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_violations_are_marked_where_they_happen():
    ax = drawn(EX1, chsp.Schedule.from_starts(EX1, 290, [0, 140, 270]), cycles=2)
    assert layer(ax, "violation").get_offsets().tolist() == [[140, 1], [430, 1]]
    assert "soak too long" in [text.get_text() for text in ax.texts] and "cannot run" in ax.get_title("left")


def test_the_hoist_path_is_unbroken_on_every_kind_of_line():
    lines = [random_line(seed, some_extensions(seed)) for seed in range(25)]
    results = [
        *map(chsp.solve, [*lines, duplicated_line(0), random_line(2, soaks=2, parts=2)]),
        chsp.solve(TWO_CYCLE, degree=2),
    ]
    for result in (result for result in results if result.schedule):
        path = [s for s in segments(result.line, result.schedule, 2) if s.kind in ("move", "travel", "wait")]
        assert sum(s.end - s.begin for s in path) == pytest.approx(2 * float(result.cycle_time))
        assert ui.show(result).png.startswith(b"\x89PNG") and "<svg" in svg.diagram(result.line, result)


def test_the_chain_is_highlighted():
    ax = drawn(EX1, BEST, highlight=chsp.explain(chsp.solve(EX1)).highlight)
    soak = (60, 2, ax.get_xlim()[1], 2)
    assert {(50, 1, 60, 2), soak, (20, 2, 40, 0), (40, 0, 50, 1)} <= set(strokes(ax, "highlight"))
    assert (0, 0, 10, 1) not in strokes(ax, "highlight")


def test_two_chains_carry_their_names():
    ax = drawn(EX1, BEST, highlight={"(a)": [("move", 2)], "$b$": [("soak", 2)]})
    texts = [text.get_text() for text in ax.texts]
    assert "(a)" in texts and any("b" in text for text in texts)
    assert (
        len({text.get_bbox_patch().get_facecolor() for text in ax.texts if text.get_label() == "chain"}) == 2
    )


def test_diagrams_that_are_compared_share_one_time_axis():
    top, bottom = ui.show(chsp.solve(EX1, "leung"), chsp.solve(EX1)).picture.figure().axes
    assert top.get_xlim() == bottom.get_xlim() and top.get_xlim()[1] > 200


def test_rows_that_are_not_places_say_so():
    philu = chsp.load("philu")
    assert "not by place" in drawn(philu, chsp.solve(philu)).get_ylabel()
    assert drawn(EX1, BEST).get_ylabel() == "tank"


@pytest.mark.parametrize(("kind", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")])
def test_names_stay_text_in_every_format(kind, start, tmp_path):
    line = EX1.replace(name=r"$\nonsense{$", unit="$^$", tank_names=["$x_1$", "<b>", "=1+1"])
    style.save_picture(drawn(line, BEST).figure, tmp_path / f"a.{kind}")
    data = (tmp_path / f"a.{kind}").read_bytes()
    assert data.startswith(start) and (kind != "svg" or b"<b>" not in data)


def test_what_cannot_be_drawn_is_refused():
    for schedule in None, chsp.solve(chsp.load("ex2")).schedule:
        with pytest.raises(chsp.InputError):
            chsp.time_way(EX1, schedule)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["酸洗", "\U00013000"])
def test_any_letter_is_drawn_in_a_font_that_has_it_or_as_its_code(name):
    line = EX1.replace(name=name, unit=name, tank_names=["in", name, "out"])
    ax = drawn(line, BEST)
    ax.figure.savefig(io.BytesIO())  # a missing glyph warns
    assert (
        ui.show(line, BEST).png
        and ui.player(chsp.solve(line)).view.png
        and ui.bar_chart({name: 1}, name, name).png
    )
    fonts = [font_manager.get_font(path) for path in font_manager.findSystemFonts() if "Emoji" not in path]
    installed = any(font.get_char_index(ord(name[0])) for font in fonts)
    assert ax.get_yticklabels()[1].get_text().startswith(name if installed else f"[{ord(name[0]):X}]")


def test_long_names_stay_apart():
    names = [f"Electrolytic degreasing bath {k}" for k in ("north", "south")]
    names.append("Electrolytic degreasing, with a name that goes on and on")
    labels = [label.get_text() for label in drawn(EX1.replace(tank_names=names), BEST).get_yticklabels()]
    assert len(set(labels)) == 3 and max(map(len, labels)) <= 22
    assert "north" in labels[0] and "south" in labels[1]
    names = [f"Alkaline electrolytic {rest}" for rest in ("degreasing bath 2", "degreasing bath 1", "rinse")]
    ax = drawn(EX1.replace(tank_names=names, name="线" * 95), BEST)
    assert [label.get_text().split()[-1] for label in ax.get_yticklabels()] == ["2", "1", "rinse"]
    assert ax.get_title("left").endswith("…: cycle time 160 s")


def test_the_ink_follows_the_style():
    def contrast(png):
        """Along the bottom row of ex1, where the hoist waits."""
        grey = np.asarray(Image.open(io.BytesIO(png)).convert("L"), float)
        return grey[0, 0], np.ptp(grey[150:215, 650:800], axis=1).max()

    for name, paper in ("default", 255), ("dark_background", 0):
        with pyplot.style.context(name):
            for png in ui.show(EX1, BEST).png, style.picture_bytes(drawn(EX1, BEST).figure):
                assert contrast(png)[0] == paper and contrast(png)[1] > 150


def test_a_pdf_has_no_type_3_fonts():
    pdf = style.picture_bytes(chsp.time_way(EX1, BEST).figure, "pdf")
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf
