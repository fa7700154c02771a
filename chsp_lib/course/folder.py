"""Where a student's notebooks are kept."""

import json
import os
from pathlib import Path

from ..files.bundled import bundled
from ..line import InputError
from ..line.drafts import write_whole

START_PAGE = "00-start.ipynb"
EDITION = 2  # in each notebook's metadata; it rises whenever the lessons are renumbered
SUBFOLDER = f"edition-{EDITION}"


def course_folder(folder: str | None) -> Path:
    """A checkout's own notebooks, or a copy to which only missing files are added."""
    original = bundled("notebooks")
    if folder is None and original.parent.name != "_bundled":
        return original
    root = Path(folder or "chsp-course").expanduser().resolve()
    try:
        copy = root / SUBFOLDER if _holds_another_edition(root) else root
        for source in sorted(original.rglob("*")):
            name = source.relative_to(original)
            private = any(part.startswith((".", "my-")) for part in name.parts)
            if source.is_file() and not private and not os.path.lexists(copy / name):
                (copy / name).parent.mkdir(parents=True, exist_ok=True)
                write_whole(copy / name, source.read_bytes())
    except OSError as error:
        raise InputError(f"{root}: cannot copy the course there: {error.strerror}") from None
    return root


def start_page(root: Path) -> str:
    """The current edition's first page, relative to the course folder."""
    return f"{SUBFOLDER}/{START_PAGE}" if (root / SUBFOLDER).is_dir() else START_PAGE


def _holds_another_edition(root: Path) -> bool:
    """Two editions in one folder would share some names, and so link to each other's lessons."""
    editions = {_edition_of(path) for path in root.glob("[0-9][0-9]-*.ipynb")} - {None}
    return (root / SUBFOLDER).is_dir() or bool(editions and EDITION not in editions)


def _edition_of(path: Path) -> int | None:
    """None if the file is not a notebook of this course. The first edition had no mark."""
    try:
        text = path.read_text(encoding="utf-8-sig")
        return int(json.loads(text)["metadata"].get("chsp_edition", 1)) if "chsp_lib" in text else None
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None
