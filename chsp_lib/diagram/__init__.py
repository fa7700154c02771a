"""The time-way plotter."""

from .draw import time_way

__all__ = ["time_way"]
