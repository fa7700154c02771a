"""Load and save lines, schedules and results. The formats are in docs/files.md."""

from collections.abc import Mapping
from pathlib import Path

from ..line import InputError, Line, Schedule, expect, expect_line, located, unknown
from ..line.drafts import as_path, write_whole
from ..solving import Result
from . import line_csv, line_json, line_sheet, move_tables, schedules, sheet, workbooks
from .bundled import bundled, bundled_names
from .json_text import Json, dump_json, parse_json
from .line_sheet import Reading
from .text import decode, read_file


def load(source: str | Path | Mapping[str, Json]) -> Line:
    """Read a line: a bundled name such as "philu", a JSON, CSV, .xlsx or .ods file, or a dict."""
    return read(source).line


def read(source: str | Path | Mapping[str, Json]) -> Reading:
    """The line, and the working of any moves that were computed."""
    if isinstance(source, Mapping):
        return Reading(line_json.from_data(dict(source)))
    if not isinstance(source, str | Path):
        raise InputError(f"load needs a name, a path or a dict, not {type(source).__name__}")
    if isinstance(source, str) and source in bundled_names():
        return read(bundled("instances") / f"{source}.json")
    if str(source).isidentifier() and len(str(source)) < 100 and not Path(source).exists():
        raise InputError(f"{source}: no such file, and {unknown('bundled line', source, bundled_names())}")
    return parse(read_file(source), str(source))


def parse_line(data: bytes, filename: str) -> Line:
    """Read a line from the content of a file, such as an upload."""
    return parse(data, filename).line


def parse(data: bytes, filename: str) -> Reading:
    path = Path(filename)
    with located(filename):
        if workbooks.is_zip(data):
            return line_sheet.read(workbooks.grids(data), path.stem)
        text = decode(data)
        if _is_json(text, path):
            return Reading(line_json.from_data(parse_json(text), path.stem))
        return line_sheet.read(sheet.csv_grids(text), path.stem)


def load_schedule(path: str | Path, line: Line | None = None) -> Schedule:
    """Read a schedule, alone or inside a saved result. Tables and bare start times need their `line`."""
    if line is not None:
        expect_line(line)
    return parse_schedule(read_file(as_path(path)), str(path), line)


def parse_schedule(data: bytes, filename: str, line: Line | None) -> Schedule:
    with located(filename):
        if workbooks.is_zip(data):
            return move_tables.read(workbooks.grids(data), line)
        text = decode(data)
        if _is_json(text, Path(filename)):
            return schedules.from_data(parse_json(text), line)
        return move_tables.read(sheet.csv_grids(text), line)


def _is_json(text: str, path: Path) -> bool:
    kind = path.suffix.lower()
    return kind == ".json" or (kind not in (".csv", ".tsv") and text.lstrip()[:1] in "{[")


def to_text(thing: Line | Schedule | Result, kind: str) -> str:
    """The content of a .json or .csv file."""
    if kind not in (".json", ".csv"):
        raise InputError("the file's name must end in .json or .csv")
    if isinstance(thing, Line):
        return dump_json(line_json.to_data(thing)) if kind == ".json" else line_csv.to_text(thing)
    if isinstance(thing, Result) and kind == ".json":
        return dump_json(schedules.result_to_data(thing))
    if isinstance(thing, Result) and thing.schedule:
        return move_tables.move_table_text(thing.line, thing.schedule)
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
