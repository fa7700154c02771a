"""What a solve may spend."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..line import InputError, exact, whole
from .standing import Standing
from .stopping import raise_if_stopped


class OutOfTime(Exception):
    """The time limit has passed."""


@dataclass
class Budget:
    time_limit: float = math.inf
    threads: int = 1
    seed: int = 0
    work: float = math.inf  # in seconds of a nominal machine, so the same on every real one
    started: float = field(default_factory=time.perf_counter)
    standing: Standing = field(default_factory=Standing)
    pulse: Callable[[], None] | None = None  # called often, if somebody watches the solve

    @staticmethod
    def read(time_limit: float | None, threads: int = 1, seed: int = 0) -> "Budget":
        seconds = (
            math.inf
            if time_limit is None or time_limit == math.inf
            else float(exact(time_limit, "the time limit"))
        )
        if seconds <= 0:
            raise InputError(f"the time limit must be above 0 seconds, not {time_limit}")
        return Budget(seconds, whole(threads, "threads", 1, 256), whole(seed, "the seed", 0, 2**31 - 2))

    @property
    def spent(self) -> float:
        return time.perf_counter() - self.started

    @property
    def left(self) -> float:
        """Seconds left, kept within the range that every solver accepts."""
        return min(max(self.time_limit - self.spent, 1e-3), 1e7)

    @property
    def expired(self) -> bool:
        return self.spent >= self.time_limit

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stop the clock for what is not the formulation's doing, such as loading a library."""
        spent = self.spent
        try:
            yield
        finally:
            self.started = time.perf_counter() - spent

    def check(self) -> None:
        raise_if_stopped()
        if self.pulse:
            self.pulse()
        if self.expired:
            raise OutOfTime

    def overdue(self) -> bool:
        """A solver gets a moment past the limit to hand in what it has."""
        if self.pulse:
            self.pulse()
        return self.spent > self.time_limit + 1.5
