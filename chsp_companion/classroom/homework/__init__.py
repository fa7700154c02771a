"""Problem sets for nbgrader. A problem is drawn for each student, and judged by computing."""

from .sheet import Sheet
