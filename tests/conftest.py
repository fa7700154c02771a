import os

import matplotlib
import pytest
from jupyter_lab import FLAGS, chromium
from playwright.sync_api import sync_playwright

matplotlib.use("agg")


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
        launched = playwright.chromium.launch(executable_path=chromium(), args=FLAGS)
        yield launched
        launched.close()
