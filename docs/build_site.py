"""Build the course as static pages with nbconvert: `python docs/build_site.py [FOLDER]`."""

import re
import sys
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = ROOT / "notebooks"


def page_name(stem: str) -> str:
    return "index.html" if stem == "00-start" else f"{stem}.html"


def build(site: Path) -> None:
    site.mkdir(parents=True, exist_ok=True)
    exporter = HTMLExporter(exclude_input_prompt=True, exclude_output_prompt=True)
    for path in [
        *sorted(NOTEBOOKS.glob("[0-9]*.ipynb")),
        NOTEBOOKS / "glossary.ipynb",
        NOTEBOOKS / "the-paper.ipynb",
    ]:
        notebook = nbformat.read(path, as_version=4)
        for cell in notebook.cells:
            cell.source = re.sub(r"\]\(([\w-]+)\.ipynb", lambda link: f"]({page_name(link[1])}", cell.source)
        title = notebook.cells[0].source.splitlines()[0].lstrip("# ")
        page, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": title}})
        page = re.sub(
            r'href="([\w-]+)\.ipynb', lambda link: f'href="{page_name(link[1])}', page
        )  # in outputs
        (site / page_name(path.stem)).write_text(page, encoding="utf-8")
    print(f"Open {site / 'index.html'}")


if __name__ == "__main__":
    build(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "site")
