"""Print the size of the two packages, in lines of Python, and fail past a cap."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LIBRARY_CAP, TOTAL_CAP = 7_500, 21_500


def lines_in(package: str) -> int:
    return sum(len(path.read_bytes().splitlines()) for path in (ROOT / package).rglob("*.py"))


library, companion = lines_in("chsp_lib"), lines_in("chsp_companion")
print(f"chsp_lib: {library:,} lines, of at most {LIBRARY_CAP:,}")
print(f"chsp_companion: {companion:,} lines")
print(f"together: {library + companion:,} lines, of at most {TOTAL_CAP:,}")
if library > LIBRARY_CAP or library + companion > TOTAL_CAP:
    sys.exit("That is too large. Pay for what you add by deleting what stands twice.")
