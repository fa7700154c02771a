"""Reading text as people save it."""

import re
import warnings
from pathlib import Path

from ..line import InputError, brief, located

LARGEST_FILE = 5_000_000
UNICODE = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")
# Excel saves CSV in the local code page, and does not say which. GB 18030 holds all of GBK.
CODE_PAGES = {
    "cp1252": "Western (Windows-1252)",
    "cp1251": "Cyrillic (Windows-1251)",
    "gb18030": "Chinese (GBK)",
}
PADDING = "\x1a\0"  # which old programs, and crashes, leave at the end of a file
SAVE_AS_UTF8 = 'save it as UTF-8, which Excel calls "CSV UTF-8"'


def check_size(data: bytes) -> None:
    if len(data) > LARGEST_FILE:
        raise InputError(f"the file is larger than our limit of {LARGEST_FILE // 10**6} MB")


def is_zip(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def decode(data: bytes) -> str:
    import chardet  # a bundled line should not wait for it

    check_size(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "this is an old .xls workbook, or one with a password; save it as plain .xlsx or CSV"
        )
    encoding = chardet.detect(
        data.rstrip(PADDING.encode()),
        include_encodings=[*UNICODE, *CODE_PAGES],
        no_match_encoding=None,
        max_bytes=LARGEST_FILE,
        compat_names=False,
    )["encoding"]
    # Only a last letter is ever replaced, where the file was cut off in the middle of it.
    text = data.decode(encoding, "replace").lstrip("\ufeff").rstrip(PADDING) if encoding else None
    if text is None or "\0" in text:
        raise InputError(f"this is not text in an encoding that we know; {SAVE_AS_UTF8}")
    if not text.strip():
        raise InputError("the file is empty")
    if encoding in CODE_PAGES and not text.isascii():
        sample = next(word for word in re.findall(r"[^\s,;\"]+|.", text, re.ASCII) if not word.isascii())
        warnings.warn(
            f"the file is not in UTF-8, so we took it for {CODE_PAGES[encoding]}. "
            f"If {brief(sample)} looks wrong, {SAVE_AS_UTF8}",
            stacklevel=2,
        )
    return text


def read_file(path: str | Path) -> bytes:
    with located(path):
        try:
            with Path(path).expanduser().open("rb") as file:
                return file.read(LARGEST_FILE + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
