"""Both reducers against the lattice oracle and against each other, on seeded random input."""

import random

import pytest

from ncgb import GF, QQ, ZZ, FreeAlgebra, Zmod
from ncgb.engine.completion import Completion
from ncgb.engine.reducer import Setting
from ncgb.support.budget import Budget
from ncgb.words.orders import make_order
from tests.helpers.oracle import ALL_RINGS, ORDERS, oracle_basis, random_polynomial, random_problem

EDGES = [2**31 - 1, 2**31, 2**31 + 11, 2**32, 2**62 - 57, 2**62, 2**63 - 25, 2**63, 2**64 + 13]
EDGE_PRIMES = [2**31 - 1, 2**31 + 11, 2**62 - 57, 2**63 - 25, 2**64 - 59, 2**64 + 13, 2**127 - 1]


def run(setting, generators, bound, kernel, record=False):
    return Completion(setting, generators, record=record, kernel=kernel).run(bound)


def summary(snapshot):
    elements = [snapshot.terms(i) for i in range(len(snapshot.rows))]
    return elements, snapshot.complete, snapshot.stats["pairs"]


def assert_reducers_agree(algebra, generators, bound, probe):
    setting, terms = Setting(algebra.ring, algebra.order), [f._terms for f in generators]
    compiled, plain = (run(setting, terms, bound, kernel) for kernel in ("compiled", "python"))
    assert summary(compiled) == summary(plain)
    assert compiled.normal_forms([probe._terms]) == plain.normal_forms([probe._terms])
    texts = [str(algebra._polynomial(f)) for f in summary(plain)[0]]
    assert compiled.texts(algebra.variables) == texts


@pytest.mark.parametrize("seed", range(150))
def test_against_the_oracle(seed, kernel):
    algebra, generators, bound = random_problem(seed)
    basis = algebra.ideal(generators).groebner_basis(bound)
    assert basis.stats["kernel"] == kernel
    assert list(basis) == oracle_basis(algebra, generators, bound)


@pytest.mark.parametrize("seed", range(200))
def test_same_steps_under_every_order(seed):
    rng = random.Random(seed)
    algebra = FreeAlgebra(rng.choice(ALL_RINGS), "x,y,z", *rng.choice(ORDERS))
    generators = [random_polynomial(rng, algebra, 3, 2 + seed % 2, 4) for _ in range(2)]
    assert_reducers_agree(algebra, generators, 4, random_polynomial(rng, algebra, 4))


@pytest.mark.parametrize("seed", range(120))
def test_numbers_around_the_word_sizes(seed):
    rng = random.Random(seed)
    ring = rng.choice([ZZ, QQ, Zmod(rng.choice(EDGES)), GF(rng.choice(EDGE_PRIMES))])
    algebra = FreeAlgebra(ring, "x,y")

    def polynomial():
        words = [w for w, _ in random_polynomial(rng, algebra).terms()]
        sizes = [1, 2, rng.choice(EDGES), rng.choice(EDGES) // 2 + rng.randint(-1, 1)]
        return algebra.from_terms({w: rng.choice(sizes) * rng.choice((1, -1)) for w in words})

    assert_reducers_agree(algebra, [polynomial(), polynomial()], 4, polynomial() * polynomial())


@pytest.mark.parametrize("order, weights", ORDERS)
@pytest.mark.parametrize("n", [9, 25, 70])
def test_words_of_several_limbs(order, weights, n):
    algebra = FreeAlgebra(ZZ, "x,y,z", order, weights)
    generators = [algebra(f"x*y^{n} - z*x + 1"), algebra("z*y - y*z"), algebra("y*x - y^2*z")]
    probe = algebra(f"z*y*x*y^{n + 1}*x + y^{2 * n}*x")
    assert_reducers_agree(algebra, generators, 4, probe)


@pytest.mark.parametrize("seed", range(120))
def test_modules_take_the_same_steps(seed):
    rng = random.Random(seed)
    ring, side = rng.choice(ALL_RINGS), rng.choice(["twosided", "left", "right"])
    algebra = FreeAlgebra(ring, "x,y")
    weights = rng.choice([None, [0, 0, 1, 0]])
    order = make_order(rng.choice(["deglex", "degrightlex"]), 4, weights)
    setting = Setting(ring, order, ((2, 0), (3, rng.randint(0, 2))), side)

    def vector():
        terms = {}
        for word, c in random_polynomial(rng, algebra, 2).terms():
            cut = {"left": len(word), "right": 0}.get(side, rng.randint(0, len(word)))
            terms[(*word[:cut], rng.choice((2, 3)), *word[cut:])] = c
        return terms

    generators = [vector(), vector(), random_polynomial(rng, algebra, 2, 2)._terms][: 2 + seed % 2]
    compiled, plain = (run(setting, generators, 3, kernel) for kernel in ("compiled", "python"))
    assert summary(compiled) == summary(plain)


@pytest.mark.parametrize("seed", range(60))
def test_the_record_multiplies_out(seed, kernel):
    algebra, generators, bound = random_problem(seed, ALL_RINGS)
    setting, terms = Setting(algebra.ring, algebra.order), [f._terms for f in generators]
    snapshot = run(setting, terms, min(bound, 4), kernel, record=True)

    def value(cofactors):
        return algebra.from_terms(
            (left + word + right, c * d)
            for (left, i, right), c in cofactors.items()
            for word, d in terms[i].items()
        )

    assert summary(snapshot)[0] == summary(run(setting, terms, min(bound, 4), kernel))[0]
    for i in range(len(snapshot.rows)):
        assert value(snapshot.cofactors(i, Budget()))._terms == snapshot.terms(i)
    for zero in snapshot.reducer.record.zeros:
        assert not value(zero.expand(algebra.ring))
    probe = random_polynomial(random.Random(seed), algebra, 4)
    remainder, cofactors = snapshot.divide(probe._terms, Budget())
    assert value(cofactors) + algebra._polynomial(remainder) == probe


@pytest.mark.parametrize("seed", range(40))
def test_many_variables(seed):
    rng = random.Random(seed)
    n = rng.choice([5, 17, 70, 300])
    order = rng.choice(["deglex", "degrightlex", "elimlex", "elimrightlex"])
    weights = [[rng.choice([0, 1, 2**31 - 1]) for _ in range(n)] for _ in range(seed % 3)]
    algebra = FreeAlgebra(rng.choice(ALL_RINGS), [f"x{i}" for i in range(n)], order, weights)
    small, letters = FreeAlgebra(algebra.ring, "x,y,z"), [0, rng.randrange(1, n - 1), n - 1]

    def polynomial(length):
        terms = random_polynomial(rng, small, length, 2, 1).terms()
        return algebra.from_terms(([letters[i] for i in word], c) for word, c in terms)

    assert_reducers_agree(algebra, [polynomial(3), polynomial(3)], 4, polynomial(6))


@pytest.mark.parametrize("seed", range(40))
def test_many_small_rounds_take_the_same_steps(seed):
    """The kernel's automaton follows a collapsing monoid, where Python's is made anew."""
    rng = random.Random(seed)
    order = rng.choice([("deglex", None), ("degrightlex", None), ("wlex", [2, 3])])
    algebra = FreeAlgebra(rng.choice([ZZ, GF(2), Zmod(4)]), "a,b", *order)
    p, q = rng.choice([(7, 4), (7, 6), (8, 4), (9, 4), (7, 7)])
    relations = [
        "a^2 - 1",
        "b^3 - 1",
        f"(a*b)^{p} - 1",
        f"(a*b*a*b^2)^{q} - {rng.choice([1, 1, -1])}",
    ]
    assert_reducers_agree(algebra, [*map(algebra, relations)], 5 * q, algebra("(a*b^2*a*b*a*b)^5"))


def test_the_order_of_a_mathieu_group():
    relations = "a^2", "b^4", "(a*b)^11", "(a*b^2)^6", "ababab^3*abab^2*ab^3*abab^3*ab^3"
    assert FreeAlgebra(ZZ, "a,b").quotient([f"{r} - 1" for r in relations]).dimension() == 7920


@pytest.mark.parametrize("seed", range(120))
def test_letters_that_commute_anticommute_or_annihilate(seed):
    rng = random.Random(seed)
    ring, order = rng.choice([ZZ, ZZ, QQ, Zmod(12), GF(2), GF(7)]), rng.choice(ORDERS[:2])
    # Unused variables take the words to a second limb.
    names = ["x", "y", "z", "w", *(f"v{i}" for i in range(rng.choice([0, 40 * ring.is_field])))]
    algebra = FreeAlgebra(ring, names, order[0])
    x = algebra.gens()[:4]
    rules = [a * b - rng.choice([1, 1, -1, 0]) * b * a for a in x for b in x if rng.random() < 0.2]

    def polynomial(length):
        numbers = [1, -1, 2, 3, 2**30, 2**61 - 1]
        words = [tuple(rng.choices(range(4), k=length - rng.choice([0, 0, 1]))) for _ in range(3)]
        return algebra.from_terms({word: rng.choice(numbers) for word in words})

    length = 9 if len(names) > 4 else 3
    generators = [f for f in (*rules, polynomial(length), polynomial(3)) if f]
    assert_reducers_agree(algebra, generators, length + (length == 3) * 2, polynomial(4))
