"""The commands that build the figures and the site, and the examples in the docs."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import chsp_lib as chsp

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_one_command_rebuilds_every_figure(tmp_path):
    subprocess.run([sys.executable, ROOT / "figures" / "build.py", tmp_path], check=True)
    committed = {path.name for path in (ROOT / "figures").iterdir() if path.suffix in (".png", ".svg")}
    assert {path.name for path in tmp_path.iterdir()} == committed


def test_the_site_has_every_page_with_its_pictures_and_links(tmp_path):
    subprocess.run(
        [sys.executable, ROOT / "docs" / "build_site.py", tmp_path], check=True, capture_output=True
    )
    pages = {path.name: path.read_text(encoding="utf-8") for path in tmp_path.iterdir()}
    assert len(pages) == len(list((ROOT / "notebooks").glob("[0-9]*.ipynb")))
    for page in pages.values():
        links = set(re.findall(r'href="([\w-]+\.(?:html|ipynb))"', page))
        assert "data:image/png" in page and links and links <= set(pages)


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


def test_every_public_name_is_documented():
    text = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    assert [name for name in chsp.__all__ if f"`{name}" not in text or not getattr(chsp, name)] == []
