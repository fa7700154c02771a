"""Which files are the course's. In a checkout, a student's own work may lie beside them."""

import re
from pathlib import Path

from chsp_lib.files import bundled

START_PAGE = "00-start.ipynb"
DATA = ("example-line.csv", "example-plant.csv", "results/experiments.csv")


def course_notebooks() -> list[Path]:
    """The start page and the notebooks that it links to, in the order of their names."""
    folder = bundled("notebooks")
    linked = re.findall(r"\]\(([\w-]+\.ipynb)[#)]", (folder / START_PAGE).read_text(encoding="utf-8"))
    return [folder / name for name in sorted({START_PAGE, *linked}) if (folder / name).is_file()]


def course_files() -> dict[str, Path]:
    """The notebooks and what they read, by their names within the course's folder."""
    folder = bundled("notebooks")
    names = [path.name for path in course_notebooks()] + list(DATA)
    return {name: folder / name for name in names}
