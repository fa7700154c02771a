"""Students hold copies of released notebooks, so all that those use must stay."""

import inspect
import re
import subprocess
import sys
import tomllib
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest

import chsp_lib as chsp
from chsp_companion import cli
from chsp_companion import widgets as ui
from chsp_companion.analysis.ratios import Ratio
from chsp_companion.classroom.homework import Sheet
from chsp_companion.course import grade, notation
from chsp_companion.paper.claims import CLAIMS, Lab

RELEASED = tomllib.loads(Path(__file__).with_name("released.toml").read_text(encoding="utf-8"))


def python(code):
    return subprocess.check_output([sys.executable, "-W", "error", "-c", code], text=True).strip()


@pytest.mark.parametrize("module", RELEASED["names"])
def test_what_released_notebooks_import_still_imports(module):
    wanted, found = RELEASED["names"][module].split(), {}
    exec(f"from {module} import {', '.join(wanted)}", {}, found)
    assert list(found) == wanted


def test_what_they_read_from_our_objects_is_still_there():
    line, sheet = chsp.load("ex1"), Sheet("1-orders", "class", "ab123")
    result, model = chsp.solve(line), chsp.build(line, "imp2")
    claim = next(claim for claim in CLAIMS if claim.id == "figure-2")
    things = {
        "line": line,
        "part": line.parts[0],
        "operation": line.operations[0],
        "result": result,
        "schedule": result.schedule,
        "move": result.schedule.moves[0],
        "violation": chsp.check(line.with_soak(1, min=50), result.schedule)[0],
        "model": model,
        "cycle": model.cycle,
        "formulation": chsp.FORMULATIONS["imp2"],
        "timing": chsp.time_order(line, [0, 1, 2]),
        "explanation": chsp.explain(result),
        "limit": chsp.explain(result).limits[0],
        "improvement": chsp.improvements(line)[0],
        "conflict": chsp.conflict(line, 150),
        "sweep": chsp.sweep(line.with_speed, [1]),
        "finding": chsp.find_counterexample("cp", lines=1),
        "ratio": Ratio(1, 1, 1, 1),
        "view": ui.show("text"),
        "panel": ui.explore(lambda: "text"),
        "claim": claim,
        "entry": claim.judge(Lab()),
        "lab": Lab(),
        "notation": notation(line),
        "sheet": sheet,
        "case": sheet.case("time-an-order"),
    }
    members = [(kind, name) for kind, names in RELEASED["members"].items() for name in names.split()]
    assert [(kind, name) for kind, name in members if not hasattr(things[kind], name)] == []


@pytest.mark.parametrize("function", RELEASED["arguments"])
def test_a_released_function_takes_the_same_arguments(function):
    in_order, _, by_name = (words.split() for words in RELEASED["arguments"][function].partition("*"))
    parameters = inspect.signature(resolve_name(function)).parameters
    positional = [name for name, p in parameters.items() if p.kind is p.POSITIONAL_OR_KEYWORD]
    assert [name for name in positional if name != "self"][: len(in_order)] == in_order
    assert set(by_name) <= parameters.keys()


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_a_released_command_takes_the_same_flags(command, capsys):
    with pytest.raises(SystemExit):
        cli.main([command, "--help"])
    assert set(RELEASED["flags"][command].split()) <= set(re.findall(r"--[\w-]+", capsys.readouterr().out))


def test_every_released_exercise_is_still_graded():
    assert {grade(name, ...).correct for name in RELEASED["exercises"].split()} == {None}


def test_an_old_path_gives_the_very_module_of_the_new_one():
    """In a new process, old paths first, and with every warning an error."""
    code = """
import pkgutil, sys
from importlib import import_module
from chsp_lib.forwarding import MODULES

for old, new in MODULES.items():
    inside = getattr(import_module(f"chsp_lib.{old}"), "__path__", [])
    for rest in "", *(f".{file.name}" for file in pkgutil.iter_modules(inside)):
        assert import_module(f"chsp_lib.{old}{rest}") is import_module(f"chsp_companion.{new}{rest}")
ours = {id(module): module for name, module in sys.modules.items() if name.startswith("chsp_")}
print(len(ours) == len({module.__file__ for module in ours.values()}) > 150)
print(callable(import_module("chsp_companion.paper.index").contents))
"""
    assert python(code).split() == ["True", "True"]


def test_what_never_existed_is_not_forwarded():
    for path in "chsp_lib.widgets.nothing", "chsp_lib.widgetsx", "chsp_lib.plant":
        with pytest.raises(ModuleNotFoundError, match=path):
            import_module(path)
    assert not hasattr(chsp, "paragraph") and chsp.course.grade is grade


def test_a_bundled_line_is_loaded_solved_checked_and_drawn_without_the_companion():
    code = """
import sys
import chsp_lib as chsp

line = chsp.load("ex2")
for formulation in None, "cp", "imp2":
    result = chsp.solve(line, formulation)
    assert (result.cycle_time, chsp.check(line, result.schedule)) == (290, []) and repr(result)
chsp.time_way(line, result.schedule).figure.savefig("ex2.png")
chsp.save(result, "result.json")
chsp.load_schedule("result.json")
print("chsp_companion" in sys.modules)
chsp.save(line, "line.csv")
print("chsp_companion" in sys.modules, chsp.explain(chsp.solve(chsp.load("line.csv"))).cycle_time)
"""
    assert python(code).split() == ["False", "True", "290"]


def test_the_widgets_load_neither_the_claims_nor_pandas_nor_pulp():
    heavy = "chsp_companion.paper.claims", "pandas", "pulp"
    assert python(f"import sys, chsp_companion.widgets; print(set({heavy}) & set(sys.modules))") == "set()"


def test_a_star_brings_all_the_released_widgets():
    exec("from chsp_lib.widgets import *", found := {})
    assert set(RELEASED["names"]["chsp_lib.widgets"].split()) <= set(found)
