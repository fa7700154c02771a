"""A sheet to start from: the made-up plant of the lesson "Your own line"."""

import csv
from importlib.util import find_spec

from chsp_lib.files import bundled

from . import cells


def template() -> tuple[str, bytes]:
    """A file's name and content: a workbook, or CSV where the extra for workbooks is missing."""
    rows = list(
        csv.reader((bundled("notebooks") / "example-plant.csv").read_text(encoding="utf-8").splitlines())
    )
    if find_spec("openpyxl") and find_spec("lxml"):
        from .xlsx import as_xlsx

        return "my-line.xlsx", as_xlsx(rows)
    return "my-line.csv", cells.table(rows).encode()
