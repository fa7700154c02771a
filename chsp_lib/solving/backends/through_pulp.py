"""CBC, which ships with PuLP, and any other solver that PuLP can reach."""

import copy
import math
import re
import tempfile
from pathlib import Path
from subprocess import DEVNULL, PIPE, STDOUT, Popen

import pulp

from ...line import InputError, unknown
from ..budget import Budget
from ..stopping import run_haltable
from .outcome import Outcome

BUNDLED = ("highs", "scip", "cbc", "cp-sat")


def cbc_path() -> str:
    return pulp.PULP_CBC_CMD.pulp_cbc_path


def run_cbc(problem: pulp.LpProblem, budget: Budget, relax: bool) -> Outcome:
    """We start CBC ourselves: PuLP can neither stop it nor tell a proof from a time-out."""
    with tempfile.TemporaryDirectory() as folder:
        model, solution = Path(folder, "model.mps"), Path(folder, "solution.txt")
        _, columns, _, _ = problem.writeMPS(str(model), rename=True)
        options = {
            "sec": budget.left,
            "timeMode": "elapsed",
            "ratio": 0,
            "randomCbcSeed": budget.seed + 1,  # 0 would mean the time of day
            "preprocess": "off",  # CBC 2.10's preprocessing cuts off optima of big-M models
        }
        if budget.threads > 1:
            options["threads"] = 100 + budget.threads  # 100 + n asks for a repeatable search
        command = [cbc_path(), model.name, *(str(word) for k, v in options.items() for word in (f"-{k}", v))]
        command += ["-initialSolve" if relax else "-solve", "-solution", solution.name]
        try:
            process = Popen(command, cwd=folder, text=True, stdin=DEVNULL, stdout=PIPE, stderr=STDOUT)
        except OSError as error:
            raise InputError(
                f"PuLP's CBC does not run on this machine ({error}); use highs or scip"
            ) from None
        with process:
            log = run_haltable(lambda: process.communicate()[0], process.kill, budget.overdue)
        lines = solution.read_text().splitlines() if solution.exists() else []
    if not lines or process.returncode:
        if budget.expired:
            return Outcome("unknown")
        raise InputError("cbc crashed on this model; try another solver")
    verdict = lines[0].lower()
    if "unbounded" in verdict:
        raise InputError("the objective has no least value on this model")
    cut_short = "stopped" in verdict or "Stopped on" in log or budget.expired
    if "infeasible" in verdict:
        return Outcome("unknown" if cut_short else "infeasible")
    found = re.search(r"Lower bound:\s+(\S+)", log)
    bound = float(found[1]) - 0.0005 if found else None  # CBC rounds it to three decimals
    if "no integer solution" in verdict or (cut_short and relax):
        return Outcome("unknown", bound=bound)
    listed = {words[-3]: float(words[-2]) for words in map(str.split, lines[1:])}
    values = {name: listed.get(column, 0.0) for name, column in columns.items()}
    return Outcome("feasible" if cut_short else "optimal", values, bound)


def find(name: str) -> pulp.LpSolver:
    """A solver by its PuLP name, such as GUROBI or CPLEX_CMD."""
    names = {known.lower(): known for known in pulp.listSolvers() if known != "PULP_CBC_CMD"}
    if name.lower() not in names:
        raise unknown("solver", name, [*BUNDLED, "gurobi", "cplex_cmd"])
    solver = pulp.getSolver(names[name.lower()], msg=False)
    if not solver.available():
        raise InputError(f"PuLP cannot find {name} on this machine; {', '.join(BUNDLED)} need no install")
    solver.optionsDict["gapRel"] = 0
    return solver


def run_other(given: pulp.LpSolver, problem: pulp.LpProblem, budget: Budget, relax: bool) -> Outcome:
    """A PuLP solver object. Its word for "optimal" counts only if no limit can have ended the search."""
    solver = copy.copy(given)
    solver.optionsDict = dict(given.optionsDict)
    solver.mip = not relax
    if math.isfinite(budget.time_limit):
        solver.timeLimit = min(budget.left, given.timeLimit or math.inf)
    if budget.threads > 1:
        solver.optionsDict["threads"] = budget.threads
    before = budget.spent
    try:
        problem.solve(solver)
    except pulp.PulpSolverError as error:
        raise InputError(f"{given.name} failed: {error}") from None
    early = any(solver.optionsDict.get(option) for option in ("gapRel", "gapAbs", "maxNodes"))
    timed_out = budget.spent - before >= 0.9 * (solver.timeLimit or math.inf)
    if problem.status == pulp.LpStatusInfeasible:
        return Outcome("unknown" if timed_out else "infeasible")
    values = {x.name: x.varValue or 0.0 for x in problem.variables()}
    if problem.sol_status not in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible):
        return Outcome("unknown")
    proved = problem.sol_status == pulp.LpSolutionOptimal and not early and not timed_out
    return Outcome("optimal" if proved else "feasible", values)
