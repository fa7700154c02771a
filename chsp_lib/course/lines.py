"""The lines of the lessons, under the name that notebooks import."""

from ..line.examples import FIXED_SOAKS, FOUR_TANKS, SLOW_BATH, TIGHT

__all__ = ["FIXED_SOAKS", "FOUR_TANKS", "SLOW_BATH", "TIGHT"]
