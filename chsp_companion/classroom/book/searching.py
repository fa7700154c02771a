"""A Sphinx extension that lets the search find numbers, and the paper's references. See static/search.js."""

import json
import re

from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish

from ...paper.index import contents
from ...paper.index.lessons import lessons_on
from ...paper.index.references import TYPED, mentioned


class WithNumbers(SearchEnglish):
    def split(self, text: str) -> list[str]:
        """281.9, (14), Table 7 and §3.2.5 are one word each."""
        sections = re.findall(r"§\d(?:\.\d)*", text)
        return [*re.findall(r"\d+(?:\.\d+)+|\w+", text), *mentioned(text), *sections]

    def word_filter(self, word: str) -> bool:
        return word not in self.stopwords


def _part_cells(app: Sphinx, name: str, source: list[str]) -> None:
    """Sphinx drops the tags of a table, and would read the cells 521 and 580 as 521580."""
    source[0] = re.sub("(</t[dh]>)", r"\1 ", source[0])


def paper_as_script() -> str:
    entries = {
        item.ref: [item.says, [(each.title, each.file.removesuffix(".ipynb")) for each in lessons_on(item)]]
        for item in contents().values()
    }
    return f"const chspPaper = {json.dumps({'typed': TYPED, 'entries': entries})};\n"


def setup(app: Sphinx) -> None:
    app.add_search_language(WithNumbers)
    app.connect("source-read", _part_cells)
