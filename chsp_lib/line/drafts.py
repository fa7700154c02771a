"""Write a file whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import InputError


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a draft beside `path` that takes its place only once it is complete."""
    target = Path(os.path.realpath(Path(path).expanduser()))
    draft = target.parent / f".{uuid.uuid4().hex[:12]}{target.suffix}"
    try:
        try:
            yield draft
            with draft.open("ab") as file:
                os.fsync(file.fileno())
            if target.is_file():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror or error}") from None


def write_whole(path: str | Path, data: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(data)
