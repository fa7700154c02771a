"""Run a notebook's widgets over their settings, and keep what each setting shows as a file."""

import hashlib
import html
import io
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib
import nbformat
from PIL import Image

from chsp_lib.line import InputError, located

from ...display import markup
from ...widgets.line_editor import Editor
from ...widgets.live import Live
from ...widgets.playing import Player
from ...widgets.views import View
from ..cells import run_cell
from .dials import dials_of, one_at_a_time, settings_of, values_of
from .links import HOW_TO_RUN, to_pages
from .mathml import typeset_within

FOLDER = "_frames"


def panels_of(path: Path) -> Iterator[tuple[nbformat.NotebookNode, Live]]:
    """Run a notebook, apart from its exercises, and yield each widget with its cell."""
    names: dict[str, object] = {"__name__": "__main__"}
    for number, cell in enumerate(nbformat.read(path, as_version=4).cells, 1):
        if cell.cell_type == "code" and "exercise" not in cell.metadata:
            try:
                value = run_cell(cell.source, names)
            except Exception as error:
                raise InputError(f"{path.name}, cell {number}: {type(error).__name__}: {error}") from error
            if isinstance(value, Live):
                yield cell, value


def compute(path: Path, site: Path) -> dict[str, str]:
    """Write a notebook's frames into the site, and return the HTML of each panel by its cell's id."""
    matplotlib.use("agg")
    (site / FOLDER).mkdir(exist_ok=True)
    pages = {}
    quiet = io.StringIO()
    with TemporaryDirectory() as empty, chdir(empty), redirect_stdout(quiet), redirect_stderr(quiet):
        for cell, panel in panels_of(path):
            with located(path.name):
                if isinstance(panel, Player):
                    pages[cell.id] = _player(panel)
                elif not isinstance(panel, Editor):
                    pages[cell.id] = _panel(panel, cell.metadata.get("book_values", {}), site)
    return pages


def _data(value: object) -> str:
    text = json.dumps(value, separators=(",", ":")).replace("<", r"\u003c")
    return f'<script type="application/json">{text}</script>'


def _player(panel: Player) -> str:
    state = {"film": panel.screen.film, "value": panel.screen.value}
    still = markup.picture(panel.view.png, panel.view.alt)
    return f'<div class="chsp-film">{_data(state)}<noscript>{still}</noscript></div>'


def _panel(panel: Live, chosen: Mapping[str, Sequence], site: Path) -> str:
    dials, frames, first = dials_of(panel, chosen), {}, panel.view
    for setting in settings_of(dials):
        panel.reset(**values_of(dials, setting))
        frames[",".join(map(str, setting))] = _keep_frame(panel.wait(), site)
    panel.reset()  # later cells may read it
    controls = [
        {
            "label": dial.label,
            "kind": dial.kind,
            "options": [text for text, _ in dial.options],
            "start": dial.start,
        }
        for dial in dials
    ]
    alone = one_at_a_time(dials)
    note = f"These {len(frames)} settings were computed ahead."
    if alone:
        note += " Moving one control puts the others back."
    return (
        f'<div class="chsp-panel">{_data({"dials": controls, "alone": alone, "frames": frames})}'
        f'<p class="chsp-note">{note} For any others, <a href="{HOW_TO_RUN}">run the notebook</a>.</p>'
        f'<div class="chsp-frame"><div>{_picture(first, site)}</div>'
        f'<div aria-live="polite">{_words(first)}</div></div></div>'
    )


def _words(view: View) -> str:
    return to_pages(typeset_within(markup.paragraph(view.text) + view.html))


def _name(content: bytes, kind: str) -> str:
    """Equal frames share a file, and a browser never shows one from an earlier build."""
    return f"{FOLDER}/{hashlib.sha256(content).hexdigest()[:12]}.{kind}"


def _picture(view: View, site: Path) -> str:
    """A diagram stands in its frame, and a chart in a file of its own."""
    if (drawn := view.svg) or not view.png:
        return drawn
    name = _name(view.png, "webp")
    if not (site / name).exists():
        Image.open(io.BytesIO(view.png)).save(site / name, lossless=True, method=1, quality=25)
    return f'<img alt="{html.escape(view.alt)}" src="{name}">'


def _keep_frame(view: View, site: Path) -> str:
    """As a script, since that is all that a page may load when it is opened from a folder."""
    script = f"document.currentScript.frame = {json.dumps([_picture(view, site), _words(view)])};\n".encode()
    name = _name(script, "js")
    (site / name).write_bytes(script)
    return name
