"""What a reader may type by mistake gets an InputError, and what they may well mean works."""

import inspect
import os
from dataclasses import replace
from fractions import Fraction

import ipywidgets as w
import numpy as np
import pytest
from lines import FRACTIONAL, random_line, some_extensions
from matplotlib import pyplot

import chsp_lib as chsp
from chsp_lib.diagram.style import new_figure
from chsp_companion import widgets as ui

EX1 = chsp.load("ex1")
RESULT = chsp.solve(EX1)
BEST = RESULT.schedule
IMP2 = chsp.FORMULATIONS["imp2"]
RUNS = chsp.compare(["imp2", "liu"], [EX1], progress=False)
ODD = [None, "ex1", "", -1, 2.5, True, [], [None], [[1, 2]], {0: 1}, {1}, EX1, RESULT, BEST, lambda x: x]
LABELS = (
    "title",
    "label",
    "heading",
    "text",
    "missing",
    "alt",
    "relaxed",
    "x",
    "y",
)  # they show any value as text
FREE_TEXT = {
    chsp.Part: ("name",),
    chsp.Line: ("name", "source", "unit"),
    chsp.family: (),
}  # in place of those

# The odd values that mean something for an argument. All others must be refused.
MEANT = {
    "associated as_printed legend linear_ordering progress relax stretch times": [None, True],
    "copies_in_time_order maxima stretchable": [None, True],
    "carriers degree extra first formulation in_use no_overlap second shown soaks": [None],
    "ax lit travel travel_matrix weaker": [None],
    "formulations": [None, [None]],
    "big_m max min target time_limit tolerance": [None, 2.5],
    "factor mu time top up_to": [2.5],
    "entries families highlight layers longer moves printed refuses tank_names variables without": [[]],
    "features only": [None, []],
    "capacity in_use": [{0: 1}],
    "line": [None, EX1],
    "lines": ["ex1", EX1],
    "name": [None, "ex1", ""],
    "path source": ["ex1"],
    "label ref": ["ex1", ""],
    "solver": [None, ""],
    "schedule": [RESULT, BEST],
    "result timed": [RESULT],
    "trial": [None, BEST],
    "thing things": ["ex1", "", EX1, RESULT, BEST],
    "ranges rows windows": [[], [[1, 2]]],
    "header": [[], [None], [[1, 2]], {0: 1}],
    "options": ["ex1", [None], [[1, 2]], {0: 1}, {1}],
    "values": [{0: 1}, {1}],
    "xs ys": [[None]],
    "row": [True],
    "expression high low mark step until value": [None, -1, 2.5, True],
    # A schedule may be wrong, and an operation is judged with its route; the checker and Line have a say.
    "copy cycle_time index part pause source spans start target": [-1, 2.5],
    "move": [None, 2.5, [], [[1, 2]]],
}

# Each function with a call that works. Every argument, given or not, is then swapped for each odd value.
CALLS = [
    (chsp.load, "ex1"),
    (chsp.save, EX1, "a.json"),
    (chsp.load_schedule, "best.json", EX1),
    (chsp.Operation, 1),
    (chsp.Part, EX1.operations),
    (chsp.Line, EX1.parts, EX1.positions),
    (chsp.Line.from_route, [0, 1, 0], [0, 1], [(1, 2)], [1, 1]),
    (chsp.Move, 0, 0, 1, 0),
    (chsp.Schedule, 160, BEST.moves),
    (chsp.Schedule.from_starts, EX1, 160, [0, 50, 20]),
    (EX1.with_soak, 1),
    (EX1.with_speed, 2),
    (EX1.with_capacity, 1, 2),
    (chsp.generate, 2),
    (chsp.upper_bound, EX1),
    (chsp.lower_bound, EX1),
    (chsp.solve, EX1),
    (chsp.solve, EX1, "imp2"),
    (chsp.build, EX1, "imp2"),
    (chsp.build(EX1, "imp2").add, False),
    (chsp.build(EX1, "cp").add, False),
    (chsp.build(EX1, "imp2").minimize, 0),
    (chsp.build(EX1, "cp").minimize, 0),
    (chsp.build(EX1, "imp2").write, "a.lp"),
    (chsp.family, "mine"),
    (chsp.Formulation, "mine", IMP2.families),
    (IMP2.plus, chsp.family("mine")(lambda m: [])),
    (IMP2.without, "travel"),
    (chsp.check, EX1, BEST),
    (chsp.time_order, EX1, [0, 1, 2]),
    (chsp.time_way, EX1, BEST),
    (chsp.wall_chart, EX1, BEST),
    (ui.move_times, "ex1"),
    (chsp.explain, RESULT),
    (chsp.improvements, EX1),
    (chsp.conflict, EX1, 150),
    (chsp.sweep, EX1.with_speed, [1, 2]),
    (chsp.sweep(EX1.with_speed, [1]).plot,),
    (chsp.feasible_cycle_times, EX1, 170),
    (chsp.find_counterexample, {"formulation": "cp", "without": "travel"}),
    (chsp.compare, ["imp2"], [EX1]),
    (ui.scoreboard, RUNS, "imp2"),
    (ui.profile, RUNS),
    (ui.paper,),
    (ui.show, "text"),
    (ui.show, EX1, BEST),
    (ui.table, ["a"], [[1]]),
    (ui.line_table, EX1),
    (ui.results_table, {"a": RESULT}),
    (ui.chain, RESULT),
    (ui.links, RESULT),
    (ui.region, EX1),
    (ui.bar_chart, {"a": 1}, "x"),
    (ui.map_chart, [1], [1], [[1]], "x", "y", "title"),
    (ui.ranges_chart, [(1, 2)], "x", "title"),
    (ui.sweep_chart, chsp.sweep(EX1.with_speed, [1]), "x"),
    (ui.equations, "imp2"),
    (ui.compare_equations,),
    (ui.slider, "x", 0, 9, 1),
    (ui.choice, "x", [1, 2]),
    (ui.switch, "x"),
    (ui.stations,),
    (ui.explore, lambda: "text"),
    (ui.tweak, EX1),
    (ui.editor, EX1),
    (ui.player, RESULT),
    (ui.order_game, EX1),
    (ui.ledger, []),
    (ui.reveal, "text"),
    (ui.ring, [0, 1, 2], [1, 2]),
    (ui.search_tree, {(): "root", ("left",): "leaf"}),
]


def is_meant(name, value):
    allowed = [each for names, values in MEANT.items() if name in names.split() for each in values]
    return any(type(each) is type(value) and each == value for each in allowed)


@pytest.mark.filterwarnings("ignore:a row of")
@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[0].__qualname__)
def test_an_odd_value_is_refused_unless_it_means_something(call):
    chsp.save(BEST, "best.json")
    function, *given = call
    quick = {"lines": 1, "time_limit": 0.05} if function is chsp.find_counterexample else {}
    usual, faults = function(*given, **quick), []
    parameters = [*inspect.signature(function).parameters.values()]
    in_order = [p.name for p in parameters if p.kind not in (p.VAR_KEYWORD, p.KEYWORD_ONLY)]
    in_order = [in_order[min(k, len(in_order) - 1)] for k in range(len(given))]  # *things takes the rest
    by_name = [p.name for p in parameters[len(given) :] if p.default is not p.empty and p.name[0] != "_"]
    places = dict(enumerate(in_order)) | {name: name for name in by_name}
    free = FREE_TEXT.get(function, LABELS)
    labels = [place for place, name in places.items() if name in free]

    def attempt(changed, value):
        arguments = [value if k in changed else each for k, each in enumerate(given)]
        try:
            made = function(*arguments, **quick | {name: value for name in by_name if name in changed})
        finally:
            pyplot.close("all")
        assert made is None or isinstance(made, w.Widget if isinstance(usual, w.Widget) else type(usual))
        assert repr(made)

    for value in ODD:
        if labels:
            attempt(labels, value)
        for place in places.keys() - labels:
            try:
                attempt([place], value)
            except chsp.InputError:
                continue
            except Exception as error:
                faults.append(f"{places[place]} = {value!r:.30} raises {error!r:.90}")
            else:
                faults += [f"{places[place]} = {value!r:.30} is accepted"] * (
                    not is_meant(places[place], value)
                )
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda: chsp.Schedule.from_starts(EX1, 160, {0: 0, 1: 50, 2: 20}), "must be a list, not a dict"),
        (lambda: chsp.time_order(EX1, {0, 2, 1}), "must be a list, not a set"),
        (lambda: chsp.Line.from_route([0, 1, 0], {0: 0, 1: 9}, [(1, 2)], [9, 9]), "positions must be a list"),
        (lambda: chsp.Line.from_route([0, 1, 0], [0, 1], [{"min": 1, "max": 2}], [1, 1]), "operation 1"),
        (lambda: chsp.Line.from_route([0, 1, 0], [0, 1], [(1, 2)], [1, 1], carrier=2), "mean 'carriers'"),
        (lambda: EX1.replace(tank_names="abc"), "tank_names must be a list"),
        (lambda: chsp.solve(EX1, "imp2", relax="no"), "relax must be True or False"),
        (lambda: chsp.solve(EX1, "imp2", linear_ordering="no"), "linear_ordering must be True or False"),
        (lambda: chsp.lower_bound(EX1, as_printed="False"), "as_printed must be True or False"),
        (lambda: chsp.solve(EX1, "imp2", extra=lambda m: m.C >= 170), "must yield its rows"),
        (lambda: chsp.solve(EX1, "cp", extra=lambda m: m.C >= 170), "must yield its rows"),
        (lambda: chsp.explain(EX1), r"explain\(solve\(line\)\)"),
        (lambda: chsp.check("ex1", BEST), "expected a Line.*not 'ex1'"),
        (lambda: chsp.save("x.json", EX1), "first, and then the file's name"),
        (lambda: ui.explore(str, x=(0, 9)), "x must be a control"),
        (lambda: ui.show(RESULT, cycle=2), "did you mean 'cycles'"),
        (lambda: ui.show(RESULT, RESULT, title="a"), "did you mean 'titles'"),
        (lambda: ui.equations("imp2", only=["travle"]), "did you mean 'travel'"),
    ],
)
def test_the_message_names_the_slip(slip, words):
    with pytest.raises(chsp.InputError, match=words):
        slip()


def test_a_row_that_pulp_turns_into_true_is_not_dropped_in_silence():
    model = chsp.build(EX1, "imp2")
    with pytest.warns(UserWarning, match="write y == 1") as caught:
        model.add(model.y[1, 2] != 0)
    assert caught[0].filename == __file__ and "constrains nothing" in repr(chsp.solve(model))
    assert chsp.solve(EX1, "cp", extra=lambda m: [m.y[1, 2] != 0]).cycle_time == 200


def test_what_is_valid_works():
    ax = chsp.sweep(EX1.with_speed, ["1/2", "3/2"]).plot(new_figure().subplots())
    assert [x for line in ax.lines if line.get_label() == "cycle time" for x in line.get_xdata()] == [
        0.5,
        1.5,
    ]
    ax = chsp.sweep(lambda one: EX1.replace(associated=one), [False, True]).plot(new_figure().subplots())
    assert [label.get_text() for label in ax.get_xticklabels()] == ["False", "True"]
    ranked = chsp.improvements(EX1.with_soak(2, max=10**9))
    assert {item.change: item.saving for item in ranked}["limits 10% wider on operation 2 (tank 2)"] == 12
    assert chsp.improvements(chsp.load("ex2").with_capacity(1, 1, in_use=1))
    for holder in RESULT, chsp.time_order(EX1, [0, 2, 1]):
        assert chsp.time_way(EX1, holder, new_figure().subplots()).get_title("left").endswith("160 s")
    assert chsp.Schedule.from_starts(EX1, np.float64(160), np.array([0.0, 50, 20])) == BEST
    assert chsp.solve(EX1, "imp2", relax=np.True_).cycle_time == 100


def test_round_off_is_forgiven_and_no_more():
    def faults(second, **options):
        return chsp.check(EX1, chsp.Schedule.from_starts(EX1, 160, [0, second, 20]), **options)

    assert faults(49.99999999) == faults(49.999999) == faults(49.99, tolerance=0.01) == []
    assert (
        {fault.kind for fault in faults(49.9999)}
        == {fault.kind for fault in faults(49.999949)}
        == {"travel", "soak"}
    )
    assert "stays 39.99999999 s in tank 1" in str(faults(49.99999999, tolerance=0)[1])
    big = FRACTIONAL.with_soak(4, min=10**8, max=None)
    best = chsp.solve(big).schedule
    assert chsp.check(big, replace(best, cycle_time=best.cycle_time - Fraction(100001, 10**6)))


def test_round_off_changes_no_verdict():
    rng, kinds = np.random.default_rng(0), set()
    for seed in range(150):
        line = random_line(seed, some_extensions(seed))
        best = chsp.solve(line.replace(carriers=None, associated=False)).schedule
        for _ in range(4 if best else 0):
            moves = [replace(move, start=float(move.start) + rng.uniform(-1e-9, 1e-9)) for move in best.moves]
            noisy = chsp.Schedule(float(best.cycle_time) + rng.uniform(-1e-9, 1e-9), moves)
            verdict = sorted(fault.kind for fault in chsp.check(line, best))
            assert sorted(fault.kind for fault in chsp.check(line, noisy)) == verdict, seed
            kinds.update(verdict)
    assert kinds == {"carriers", "loading"}


def test_saving_respects_a_read_only_file_and_leaves_devices_alone(tmp_path):
    path = tmp_path / "kept.json"
    path.write_text("mine")
    path.chmod(0o444)
    with pytest.raises(chsp.InputError, match="read-only"):
        chsp.save(EX1, path)
    assert path.read_text() == "mine"
    if hasattr(os, "mkfifo"):
        os.mkfifo(tmp_path / "pipe.json")
        with pytest.raises(chsp.InputError, match="a folder or a device"):
            chsp.save(EX1, tmp_path / "pipe.json")
