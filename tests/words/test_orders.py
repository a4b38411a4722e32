"""The orders on words."""

import random

import pytest

from ncgb import ZZ, FreeAlgebra
from tests.helpers.random_values import polynomial

ORDERS = [
    ("deglex", "Dp", None, "xx xy xz yx yy yz zx zy zz x y z 1"),
    ("degrightlex", "dp", None, "xx yx zx xy yy zy xz yz zz x y z 1"),
    ("elimlex", "lp", None, "xx xy yx xz zx x yy yz zy y zz z 1"),
    ("elimrightlex", "rp", None, "zz yz zy xz zx z yy xy yx y xx x 1"),
    ("wlex", "Wp", [1, 2, 1], "yy xy yx yz zy xx xz y zx zz x z 1"),
    ("deglex", "(a(w),Dp)", [1, 1, 0], "xx xy yx yy xz yz zx zy x y zz z 1"),
]


@pytest.mark.parametrize(("name", "alias", "weights", "words"), ORDERS)
def test_orders(name, alias, weights, words):
    A = FreeAlgebra(ZZ, "x y z", name, weights)
    assert FreeAlgebra(ZZ, ["x", "y", "z"], alias, weights) == A
    f = A("(1 + x + y + z)^2")
    assert " ".join("".join("xyz"[i] for i in w) or "1" for w, _ in f.terms()) == words
    rng = random.Random(0)
    for _ in range(100):
        f, g = polynomial(rng, A), polynomial(rng, A)
        assert (f * g).leading_term() == f.leading_term() * g.leading_term()
