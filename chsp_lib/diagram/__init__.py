"""The time-way plotter."""

from .draw import time_way
