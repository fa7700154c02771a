import os
import subprocess
import sys

import matplotlib
import pytest
from filelock import FileLock
from jupyter_lab import FLAGS, chromium
from playwright.sync_api import sync_playwright

matplotlib.use("agg")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test is slow if it needs a browser or the whole ledger."""
    for item in items:
        if {"browser", "entries"} & set(getattr(item, "fixturenames", ())):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """Widgets write drafts and saved lines where they run."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def browser():
    """With CHSP_NEED_BROWSER set, a missing browser fails."""
    if not chromium():
        assert not os.environ.get("CHSP_NEED_BROWSER"), "Chromium is needed here"
        pytest.skip("no Chromium on PATH; install it, or set CHSP_CHROMIUM to its path")
    with sync_playwright() as playwright:
        # Without a graphics card, Chromium would spend its time imitating one.
        launched = playwright.chromium.launch(executable_path=chromium(), args=[*FLAGS, "--disable-gpu"])
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def book(tmp_path_factory):
    """Built once in a run, by whichever of its processes needs it first."""
    own = tmp_path_factory.getbasetemp()
    shared = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    folder, command = shared / "a folder", [sys.executable, "-m", "chsp_lib", "book"]
    with FileLock(shared / "book.lock"):
        if not folder.exists():
            done = subprocess.run([*command, shared / "a new folder"], capture_output=True, text=True)
            assert done.returncode == 0 and "chsp:" not in done.stderr, done.stderr
            (shared / "a new folder").rename(folder)
    return folder


@pytest.fixture
def visit(browser, book):
    """Opens pages from the folder with the network off. Any error, or any request to elsewhere, fails."""
    context, faults = browser.new_context(offline=True, viewport={"width": 1280, "height": 720}), []
    context.on("request", lambda request: request.url.startswith(book.as_uri()) or faults.append(request.url))
    context.on("requestfailed", lambda request: faults.append(request.url))
    context.on("weberror", lambda error: faults.append(error.error))

    def opened(name):
        page = context.new_page()
        page.goto((book / f"{name}.html").as_uri())
        return page

    yield opened
    context.close()
    assert faults == []
