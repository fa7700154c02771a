"""The lines and notebooks that come with the package."""

from pathlib import Path


def bundled(folder: str) -> Path:
    """`instances`, `notebooks` or `docs`: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "_bundled" / folder
    return installed if installed.is_dir() else package.parent / folder


def bundled_names() -> list[str]:
    return sorted(path.stem for path in bundled("instances").glob("*.json"))
