"""Reading text as people save it."""

import codecs
import re
import warnings
from pathlib import Path
from statistics import fmean

from ..line import InputError, brief, located

LARGEST_FILE = 5_000_000
CODE_PAGES = {"cp1252": "Western (Windows-1252)", "cp1251": "Cyrillic (Windows-1251)", "gbk": "Chinese (GBK)"}
SAVE_AS_UTF8 = 'save it as UTF-8, which Excel calls "CSV UTF-8"'


def check_size(data: bytes) -> None:
    if len(data) > LARGEST_FILE:
        raise InputError(f"the file is larger than our limit of {LARGEST_FILE // 10**6} MB")


def decode(data: bytes) -> str:
    check_size(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "this is an old .xls workbook, or one with a password; save it as plain .xlsx or CSV"
        )
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif data.count(0) > len(data) // 4:  # UTF-16 without a byte-order mark
        encodings = ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    else:
        encodings = ["utf-8-sig", _code_page(data)]
    for encoding in encodings:
        try:
            text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
        except UnicodeDecodeError:
            continue
        if not text.strip():
            raise InputError("the file is empty")
        if "\0" in text:
            continue
        if encoding in CODE_PAGES:
            sample = brief(
                next(word for word in re.findall(r"[^\s,;\"]+|.", text, re.ASCII) if not word.isascii())
            )
            warnings.warn(
                f"the file is not in UTF-8, so we took it for {CODE_PAGES[encoding]}. "
                f"If {sample} looks wrong, {SAVE_AS_UTF8}",
                stacklevel=2,
            )
        return text
    raise InputError(f"this is not text in an encoding that we know; {SAVE_AS_UTF8}")


def _code_page(data: bytes) -> str:
    """Excel saves CSV in the local code page and does not say which, so we look at the words.

    General detectors need more text than a few tanks' names, and mistake even German for Polish.
    """
    words = [word for word in re.findall(rb"[A-Za-z\x80-\xff]+", data) if not word.isascii()]
    # In Western languages, accented letters stand among plain ones, and not beside signs such as ² or ¶.
    sign = rb"[\xb1-\xb3\xb6\xb8\xb9\xbc-\xbe]"
    odd = rb"[\x80-\xff]{4}|^[\x80-\xff]{2,}$|%s[\xc0-\xff]|[\xc0-\xff]%s" % (sign, sign)
    if not any(re.search(odd, word) for word in words):
        return "cp1252"
    spelt = {word.decode("cp1251", "replace").strip("«»№°–—\xa0") for word in words} - {""}
    cyrillic = [bool(re.fullmatch("[А-ЯЁІЇЄҐ]+|[А-ЯЁІЇЄҐ]?[а-яёіїєґ]+", word)) for word in spelt]
    pairs = re.findall(rb"[\x81-\xfe].", data, re.DOTALL)
    common_chinese = [bool(re.fullmatch(rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]", pair)) for pair in pairs]
    # The share of the text that makes sense in each. Western wins unless another explains most of it.
    shares = {"cp1252": 0.5, "cp1251": fmean(cyrillic or [0]), "gbk": fmean(common_chinese or [0])}
    return max(shares, key=shares.__getitem__)


def read_file(path: str | Path) -> bytes:
    with located(path):
        try:
            with Path(path).expanduser().open("rb") as file:
                return file.read(LARGEST_FILE + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
