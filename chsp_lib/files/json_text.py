"""Reading JSON strictly, and writing it for people to read."""

import json
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..line import InputError, brief, require_known, whole

FORMAT = 1
MOST_VALUES = 100_000
Json = Any  # whatever a file holds; the readers below find out what it is


def parse_json(text: str) -> Json:
    def no_repeats(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
        found: dict[str, Json] = {}
        for key, value in pairs:
            if key in found:
                raise InputError(f"the key {brief(key)} stands twice in one object")
            found[key] = value
        return found

    if text.count(",") > MOST_VALUES:
        raise InputError(f"the file has over {MOST_VALUES:,} values, which is more than any line needs")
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


def fields(data: Json, what: str, known: Iterable[str], required: Iterable[str] = ()) -> dict[str, Json]:
    """A JSON object with only known keys and all the required ones."""
    if not isinstance(data, dict):
        raise InputError(f"{what} must be an object in braces, not {brief(data)}")
    known = list(known)
    if "format" in known and whole(data.get("format", FORMAT), "format", 1) > FORMAT:
        raise InputError(f"format {data['format']} is newer than this release, which reads format {FORMAT}")
    require_known("key", data, known)
    for key in required:
        if data.get(key) is None:
            raise InputError(f"{key} is missing")
    return data


def listed(value: Json, what: str) -> list[Json]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{what} must be a list in square brackets, not {brief(value)}")
    return list(value)


def dump_json(data: dict[str, Json]) -> str:
    """JSON with one operation, move or matrix row to a line."""

    def lay_out(value: Json, indent: str) -> str:
        inner = indent + "  "
        if isinstance(value, list) and value and isinstance(value[0], dict | list):
            return "[\n" + ",\n".join(inner + lay_out(item, inner) for item in value) + f"\n{indent}]"
        if isinstance(value, dict) and (not indent or "operations" in value):
            entries = (f"{inner}{json.dumps(key)}: {lay_out(item, inner)}" for key, item in value.items())
            return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
        return json.dumps(value, ensure_ascii=False)

    return lay_out(data, "") + "\n"


def plain(value: Json) -> Json:
    """Times as JSON holds them exactly: a number where one will do, otherwise text such as "100/3"."""
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    if not isinstance(value, Fraction):
        return value
    if value.denominator == 1:
        return int(value)
    return float(value) if Fraction(repr(float(value))) == value else str(value)
