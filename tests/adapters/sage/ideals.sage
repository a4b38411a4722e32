# Ideals, and install().
import pytest
from cysignals.alarm import AlarmInterrupt, alarm
from sage.algebras.free_algebra_quotient import hamilton_quatalg
from sage.rings.ideal import Ideal_generic

from ncgb import NcgbWarning, Undecided
from ncgb.adapters.sage import ideal, install, quotient, uninstall

F.<x, y, z> = FreeAlgebra(ZZ)
TORSION = [y*x - 3*x*y - z, z*x - x*z + y, z*y - y*z - x]
APEL = [y*x - 3*x*y - 3*z, z*x - 2*x*z + y, z*y - y*z - x]
both = pytest.mark.parametrize("implementation", [None, "letterplace"])


@both
def test_comparisons_and_sums(implementation):
    F = FreeAlgebra(ZZ, 2, "x, y", implementation=implementation)
    x, y = F.gens()
    I, J, stock = ideal([2*x]), ideal([3*x, y]), F.ideal([x, y])
    assert isinstance(I, Ideal_generic) and I.ring() is F and I in F.ideal_monoid()
    assert I + J == stock == J + I and hash(I + J) == hash(ideal(stock))
    assert I != J and I < I + J and I + J >= J and not I <= J and I <= stock
    assert I != 0 and I != ideal(FreeAlgebra(QQ, 2, "x, y").gens())
    for total in (I + J, I + stock, stock + I, I + [x], I + x, sum([I, J])):
        assert type(total) is type(I) and x*y in total
    assert ideal([2*x], order="elimlex") == I
    assert loads(dumps(I)) == I and type(loads(dumps(I))) is type(I)
    assert 0 in I and 1 not in I and 1/2 not in I and None not in I


def test_lift_multiplies_out():
    I, f = ideal(TORSION), 8*x*y + 2*z
    certificate = I.lift(f)
    assert sum(c*left*I.gen(i)*right for c, left, i, right in certificate) == f
    assert all(c.parent() is ZZ and left.parent() is F for c, left, _, _ in certificate)
    with pytest.raises(ValueError):
        I.lift(x)


def test_saturation():
    I = ideal(TORSION)
    L = I.saturation(2)
    assert y*x + x*y in L and y*x + x*y not in I
    assert L == I.colon(2) == I + [y*x + x*y, 2*y*z + x, 2*x*z - y, 4*x*y + z, x^2 - y^2]
    assert L.complete and L.ring() is F


def test_intersection():
    R.<t> = FreeAlgebra(QQ)
    assert ideal([t^2 - 1]).intersection(ideal([t^2 - t])) == ideal([t^3 - t])


def test_the_quantum_plane_over_laurent_polynomials():
    R.<q> = LaurentPolynomialRing(ZZ)
    F.<x, y> = FreeAlgebra(R)
    I = ideal([y*x - q*x*y])
    assert I.reduce(y^2*x^3) == q^6*x^3*y^2 and x*y not in I


def test_nothing_is_guessed():
    I = ideal(APEL)
    assert x not in I and 12*x*y + 9*z in I
    with pytest.raises(Undecided):
        ideal([x*y*x - y*x*y], timeout=0).contains(y*x^2*y*x - x*y*x^2*y)
    with pytest.warns(NcgbWarning, match="bound="):
        r = ideal(APEL).reduce(z*y*x, timeout=0)
    assert r != z*y*x and r - z*y*x in I


def test_sages_own_quotient_ring_takes_the_ideal():
    Q = F.quotient(ideal(TORSION))
    assert Q(y*x) == Q(3*x*y + z) and Q(x) != Q(y)


def test_an_alarm_stops_a_run_that_then_continues():
    F.<x, y, z> = FreeAlgebra(GF(32003))
    relations = [x*y*x - y*z*y, x*y*z - z*x*y, z*x*z - y*x*y, x^3 + y^3 + z^3 + x*y*z]
    I = ideal(relations)
    I.groebner_basis(3)
    alarm(0.3)
    with pytest.raises(AlarmInterrupt):
        I.groebner_basis()
    assert I.groebner_basis(timeout=0).bound >= 3
    assert I.groebner_basis(7) == ideal(relations).groebner_basis(7)


@pytest.fixture
def installed():
    install()
    install()
    yield
    uninstall()


def snapshot():
    L.<a, b> = FreeAlgebra(QQ, implementation="letterplace")
    found = [F.ideal(x^2 - 1), F.quotient(F.ideal(x^2 - 1)), L.ideal(a*b), L.quo(L*[a*b]*L)]
    return [type(value).__module__.split(".")[0] for value in found]


def test_install_is_opt_in_and_can_be_undone():
    assert snapshot() == ["sage"] * 4
    install()
    try:
        assert snapshot() == ["ncgb"] * 4
        Q = F.quotient(F.ideal(x^2 - 1))
    finally:
        uninstall()
    uninstall()
    assert snapshot() == ["sage"] * 4 and "_ideal_class_" not in vars(type(F).__base__)
    assert Q(x)^2 == 1


@both
def test_installed_methods(installed, implementation):
    F = FreeAlgebra(ZZ, 2, "x, y", implementation=implementation)
    x, y = F.gens()
    for I in (F.ideal(2*x, 3*y), F.ideal([2*x, 3*y], bound=4), F*[2*x, 3*y]*F):
        assert x*y in I and x not in I and len(I.groebner_basis(degbound=Infinity).gens()) == 4
        assert loads(dumps(I)) == I
    Q.<a, b> = F.quotient(I)
    assert a*b == 0 and a != 0 and str(3*a) == "a" and F.quo([x*x, y]).dimension() == 2
    assert (F*[x]).side() == "left" and F.quotient(F.ideal(0)) is F


def test_install_leaves_the_rest_of_sage_alone(installed):
    R.<u, v> = QQ[]
    assert R.quotient(R.ideal(u^2, v))(u)^2 == 0
    H, (i, j, k) = hamilton_quatalg(QQ)
    assert i*j == k
    L.<a, b> = FreeAlgebra(QQ, implementation="letterplace", order="deglex")
    assert (a*a*b).normal_form(L.ideal(a*b - b*a)) == b*a*a
    with pytest.warns(NcgbWarning, match="stays with Sage"):
        FreeAlgebra(RDF, 2, "s, t").ideal(1)


def test_an_ideal_is_divided_by_a_constant_in_any_form():
    F.<x, y> = FreeAlgebra(ZZ)
    I = ideal([12*x])
    assert I.saturation(F(2)) == I.saturation(F.ideal(2)) == I.saturation(ZZ.ideal(2)) == ideal([3*x])
    assert I.colon(F(2)) == ideal([6*x])
    with pytest.raises(ValueError, match="integer"):
        I.saturation(x)


def test_the_word_problem_and_counterexamples():
    F.<a, b> = FreeAlgebra(QQ)
    I = ideal([a*b*a - b*a*b])
    Q, matrices = I.counterexample(a - b)
    A, B = matrices["a"], matrices["b"]
    assert A*B*A == B*A*B and A != B and A.base_ring() is QQ
    assert Q(a) != Q(b) and Q(a*b*a) == Q(b*a*b)
    J = ideal([b*a - a*b - b^2 - b])
    assert "complete basis" in J.solve_word_problem()
    u, v = quotient(J).gens()
    assert hash(v*u*v) == hash((u*v + v^2 + v)*v) != hash(u)
