"""HiGHS and SCIP, from OR-Tools, in a helper process.

HiGHS cannot be interrupted, prints past Python, and fixes its thread count at its first solve.
A process can be killed and silenced; an idle one is kept, so that only the first solve waits for it.
"""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from contextlib import suppress
from datetime import timedelta
from typing import Any

from ...line import InputError
from ..budget import Budget
from ..stopping import run_haltable
from .matrix import Matrix
from .outcome import Outcome

Helper = Any  # a subprocess.Popen whose pipes are open
_idle: dict[int, list[Helper]] = {}


def run(solver: str, matrix: Matrix, budget: Budget) -> Outcome:
    process = _take(budget.threads)

    def exchange() -> Outcome | str | None:
        try:
            pickle.dump((solver, matrix, budget.left, budget.threads, budget.seed), process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            return None

    answer = None
    try:
        answer = run_haltable(exchange, process.kill, budget.overdue)
    finally:
        if answer is None:
            _close(process)
        else:
            _idle[budget.threads].append(process)
    if answer is None and budget.expired:
        return Outcome("unknown")
    if not isinstance(answer, Outcome):
        raise InputError(f"{solver} failed on this model ({answer or 'it crashed'}); try another solver")
    return answer


def _take(threads: int) -> Helper:
    with suppress(IndexError):
        while True:
            process = _idle.setdefault(threads, []).pop()
            if process.poll() is None:
                return process
            _close(process)
    # Its own session keeps a terminal's Ctrl-C away from it; the path finds an uninstalled checkout.
    return subprocess.Popen(
        [sys.executable, "-P", "-c", "from chsp_lib.solving.backends.worker import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )


def _close(process: Helper) -> None:
    process.kill()
    process.wait()
    for pipe in process.stdin, process.stdout:
        with suppress(OSError):
            pipe.close()


@atexit.register
def _close_idle() -> None:
    for processes in _idle.values():
        while processes:
            _close(processes.pop())


def serve() -> None:
    """The helper's main loop."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # Loading a DLL while another thread reads the same standard input blocks on Windows.
    from ortools.math_opt.python import mathopt  # noqa: F401

    requests: queue.SimpleQueue[tuple] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)  # the parent is gone, so nobody wants the running solve

    threading.Thread(target=listen, daemon=True).start()
    while True:
        request = requests.get()
        try:
            answer: object = _solve(*request)
        except Exception as error:
            answer = str(error.__context__ or error).partition("\n")[0]
        pickle.dump(answer, answers)
        answers.flush()


def _solve(solver: str, matrix: Matrix, seconds: float, threads: int, seed: int) -> Outcome:
    from ortools.math_opt.python import mathopt

    started, model = time.perf_counter(), mathopt.Model()
    x = [
        model.add_variable(lb=a, ub=b, is_integer=c)
        for a, b, c in zip(matrix.lower, matrix.upper, matrix.integer)
    ]
    for low, high, terms in matrix.rows:
        row = model.add_linear_constraint(lb=low, ub=high)
        for k, weight in terms.items():
            row.set_coefficient(x[k], weight)
    model.minimize(mathopt.fast_sum(weight * x[k] for k, weight in matrix.cost.items()))
    # Handing the model over takes about half as long again as building it did.
    parameters = mathopt.SolveParameters(
        time_limit=timedelta(seconds=max(1e-3, seconds - 1.5 * (time.perf_counter() - started))),
        random_seed=seed,
        relative_gap_tolerance=0,
        absolute_gap_tolerance=0,
    )
    if solver == "highs":
        parameters.highs.int_options["threads"] = threads
    else:
        parameters.threads = threads
    kind = mathopt.SolverType.HIGHS if solver == "highs" else mathopt.SolverType.GSCIP
    try:
        result = mathopt.solve(model, kind, params=parameters)
    except Exception:
        # HiGHS gives up when its own optimum, with presolve undone, misses a row by its tolerance.
        parameters.presolve = mathopt.Emphasis.OFF
        parameters.highs.double_options["mip_feasibility_tolerance"] = 1e-8
        parameters.time_limit = timedelta(seconds=max(1e-3, seconds - (time.perf_counter() - started)))
        result = mathopt.solve(model, kind, params=parameters)
    reason, bound = result.termination.reason.name, result.best_objective_bound()
    if "UNBOUNDED" in reason and _may_be_unbounded(matrix):
        raise InputError("the objective has no least value")
    if reason.startswith("INFEASIBLE"):
        return Outcome("infeasible")
    if not result.has_primal_feasible_solution():
        return Outcome("unknown", bound=bound)
    values = dict(zip(matrix.names, result.variable_values(x)))
    return Outcome("optimal" if reason == "OPTIMAL" else "feasible", values, bound)


def _may_be_unbounded(matrix: Matrix) -> bool:
    """Whether the objective could fall without end; the cycle time alone cannot."""
    return any(
        (matrix.lower if weight > 0 else matrix.upper)[k] in (float("inf"), -float("inf"))
        for k, weight in matrix.cost.items()
    )
