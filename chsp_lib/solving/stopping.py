"""How a solve is stopped."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import TypeVar

T = TypeVar("T")
_stop: ContextVar[threading.Event | None] = ContextVar("stop", default=None)


class Stopped(Exception):
    """The user no longer wants the answer."""


@contextmanager
def holding(variable: ContextVar[T], value: T) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


stoppable = partial(holding, _stop)  # every solve inside raises Stopped soon after the given event is set


def raise_if_stopped() -> None:
    event = _stop.get()
    if event is not None and event.is_set():
        raise Stopped


def run_haltable(work: Callable[[], T], halt: Callable[[], object], overdue: Callable[[], bool]) -> T:
    """Run a blocking solver call, and halt it on a stop, on Ctrl-C, or once it is overdue."""
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work)
        try:
            while not wait([future], timeout=0.05).done:
                raise_if_stopped()
                if overdue():
                    halt()
        finally:
            # A solver ignores a halt that arrives before it has started, so we repeat it.
            while not future.done():
                halt()
                wait([future], timeout=0.05)
    return future.result()
