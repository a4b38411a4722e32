# Quotients, against Sage's own Iwahori–Hecke and symmetric group algebras.
import pytest

from ncgb import InputError
from ncgb.adapters.sage import groebner_basis, ideal, quotient


def hecke(R, q, cartan_type):
    M = CoxeterMatrix(cartan_type)
    nodes = M.index_set()
    T = dict(zip(nodes, FreeAlgebra(R, len(nodes), "T").gens()))
    relations = [(T[i] - q)*(T[i] + 1) for i in nodes]
    for i, j in Combinations(nodes, 2):
        word = lambda i, j: prod(T[(i, j)[k % 2]] for k in range(M[i, j]))
        relations.append(word(i, j) - word(j, i))
    return quotient(relations)


def examples():
    F.<x, y, z> = FreeAlgebra(ZZ)
    yield "torsion", [y*x - 3*x*y - z, z*x - x*z + y, z*y - y*z - x]
    yield "infinite basis", [y*x - 3*x*y - 3*z, z*x - 2*x*z + y, z*y - y*z - x]
    F.<x, d> = FreeAlgebra(QQ)
    yield "weyl", [d*x - x*d - 1]
    yield "braid", [d*x*d - x*d*x]
    yield "zero", [F.one()]
    yield "free", [F.zero()]
    for R in (Zmod(12), GF(9, "a"), QQ["q"].fraction_field(), LaurentPolynomialRing(ZZ, "q")):
        F.<x, y> = FreeAlgebra(R)
        yield str(R), [x^2 - R.gen(), y^2 - 1, y*x + x*y]
    F.<x, y> = FreeAlgebra(QQ, implementation="letterplace")
    yield "letterplace", [x*y + y*x]
    F.<x> = FreeAlgebra(QQ)
    yield "one generator", [x^3 - 2]


@pytest.mark.parametrize("relations", [pytest.param(r, id=name) for name, r in examples()])
def test_sages_test_suite(relations):
    Q = quotient(relations)
    TestSuite(Q).run(raise_on_failure=True, catch=False)
    TestSuite(Q.defining_ideal()).run(raise_on_failure=True, catch=False, skip="_test_category")
    x = Q.an_element()
    M = matrix(Q, [[x, 1], [0, Q.gen(0)]])
    assert (M*M)[0, 1] == x + Q.gen(0) and (M*M)*M == M^3 and loads(dumps(M)) == M
    assert all(Q(f) == 0 for f in relations) and Q.random_element().parent() is Q


LAURENT, FRACTIONS = LaurentPolynomialRing(ZZ, "q"), QQ["q"].fraction_field()


@pytest.mark.parametrize("cartan_type", [["A", 3], ["B", 3], ["G", 2]], ids=str)
@pytest.mark.parametrize(
    "R", [LAURENT, LaurentPolynomialRing(QQ, "q"), FRACTIONS, CyclotomicField(3)], ids=str
)
def test_iwahori_hecke_algebras(R, cartan_type):
    H = IwahoriHeckeAlgebra(cartan_type, R.gen()).T()
    Q = hecke(R, R.gen(), cartan_type)
    assert Q.dimension() == H.dimension() == len(Q.basis())
    to_sages = Q.hom(list(H.algebra_generators()), H)
    assert len({to_sages(word) for word in Q.basis()}) == H.dimension()
    f, g = Q.basis()[-1] + R.gen()*Q.gen(0), Q.basis()[-2] - Q.gen(1)
    assert to_sages(f*g) == to_sages(f) * to_sages(g)
    assert to_sages(Q.gen(0)^-1) == to_sages(Q.gen(0))^-1


@pytest.mark.parametrize("R", [ZZ, QQ, GF(2), Zmod(6)], ids=str)
@pytest.mark.parametrize("n", [2, 3, 5, 8])
def test_symmetric_group_algebras(R, n):
    assert hecke(R, 1, ["A", n - 1]).dimension() == SymmetricGroupAlgebra(R, n).dimension()


def test_coercion():
    F.<x, y> = FreeAlgebra(ZZ)
    Q.<a, b> = quotient([x^2 - 1, y^2, x*y + y*x])
    assert (x*a).parent() is Q and x*a == 1 and 2*a + 1 == Q(2*x + 1) == Q("2x + 1") == Q("2a + 1")
    assert Q.cover()(x^3) == a and (a^3).lift() == x and Q.lift(a) == x
    half = 1/2*a
    assert half.parent().base_ring() is QQ and half + a/2 == a
    assert (GF(2)(1)*(a*b - b*a)).is_zero()
    assert Q is quotient([x^2 - 1, y^2, x*y + y*x], names="a, b") is loads(dumps(Q))
    assert {a*b: 1}[-b*a] == 1 and latex(a*b) == "a b"
    q = polygen(ZZ, "q")
    assert (q*a)^2 == q^2 and (matrix([[2]])*a).base_ring() is Q
    assert QuotientRing(Q, Q.ideal(b)).dimension() == 2
    smaller = Q.quotient([b])
    assert smaller.dimension() == 2 and smaller(a + b) == a and (a + smaller(1)).parent() is smaller
    with pytest.raises(TypeError):
        Q(smaller.gen(0))
    with pytest.raises(ValueError):
        Q.hom([a, a], Q)


def test_ideals_of_a_quotient():
    F.<x, d> = FreeAlgebra(ZZ)
    W.<X, D> = quotient([d*x - x*d - 1])
    J = W.ideal(X^2)
    assert 2 in J and 1 not in J and J == ideal([2, X^2]) and loads(dumps(J)) == J
    assert groebner_basis([X^2]) == [2, X^2] and J.reduce(3*D) == D
    assert sum(c*u*J.gen(i)*v for c, u, i, v in J.lift(2)) == 2
    assert 1 in J.saturation(2) and quotient([X^2, D^2])(X*D + D*X) == 1


def test_basis_matrices_and_inverses():
    F.<x, y> = FreeAlgebra(QQ)
    H.<i, j> = quotient([x^2 + 1, y^2 + 1, x*y + y*x])
    f, g = 1 + 2*i + 3*j + 4*i*j, i - j
    assert H.basis() == [1, i, j, i*j] and f.to_vector() == vector([1, 2, 3, 4])
    assert (f*g).matrix() == f.matrix()*g.matrix() and f.matrix().det() == 30^2
    assert f^-1 == (2 - f)/30 and (f/g)*g == f and not H.zero().is_unit()
    W = quotient([y*x - x*y - 1])
    assert W.dimension() is Infinity and W.gk_dimension() == 2
    assert W.hilbert_function(2) == [1, 2, 3] and len(list(W.normal_words(2))) == 6
    assert ~quotient([x*y - 1, y*x - 1])(x^2) == y^2
    assert not quotient([x*y - 1])(y).is_unit()
    with pytest.raises(InputError, match="infinite"):
        W.basis()


def test_a_letterplace_quotient_has_inhomogeneous_elements():
    F.<x, y> = FreeAlgebra(QQ, implementation="letterplace")
    Q.<a, b> = quotient([x*x, y*y, x*y + y*x])
    assert (1 + a)*(1 - a) == 1 and (a*b).lift() == x*y and loads(dumps(1 + a)) == 1 + a
    with pytest.raises(InputError, match="homogeneous"):
        (1 + a).lift()


def test_the_characteristic_over_rings():
    F.<x, y> = FreeAlgebra(ZZ)
    assert quotient([x*y - y*x - 1]).characteristic() == 0
    assert quotient([x*y - y*x - 1, x^3]).characteristic() == 6
    assert quotient([F(1)]).characteristic() == 1
    F.<x, y> = FreeAlgebra(Zmod(12))
    assert quotient([x*y]).characteristic() == 12
    assert quotient([2*x - 1]).characteristic() == 3


def test_different_ideals_with_the_same_known_part_have_different_quotients():
    F.<x, y, z> = FreeAlgebra(QQ)
    first = ideal([x^2]).intersection(ideal([y^2]), bound=2)
    second = ideal([x^2]).intersection(ideal([z^2]), bound=2)
    P, Q = quotient(first), quotient(second)
    assert P(x^2*y^2) == 0 and Q(x^2*y^2) != 0
