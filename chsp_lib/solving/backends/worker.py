"""A helper process for HiGHS, SCIP, CBC and Gurobi.

HiGHS cannot be interrupted, prints past Python, and fixes its thread count at its first solve; CBC would
outlive a program that is killed; Gurobi prints a banner. A helper can be killed and silenced, and it ends
with its parent. An idle one is kept, so that only the first solve waits for it.
"""

import atexit
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from ...line import InputError
from ..budget import Budget
from ..standing import Standing
from ..stopping import run_haltable
from .matrix import Outcome

PACKAGE_FOLDER = Path(__file__).resolve().parents[3]


class Helper:
    def __init__(self, gurobi: bool) -> None:
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the helper)
        path = [str(PACKAGE_FOLDER), *filter(None, sys.path)]
        self._process: Any = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve({gurobi})"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            start_new_session=True,  # keeps a terminal's Ctrl-C away, and lets us kill it with its children
            env=os.environ | {"PYTHONPATH": os.pathsep.join(path)},
        )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, standing: Standing, *request: object) -> object:
        """Have it call a function, and pass its news on to `standing`. None if it has died."""
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            while isinstance(answer := pickle.load(self._process.stdout), Standing):
                standing.post(answer.best, answer.bound)
            return answer
        except (EOFError, OSError, pickle.UnpicklingError):
            return None

    def kill(self) -> None:
        if not self.alive:
            return
        if sys.platform == "win32":
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(self._process.pid)], capture_output=True)
        else:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)

    def close(self) -> str:
        """End it, and return the last lines of its standard error."""
        self.kill()
        self._process.wait()
        self._errors.seek(0)
        lines = self._errors.read().decode(errors="replace").strip().splitlines()
        for stream in self._process.stdin, self._process.stdout, self._errors:
            with suppress(OSError):
                stream.close()
        return " ".join(line.strip() for line in lines[-3:]) or f"exit code {self._process.returncode}"


_idle: dict[tuple[int, bool], list[Helper]] = {}  # by thread count, and by whether Gurobi is loaded


def call(solver: str, budget: Budget, function: Callable[..., Outcome], *arguments: object) -> Outcome:
    """Run `function(budget, *arguments)` in a helper."""
    if sys.platform == "emscripten":  # a browser has no processes
        return function(budget, *arguments)
    kind = budget.threads, solver == "gurobi"
    helper, answer = _take(*kind), None
    ask = partial(helper.ask, budget.standing)
    try:
        with budget.paused():  # any answer shows that it is up
            run_haltable(partial(ask, repr, Budget(), False), helper.kill, overdue=lambda: False)
        request = function, Budget(budget.left, budget.threads, budget.seed), bool(budget.pulse), *arguments
        answer = run_haltable(partial(ask, *request), helper.kill, budget.overdue)
    finally:
        if answer is None:
            last_words = helper.close()
        else:
            _idle[kind].append(helper)
    if isinstance(answer, Outcome):
        return answer
    if isinstance(answer, InputError):
        raise answer
    if answer is None and budget.overdue():
        return Outcome("unknown")
    raise InputError(
        f"{solver} failed on this model ({answer or f'it crashed: {last_words}'}); try another solver"
    )


def _take(threads: int, gurobi: bool) -> Helper:
    with suppress(IndexError):
        while True:
            helper = _idle.setdefault((threads, gurobi), []).pop()
            if helper.alive:
                return helper
            helper.close()
    return Helper(gurobi)


@atexit.register
def _close_idle() -> None:
    for helpers in _idle.values():
        while helpers:
            helpers.pop().close()


def serve(gurobi: bool) -> None:
    """The helper's main loop."""
    to_parent = os.fdopen(os.dup(1), "wb")  # before the solvers' printing is sent nowhere
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # On Windows, loading a DLL blocks while another thread reads the standard input, so these go first.
    import_module("ortools.math_opt.python.mathopt")
    if gurobi:
        import_module("gurobipy")
    requests: queue.SimpleQueue[tuple] = queue.SimpleQueue()

    def tell(message: object) -> None:
        to_parent.write(pickle.dumps(message))
        to_parent.flush()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        except Exception as error:
            print(repr(error), file=sys.stderr, flush=True)
        # The parent is gone, so nobody wants the running solve.
        if sys.platform != "win32":
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        function, budget, watched, *arguments = requests.get()
        budget.started = time.perf_counter()  # each process has a clock of its own
        budget.standing.on_news = (lambda *news: tell(Standing(*news))) if watched else None
        try:
            answer = function(budget, *arguments)
        except SystemExit as error:  # an orderly exit would trip over `listen`, and bury these last words
            print(error, file=sys.stderr, flush=True)
            os._exit(1)
        except InputError as error:
            answer = error
        except Exception as error:
            answer = str(error.__context__ or error).partition("\n")[0] or repr(error)
        tell(answer)
