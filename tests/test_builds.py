"""The command that builds the figures, and the examples in the docs."""

import re
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image
from places import ROOT

import chsp_lib as chsp
from chsp_lib.diagram.style import save_picture
from chsp_companion import widgets as ui

FIGURES = ROOT / "figures"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def differences(built, committed):
    """How a figure, given as its path without a suffix, differs from the committed one."""
    svgs = [stem.with_suffix(".svg").read_text(encoding="utf-8") for stem in (built, committed)]
    # Each text stands in a comment beside its outline.
    texts = [sorted(re.findall(r"<!-- (.*?) -->", svg)) for svg in svgs]
    found = ["text"] if texts[0] != texts[1] else []
    # Another release of matplotlib shifts everything by a pixel or two.
    if len({re.search(r"Matplotlib v\d+\.\d+", svg)[0] for svg in svgs}) == 1:
        a, b = (
            np.asarray(Image.open(stem.with_suffix(".png")).convert("RGB").reduce(4), int)
            for stem in (built, committed)
        )
        if a.shape != b.shape or abs(a - b).max() > 40:
            found.append("pixels")
    return found


@pytest.mark.slow
def test_one_command_rebuilds_every_figure_as_it_is_committed(tmp_path):
    subprocess.run([sys.executable, FIGURES / "build.py", tmp_path], check=True)
    committed = {path.name for path in FIGURES.iterdir() if path.suffix in (".png", ".svg")}
    assert {path.name for path in tmp_path.iterdir()} == committed
    found = {path.stem: differences(path, FIGURES / path.name) for path in tmp_path.glob("*.png")}
    assert {name: how for name, how in found.items() if how} == {}


def test_a_changed_figure_is_noticed(tmp_path):
    def figure(name, start, **options):
        line = chsp.load("ex1")
        ax = chsp.time_way(line, chsp.Schedule.from_starts(line, 180, [0, start, 20]), times=False, **options)
        for kind in "png", "svg":
            save_picture(ax.figure, tmp_path / f"{name}.{kind}", dpi=160)
        return tmp_path / name

    right = figure("right", 60)
    assert differences(figure("same", 60), right) == []
    assert differences(figure("moved", 61), right) == ["pixels"]
    assert "text" in differences(figure("retitled", 60, title="ex1: cycle time 160 s"), right)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_docs_examples_run_and_links_lead_somewhere(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for code in re.findall(r"```python\n(.*?)```", text, re.S):
        exec(code, names)
    missing = [
        link for link in re.findall(r"\]\((?!https?:)([^)#]+)", text) if not (page.parent / link).exists()
    ]
    assert missing == []


def undocumented(names, text):
    """A name must stand in code, as a call or on its own."""
    return [name for name in names if not re.search(rf"`{name}[`(]", text)]


def test_every_public_name_is_documented():
    library, _, rest = (ROOT / "docs" / "library.md").read_text(encoding="utf-8").partition("## Widgets")
    assert all(hasattr(chsp, name) for name in chsp.__all__) and undocumented(chsp.__all__, library) == []
    widgets = [
        name
        for name in dir(ui)
        if name[0] != "_" and "widgets" in getattr(getattr(ui, name), "__module__", "")
    ]
    assert "show" in widgets and undocumented(widgets, rest.partition("\n## ")[0]) == []
    assert undocumented(["load", "load_schedule"], "`load_schedule(path)`") == ["load"]


def test_the_docs_examples_import_only_what_is_public():
    library = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    imports = re.findall(r"^from (chsp_\S+) import (\w+(?:, \w+)*)", text, re.M)
    assert imports
    for module, names in imports:
        for name in undocumented(names.split(", "), library):
            assert f"`{module}.{name}`" in library
