"""Where a student's notebooks are kept."""

import json
import os
from pathlib import Path

from chsp_lib.files import bundled
from chsp_lib.line import InputError
from chsp_lib.line.drafts import write_whole

from ..paper.course_files import START_PAGE, course_files, course_notebooks

EDITION = 3  # in each notebook's metadata; it rises whenever the lessons are renumbered
FOLDER, STUDENT_FOLDER = "chsp-course", "chsp-student"
SUBFOLDER = f"edition-{EDITION}"


def course_folder(folder: str | None, student: bool = False) -> Path:
    """A copy of the course, to which only missing files are added.

    Jupyter saves a notebook that is merely run, so a clone's own notebooks are opened only on request.
    """
    original = bundled("notebooks")
    home = Path() if original.parent.name == "_bundled" else original.parent
    root = Path(folder or home / (STUDENT_FOLDER if student else FOLDER)).expanduser().resolve()
    copy = root / SUBFOLDER if _holds_another_edition(root) else root
    if student:
        _refuse_solutions(copy)
    elif _marks(copy / START_PAGE).get("chsp_for_students"):  # a folder keeps its edition
        student = True
    for name, source in course_files().items():
        if not os.path.lexists(copy / name):
            write_whole(copy / name, _content(source, student), make_folder=True)
    return root


def example_sheet(name: str = "example-line.csv") -> Path:
    """A spreadsheet of the lesson on one's own line, wherever that notebook has been copied to."""
    return bundled("notebooks") / name


def _content(source: Path, student: bool) -> bytes:
    if not student or source.suffix != ".ipynb":
        return source.read_bytes()
    from .editions import for_students  # nbformat is slow to load

    return for_students(source.read_text(encoding="utf-8")).encode()


def _refuse_solutions(copy: Path) -> None:
    for source in course_notebooks():
        marks = _marks(copy / source.name)
        if marks and not marks.get("chsp_for_students"):
            raise InputError(
                f"{copy / source.name} is of the full edition, with its solutions; "
                "give the student edition a folder of its own"
            )


def start_page(root: Path) -> str:
    """The current edition's first page, relative to the course folder."""
    return f"{SUBFOLDER}/{START_PAGE}" if (root / SUBFOLDER).is_dir() else START_PAGE


def _holds_another_edition(root: Path) -> bool:
    """Two editions in one folder would share some names, and so link to each other's lessons."""
    editions = [marks["chsp_edition"] for path in course_notebooks() if (marks := _marks(root / path.name))]
    return (root / SUBFOLDER).is_dir() or bool(editions and EDITION not in editions)


def _marks(path: Path) -> dict[str, object]:
    """The metadata of a notebook of this course; nothing for any other file."""
    try:
        text = path.read_text(encoding="utf-8-sig")
        metadata = dict(json.loads(text)["metadata"])
    except (OSError, ValueError, LookupError, TypeError):
        return {}
    if "chsp_edition" in metadata:
        return metadata
    # The first edition had no mark, and nothing but numbered lessons.
    return {"chsp_edition": 1} if path.name[0].isdigit() and "chsp_lib" in text else {}
