"""Hermite forms taken within the sweeps, against the oracle and the Python reducer."""

import random
from itertools import product

import pytest

from ncgb import ZZ, FreeAlgebra, Zmod
from tests.engine.test_reducers import assert_reducers_agree
from tests.helpers.oracle import oracle_basis

compiled_reducer = pytest.importorskip("ncgb.engine.compiled_reducer")
hermite_sweeps = pytest.importorskip("ncgb.engine.hermite_sweeps")

SERRE_F4 = [
    *("[w, y]", "[w, z]", "[x, z]", "[w, [w, x]]", "[x, [x, w]]", "[y, [y, z]]", "[z, [z, y]]"),
    *("[x, [x, y]]", "[y, [y, [y, x]]]"),
]


@pytest.fixture
def swept(monkeypatch):
    """The list of what each call gave."""
    calls, sweeps = [], hermite_sweeps.hermite_sweeps

    def noted(*arguments):
        calls.append(sweeps(*arguments))
        return calls[-1]

    monkeypatch.setattr(hermite_sweeps, "hermite_sweeps", noted)
    return calls


@pytest.fixture
def always(monkeypatch):
    """With so few lanes that they run out, and that blocks meet in their pivots."""
    divisors = compiled_reducer.CompiledDivisors
    monkeypatch.setattr(divisors, "_suits_hermite_sweeps", lambda self, budget: True)
    monkeypatch.setattr(hermite_sweeps, "_ROWS", 8)


def random_ideal(seed):
    rng = random.Random(seed)
    ring = rng.choice([ZZ, ZZ, ZZ, Zmod(12), Zmod(64), Zmod(2**64)])
    algebra = FreeAlgebra(ring, "x,y,z", rng.choice(["deglex", "degrightlex"]))
    numbers = [1, -1, 1, -1, 2, -2, 3, 4, 6, *rng.choice([(), (), (2**40 + 1, 3**70)])]

    def polynomial():
        words = [*product(range(3), repeat=rng.choice([2, 2, 3]))]
        if seed % 2:
            letters = sorted(rng.choice(words))
            words = [word for word in words if sorted(word) == letters]
        chosen = rng.sample(words, min(len(words), rng.randint(2, 3)))
        return algebra.from_terms({word: rng.choice(numbers) for word in chosen})

    return algebra, [f for _ in range(rng.randint(2, 4)) if (f := polynomial())]


@pytest.mark.parametrize("seed", range(120))
def test_random_homogeneous_ideals(seed, always):
    algebra, generators = random_ideal(seed)
    assert_reducers_agree(algebra, generators, 5, generators[0] + 1)
    if seed < 60 and not algebra.ring.characteristic:
        basis = algebra.ideal(generators).groebner_basis(3 + seed % 2)
        assert list(basis) == oracle_basis(algebra, generators, 3 + seed % 2)


def test_lanes_that_run_out_leave_their_rows_to_the_echelon_form(always, swept):
    algebra = FreeAlgebra(Zmod(1024), "x,y,z")
    generators = [algebra(f) for f in ("4xy + 2yz + zx", "8yx + 6zz + 2xz", "16yy + 4zy + 2zx")]
    assert_reducers_agree(algebra, generators, 6, generators[0])
    assert any(call.left_over for call in swept) and any(call.pivots for call in swept)


@pytest.mark.parametrize("threads", [1, 3])
def test_serre_relations_take_this_way(threads, swept, monkeypatch):
    algebra = FreeAlgebra(ZZ, "w,z,x,y")
    basis = algebra.ideal(SERRE_F4).groebner_basis(12, threads=threads)
    assert any(call.pivots for call in swept)
    monkeypatch.setattr(compiled_reducer, "_FEW_TASKS", 10**9)
    swept.clear()
    assert list(basis) == list(algebra.ideal(SERRE_F4).groebner_basis(12)) and not swept
