"""A search box over the paper's equations, tables, figures and sections."""

import ipywidgets as w

from chsp_lib.line import InputError, expect

from ..display import markup
from ..paper.claims import Lab
from ..paper.index import Page, contents, look_up, search
from .controls import look
from .live import Live
from .views import View


def _code(page: Page) -> str:
    pieces = []
    for code in page.code:
        where, source = markup.escape(code.where), markup.escape(code.source)
        listing = f'<pre style="white-space:pre-wrap;margin:0.4em 0">{source}</pre>'
        pieces.append(f"<details><summary>{where}</summary>{listing}</details>" if source else f"{where}<br>")
    return "".join(pieces)


def _claims(page: Page) -> str:
    rows = [[entry.standing, entry.claim.id, entry.claim.text, entry.finding] for entry in page.claims]
    return markup.long_table(["verdict", "claim", "the paper, in our words", "ours"], rows).replace("\n", "")


def _view(page: Page) -> View:
    item = page.item
    lessons = " · ".join(f'<a href="{each.file}">{markup.escape(each.title)}</a>' for each in page.lessons)
    blocks = [f"<p><b>{markup.escape(page.heading)}.</b> {markup.escape(page.says)}</p>"]
    if item.latex:
        blocks.append(f"$${markup.maths(item.latex)}$$")
    for title, body in ("Lessons", lessons), ("Code", _code(page)), ("Claims", _claims(page)):
        blocks.append(f'<div style="margin:0.6em 0"><b>{title}</b><br>{body or "none"}</div>')
    return View(html="".join(blocks), markdown="\n\n".join(blocks))


def paper(ref: str = "(14)") -> Live:
    """Look up a part of the paper by its number, or by words. Its claims are checked on the spot."""
    expect(ref, str, 'a reference in quotes, such as "(14)"')
    lab = Lab()

    def found(query: str) -> View:
        try:
            items = search(query)
        except InputError as error:  # on the way to a whole reference, most of what is typed finds nothing
            return View(f"{str(error)[0].upper()}{str(error)[1:]}.")
        if len(items) == 1:
            return _view(look_up(items[0], lab))
        table = markup.long_table(["type this", "for"], [[item.ref, item.says] for item in items])
        return View(f"{len(items)} parts of the paper.", html=table)

    box = w.Text(ref, description="look up", placeholder="(14), Table 7, §3.2.5, or words", **look(480, 70))
    panel = Live(found, {"query": box}, maths=True)
    panel.examples["query"] = contents
    return panel
