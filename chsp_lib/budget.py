"""What a solve may spend, and how it is stopped."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeVar

from .errors import InputError
from .times import exact, whole

T = TypeVar("T")
_stop: ContextVar[threading.Event | None] = ContextVar("stop", default=None)


class Stopped(Exception):
    """The user no longer wants the answer."""


class OutOfTime(Exception):
    """The time limit has passed."""


@contextmanager
def stoppable(event: threading.Event) -> Iterator[None]:
    """Every solve inside raises Stopped soon after the event is set."""
    token = _stop.set(event)
    try:
        yield
    finally:
        _stop.reset(token)


def raise_if_stopped() -> None:
    event = _stop.get()
    if event is not None and event.is_set():
        raise Stopped


@dataclass(frozen=True)
class Budget:
    time_limit: float = math.inf
    threads: int = 1
    seed: int = 0
    started: float = field(default_factory=time.perf_counter)

    @staticmethod
    def read(time_limit: float | None, threads: int = 1, seed: int = 0) -> Budget:
        seconds = math.inf if time_limit in (None, math.inf) else float(exact(time_limit, "the time limit"))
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

    def check(self) -> None:
        raise_if_stopped()
        if self.expired:
            raise OutOfTime

    def run(self, work: Callable[[], T], halt: Callable[[], object]) -> T:
        """Run a blocking solver call, and halt it on a stop, on Ctrl-C, or if it overstays its limit."""
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(work)
            try:
                while not wait([future], timeout=0.05).done:
                    raise_if_stopped()
                    if self.spent > self.time_limit + 1.5:
                        halt()
            finally:
                # A solver ignores a halt that arrives before it has started, so we repeat it.
                while not future.done():
                    halt()
                    wait([future], timeout=0.05)
        return future.result()
