"""Drafts of the workbench: its table as it was typed, whether or not that makes a line."""

import json
import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from chsp_lib.files import decode, line_json, read_file
from chsp_lib.files.json_text import FORMAT, fields, listed, parse_json
from chsp_lib.line import InputError, Line, flag, located
from chsp_lib.line.drafts import write_whole

FOLDER = "my-drafts"


class Draft(NamedTuple):
    base: Line  # holds what the table does not show
    rows: tuple[tuple[str, ...], ...]
    name: str
    associated: bool
    carriers: str


def new_path(folder: Path) -> Path:
    """Each sitting gets a file of its own, so that none overwrites another's."""
    return folder / f"{datetime.now():%Y-%m-%d-%H%M%S}-{uuid.uuid4().hex[:4]}.json"


def write(draft: Draft, path: Path) -> None:
    data = {"format": FORMAT, **draft._asdict(), "base": line_json.to_data(draft.base)}
    write_whole(path, json.dumps(data).encode(), make_folder=True)


def read(path: Path) -> Draft:
    content = read_file(path)
    with located(path.name):
        data = fields(parse_json(decode(content)), "a draft", ("format", *Draft._fields), Draft._fields)
        rows = tuple(tuple(map(str, listed(row, "a row"))) for row in listed(data["rows"], "rows"))
        associated = flag(data["associated"], "associated")
        return Draft(
            line_json.from_data(data["base"]), rows, str(data["name"]), associated, str(data["carriers"])
        )


def newest_first(folder: Path) -> list[tuple[str, Path]]:
    """Each draft, under a label that says which it is."""
    found = []
    for path in folder.glob("[!.]*.json"):
        with suppress(OSError):
            changed = datetime.fromtimestamp(path.stat().st_mtime)
            try:
                name = read(path).name or "no name"
            except InputError:
                name = "a damaged draft"
            found.append((changed, f"{name}, {changed:%Y-%m-%d %H:%M:%S}", path))
    return [(label, path) for _, label, path in sorted(found, reverse=True)]
