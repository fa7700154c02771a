"""Write a file whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import InputError, expect


def as_path(path: str | Path) -> Path:
    expect(path, str | os.PathLike, "a file's name")
    return Path(os.path.expanduser(path))


@contextmanager
def _draft_of(path: str | Path, make_folder: bool = False) -> Iterator[tuple[Path, Path]]:
    """A new file beside the target, which is gone afterwards, and the target."""
    try:
        target = Path(os.path.realpath(as_path(path)))
        if make_folder:
            target.parent.mkdir(parents=True, exist_ok=True)
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: cannot write it: it is a folder or a device")
        # Renaming a draft would get round the file's own protection.
        if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
            raise InputError(f"{path}: cannot write it: the file is read-only")
        if target.exists():
            target.open("r+b").close()  # Windows refuses this while a program such as Excel has the file open
        draft = target.parent / f".{uuid.uuid4().hex[:12]}{target.suffix}"
        draft.touch()
        try:
            yield draft, target
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        held = isinstance(error, PermissionError) and os.path.isfile(as_path(path))
        advice = "; if it is open in another program, close it there" if held else ""
        raise InputError(f"{path}: cannot write it: {error.strerror or error}{advice}") from None


def check_writable(path: str | Path) -> None:
    """Fail now, and not after a long solve."""
    with _draft_of(path) as (draft, _):
        draft.write_bytes(b"-")


@contextmanager
def replacing(path: str | Path, make_folder: bool = False) -> Iterator[Path]:
    """Yield a draft beside `path` that takes its place only once it is complete."""
    with _draft_of(path, make_folder) as (draft, target):
        yield draft
        with draft.open("ab") as file:
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)


def write_whole(path: str | Path, data: bytes, make_folder: bool = False) -> None:
    with replacing(path, make_folder) as draft:
        draft.write_bytes(data)
