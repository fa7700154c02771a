"""Reading text as people save it, writing files whole, and finding the bundled ones."""

import codecs
import json
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..errors import InputError, brief, unknown
from ..times import whole

LARGEST_FILE = 5_000_000
FORMAT = 1


def bundled(folder: str) -> Path:
    """`instances` or `notebooks`: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "_bundled" / folder
    return installed if installed.is_dir() else package.parent / folder


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_FILE + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None


def decode(data: bytes) -> str:
    if len(data) > LARGEST_FILE:
        raise InputError(f"the file is larger than our limit of {LARGEST_FILE // 10**6} MB")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive; save the sheet as CSV")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif data.count(0) > len(data) // 4:  # UTF-16 without a byte-order mark
        encodings = ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
        except UnicodeDecodeError:
            continue
        if not text.strip():
            raise InputError("the file is empty")
        if "\0" not in text:
            return text
    raise InputError("this is not a text file in UTF-8, UTF-16 or Windows-1252")


def parse_json(text: str) -> Any:
    def no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise InputError(f"the key {brief(key)} stands twice in one object")
            found[key] = value
        return found

    try:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=no_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}"
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError, ArithmeticError):
        raise InputError("not usable JSON: it is nested too deeply, or a number is far too long") from None


def fields(data: Any, what: str, known: Iterable[str], required: Iterable[str] = ()) -> dict[str, Any]:
    """A JSON object with only known keys and all the required ones."""
    if not isinstance(data, dict):
        raise InputError(f"{what} must be an object in braces, not {brief(data)}")
    known = list(known)
    if "format" in known and whole(data.get("format", FORMAT), "format", 1) > FORMAT:
        raise InputError(f"format {data['format']} is newer than this release, which reads format {FORMAT}")
    for key in data:
        if key not in known:
            raise unknown("key", key, known)
    for key in required:
        if data.get(key) is None:
            raise InputError(f"{key} is missing")
    return data


def listed(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{what} must be a list in square brackets, not {brief(value)}")
    return list(value)


def dump_json(data: dict[str, Any]) -> str:
    """JSON with one operation, move or matrix row to a line."""

    def lay_out(value: Any, indent: str) -> str:
        inner = indent + "  "
        if isinstance(value, list) and value and isinstance(value[0], dict | list):
            return "[\n" + ",\n".join(inner + lay_out(item, inner) for item in value) + f"\n{indent}]"
        if isinstance(value, dict) and (not indent or "operations" in value):
            entries = (f"{inner}{json.dumps(key)}: {lay_out(item, inner)}" for key, item in value.items())
            return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
        return json.dumps(value, ensure_ascii=False)

    return lay_out(data, "") + "\n"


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


def write_text(path: str | Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_bytes(text.encode("utf-8"))
