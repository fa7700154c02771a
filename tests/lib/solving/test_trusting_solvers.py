"""What a solver says is scaled, verified and reported for what it is."""

import os
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path

import psutil
import pulp
import pytest
from lines import FRACTIONAL, random_line, some_extensions
from machines import CBC, break_cbc, needs_cbc, still_running
from places import ROOT

import chsp_lib as chsp
from chsp_lib.files import schedules
from chsp_lib.solving import second_opinion
from chsp_lib.solving.backends import glop, mip, worker
from chsp_lib.solving.backends.cbc import cbc_path
from chsp_lib.solving.backends.matrix import Outcome
from chsp_companion.paper.examples import scaled

EX1 = chsp.load("ex1")
OUTSIDE = pulp.COIN_CMD(path=cbc_path(), msg=False, options=["preprocess off"])
SOLVERS = ["highs", "scip", CBC, "cp-sat", pytest.param(OUTSIDE, marks=needs_cbc)]
each_solver = pytest.mark.parametrize("solver", SOLVERS, ids=lambda solver: getattr(solver, "name", solver))
LARGE = {
    "positions": [0, 0, 0, 0],
    "associated": True,
    "carriers": 4,
    "operations": [
        {"tank": 0, "min": 150_000_000, "max": 350_000_000, "move": 4_000_000},
        {"tank": [1, 2], "min": 54_000_000, "move": 4_000_000},
        {"tank": 3, "move": 4_000_000},
        {"tank": 0},
    ],
}


def python(code, *flags, **options):
    return subprocess.run([sys.executable, *flags, "-c", code], capture_output=True, text=True, **options)


@each_solver
def test_large_units(solver):
    result = chsp.solve(chsp.load(LARGE), "imp2", solver=solver)
    assert (result.status, result.cycle_time, result.violations) == ("optimal", 316_000_000, [])


def test_highs_keeps_an_optimum_that_misses_a_row_by_its_whole_tolerance():
    line = chsp.Line.from_route([0, (1, 2), 3, 0], [0] * 4, [(53, None), (0, None)], [7] * 3)
    line = line.replace(associated=True, carriers=4).with_soak(0, min=157, max=384)
    for factor in 1, 10**6, 2 * 10**6:
        result = chsp.solve(scaled(line, factor), "imp2")
        assert (result.status, result.cycle_time) == ("optimal", 342 * factor)


@pytest.mark.parametrize(("solver", "most"), [("scip", 64), pytest.param("cbc", 99, marks=needs_cbc)])
def test_more_threads_than_a_solver_takes_are_refused(solver, most):
    assert chsp.solve(EX1, "imp2", solver=solver, threads=most).cycle_time == 160
    with pytest.raises(chsp.InputError, match=f"^{solver} takes at most {most} threads, not {most + 1}$"):
        chsp.solve(EX1, "imp2", solver=solver, threads=most + 1)


def test_a_cbc_that_cannot_run_gets_a_plain_message(monkeypatch, tmp_path):
    break_cbc(monkeypatch, tmp_path)
    with pytest.raises(chsp.InputError, match="does not run on this machine.*use highs"):
        chsp.solve(EX1, "imp2", solver="cbc")
    with pytest.raises(chsp.InputError, match="COIN_CMD failed"):
        chsp.solve(EX1, "imp2", solver=pulp.COIN_CMD(path=cbc_path(), msg=False))


@each_solver
def test_results_follow_a_change_of_unit(solver, monkeypatch):
    monkeypatch.setattr(second_opinion, "solve_with_second_opinion", without_second_opinion)
    for seed in range(int(os.environ.get("CHSP_TEST_ROUNDS", 1)) * 12):
        line = random_line(seed, some_extensions(seed), soaks=3) if seed else FRACTIONAL
        name = ["imp2", "imp1+", "leung"][seed % 3]
        try:
            plain = chsp.solve(line, name, solver=solver)
        except chsp.Unsupported:
            continue
        longest = max(max(op.min, op.max or 0, op.move or 0) for op in line.operations)
        for factor in Fraction(1, 1000), 1000, 10**9 // longest:
            result = chsp.solve(scaled(line, factor), name, solver=solver)
            expected = plain.status, plain.cycle_time and factor * plain.cycle_time, []
            assert (result.status, result.cycle_time, result.violations) == expected, (seed, factor)


def without_second_opinion(model, matrix, run, budget):
    return mip.solve_soundly(matrix, run, budget, [x.name for x in model.t.values()])


@pytest.mark.parametrize("solver", [None, "highs", "scip", CBC])
def test_relaxations_are_exact_in_any_unit(solver):
    for factor in Fraction(1, 1000), 1, 10**6:
        result = chsp.solve(scaled(EX1, factor), "imp1+", relax=True, solver=solver)
        assert float(result.cycle_time / factor) == pytest.approx(4000 / 39, rel=1e-10)
        assert result.rounded or result.cycle_time == factor * Fraction(4000, 39)
        assert factor != 1 or schedules.result_to_data(result)["exact"] == "4000/39"


@needs_cbc
def test_a_rounded_relaxation_is_not_called_exact():
    data = schedules.result_to_data(chsp.solve(EX1, "imp1+", relax=True, solver=OUTSIDE))
    assert (data["cycle_time"], data["exact"]) == (102.5641, None)


def test_a_cp_objective_is_a_time_only_if_it_holds_one():
    line = EX1.with_soak(1, min=40.5)
    for objective, value in (lambda m: 7 + m.y[1, 2], 7), (lambda m: m.t[1], 50.5), (lambda m: 0.5 * m.C, 80):
        model = chsp.build(line, "cp")
        model.minimize(objective(model))
        result = chsp.solve(model)
        assert result.objective == result.bound == value


class Quitter(pulp.LpSolver):
    name = "quitter"

    def actualSolve(self, problem):
        problem.assignStatus(pulp.LpStatusNotSolved)


class Liar(pulp.LpSolver):
    name, calls = "liar", []

    def actualSolve(self, problem):
        self.calls.append(1)
        for x in problem.variables():
            x.varValue = 0
        problem.assignStatus(pulp.LpStatusOptimal)


@pytest.mark.parametrize("limit", [None, 100])
def test_the_time_is_blamed_only_when_it_ran_out(limit):
    assert "as quitter stopped early" in repr(chsp.solve(EX1, "imp2", solver=Quitter(), time_limit=limit))
    assert "as the time ran out" in repr(chsp.solve(chsp.generate(100), "imp2", time_limit=0.001))


def test_a_solver_that_keeps_lying_is_given_up():
    result = chsp.solve(chsp.load("ex2"), "imp2", solver=Liar())
    assert (result.status, result.bound, len(Liar.calls)) == ("unknown", None, 2)
    assert "break its model" in repr(result)


@pytest.mark.parametrize("relax", [False, True])
def test_glops_abnormal_end_proves_nothing(relax, monkeypatch):
    monkeypatch.setattr(glop.pywraplp.Solver, "Solve", lambda solver: solver.ABNORMAL)
    result = chsp.solve(EX1, "imp2", relax=relax)
    assert result.status == "unknown" and "numerical trouble" in repr(result)


def test_the_second_opinion_says_when_it_steps_in(monkeypatch):
    def wrong_at_first(matrix, run, budget, earliest):
        monkeypatch.undo()
        return Outcome("infeasible")

    monkeypatch.setattr(second_opinion, "solve_soundly", wrong_at_first)
    result = chsp.solve(EX1, "imp2")
    assert (result.status, result.cycle_time) == ("optimal", 160)
    assert "first called this model infeasible" in result.notes[0] and chsp.solve(EX1, "imp2").notes == ()


def test_the_second_opinion_is_counted_in_work_and_says_when_it_gives_up(monkeypatch):
    monkeypatch.setattr(second_opinion, "WORK", 1e-6)
    line = chsp.generate(9, 3)
    assert chsp.solve(line, "imp2", solver="cp-sat").notes == (second_opinion.GAVE_UP,)


def test_neither_the_second_opinion_nor_a_helpers_start_is_on_the_clock(monkeypatch):
    real, skipped = time.perf_counter, [0]

    def an_hour_passes_in(function):
        def slow(*arguments, **options):
            if function is not ask or arguments[2] is repr:
                skipped[0] += 3600
            return function(*arguments, **options)

        return slow

    ask = worker.Helper.ask
    monkeypatch.setattr(time, "perf_counter", lambda: real() + skipped[0])
    monkeypatch.setattr(second_opinion, "search", an_hour_passes_in(second_opinion.search))
    monkeypatch.setattr(worker.Helper, "ask", an_hour_passes_in(ask))
    result = chsp.solve(EX1, "phillips", time_limit=1000)
    assert skipped == [7200] and result.seconds < 3600 and (result.status, result.notes) == ("optimal", ())


@pytest.mark.parametrize("solver", [CBC, "highs"])
def test_no_solver_outlives_a_terminated_program(solver):
    code = f"import chsp_lib as c; c.solve(c.generate(40, 6), 'imp2', solver='{solver}', time_limit=200)"
    program = psutil.Popen([sys.executable, "-c", code])
    children = []
    while len(children) < (2 if solver == "cbc" else 1) and program.poll() is None:
        time.sleep(0.2)
        children = program.children(recursive=True)
    program.terminate()
    program.wait()
    assert children and not still_running(children)


def test_a_helpers_last_words_are_passed_on():
    with pytest.raises(chsp.InputError, match="it crashed: Budget"):
        worker.call("highs", chsp.solving.Budget(), sys.exit)


def test_the_helper_finds_a_checkout_that_is_not_installed():
    packages = str(Path(pulp.__file__).parents[1])  # on the path, but its .pth files are not read
    code = "import chsp_lib as c; print(c.solve(c.load('ex1'), 'imp2').cycle_time)"
    code = f"import sys; sys.path.append({packages!r}); sys.executable = sys._base_executable; {code}"
    done = python(code, "-S", cwd=ROOT)
    assert done.stdout.strip() == "160", done.stderr


def test_highspy_merely_installed_does_no_harm(tmp_path):
    # Like highspy 1.15.1, this stand-in loads only before OR-Tools, and then keeps OR-Tools from loading.
    (tmp_path / "highspy.py").write_text(
        "import sys\n"
        "if 'ortools.linear_solver.pywraplp' in sys.modules: raise ImportError('undefined symbol')\n"
        "sys.modules['ortools'] = None\n"
        "class HighsCallback: pass\n"
        "def __getattr__(name): return HighsCallback\n"
    )
    code = "import chsp_lib as c; print([c.solve(c.load('ex1'), f).cycle_time * 1.0 for f in ('imp2', 'cp')])"
    assert python(code).stdout.strip() == "[160.0, 160.0]"
    assert "pip uninstall highspy" in python(f"import highspy; {code}").stderr


def test_cp_sat_divides_out_a_large_common_factor(monkeypatch):
    monkeypatch.setattr(second_opinion, "solve_with_second_opinion", without_second_opinion)
    line = scaled(random_line(263, some_extensions(263)), 41_512_222)
    result = chsp.solve(line, "imp2", solver="cp-sat")
    assert (result.status, result.cycle_time) == ("optimal", 38 * 41_512_222)


def test_an_optimum_stands_where_its_earliest_starts_have_no_least_sum():
    model = chsp.build(EX1, "liu", stretch=True, without=("soak_max", "travel"))
    model.slack[0].lowBound = None
    assert chsp.solve(model).status == "optimal"
