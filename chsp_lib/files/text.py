"""Reading text as people save it."""

import codecs
from pathlib import Path

from ..line import InputError, located

LARGEST_FILE = 5_000_000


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


def read_file(path: str | Path) -> bytes:
    with located(path):
        try:
            with Path(path).expanduser().open("rb") as file:
                return file.read(LARGEST_FILE + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
