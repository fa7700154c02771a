"""`python docs/build_site.py [FOLDER]` is `chsp book FOLDER --still`, and builds into `site` by default."""

import sys
from pathlib import Path

from chsp_companion.cli import main

if __name__ == "__main__":
    folder = sys.argv[1] if sys.argv[1:] else Path(__file__).resolve().parents[1] / "site"
    sys.exit(main(["book", str(folder), "--still"]))
