"""Bimodules, one-sided modules and ideals, and matrices."""

import pickle
import random

import pytest

from ncgb import QQ, ZZ, FreeAlgebra, InputError, Undecided
from tests.helpers import lattices
from tests.helpers.oracle import (
    ALL_RINGS,
    SATURATED,
    SIDES,
    TORSION,
    random_polynomial,
    random_vector,
)

A = FreeAlgebra(ZZ, "x, y")


def closure(M, vectors, relations, bound):
    """The least span with these that is closed under letters within the bound."""
    ring, n = M.algebra.ring, len(M.algebra.variables)
    columns = [(u, i, v) for u, v in lattices.frames(n, bound, M.side) for i in range(M.rank)][::-1]
    rows, before = [lattices.integers(ring, lattices.places(v)) for v in vectors], None
    for f in relations:
        for u, i, v in columns:
            if len(u + v) + f.degree() <= bound:
                sides = [{(w + u, i, v): c for w, c in f.terms()}] * (M.side != "right")
                sides += [{(u, i, v + w): c for w, c in f.terms()}] * (M.side != "left")
                rows += [lattices.integers(ring, row) for row in sides]
    while (rows := lattices.echelon(ring, rows, columns)) != before:
        before = list(rows)
        for row in [row for row in rows if max(len(u + v) for u, _, v in row) < bound]:
            for a, b in lattices.frames(n, 1, M.side):
                rows.append({(a + u, i, v + b): c for (u, i, v), c in row.items()})
    return rows


@pytest.mark.parametrize("seed", range(30))
def test_bases_agree_with_linear_algebra(seed, kernel):
    rng = random.Random(seed)
    cover = FreeAlgebra(rng.choice(ALL_RINGS), "x, y", rng.choice(["deglex", "degrightlex"]))
    relations = [random_polynomial(rng, cover, 2, 3, 4, True) for _ in range(seed % 2)]
    side = rng.choice(SIDES)
    rank = 1 if side == "twosided" else 2
    M = (cover.quotient(relations) if relations else cover).free_module(rank, side)
    vectors, bound = [random_vector(rng, M) for _ in range(rng.randint(1, 3))], 3
    basis = M.submodule(vectors).groebner_basis(bound)
    rows = closure(M, vectors, relations, bound)
    assert closure(M, basis, relations, bound) == rows
    gens = M.gens()
    for row in rows[:: max(len(rows) // 8, 1)]:
        parts = (
            (cover.from_terms({u: c}), i, cover.from_terms({v: 1})) for (u, i, v), c in row.items()
        )
        assert len(basis.reduce(sum(u * gens[i] * v for u, i, v in parts))) == 0


@pytest.mark.parametrize("seed", range(30))
def test_both_module_orders_give_the_same_members_and_lifts(seed, kernel):
    rng = random.Random(seed)
    algebra = FreeAlgebra(rng.choice(ALL_RINGS), "x, y", rng.choice(["Dp", "dp", "lp", "rp"]))
    side = rng.choice(["left", "right"])
    top, pot = (algebra.free_module(2, side, order) for order in ("top", "pot"))
    vectors = [random_vector(rng, top) for _ in range(3)]
    by_term, by_position = top.submodule(vectors), pot.submodule([*map(str, vectors)])
    for v in by_position.groebner_basis(timeout=600):
        assert by_term.lift(str(v)).evaluate(vectors) == top(str(v))
        assert v.leading_term().components()[0] or not v.components()[0]
    for v in [*by_term.groebner_basis(timeout=600), random_vector(rng, top)]:
        assert (str(v) in by_position) == (v in by_term)


def test_the_colon_ideal_by_the_construction_of_the_paper(kernel):
    P = FreeAlgebra(ZZ, "x, y, z", "degrightlex")
    ideal, M = P.ideal(TORSION), P.free_bimodule(2, "pot")
    e0, e1 = M.gens()
    basis = M.submodule(2 * e0 + e1, *(g * e0 for g in ideal.groebner_basis())).groebner_basis(7)
    second = [v.evaluate([0, 1]) for v in basis if all(i == 1 for _, _, i, _ in v)]
    assert P.ideal(second) == P.ideal(SATURATED) == ideal.saturation(2)


def test_the_colon_ideal_as_the_kernel_of_a_map(kernel):
    P = FreeAlgebra(ZZ, "z, y, x")
    ideal = P.ideal(TORSION)
    found = P.free_bimodule(1).hom([2], modulo=ideal).kernel(bound=4)
    assert P.ideal([v.evaluate([1]) for v in found.gens()]) == P.ideal(SATURATED)
    assert not found.complete and "x^9*e0*(4*x*y + z)" in found and "x^9*e0" not in found
    Q = P.quotient(ideal)
    doubling = Q.free_module(1).hom([2]).kernel()
    assert doubling.complete
    assert Q.ideal([v.components()[0] for v in doubling.gens()]) == Q.ideal(SATURATED)


def test_modulo_over_the_integers():
    X = FreeAlgebra(ZZ, "x")
    found = X.ideal(2).modulo(X.ideal("4*x"))
    assert found.complete and found == found.module.submodule("2*x*e0", "x*e0 - e0*x")


def test_vectors():
    M = A.free_bimodule(2, names="u, v")
    (x, y), (u, v) = A.gens(), M.gens()
    assert x * u * y - 2 * v == M("x*u*y - 2*v") == M(str(x * u * y - 2 * v))
    assert x * u != u * x and u - u == 0 and M(["x", 1]) == x * u + v
    assert len({u + v, v + u}) == 1 and pickle.loads(pickle.dumps(u * x)) == u * x
    assert M.submodule(["x", 1]) == M.submodule([["x", 1]]) == M.submodule("x*u + v")
    assert FreeAlgebra(ZZ, "e0, e1").free_module(1).names == ("ee0",)
    Q = A.quotient("[x, y]")
    e = Q.free_bimodule(1).gens()[0]
    assert Q("x") * (y * e) == y * (x * e) != y * e * x
    assert hash(x * y * e) == hash(y * x * e)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: A.free_bimodule(2)("x"), "exactly one"),
        (lambda: A.free_bimodule(2)("e0*e1"), "exactly one"),
        (lambda: A.free_module(1)("e0*x"), "must end"),
        (lambda: A.free_module(1, "right")("x*e0"), "must start"),
        (lambda: A.free_module(1).gens()[0] * A("x"), "not multiplied from the right"),
        (lambda: A.free_module(2)(["x"]), "1 components"),
        (lambda: A.free_module(-1), "the rank"),
        (lambda: A.free_module(1, "up"), "unknown side"),
        (lambda: A.free_bimodule(1, "lex"), "unknown module order"),
        (lambda: A.free_bimodule(1, names="x"), "twice"),
        (lambda: A.free_bimodule(1).zero() + A.free_bimodule(2).zero(), "cannot mix"),
        (lambda: A.free_bimodule(1).hom(A.free_module(1).gens()), "no module map"),
        (lambda: A.left_ideal("x") <= A.ideal("x"), "cannot mix a left ideal"),
        (lambda: A.matrix([[1, 2], [3]]), "differ in length"),
        (lambda: A.matrix([[1, 2]]) * A.matrix([[1, 2]]), "cannot multiply"),
        (lambda: A.matrix([[2]]).solve_left([[1]]), "no solution"),
    ],
)
def test_what_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_one_sided_ideals():
    left, right = A.left_ideal("2*x", "3*y*x"), A.right_ideal("2*x", "3*y*x")
    assert list(left.groebner_basis()) == [A("2*x"), A("y*x")]
    assert "y*x" not in right and "2*x*y" in right and "2*x*y" not in left
    assert left == A.left_ideal("2*x") + A.left_ideal("y*x") and left != right
    assert left.lift("x*y*x").evaluate(left.gens()) == A("x*y*x")
    assert pickle.loads(pickle.dumps(left)) == left
    weyl = FreeAlgebra(ZZ, "d, x").quotient("d*x - x*d = 1")
    assert weyl.left_ideal("d").reduce("d^2*x^3") == weyl("6*x")
    assert [n in weyl.left_ideal("d^2", "x^2") for n in (2, 3, 6)] == [False, False, True]


def test_a_module_over_an_algebra_with_an_infinite_basis():
    braids = FreeAlgebra(QQ, "x, y").quotient("x*y*x - y*x*y")
    ideal = braids.left_ideal("x")
    assert "y*x*y" in ideal and "x*y" not in ideal
    with pytest.raises(Undecided):
        braids.left_ideal("x").contains("x*y^2*x*y", bound=2)


@pytest.mark.parametrize("seed", range(16))
def test_matrices_over_a_finite_algebra_agree_with_linear_algebra(seed, kernel):
    rng = random.Random(seed)
    cover = FreeAlgebra(rng.choice(ALL_RINGS), "x, y")
    Q, ring = cover.quotient("x^2 - 1", "y^2", "x*y + y*x"), cover.ring
    words = [cover(text) for text in ("1", "x", "y", "y*x")]

    def matrix(m, n):
        return Q.matrix(
            [[random_polynomial(rng, cover, 2, 2, 3) for _ in range(n)] for _ in range(m)]
        )

    def flat(entries):
        return {(i, w): c for i, entry in enumerate(entries) for w, c in entry.lift().terms()}

    M, X, Y = matrix(3, 2), matrix(2, 3), matrix(2, 2)
    assert M.solve_left(X * M) * M == X * M
    assert M * M.solve_right(M * Y) == M * Y
    for found, vectors, lines, times in [
        (S := M.row_syzygies(), S.rows(), M.rows(), lambda w, a: w * a),
        (S := M.column_syzygies(), S.columns(), M.columns(), lambda w, a: a * w),
    ]:
        images = {
            (i, w.leading_word()): flat(times(w, a) for a in line)
            for i, line in enumerate(lines)
            for w in words
        }
        rows = [
            lattices.integers(ring, flat(times(w, a) for a in v)) for v in vectors for w in words
        ]
        assert found.complete
        assert lattices.echelon(ring, rows, list(images)) == lattices.kernel(ring, images)


def test_a_free_resolution():
    R = FreeAlgebra(ZZ, "x, y, z").quotient("[x, y]", "[x, z]", "[y, z]")
    maps = [R.matrix([["x"], ["y"], ["z"]])]
    while maps[-1].shape[0]:
        maps.append(maps[-1].row_syzygies())
        assert maps[-1].complete and maps[-1] * maps[-2] == 0
    assert [d.shape for d in maps] == [(3, 1), (3, 3), (1, 3), (0, 1)]
