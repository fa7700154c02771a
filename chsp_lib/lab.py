"""Open the course in JupyterLab."""

import os
import subprocess
import sys
from pathlib import Path

from .errors import InputError
from .files import disk

START_PAGE = "00-start.ipynb"


def course_folder(folder: str | None) -> Path:
    """A checkout's own notebooks, or a copy to which only missing files are added."""
    original = disk.bundled("notebooks")
    if folder is None and original.parent.name != "_bundled":
        return original
    copy = Path(folder or "chsp-course").expanduser().resolve()
    try:
        for source in sorted(original.rglob("*")):
            name = source.relative_to(original)
            hidden = any(part.startswith(".") for part in name.parts)
            if source.is_file() and not hidden and not os.path.lexists(copy / name):
                (copy / name).parent.mkdir(parents=True, exist_ok=True)
                with disk.replacing(copy / name) as draft:
                    draft.write_bytes(source.read_bytes())
    except OSError as error:
        raise InputError(f"{copy}: cannot copy the course there: {error.strerror}") from None
    return copy


def open_lab(folder: str | None, jupyter_options: list[str]) -> int:
    course = course_folder(folder)
    print(f"The course is in {course}", file=sys.stderr, flush=True)
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={course}"]
    command += [f"--LabApp.default_url=/lab/tree/{START_PAGE}", *jupyter_options]
    if os.name == "posix":
        # Containers often run as root, where Jupyter would otherwise refuse to start.
        os.execv(sys.executable, command + ["--allow-root"] * (os.geteuid() == 0))
    return subprocess.call(command)
