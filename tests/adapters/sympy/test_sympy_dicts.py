"""A dict of relations asks for an order under which its keys are rewritten."""

import random

import pytest
import sympy
from sympy import symbols
from sympy.physics.quantum import Operator

from ncgb import QQ, FreeAlgebra, NcgbWarning
from ncgb.adapters.sympy import groebner, reduce

pytestmark = pytest.mark.filterwarnings("error::ncgb.NcgbWarning")

x, y, z = symbols("x y z", commutative=False)
A0, A1 = Operator("A0"), Operator("A1")


@pytest.mark.parametrize(
    "rules",
    [
        {A1: 1 - A0},
        {A0: 1 - A1},
        {y * x: x * y + 1},
        {y: x**3},
        {z: x * y, y: x**2},
        {x * y: z**3, z * x: x * z},
        {x: y**-1},
        {y * x: x * y, z * y: y * z, z * x: x * z + y**5},
    ],
    ids=str,
)
def test_keys_are_rewritten(rules):
    for key, image in rules.items():
        assert reduce(key, rules, bound=6) == image.subs({y: rules.get(y, y)})
        assert groebner(rules, bound=6).reduce(key) == reduce(key, rules, bound=6)


@pytest.mark.parametrize("order", ["degrightlex", "elimlex", "elimrightlex"])
def test_a_named_order_is_kept(order):
    assert reduce(A1, {A1: 1 - A0}, order=order) == 1 - A0
    assert reduce(A0, {A0: 1 - A1}, order=order) == 1 - A1
    assert reduce(y * x, {y * x: x * y}, order=order) == x * y


@pytest.mark.parametrize("seed", range(40))
def test_an_order_is_found_if_one_exists(seed):
    rng = random.Random(seed)
    letters = rng.sample([x, y, z], 3)
    order = rng.choice(["deglex", "degrightlex", "wlex", "elimlex", "elimrightlex"])
    A = FreeAlgebra(QQ, "a, b, c", order, [rng.randint(1, 3) for _ in letters])
    rules = {}
    for _ in range(4):
        words = {tuple(rng.choices(range(3), k=rng.randint(1, 3))): 1 for _ in range(3)}
        key, *rest = (sympy.Mul(*(letters[i] for i in w)) for w, _ in A.from_terms(words).terms())
        rules[key] = sum(rest)
    for key in rules:
        assert reduce(key, rules, bound=3) != key


def test_a_wish_that_cannot_be_met_is_pointed_out():
    with pytest.warns(NcgbWarning, match="rewrites \\[x\\]"):
        assert reduce([x**2, z], {x: x**2, z: y}) == [x, y]
    with pytest.warns(NcgbWarning, match="no order"):
        assert reduce(A1, {A1: 1 - A0}, A0, A1) == A1
    with pytest.warns(NcgbWarning, match="no order"):
        assert reduce(y, {y: x**2}, weights={x: 1}) == y
    with pytest.warns(NcgbWarning, match="no order"):
        assert reduce(y, {y: x**2}, x, y, order="Wp(1,1)") == y
