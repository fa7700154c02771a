"""Where the notebooks' links lead in the book."""

import re

HOW_TO_RUN = "index.html#running-the-notebooks"
LECTURE = "lecture"
DOWNLOAD = "scheduling-one-hoist"  # the zip file, and the folder in it


def page_of(stem: str) -> str:
    return "index" if stem == "00-start" else stem


def to_pages(html: str) -> str:
    return re.sub(
        r'href="([\w-]+)\.ipynb(#[^"]*)?"',
        lambda link: f'href="{page_of(link[1])}.html{(link[2] or "").lower()}"',
        html,
    )


def to_sources(markdown: str) -> str:
    """Sphinx checks these links, and writes its anchors in lower case."""
    return re.sub(
        r"\]\(([\w-]+)\.ipynb(#[^)]*)?\)",
        lambda link: f"]({page_of(link[1])}.ipynb{(link[2] or '').lower()})",
        markdown,
    )
