"""Where a student's notebooks are kept."""

import os
from pathlib import Path

from ..files.bundled import bundled
from ..line import InputError
from ..line.drafts import write_whole

START_PAGE = "00-start.ipynb"


def course_folder(folder: str | None) -> Path:
    """A checkout's own notebooks, or a copy to which only missing files are added."""
    original = bundled("notebooks")
    if folder is None and original.parent.name != "_bundled":
        return original
    copy = Path(folder or "chsp-course").expanduser().resolve()
    try:
        for source in sorted(original.rglob("*")):
            name = source.relative_to(original)
            private = any(part.startswith((".", "my-")) for part in name.parts)
            if source.is_file() and not private and not os.path.lexists(copy / name):
                (copy / name).parent.mkdir(parents=True, exist_ok=True)
                write_whole(copy / name, source.read_bytes())
    except OSError as error:
        raise InputError(f"{copy}: cannot copy the course there: {error.strerror}") from None
    return copy
