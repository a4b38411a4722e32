"""The SymPy adapter, against matrices, differential operators and SymPy's own normal ordering."""

import pickle
import random
from fractions import Fraction

import pytest
import sympy
from sympy import Eq, I, Matrix, Rational, S, Symbol, cos, exp, pi, sin, sqrt, symbols
from sympy.physics.quantum import AntiCommutator, Commutator, Dagger, Ket, Operator, hbar
from sympy.physics.quantum.boson import BosonOp
from sympy.physics.quantum.operator import HermitianOperator, UnitaryOperator
from sympy.physics.quantum.operatorordering import normal_ordered_form

from ncgb import FreeAlgebra, InputError, NcgbWarning
from ncgb.adapters.sympy import from_sympy, groebner, reduce, to_sympy

x, y, z, p = symbols("x y z p", commutative=False)
q, t = symbols("q t")
WEYL = [Eq(p * x - x * p, 1)]


def same(a, b):
    """Equal as polynomials, whatever the form of their coefficients."""
    by_word = {}
    for term in sympy.Add.make_args(sympy.expand(a - b)):
        scalars, word = term.args_cnc()
        by_word[tuple(word)] = by_word.get(tuple(word), 0) + sympy.Mul(*scalars)
    return all(sympy.simplify(c) == 0 for c in by_word.values())


def applied(expr, f):
    """`expr` as a differential operator on f(t), with x = t and p = d/dt."""
    total = 0
    for term in sympy.Add.make_args(expr.expand()):
        scalars, word = term.args_cnc()
        g = f
        for base, n in (factor.as_base_exp() for factor in reversed(word)):
            g = g * t**n if base == x else g.diff(t, n)
        total += sympy.Mul(*scalars) * g
    return total.expand()


@pytest.mark.parametrize("seed", range(12))
def test_normal_ordering_keeps_the_differential_operator(seed):
    rng = random.Random(seed)
    scalars = [1, Rational(2, 3), I, sqrt(2), sqrt(6), q, 1 / q, sqrt(q), cos(q)]
    letters = [x, p, x**-1, x + p]
    expr = sum(rng.choice(scalars) * sympy.prod(rng.choices(letters, k=4)) for _ in range(3))
    result = reduce(expr, WEYL, p, x)
    f = sympy.Function("f")(t)
    assert applied(result, f) == applied(expr, f)
    for term in sympy.Add.make_args(result.expand()):
        assert [factor.as_base_exp()[0] for factor in term.args_cnc()[1]] in ([], [x], [p], [x, p])


def test_the_listed_order_decides_what_stands_left():
    X, P = HermitianOperator("X"), HermitianOperator("P")
    ccr = Eq(Commutator(X, P), I * hbar)
    assert reduce(P * X, ccr, P, X) == reduce(P * X, [ccr], [P, X]) == X * P - I * hbar
    assert reduce(X * P, ccr, X, P) == P * X + I * hbar
    assert reduce(Commutator(X**3, P), ccr) == 3 * I * hbar * X**2


def test_orders_and_weights():
    assert reduce(x, [x - y**2]) == x
    assert reduce(x, [x - y**2], x, y, order="elimlex") == y**2
    assert reduce(x, [x - y**2], x, y, weights=[3, 1]) == y**2
    assert reduce(x * z, groebner([x - y**2], weights={x: 3})) == y**2 * z


def test_bosons_agree_with_sympy():
    a = BosonOp("a")
    expr = ((a + Dagger(a)) ** 5).expand()
    expected = normal_ordered_form(expr, recursive_limit=30).expand()
    assert reduce(expr, [a * Dagger(a) - Dagger(a) * a - 1]) == expected


def test_a_high_power_is_not_expanded():
    a = Operator("a")
    result = reduce((a + Dagger(a)) ** 30, [Eq(Commutator(a, Dagger(a)), 1)])
    assert result.as_coeff_Add()[0] == sympy.factorial2(29)


def test_fermions_and_adjoints_of_products():
    c, U = Operator("c"), UnitaryOperator("U")
    car = [Eq(AntiCommutator(c, Dagger(c)), 1), c**2, Dagger(c) ** 2]
    assert reduce((Dagger(c) * c) ** 3, car) == Dagger(c) * c
    assert reduce(Dagger(I * c * Dagger(c)), car) == -I + I * Dagger(c) * c
    assert reduce(U * c * Dagger(U), [U * c - q * c * U]) == q * c


def test_inverses():
    assert reduce(y**-1 * x * y, [x * y - q * y * x]) == q * x
    assert reduce(Commutator(p, x**-1), WEYL) == -(x**-2)
    assert reduce(Commutator(p**-1, x), WEYL) == -(p**-2)
    assert reduce(x**-1 * p, WEYL, x, p) == p * x**-1 + x**-2
    assert reduce((x * y) ** -1 - y**-1 * x**-1, []) == 0
    assert reduce((1 + x) ** -1, [x**2]) == 1 - x
    assert reduce(x**-1, [x**2 - 2]) == x / 2
    assert reduce(x**-1 - x**2 / 2, [x**3 - 2]) == 0
    assert 0 not in groebner([x**-1 * y - y * x])


@pytest.mark.parametrize(
    "c",
    [
        sqrt(2) + sqrt(3) + I,
        sqrt(6) + sqrt(10) + sqrt(7) + sqrt(11) + I,
        sqrt(1 + sqrt(2)),
        sqrt(3 + 2 * sqrt(2)) + sqrt(2) + sqrt(3) + sqrt(5) + I,
        S(2) ** Rational(1, 3),
        sqrt(q),
        q ** Rational(3, 4) + sqrt(q),
        sqrt(1 - q**2) + I * t,
        sqrt(1 + sqrt(t)) + sqrt(2),
        exp(I * t) + exp(-I * t / 2),
        pi * hbar + sympy.conjugate(q),
        (q + 1) / (t - q),
    ],
    ids=str,
)
def test_coefficients_divide_and_come_back(c):
    def value(e):
        return complex(e.subs({q: Rational(2, 7), t: Rational(5, 3), hbar: 3}).evalf(30))

    assert value(reduce(x**2, [c * x - 1])) == pytest.approx(value(1 / c**2))
    assert reduce(x**2 - (c**2).expand(), [x - c]) == 0


def test_roots_of_unity_are_not_taken_for_symbols():
    for root, n in [(exp(2 * pi * I / 7), 7), ((sqrt(3) * I - 1) / 2, 3), (I, 4)]:
        assert reduce(Commutator(x**n, y), [x * y - root * y * x]) == 0
        assert reduce(Commutator(x ** (n - 1), y), [x * y - root * y * x]) != 0


def test_oscillator_with_roots_of_symbols():
    m, w, h = symbols("m omega hbar", positive=True)
    a = Operator("a")
    X, P = sqrt(h / (2 * m * w)) * (a + Dagger(a)), I * sqrt(h * m * w / 2) * (Dagger(a) - a)
    ccr = Eq(Commutator(a, Dagger(a)), 1)
    assert reduce(X * P - P * X, ccr) == I * h
    assert same(reduce(P**2 / (2 * m) + m * w**2 * X**2 / 2, ccr), h * w * (Dagger(a) * a + S.Half))


def test_a_division_that_depends_on_a_sign_is_refused():
    with pytest.raises(InputError, match="sign"):
        reduce(x, [(sqrt(q * t) - sqrt(q) * sqrt(t)) * x - 1])


def test_the_basis_holds_for_the_pauli_matrices():
    G = groebner([x**2 - 1, y**2 - 1, z**2 - 1, Eq(x * y, I * z)])
    pauli = {
        "x": Matrix([[0, 1], [1, 0]]),
        "y": Matrix([[0, -I], [I, 0]]),
        "z": Matrix([[1, 0], [0, -1]]),
    }
    assert G.complete and len(G) == 9 and G.variables == (x, y, z)
    for g in G:
        total = sympy.zeros(2)
        for scalars, word in (term.args_cnc() for term in sympy.Add.make_args(g)):
            factors = (pauli[str(b)] ** n for b, n in (f.as_base_exp() for f in word))
            total += sympy.Mul(*scalars) * sympy.prod(factors, start=sympy.eye(2))
        assert total.is_zero_matrix
    assert G.reduce(q * z * y * p) == reduce(q * z * y * p, G) == -I * q * x * p


def test_infinite_bases():
    braid = [x * y * x - y * x * y]
    assert reduce(x * y**6 * x * y - y * x * y**2 * x**5, braid) == 0
    G = groebner(braid, bound=6)
    assert (len(G), G.complete, G.bound) == (3, False, 6)
    assert reduce(x * y * x, [*braid, z**2 - 1]) == y * x * y
    with pytest.warns(NcgbWarning, match="bound="):
        assert reduce(x * y * x, [*braid, z**2 - 1], timeout=0) == y * x * y
    assert reduce(x * y * x, [*braid, z**2 - 1], bound=5) == y * x * y


def test_shapes_of_input():
    assert reduce([p * x, 2, Fraction(1, 2)], WEYL) == [x * p + 1, 2, S.Half]
    assert reduce(Matrix([[p * x, 0]]), WEYL) == Matrix([[x * p + 1, 0]])
    assert reduce(p * x, {p * x: x * p + 1}) == x * p + 1
    assert reduce(Eq(p * x, x * p + 1), iter(WEYL)) == 0
    assert reduce(q + 1, []) == q + 1
    assert reduce(x, [Eq(x, x), 0]) == x
    assert reduce(x, [q]) == 0


def test_names_do_not_matter():
    odd = [Symbol(name, commutative=False) for name in (r"\hat{a}", "hat a", "1", "q", "I")]
    word = sympy.prod([*odd, Operator("q"), sympy.Dummy("q", commutative=False)])
    assert reduce(q * I * word * p * x, WEYL) == (q * I * word * (x * p + 1)).expand()


def test_conversion_both_ways():
    a = Operator("a")
    exprs = [I * a * Dagger(a) - sqrt(2) * q, a**-2 * x / 3, sqrt(1 - q) * x + hbar]
    polynomials = from_sympy(exprs)
    assert all(map(same, to_sympy(polynomials), exprs))
    assert pickle.loads(pickle.dumps(polynomials)) == polynomials
    assert from_sympy(exprs[0], algebra=polynomials[0].algebra) == polynomials[0]
    A = FreeAlgebra("ZZ[q,q^-1]", "y, x")
    assert from_sympy(x * y / q - 3, algebra=A) == A("q^-1*x*y - 3")
    assert to_sympy(A("q^-1*x*y - 3")) == x * y / q - 3
    basis = FreeAlgebra("GF(7)", "x, y").ideal("2*x - y").groebner_basis()
    assert to_sympy(basis) == [x + 3 * y]
    with pytest.raises(InputError, match="z is not a variable"):
        from_sympy(z, algebra=A)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0.5 * x, WEYL), "float 0.5"),
        ((x, [x - 1.0]), "float"),
        ((cos(0.5 * q) * x, WEYL), "float"),
        ((x**0.5, WEYL), "whole number"),
        ((sin(x), WEYL), "function of a variable"),
        ((x, [exp(Operator("A")) - 1]), "function of a variable"),
        ((2**x, WEYL), "function of a variable"),
        ((sqrt(x), WEYL), "whole number"),
        ((x**q, WEYL), "whole number"),
        ((x, [sin(q) * x - 1]), "put a symbol"),
        ((sympy.oo * x, WEYL), "not finite"),
        ((Ket("k"), WEYL), "neither"),
        (("x*p", WEYL), "expected a SymPy expression"),
        ((x, [x * p == p * x]), "already become False"),
        ((x, WEYL, q), "commutes"),
        ((x, WEYL, x, x), "twice"),
        ((x ** (10**12), WEYL), "too large"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        reduce(*arguments)
