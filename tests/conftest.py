import matplotlib
import pytest

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """Widgets write drafts and saved lines where they run."""
    monkeypatch.chdir(tmp_path)
