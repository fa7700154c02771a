"""The course as a zip file that installs like a clone, whether we run from a clone or from a wheel."""

import re
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from chsp_lib.files import bundled

from ...paper.course_files import course_files
from .links import DOWNLOAD


def package_files() -> dict[str, Path]:
    """The two packages and the lines, by their places in a clone."""
    root = Path(__file__).parents[3]
    files = {f"instances/{path.name}": path for path in bundled("instances").glob("*.json")}
    for path in *(root / "chsp_lib").rglob("[!.]*.*"), *(root / "chsp_companion").rglob("[!.]*.*"):
        if not {"_bundled", "__pycache__", ".ipynb_checkpoints"} & set(path.relative_to(root).parts):
            files[path.relative_to(root).as_posix()] = path
    return files


def write_download(site: Path) -> None:
    files = package_files() | {f"notebooks/{name}": path for name, path in course_files().items()}
    files |= {name: bundled(name) for name in ("docs/errata.md", "LICENSE")}
    # The README stays behind, as its links would lead nowhere.
    project = re.sub(r"(?m)^readme = .*\n", "", bundled("pyproject.toml").read_text(encoding="utf-8"))
    with ZipFile(site / f"{DOWNLOAD}.zip", "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name, path in sorted(files.items()):
            archive.write(path, f"{DOWNLOAD}/{name}")
        archive.writestr(f"{DOWNLOAD}/pyproject.toml", project)
