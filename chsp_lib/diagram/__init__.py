"""The time-way plotter, and a printable page around it."""

from .draw import time_way
from .wall import wall_chart
