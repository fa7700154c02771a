"""What Windows would do to the command, imitated; and the versions of Python that we install on."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.specifiers import SpecifierSet
from places import ROOT

from chsp_companion import cli


def test_a_target_that_is_open_in_excel_is_refused_before_the_solve(monkeypatch, capsys):
    target, usual = Path("moves.csv").resolve(), Path.open
    target.write_text("kept")

    def open_unless_held(path, mode="r", *rest, **options):
        if path == target and mode not in ("r", "rb"):
            raise PermissionError(13, "Permission denied")
        return usual(path, mode, *rest, **options)

    monkeypatch.setattr(Path, "open", open_unless_held)
    assert cli.main(["solve", "ex1", "--save", "moves.csv"]) == 2
    out, err = capsys.readouterr()
    assert not out and "open in another program" in err and target.read_text() == "kept"


def test_redirected_output_keeps_its_signs():
    command = [sys.executable, "-m", "chsp_lib", "solve", "线≥.json"]
    done = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert "线≥.json" in done.stderr.decode()
    command[3:] = "paper", "(5)"
    done = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert "§" in done.stdout.decode() and b"\\u" not in done.stdout


@pytest.mark.parametrize("page", ["README.md", "notebooks/00-start.ipynb"])
def test_we_state_the_versions_of_python_that_pip_allows(page):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    first, *_, last = SpecifierSet(project["requires-python"]).filter(f"3.{minor}" for minor in range(99))
    assert f"Python {first} to {last}" in (ROOT / page).read_text(encoding="utf-8")
