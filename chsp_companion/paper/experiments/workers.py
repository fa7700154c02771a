"""Call a function on many jobs at once, and yield each job with its answer as soon as that is in."""

import os
import pickle
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, as_completed
from functools import partial
from multiprocessing.connection import Connection, Pipe, wait
from typing import TypeVar

from chsp_lib.line import InputError

Job = TypeVar("Job")
Answer = TypeVar("Answer")
MOST_LOSSES = 3  # in a row, with nothing finished between them
SECONDS_TO_CONNECT = 5
RESUME = "The finished results are saved; run the same command again to resume"
FEWER = f"{RESUME}, with fewer --jobs"


def in_processes(
    function: Callable[[Job], Answer], jobs: Sequence[Job], workers: int, advice: str = FEWER
) -> Generator[tuple[Job, Answer], None, None]:
    # Unlike Python's own pool, loky's can send a notebook's functions, and can kill a running solve.
    from loky import ProcessPoolExecutor

    left, losses = dict(enumerate(jobs)), 0
    lifeline, _our_end = Pipe(duplex=False)  # the system closes our end, however this process ends
    while left:
        pool = ProcessPoolExecutor(min(workers, len(left)), initializer=_end_with, initargs=(lifeline,))
        try:
            futures = {pool.submit(function, job): number for number, job in left.items()}
            for future in as_completed(futures):
                if not isinstance(future.exception(), BrokenExecutor):
                    losses = 0
                    yield left.pop(futures[future]), future.result()
        except BrokenExecutor:  # a worker died while the jobs were being handed in
            pass
        finally:
            pool.shutdown(kill_workers=True)
        losses += 1
        if left and losses == MOST_LOSSES:
            raise InputError(f"workers keep dying, perhaps for lack of memory. {advice}")


def _end_with(lifeline: Connection) -> None:
    def watch() -> None:
        wait([lifeline])
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def on_cluster(
    function: Callable[[Job], Answer], jobs: Sequence[Job], address: str
) -> Generator[tuple[Job, Answer], None, None]:
    """Dask itself hands the job of a lost worker to another."""
    try:
        import cloudpickle
        import distributed
    except ImportError:
        raise InputError('Dask is not installed; `pip install "dask[distributed]"` brings it') from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("give the address of a Dask scheduler, such as tcp://localhost:8786")
    try:
        client = distributed.Client(address, timeout=SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(f"no Dask scheduler answers at {address}") from None
    with client:
        futures = {}
        for number, job in enumerate(jobs):
            # Sent as bytes, or the scheduler would unpack it too, and so need this package.
            packed = cloudpickle.dumps(partial(function, job))
            future = client.submit(lambda call: pickle.loads(call)(), packed, pure=False, priority=-number)
            futures[future] = job
        for future in distributed.as_completed(futures, loop=client.loop):
            try:
                answer = future.result()
            except ModuleNotFoundError as error:
                raise InputError(f"a Dask worker lacks {error.name}; install this project on each") from None
            except (distributed.KilledWorker, distributed.CancelledError, OSError) as error:
                raise InputError(f"the cluster gave up a solve ({type(error).__name__}). {RESUME}") from None
            yield futures[future], answer
