"""What any built book must hold, whether its widgets were computed or not."""

from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit
from zipfile import is_zipfile

from places import ROOT

LESSONS = sorted((ROOT / "notebooks").glob("[0-9]*.ipynb"))[1:]
PAGES = [path.stem for path in LESSONS]
PAGES += ["index", "glossary", "the-paper", "errata", "your-line", "lecture"]


class Links(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.anchors, self.followed, self.loaded = {""}, [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.anchors.add(given.get("id"))
        if address := given.get("href") or given.get("src"):
            (self.followed if tag == "a" else self.loaded).append(urlsplit(address))


def assert_complete(folder):
    pages = {f"{name}.html": Links(folder / f"{name}.html") for name in PAGES}
    for name, page in pages.items():
        for address in page.loaded:
            assert address.scheme == "data" or (not address.netloc and (folder / address.path).exists()), (
                name,
                address,
            )
        for address in page.followed:
            if address.path.endswith(".zip"):
                assert is_zipfile(folder / address.path), (name, address)
            elif not address.scheme and address.path != "search.html":
                assert unquote(address.fragment) in pages[address.path or name].anchors, (name, address)
