"""Pictures. Nothing else in the library loads matplotlib."""

from .draw import time_way

__all__ = ["time_way"]
