"""Matrix expressions in the SymPy adapter, against explicit matrices."""

import random

import pytest
import sympy
from sympy import Eq, I, Identity, Matrix, MatrixSymbol, Symbol, ZeroMatrix, symbols

from ncgb import InputError
from ncgb.adapters.sympy import from_sympy, groebner, reduce, to_sympy

n, m = symbols("n m", integer=True, positive=True)
A, B, C = (MatrixSymbol(name, n, n) for name in "ABC")
R, L, N = MatrixSymbol("R", n, m), MatrixSymbol("L", m, n), MatrixSymbol("N", m, m)
ONE, ZERO = Identity(n), ZeroMatrix(n, n)
q = Symbol("q")


@pytest.mark.parametrize("seed", range(8))
def test_normal_forms_keep_the_matrix(seed):
    rng = random.Random(seed)
    V, P, Q = MatrixSymbol("V", 3, 2), MatrixSymbol("P", 3, 3), MatrixSymbol("Q", 2, 2)
    v = Matrix([[3, 0], [4 * I, 0], [0, 5]]) / 5
    values = {V: v, P: v * v.H, Q: Matrix([[0, 1], [-1, 0]])}
    relations = [Eq(V.adjoint() * V, Identity(2)), V * V.adjoint() - P, Q.T + Q, Q.T - Q.I]
    letters = [V, V.T, V.adjoint(), V.conjugate(), P, P.T, Q.I, I * Q + Identity(2), Q.adjoint()]
    word = rng.choice(letters)
    for _ in range(5):
        word *= rng.choice([x for x in letters if x.rows == word.cols])
    result = reduce(word, relations)
    assert result.shape == word.shape
    explicit = {x: value.as_immutable() for x, value in values.items()}
    assert (result - word).xreplace(explicit).doit().as_explicit().expand().is_zero_matrix


def test_transposes_and_adjoints():
    assert reduce(B.T * A.T, [A * B]) == ZERO
    assert reduce(A.T * B, [A.T - A]) == A * B
    assert reduce(A.I, [Eq(A.T * A, ONE)]) == A.T
    assert reduce(A.T - A.adjoint(), []) != ZERO
    assert reduce(A.T - A.adjoint(), [A - A.conjugate()]) == ZERO
    assert reduce(B.adjoint() * A.adjoint(), [A * B - I * ONE]) == -I * ONE
    assert reduce(B.T * A.T, [A * B - q * ONE]) == q * ONE
    assert reduce(sympy.Transpose(A * R) - R.T * A.T, []) == ZeroMatrix(m, n)
    assert reduce(B, [A.T * B, A.I * C - C]) == ZERO


def test_inverses():
    assert reduce((ONE - A).I, [A**2]) == ONE + A
    assert reduce(A.I - B.I - A.I * (B - A) * B.I, []) == ZERO
    assert reduce(R * (Identity(m) + L * R).I - (ONE + R * L).I * R, []) == ZeroMatrix(n, m)
    hat = R * (R.T * R).I * R.T
    assert reduce([hat * hat - hat, hat * R], []) == [ZERO, R]
    assert reduce(hat, []) != ONE


def test_identities_of_different_sizes_stay_apart():
    assert reduce([R * L, L * R, L * R * L], [R * L - ONE]) == [ONE, L * R, L]
    # These make m zero, and say nothing of A.
    assert reduce([A, R, N.I], [N**2]) == [A, ZeroMatrix(n, m), ZeroMatrix(m, m)]
    assert reduce(A, [Identity(m)]) == A
    assert reduce([ONE, ZERO, q], []) == [ONE, ZERO, q]


def test_bases_and_dicts():
    G = groebner({R * L: 1, A * R: 0})
    assert A in G and R * L - ONE in G and G.complete
    assert G.reduce(B * R * L + A) == reduce(B * R * L + A, G, L) == B
    assert set(G.variables) >= {A, R, L}
    assert reduce(B * A, [A * B - q * B * A], B, A) == A * B / q
    assert reduce(C, {C: A * B}) == A * B


def test_conversion():
    exprs = [A * B.T - 2 * ONE, A.I * q, ONE, ZERO]
    assert to_sympy(from_sympy(exprs)) == exprs
    relations = from_sympy([R * L - ONE, L * R - Identity(m)])
    assert to_sympy(relations) == [R * L - ONE, L * R - Identity(m)]
    assert relations[0].algebra.quotient(relations).dimension() == 4
    with pytest.raises(InputError, match="shapes"):
        to_sympy(relations[0] + relations[1])


@pytest.mark.parametrize(
    ("expr", "relations", "message"),
    [
        (sympy.MatMul(R, A), [], "shapes"),
        (sympy.MatAdd(R, A), [], "shapes"),
        (sympy.Inverse(R), [], "shapes"),
        (A, {R: 1}, "shapes"),
        (A, {R: L}, "shapes"),
        (A**n, [], "whole number"),
        (sympy.HadamardProduct(A, B), [], "no polynomial"),
        (sympy.trace(A) * B, [A], "no coefficient"),
        (sympy.trace(A), [A], "no coefficient"),
        (A, [Symbol("x", commutative=False)], "mixed"),
    ],
    ids=range(10),
)
def test_refusals(expr, relations, message):
    with pytest.raises(InputError, match=message):
        reduce(expr, relations)
