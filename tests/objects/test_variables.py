"""Variables that are equal in a quotient are never taken for each other. Also their inverses."""

import copy
import pickle

import pytest

from ncgb import GF, QQ, FreeAlgebra, InputError, Zmod

A = FreeAlgebra(QQ, "x, y, z")
Q = A.quotient("x = y")
x, y, z = Q.gens()


def test_elimination_goes_by_the_variable_that_was_named():
    ideal = Q.ideal(y**2)
    assert ideal.eliminate(x, y) == ideal.eliminate("x", "y") == Q.ideal()
    assert ideal.eliminate(x) == ideal.eliminate(y) == ideal


@pytest.mark.parametrize(
    "way",
    [
        copy.copy,
        lambda v: pickle.loads(pickle.dumps(v)),
        A.quotient("x = y", bound=9),
        Q.quotient("z^2"),
        FreeAlgebra(QQ, "z, y, x").quotient("x = y"),
    ],
)
def test_a_variable_stays_itself_when_it_is_moved(way):
    moved = way(x), way(y)
    R = moved[0].parent()
    assert R.ideal("y^2").eliminate(*moved) == R.ideal()


@pytest.mark.parametrize(
    "result", [x * 1, x**1, 1 * x, x + z - z, Q.ideal(x).gens()[0], Q.hom(Q.gens()).images()[0]]
)
def test_a_result_that_equals_two_variables_names_neither(result):
    with pytest.raises(InputError, match="by name"):
        Q.ideal(y**2).eliminate(result, y)


def test_a_result_that_equals_one_variable_names_it():
    assert Q.ideal("z^2", "y^3").eliminate(z * 1) == Q.ideal("y^3")


def test_images_by_equal_variables_are_refused():
    with pytest.raises(InputError, match="by their names"):
        Q.hom({x: 1, y: 1, z: 2})
    assert Q.hom({"x": 1, "y": 1, "z": 2})(x + z) == 3
    with pytest.raises(InputError, match="not well defined"):
        Q.hom({x: 1, "y": 3, z: 2})


def test_a_variable_that_is_a_number_is_still_a_variable():
    R = A.quotient("x = 2")
    assert R.ideal("x*y", "z^2").eliminate(R.gen("x"), R.gen("y")) == R.ideal("z^2")


@pytest.mark.parametrize("ring", [QQ, GF(7), Zmod(4), "ZZ"])
def test_an_inverse_that_the_relations_give(ring):
    (t,) = FreeAlgebra(ring, "t").quotient("t^2 - 1").gens()
    assert t**-1 == t and t**-2 == 1
    with pytest.raises(InputError, match="no inverse"):
        (t + 1) ** -1
