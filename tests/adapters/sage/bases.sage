# Bases and conversion, against Sage's own letterplace bases.
import random

import pytest

import ncgb
from ncgb import InputError
from ncgb.adapters.sage import from_sage, groebner_basis, ideal, quotient, to_sage

T = polygen(QQ, "T")
K = NumberField(T^3 - T/2 + 3, "c")
FIELDS = [
    QQ,
    GF(7),
    GF(2^89 - 1),
    GF(9, "a"),
    GF(16, "a", modulus=[1, 1, 1, 1, 1]),
    GF(101^5, "a"),
    GF(2^40, "a"),
    CyclotomicField(5),
    QuadraticField(-1, "x"),
    K,
    NumberField([T^2 - 2, T^2 + 3], "r, s"),
    QQ["T"].quotient(T^2 + T + 1, "w"),
    QQ["q"].fraction_field(),
    ZZ["q"].fraction_field(),
    QQ["q, t"].fraction_field(),
    QQ["q"].fraction_field()["t"].fraction_field(),
    GF(5)["q"].fraction_field(),
    GF(4, "a")["q"].fraction_field(),
    K["q"].fraction_field(),
    FunctionField(QQ, "t"),
]
RINGS = [
    ZZ,
    Zmod(12),
    Zmod(7),
    Zmod(2^70),
    ZZ["q"],
    ZZ["q, t"],
    LaurentPolynomialRing(ZZ, "q"),
    LaurentPolynomialRing(ZZ, "q, t"),
    LaurentPolynomialRing(ZZ["t"], "q"),
    QQ["q"],
    LaurentPolynomialRing(QQ, "q"),
    LaurentPolynomialRing(GF(3), "q"),
]


def scalar(R):
    """A random element that uses the generators of every ring under R."""
    c, S = R(randint(-9, 9)), R
    while S not in (ZZ, QQ):
        for g in map(R, S.gens()):
            c = c*g + randint(-9, 9) + (g^-2 if g.is_unit() else 0)
        S = S.base_ring() if S.base_ring() is not S else ZZ
    return R(c/(c^2 + 1)) if R.is_field() and c^2 + 1 else c


@pytest.mark.parametrize("R", FIELDS + RINGS, ids=str)
def test_conversion_is_an_isomorphism(R):
    set_random_seed(1)
    F.<x, y> = FreeAlgebra(R)
    for _ in range(2):
        f, g = (sum(F(scalar(R))*w for w in (1, x*y^2, y*x)) for _ in range(2))
        back = to_sage(from_sage(f) * from_sage(g) - from_sage(g))
        assert back.parent() is F and back == f*g - g


@pytest.mark.parametrize("R", FIELDS + RINGS, ids=str)
def test_every_ring_has_bases_ideals_and_quotients(R):
    F.<x, y> = FreeAlgebra(R)
    c = F(R.gens()[-1] + 2)
    relations = [y*x - c*x*y, x^2, y^2 - c*x*y]
    G = groebner_basis(relations, bound=6)
    assert all(f.parent() is F for f in G) and all(G.reduce(y*f*x) == 0 for f in relations)
    I = ideal(relations)
    assert y^2*x in I and x*y not in I
    assert I.reduce(y^2, bound=6) == G.reduce(c*x*y) != 0
    Q = quotient(I)
    assert Q(y)^2 == Q(y*x) and Q(x) != Q(y)
    assert Q.dimension() == 4


@pytest.mark.parametrize(
    "name",
    "ZZ QQ GF(7) Zmod(6) GF(9,a) QQ(q) GF(7)(a,b) QQ[q]/(q^2+q+1) ZZ[q] ZZ[q,q^-1] QQ[q]".split(),
)
@pytest.mark.parametrize("order", ["deglex", "elimrightlex"])
def test_ncgb_objects_go_to_sage(name, order):
    A = ncgb.FreeAlgebra(name, "x, y", order)
    f = A("x*y - 2*y*x + 1") * sum(A.ring.gens(), A.ring.one)
    assert from_sage(to_sage(f), order=order) == f
    assert to_sage(f).parent() is to_sage(A) and to_sage(A).base_ring() is to_sage(A.ring)
    F.<x, z, y> = FreeAlgebra(to_sage(A.ring))
    assert to_sage(A("x*y^2"), F) == x*y^2
    I = A.ideal("x*y - 1", "y^2")
    assert to_sage(I) == ideal(to_sage(A).one())
    assert to_sage(I.groebner_basis()) == [1] and to_sage(A.quotient(I)).dimension() == 0


def random_form(F, degree, rng):
    words = (prod(rng.choices(F.gens(), k=int(degree))) for _ in range(3))
    R = F.base_ring()
    return sum((R.gen()^rng.randrange(3) * rng.randrange(1, 5) * w for w in words), F.zero())


@pytest.mark.parametrize("R", [QQ, GF(7), GF(9, "a"), QuadraticField(2)], ids=str)
@pytest.mark.parametrize("order", ["degrevlex", "deglex", "lex", "invlex"])
@pytest.mark.parametrize("seed", range(3))
def test_letterplace_bases_are_sages_own(R, order, seed):
    rng = random.Random(int(seed))
    F = FreeAlgebra(R, 3, "x, y, z", implementation="letterplace", order=order)
    relations = [random_form(F, degree, rng) for degree in (2, 2, 3)]
    ours = groebner_basis(relations, bound=5)
    # Sage takes its own bound only where that is the algebra's.
    F.set_degbound(5)
    stock = F.ideal(relations)
    theirs = [f * ~f.lc() for f in stock.groebner_basis(5).gens() if f]
    assert all(f.parent() is F for f in ours)
    assert sorted(str(f * ~f.lc()) for f in ours) == sorted(map(str, theirs))
    # Under the other orders Sage reduces by leading terms that are not those of its basis.
    if order == "deglex":
        f = random_form(F, 5, rng)
        assert ideal(stock).reduce(f) == f.normal_form(stock)


def test_letterplace_with_degrees():
    F.<x, y, z> = FreeAlgebra(QQ, implementation="letterplace", degrees=[1, 2, 3])
    relations = [x*y + z - y*x, x^4 + y^2 - z*x]
    stock, I = F.ideal(relations), ideal(relations)
    assert to_sage(from_sage(z*y*x + x*z*y)) == z*y*x + x*z*y
    for f in (x^4*y, x^2*y*z, x^5*y):
        assert I.reduce(f) == f.normal_form(stock)


@pytest.mark.parametrize("R", [ZZ, Zmod(6), QQ["q"].fraction_field()], ids=str)
def test_letterplace_where_sage_has_no_bases(R):
    F.<x, y> = FreeAlgebra(R, implementation="letterplace")
    I = ideal([2*x, 3*y])
    assert x*y in I and F.one() not in I
    assert all(f.parent() is F for f in I.groebner_basis())


def test_the_largest_generator_is_sages():
    F.<x, y, z> = FreeAlgebra(QQ)
    f = 2*x*z + 3*z*x + 5*y*y + z
    assert groebner_basis(f)[0].leading_coefficient() == 1
    assert groebner_basis([x - 2*y]) == [y - x/2]
    assert groebner_basis([x - 2*y], order="elimrightlex") == [y - x/2]
    assert groebner_basis([x - 2*y], variables=[x]) == [x - 2*y]
    assert groebner_basis([x - 2*y], weights=[2, 1, 1]) == [x - 2*y]
    assert ideal([z - x^3], order="elimlex").reduce(z) == x^3
    assert ideal([z - x^3]).groebner_basis(order="elimlex") == [z - x^3]


def test_bound_and_backend_pass_through():
    F.<x, y, z> = FreeAlgebra(ZZ)
    relations = [y*x - 3*x*y - 3*z, z*x - 2*x*z + y, z*y - y*z - x]
    G = groebner_basis(relations, bound=7, threads=2, timeout=60.5)
    assert (len(G), G.bound, G.complete) == (24, 7, False)
    assert loads(dumps(G)) == G
    other = groebner_basis(relations, bound=7, backend="singular")
    assert other == G and from_sage(other).raw
    assert ideal(relations, bound=7, backend="singular").reduce(z*y*x) == G.reduce(z*y*x)
    with pytest.raises(ncgb.BackendError, match="nowhere"):
        groebner_basis(relations, backend="nowhere")


def test_sage_integers_serve_throughout_ncgb():
    A = ncgb.FreeAlgebra(ncgb.Zmod(12), "x, y", order="wlex", weights=[2, 1])
    x, y = A.gen(0), A.gen(1)
    assert str(5*x^2*3 - 1 + (2 - y)) == "3*x^2 - y + 1" and A(13) == 1
    assert A.from_terms({(0, 1): 2}) == 2*x*y
    x, y = ncgb.FreeAlgebra(ncgb.GF(7), "x, y").gens()
    assert x/2 == 4*x == 1/2*x and (x*y)(2, 3) == 6
    x, y = ncgb.FreeAlgebra(ncgb.ZZ, "x, y").gens()
    I = x.algebra.ideal(4*x, x*y - 2, 8)
    G = I.groebner_basis(bound=4, timeout=10, threads=1)
    assert G[0] == 8 and G[0:1] == [8] and G.resume(bound=5).reduce(9) == 1
    assert I.contains(8, bound=3) and 1 in I.saturation(2) and 4 in I.colon(2)
    Q = x.algebra.quotient(x*y - y*x, 2*x)
    assert Q.hilbert_function(2) == [1, 1, 1] and len(Q.groups(2)) == 3
    assert 3*Q(x)^2 + 1 == Q(x*x + 1)
    q = ncgb.QQ("q").gen(0)
    assert (2*q^2 + 1/2) / 2 == q*q + 1/4


def test_bad_input():
    F.<x, y> = FreeAlgebra(QQ)
    for relations, options, message in [
        ([], {}, "parent="),
        ([T], {}, "must lie in a FreeAlgebra"),
        ([x*y == y*x], {}, "lhs - rhs"),
        ([x, FreeAlgebra(GF(2), 1, "u").gen(0)], {}, "the relations lie in"),
        (FreeAlgebra(RDF, 2, "u, v").gens(), {}, "no coefficients in Real Double"),
        (F*[x], {}, "left ideal"),
        ([x], {"bound": 5/2}, "whole number"),
        ([x], {"variables": "x, w"}, "generators"),
        ([x], {"weights": [1]}, "1 weights"),
        ([x, "__import__('os')"], {}, "column"),
    ]:
        with pytest.raises(InputError, match=message):
            groebner_basis(relations, **options)
    assert groebner_basis([], parent=F) == [] and groebner_basis([2], parent=F) == [1]
