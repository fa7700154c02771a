"""Load and save lines, schedules and results (docs/files.md). All but JSON is handed on to the companion."""

from codecs import BOM_UTF8, BOM_UTF16
from collections.abc import Mapping
from pathlib import Path

from .. import forwarding
from ..line import InputError, Line, Schedule, expect, expect_line, located, unknown
from ..line.drafts import as_path, write_whole
from ..solving import Result
from . import line_json, schedules
from .bundled import bundled, bundled_names
from .json_text import Json, dump_json, parse_json
from .text import decode, is_zip, read_file

Source = str | Path | Mapping[str, Json]
BEFORE_THE_TEXT = b" \t\r\n\0" + BOM_UTF8 + BOM_UTF16


def load(source: Source) -> Line:
    """Read a line: a bundled name such as "philu", a JSON, CSV, .xlsx or .ods file, or a dict."""
    if isinstance(source, Mapping):
        return line_json.from_data(dict(source))
    if isinstance(source, str) and source in bundled_names():
        return line_json.from_data(parse_json((bundled("instances") / f"{source}.json").read_text("utf-8")))
    return parse_line(read_line_file(source), str(source))


def read_line_file(source: str | Path) -> bytes:
    expect(source, str | Path, "a line's name, a path or a dict")
    if str(source).isidentifier() and len(str(source)) < 100 and not Path(source).exists():
        raise InputError(f"{source}: no such file, and {unknown('bundled line', source, bundled_names())}")
    return read_file(source)


def parse_line(data: bytes, filename: str) -> Line:
    """Read a line from the content of a file, such as an upload."""
    if not is_json(data, filename):
        return forwarding.function("parse")(data, filename).line
    with located(filename):
        return line_json.from_data(parse_json(decode(data)), Path(filename).stem)


def load_schedule(path: str | Path, line: Line | None = None) -> Schedule:
    """Read a schedule, alone or inside a saved result. Tables and bare start times need their `line`."""
    if line is not None:
        expect_line(line)
    return parse_schedule(read_file(as_path(path)), str(path), line)


def parse_schedule(data: bytes, filename: str, line: Line | None) -> Schedule:
    if not is_json(data, filename):
        return forwarding.function("schedule_in_sheet")(data, filename, line)
    with located(filename):
        return schedules.from_data(parse_json(decode(data)), line)


def is_json(data: bytes, filename: str) -> bool:
    """By the file's name, or else by its first sign."""
    kind = Path(filename).suffix.lower()
    if is_zip(data) or kind in (".csv", ".tsv"):
        return False
    return kind == ".json" or data.lstrip(BEFORE_THE_TEXT).startswith((b"{", b"["))


def to_text(thing: Line | Schedule | Result, kind: str) -> str:
    """The content of a .json or .csv file."""
    if kind not in (".json", ".csv"):
        raise InputError("the file's name must end in .json or .csv")
    if isinstance(thing, Line) and kind == ".json":
        return dump_json(line_json.to_data(thing))
    if isinstance(thing, Line):
        return forwarding.function("line_csv_text")(thing)
    if isinstance(thing, Result) and kind == ".json":
        return dump_json(schedules.result_to_data(thing))
    if isinstance(thing, Result) and thing.schedule:
        return forwarding.function("move_table_text")(thing.line, thing.schedule)
    if isinstance(thing, Schedule) and kind == ".json":
        return dump_json(schedules.to_data(thing))
    raise InputError(
        "save takes a line, a schedule or a result; a .csv move table needs a result with a schedule"
    )


def save(thing: Line | Schedule | Result, path: str | Path) -> None:
    """Write a line (.json, .csv), a schedule (.json) or a result (.json, or .csv for its move table)."""
    expect(thing, Line | Schedule | Result, "a line, a schedule or a result first, and then the file's name")
    with located(path):
        text = to_text(thing, as_path(path).suffix.lower())
    write_whole(path, text.encode())


def __getattr__(name: str) -> object:
    if name in ("read", "parse"):  # a line with the working of its moves
        return forwarding.function(name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
