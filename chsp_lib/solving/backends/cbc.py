"""CBC, which ships with PuLP. We start it, as PuLP can neither stop it nor tell a proof from a time-out."""

import re
import subprocess
import tempfile
from array import array
from dataclasses import replace
from pathlib import Path
from shutil import which

from ...line import InputError
from ..budget import Budget
from . import logs, worker
from .matrix import UNBOUNDED, Matrix, Outcome

CANNOT_RUN = "the CBC that comes with PuLP does not run on this machine (on a Mac, it is an Intel program)"


def cbc_path() -> str:
    import pulp

    return pulp.PULP_CBC_CMD.pulp_cbc_path


def can_run() -> bool:
    try:
        trial = subprocess.run([cbc_path(), "-quit"], stdin=subprocess.DEVNULL, capture_output=True)
    except OSError:
        return False
    return trial.returncode == 0


def solve(matrix: Matrix, budget: Budget) -> Outcome:
    from .through_pulp import as_problem  # the helper loads this file too, and has no use for PuLP

    with tempfile.TemporaryDirectory() as folder:
        columns = as_problem(matrix).writeMPS(str(Path(folder, "model.mps")), rename=True)[0]
        names = [column.name for column in columns]
        found = worker.call("cbc", budget, _run, cbc_path(), Path(folder), names, any(matrix.integer))
    return replace(found, values=dict.fromkeys(matrix.names, 0.0) | found.values) if found.values else found


def _run(budget: Budget, program: str, folder: Path, names: list[str], integer: bool) -> Outcome:
    options = {
        "sec": budget.left,
        "timeMode": "elapsed",
        "ratio": 0,
        "randomCbcSeed": budget.seed + 1,  # 0 would mean the time of day
        "preprocess": "off",  # CBC 2.10's preprocessing cuts off optima of big-M models
    }
    if budget.threads > 1:
        options["threads"] = 100 + budget.threads  # 100 + n asks for a repeatable search
    command = [program, "model.mps", *(str(word) for k, v in options.items() for word in (f"-{k}", v))]
    command += [
        "-solve" if integer else "-initialSolve",
        "-solution",
        "verdict.txt",
        "-saveSolution",
        "values.bin",
    ]
    if budget.standing.on_news and which("stdbuf"):  # CBC holds back what it prints to a pipe
        command = ["stdbuf", "-oL", *command]
    log = ""
    with subprocess.Popen(
        command, cwd=folder, text=True, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE
    ) as cbc:
        for line in cbc.stdout or ():
            logs.follow("cbc", budget.standing, [line])
            log += line
    if cbc.returncode:
        raise subprocess.CalledProcessError(cbc.returncode, command)
    verdict = (folder / "verdict.txt").read_text().partition("\n")[0].lower()
    if "unbounded" in verdict:
        raise InputError(UNBOUNDED)
    cut_short = "stopped" in verdict or "Stopped on" in log or budget.expired
    counted = re.search(r"Enumerated nodes:\s+(\d+)", log)
    nodes = int(counted[1]) if counted else 0
    if "infeasible" in verdict:
        return Outcome("unknown" if cut_short else "infeasible", nodes=nodes)
    found = re.search(r"Lower bound:\s+(\S+)", log)
    bound = float(found[1]) - 0.0005 if found else None  # CBC rounds it to three decimals
    if "no integer solution" in verdict or (cut_short and not integer):
        return Outcome("unknown", bound=bound, nodes=nodes)
    # The text file has eight digits only. This one ends with the values, and then the reduced costs.
    values = array("d", (folder / "values.bin").read_bytes())[-2 * len(names) : -len(names)]
    return Outcome("feasible" if cut_short else "optimal", dict(zip(names, values)), bound, nodes=nodes)
