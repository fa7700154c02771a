"""The lines and notebooks that come with the package."""

from pathlib import Path


def bundled(name: str) -> Path:
    """A folder such as `instances`, or a file: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "_bundled" / name
    return installed if installed.exists() else package.parent / name


def bundled_names() -> list[str]:
    return sorted(path.stem for path in bundled("instances").glob("*.json"))
