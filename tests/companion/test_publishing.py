"""Tables, figures and models that go into a paper."""

import re
import shutil
import subprocess
from itertools import combinations

import pulp
import pytest
from matplotlib import pyplot
from matplotlib.text import Text

import chsp_lib as chsp
from chsp_lib.diagram.style import picture_bytes, save_picture
from chsp_companion import cli
from chsp_companion import widgets as ui
from chsp_companion.course.highs import HIGHS
from chsp_companion.paper.experiments import summary

AWKWARD = r"[a]_b & 5% #1 $x^2$ {\y} ~<|>"


@pytest.fixture(scope="module")
def tables():
    mine = chsp.FORMULATIONS["liu"].plus(name=AWKWARD)
    runs = chsp.compare(["imp2", mine, None], ["ex1", "ex2"], progress=False)
    return [ui.scoreboard(runs, "imp2", "seconds").to_latex(), ui.table_9().to_latex()]


def cells_of(latex):
    opening, top, header, middle, *body, bottom, closing = latex.splitlines()
    assert (top, middle, bottom, closing) == (r"\toprule", r"\midrule", r"\bottomrule", r"\end{tabular}")
    rows = [row.removesuffix(r" \\").split(" & ") for row in [header, *body]]
    assert {len(row) for row in rows} == {len(re.fullmatch(r"\\begin{tabular}{(\w+)}", opening)[1])}
    return rows


def test_the_tables_parse_with_names_escaped_and_few_digits(tables):
    scoreboard, table_9 = map(cells_of, tables)
    assert scoreboard[2][0] == r"{[}a]\_b \& 5\% \#1 \$x\^{}2\$ \{\textbackslash{}y\} \~{}$<$$|$$>$"
    assert scoreboard[3][:3] == ["default", "2 of 2", "2 of 2"]
    ours = summary.performance(summary.timings(summary.results(), "gurobi"))
    assert table_9[-4] == ["all: proved, of 45", *map(str, ours.solved)]
    assert list(map(float, table_9[-3][1:])) == list(ours.seconds.round(1))
    assert all(latex.isascii() and not re.search(r"\.\d{3}|nan", latex) for latex in tables)
    with pytest.raises(chsp.InputError, match="LaTeX"):
        ui.show("words").to_latex()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_tables_compile(tables, tmp_path):
    body = "\n\n".join(tables)
    text = rf"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "paper.tex").write_text(text, encoding="utf-8")
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "paper.tex"], capture_output=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("width", [3.3, 3.5, 4.2, 5, 6.5])
@pytest.mark.parametrize("name", ["ex2", "philu"])
def test_a_diagram_fits_a_column(name, width):
    figure, ax = pyplot.subplots(figsize=(width, 3.2), layout="constrained")
    chsp.time_way(line := chsp.load(name), chsp.solve(line), ax)
    figure.draw_without_rendering()
    legend = ax.get_legend().get_window_extent()
    assert ax.get_position().width > 0.75 and ax.get_position().height > 0.5
    assert min(legend.x0, legend.y0) >= 0 and legend.x1 <= figure.bbox.x1
    assert not legend.overlaps(ax.xaxis.label.get_window_extent())
    boxes = [text.get_window_extent().padded(-1) for text in [*ax.texts, *ax.get_xticklabels()]]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert min(text.get_fontsize() for text in figure.findobj(Text) if text.get_text()) >= 6
    pyplot.close(figure)


def test_our_pdfs_have_no_type_3_fonts(tmp_path):
    assert cli.main(["solve", "ex1", "--plot", "plot.pdf", "--wall-chart", "wall.pdf"]) == 0
    chart = ui.chain(chsp.solve(chsp.load("ex1"))).figure
    for pdf in picture_bytes(chart, "pdf"), *(path.read_bytes() for path in tmp_path.glob("*.pdf")):
        assert b"/FontFile2" in pdf and b"/Type3" not in pdf
    with pytest.raises(chsp.InputError, match="kind of picture 'jpg'"):
        save_picture(chart, "chart.jpg")


@pytest.mark.parametrize(("options", "optimum"), [([], 160), (["--formulation", "leung"], 200)])
def test_the_command_saves_the_model(options, optimum, tmp_path):
    for name in "model.lp", "model.mps":
        assert cli.main(["solve", "ex1", "--save", name, *options]) == 0
    variables, problem = pulp.LpProblem.fromMPS("model.mps")
    problem.solve(HIGHS)
    assert variables["C"].value() == optimum and "travel_0:" in (tmp_path / "model.lp").read_text()


def test_the_cp_model_cannot_be_saved(capsys):
    assert cli.main(["solve", "ex1", "--save", "model.lp", "--formulation", "cp"]) == 2
    assert "only a MIP" in capsys.readouterr().err
