"""A list of syzygies that is called complete spans what linear algebra finds, at any length.

Each test draws until it has a result that makes the claim. A certificate shows that a vector lies
in the span, and is multiplied out, so no basis has to be believed.
"""

import random

import pytest

from ncgb import GF, QQ, ZZ, FreeAlgebra, Zmod
from tests.helpers import lattices
from tests.helpers.oracle import SIDES, random_polynomial, random_vector

RINGS = [ZZ, ZZ, Zmod(4), Zmod(6), Zmod(12), GF(2), GF(7), QQ]
BOUND = 5


def small_relations(rng, A):
    """Some with a content; and mostly monic ones, without which few lists are finite."""
    chosen = [rng.choice([1, 1, 2, 3]) * random_polynomial(rng, A, 2, 2, 4) for _ in range(2)]
    monic = ["x^3"] if len(A.variables) == 1 else ["x^2", "y^2", "y*x"]
    monic = [A(w) + rng.choice([0, 0, 1, 2, 3]) * rng.choice(A.gens()) for w in monic]
    return [*filter(None, chosen[: rng.randint(1, 2)]), *monic[rng.random() < 0.3 :]]


def algebra(rng, quotient):
    A = FreeAlgebra(rng.choice(RINGS), rng.choice(["x", "x, y"]))
    return A.quotient(small_relations(rng, A)[rng.randint(0, 2) :]) if quotient else A


def as_row(value):
    """Of a vector, or of a polynomial, which has no place for a free generator."""
    if hasattr(value, "module"):
        return {(*u, -1 - i, *v): c for (u, i, v), c in lattices.places(value).items()}
    return dict((value.lift() if hasattr(value, "lift") else value).terms())


def multiples(row, letters, length, side):
    degree = max((sum(x >= 0 for x in word) for word in row), default=0)
    for u, v in lattices.frames(letters, length - degree, side):
        yield u, v, {u + word + v: c for word, c in row.items()}


def assert_spans(found, source, generators, modulo=()):
    """Every combination of the generators that is zero or in `modulo`, up to a length."""
    A = getattr(source.algebra, "cover", source.algebra)
    n, side, rows = len(A.variables), source.side, [*map(as_row, generators)]
    length = 6 if n == 1 else 3 if side == "twosided" else 4
    images = {
        (u, i, v): image
        for i, row in enumerate(rows)
        for u, v, image in multiples(row, n, length, side)
    }
    zero = [row for g in modulo for *_, row in multiples(as_row(g), n, length, side)]
    relations = source.algebra.relations.gens() if source.algebra is not A else ()
    related = [row for r in relations for *_, row in multiples(as_row(r), n, length, "twosided")]
    for marker in {x for row in rows for word in row for x in word if x < 0}:
        for row in related:
            for u, v in lattices.frames(n, length - max(map(len, row), default=0), side):
                if side != "right" and not u:
                    zero.append({(*word, marker, *v): c for word, c in row.items()})
                if side != "left" and not v:
                    zero.append({(*u, marker, *word): c for word, c in row.items()})
    span, e = source.submodule(list(found)), source.gens()
    for row in lattices.kernel(A.ring, images, [*zero, *related]):
        terms = ((A.from_terms({u: c}), i, A.from_terms({v: 1})) for (u, i, v), c in row.items())
        assert span.lift(sum((u * e[i] * v for u, i, v in terms), source.zero())).check()


WAYS = {
    "syzygies": lambda owner: owner.syzygies(BOUND),
    "lift_basis": lambda owner: owner.lift_basis(BOUND, syzygies=True).syzygies,
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("seed", range(20))
def test_ideals(seed, way):
    rng = random.Random(seed)
    while True:
        R = algebra(rng, quotient=seed % 3 == 0)
        ideal = R.ideal(small_relations(rng, getattr(R, "cover", R)))
        if (found := WAYS[way](ideal)).complete:
            break
    assert all(s.evaluate(ideal.gens()) == 0 for s in found)
    assert_spans(found, R.free_bimodule(len(ideal.gens())), ideal.gens())


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("seed", range(20))
def test_submodules(seed, way):
    rng = random.Random(seed)
    while True:
        R = algebra(rng, quotient=seed % 2)
        M = R.free_module(rng.randint(1, 2), rng.choice(SIDES), rng.choice(["top", "pot"]))
        vectors = [random_vector(rng, M, rng.randint(1, 2)) for _ in range(rng.randint(1, 3))]
        if (found := WAYS[way](M.submodule(vectors))).complete:
            break
    assert all(s.evaluate(vectors) == 0 for s in found)
    assert_spans(found, R.free_module(len(vectors), M.side), vectors)


@pytest.mark.parametrize("seed", range(20))
def test_modulo(seed):
    rng = random.Random(seed)
    while True:
        R = algebra(rng, quotient=seed % 2)
        M = R.free_module(rng.randint(1, 2), rng.choice(SIDES))
        vectors, zero = ([random_vector(rng, M, rng.randint(1, 2)) for _ in "ab"] for _ in "UV")
        if (found := M.submodule(vectors).modulo(M.submodule(zero), BOUND)).complete:
            break
    assert all(M.submodule(zero).lift(s.evaluate(vectors)).check() for s in found.gens())
    assert_spans(found.gens(), found.module, vectors, zero)


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("seed", range(10))
def test_matrices(seed, side):
    rng = random.Random(seed)
    while True:
        R = algebra(rng, quotient=seed % 4)
        A, width = getattr(R, "cover", R), rng.randint(1, 2)
        M = R.matrix([[random_polynomial(rng, A, 2, 2, 4) for _ in range(width)] for _ in "ab"])
        M = M if side == "left" else M.transpose()
        if (S := M.row_syzygies(BOUND) if side == "left" else M.column_syzygies(BOUND)).complete:
            break
    assert (S * M if side == "left" else M * S) == 0
    found, span = (X.row_module() if side == "left" else X.column_module() for X in (S, M))
    assert_spans(found.gens(), found.module, span.gens())


@pytest.mark.parametrize("seed", range(30))
def test_intersections(seed):
    rng = random.Random(seed)
    while True:
        A = algebra(rng, quotient=False)
        I, J = (A.ideal(small_relations(rng, A)[: rng.randint(1, 5)]) for _ in "IJ")
        if (K := I.intersection(J, BOUND)).complete:
            break
    assert all(ideal.lift(f).check() for f in K.gens() for ideal in (I, J))
    n = len(A.variables)
    first, second = (
        [
            row
            for g in ideal.groebner_basis(BOUND)
            for *_, row in multiples(as_row(g), n, 8 if n == 1 else 4, "twosided")
        ]
        for ideal in (I, J)
    )
    images = {("row", k): row for k, row in enumerate(first)}
    common = [
        sum(c * A.from_terms(images[key]) for key, c in combination.items())
        for combination in lattices.kernel(A.ring, images, second)
    ]
    generated = A.ideal(K.gens())
    assert all(f in generated for f in common)


def test_a_pair_whose_content_the_reduction_changes():
    ideal = FreeAlgebra(ZZ, "x,y").ideal("2x+2y", "y^3+3y", "y^3", "x^3")
    found = ideal.lift_basis(8, syzygies=True).syzygies
    assert found[0].module.submodule(found).lift("(x+y)*e0 - e0*(x+y)", bound=8).check()
