"""A line as a value, and the errors that it raises."""

import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest

import chsp_lib as chsp
from chsp_lib.line import located

EX1 = chsp.load("ex1")


def test_decimals_are_exact_and_lines_immutable():
    line = EX1.with_soak(1, min=0.1, max="100/3")
    assert (line.operations[1].min, line.operations[1].max) == (Fraction(1, 10), Fraction(100, 3))
    assert EX1.operations[1].min == 40
    big = line.with_capacity(2, 2)
    with pytest.raises(TypeError):
        big.capacity[2] = 9
    assert pickle.loads(pickle.dumps(big)) == copy.deepcopy(big) == big != line


def test_an_error_carries_its_place_and_its_cause():
    with (
        pytest.raises(chsp.InputError, match="^mine.json: operation 2: move 19 is") as caught,
        located("mine.json"),
    ):
        EX1.with_soak(2, move=19)
    for error in caught.value, pickle.loads(pickle.dumps(caught.value)):
        assert (error.place.operation, error.place.field) == (2, "move")
        assert error.cause.startswith("move 19 is shorter")


def test_from_route_takes_a_matrix():
    matrix, rest = ((0, 5, 9), (6, 0, 3), (8, 4, 0)), ([(40, 100), (120, None)], [10, 11, 20])
    for travel in matrix, np.array(matrix):
        assert chsp.Line.from_route([0, 1, 2, 0], None, *rest, travel=travel).travel == matrix
    for positions, travel in (None, None), ([0, 1, 2], matrix):
        with pytest.raises(chsp.InputError, match="either positions or travel"):
            chsp.Line.from_route([0, 1, 2, 0], positions, *rest, travel=travel)
    with pytest.raises(chsp.InputError, match="give only travel"):
        chsp.Line.from_route([0, 1, 2, 0], None, *rest, travel=matrix, travel_matrix=np.zeros((3, 3)))
