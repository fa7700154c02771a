"""The lecture's notebook as slides. Each heading starts one, and Jupyter's slide types mark the notes."""

import re

from nbformat import NotebookNode

from ...course.editions import slide_type


def deck(page: NotebookNode) -> NotebookNode:
    page.cells = [cell for cell in page.cells if slide_type(cell) != "skip"]
    for cell in page.cells:
        if cell.cell_type == "markdown":  # the slides are built apart from the pages that they link to
            cell.source = re.sub(
                r"\[([^]]+)\]\(([\w-]+)\.ipynb([^)]*)\)", r'<a href="\2.html\3">\1</a>', cell.source
            )
        if slide_type(cell) == "notes":
            cell.source = f'<aside class="notes">\n\n{re.sub("(?m)^> ?", "", cell.source)}\n\n</aside>'
        if "hide-input" in cell.metadata.get("tags", []):
            cell.metadata.tags.append("remove-input")
    return page
