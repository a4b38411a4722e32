"""Polynomials as values."""

import pickle
import random
from fractions import Fraction

import pytest
from flint import fmpq, fmpz, fmpz_mat

from ncgb import GF, QQ, ZZ, FreeAlgebra, InputError, Zmod
from tests.helpers.random_values import RINGS, polynomial


@pytest.mark.parametrize("ring", RINGS)
def test_ring_axioms(ring):
    A, rng = FreeAlgebra(ring, "x, y"), random.Random(ring)
    for _ in range(20):
        f, g, h = (polynomial(rng, A, 3) for _ in range(3))
        assert (f * g) * h == f * (g * h)
        assert f * (g + h) == f * g + f * h
        assert (f - g) * h == f * h - g * h
        assert f + g == g + f
        assert hash(f + g) == hash(g + f)
        assert 1 * f == f + 0 == -(0 - f)
        assert f**3 == f * f * f
        assert not f - f
        if f and A.ring.is_field:
            assert (f / f.leading_coefficient()).leading_coefficient() == 1


@pytest.mark.parametrize("ring", RINGS)
def test_printing_and_pickling_come_back(ring):
    A, rng = FreeAlgebra(ring, "x, xy, y_1, α, ∂'", "dp"), random.Random(ring)
    for _ in range(50):
        f = polynomial(rng, A)
        copy = pickle.loads(pickle.dumps(f))
        assert A(str(f)) == A(f"({f})") == copy == f
        assert hash(copy) == hash(f)
        assert f._repr_latex_().count("{") == f._repr_latex_().count("}")


def test_products_agree_with_matrices():
    A, rng = FreeAlgebra(ZZ, "x, y"), random.Random(1)
    X, Y = fmpz_mat([[1, 2], [0, 3]]), fmpz_mat([[0, 1], [5, -1]])
    assert A("[x, y] + 2")(X, Y) == X * Y - Y * X + 2 * X**0
    for _ in range(30):
        f, g = polynomial(rng, A), polynomial(rng, A)
        assert (f * g - f)(X, Y) == f(X, Y) * g(X, Y) - f(X, Y)


@pytest.mark.parametrize(
    ("ring", "typed", "printed"),
    [
        ("ZZ", "1 - z + 3xxy", "3*x^2*y - z + 1"),
        ("QQ", "3z/4 + xy", "x*y + 3/4*z"),
        ("Zmod(6)", "3x + 4y + 5", "3*x - 2*y - 1"),
        ("GF(2)", "-x - 1", "x + 1"),
        ("GF(7)", "x/2 + 7y", "-3*x"),
        ("ZZ", "x - x", "0"),
    ],
)
def test_text(ring, typed, printed):
    assert str(FreeAlgebra(ring, "x, y, z")(typed)) == printed


def test_latex_is_escaped_and_abridged():
    A = FreeAlgebra(QQ, "x1, a_b_c")
    assert A("x1^2 a_b_c/2 - 1")._repr_latex_() == r"$\frac{1}{2} x_{1}^{2} \mathit{a\_b\_c} - 1$"
    latex = A("(x1 + a_b_c)^10 + 10^5000")._repr_latex_()
    assert "1025 terms" in latex
    assert len(latex) < 1500


def test_numbers_of_every_kind():
    class Index:
        def __index__(self):
            return 3

    x = FreeAlgebra(QQ, "x").gen()
    assert x * Index() == Index() * x == fmpz(3) * x == Fraction(3) * x == x / fmpq(1, 3)
    assert x ** Index() == x * x * x
    assert GF(7)(Fraction(1, 2)) == 4
    assert Zmod(3)(Zmod(2**64 * 3)(5)) == 2
    half = x.algebra(Fraction(1, 2))
    assert {half, x.algebra(2), x - x} == {Fraction(1, 2), 2, 0}
    with pytest.raises(TypeError):
        x * 0.5
    for ring, value in [(ZZ, Fraction(1, 2)), (Zmod(2**70), Fraction(1, 2)), (GF(5), GF(7)(1))]:
        with pytest.raises(InputError):
            ring(value)


def test_algebras_do_not_mix():
    A = FreeAlgebra(ZZ, "x, y")
    for B in (A.change_ring(QQ), FreeAlgebra(ZZ, "y, x"), FreeAlgebra(ZZ, "x, y", "dp")):
        with pytest.raises(InputError, match="two algebras"):
            A.gen() + B.gen()
        assert A.gen("x") != B.gen("x")
        assert B.convert(A("xy")) == B("xy")
    assert A.gen() + FreeAlgebra("Z", "x y").gen() == A("2x")


def test_values_cannot_be_changed():
    A = FreeAlgebra(ZZ, "x")
    for value, name in [(A, "ring"), (A.gen(), "algebra"), (ZZ, "one")]:
        with pytest.raises(AttributeError):
            setattr(value, name, None)
