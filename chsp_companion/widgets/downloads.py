"""What the workbench hands out."""

from chsp_lib import files
from chsp_lib.diagram.style import picture_bytes
from chsp_lib.rules import check

from ..plant.move_tables import move_table_text
from ..plant.wall import wall_chart
from .panels import Diagrams
from .views import View

DOWNLOADS = {
    "line (JSON)": "line.json",
    "schedule (JSON)": "schedule.json",
    "move table (CSV)": "moves.csv",
    "picture (SVG)": "diagram.svg",
    "picture (PNG)": "diagram.png",
    "wall chart (PDF)": "wall-chart.pdf",
}
# Somebody may run a line by these, and they do not carry the checker's verdict as a picture does.
PROGRAMMES = ("schedule.json", "moves.csv", "wall-chart.pdf")


def is_rejected(view: View) -> bool:
    if view.result:
        return bool(view.result.violations)
    return bool(view.line and view.schedule and check(view.line, view.schedule))


def content(view: View, name: str) -> bytes | None:
    """One of the DOWNLOADS, if this view has it."""
    line, schedule = view.line, view.result.schedule if view.result else view.schedule
    if line and name == "line.json":
        return files.to_text(line, ".json").encode()
    if line is None or schedule is None or (name in PROGRAMMES and is_rejected(view)):
        return None
    if name == "schedule.json":
        return files.to_text(schedule, ".json").encode()
    if name == "moves.csv":
        return move_table_text(line, schedule).encode()
    if name == "wall-chart.pdf":
        return picture_bytes(wall_chart(line, schedule), "pdf")
    if name == "diagram.svg" and isinstance(view.picture, Diagrams):
        return picture_bytes(view.picture.figure(), "svg")
    return view.png
