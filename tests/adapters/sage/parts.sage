# Ideals that are known only in part.
import operator
import pytest

import ncgb
from ncgb import Undecided
from ncgb.adapters.sage import from_sage, ideal, install, quotient, to_sage, uninstall

pytestmark = pytest.mark.filterwarnings("ignore::ncgb.NcgbWarning")
both = pytest.mark.parametrize("implementation", [None, "letterplace"])


def cubes(R=QQ, implementation=None):
    """No generator of this intersection is within the bound."""
    F = FreeAlgebra(R, 2, "x, y", implementation=implementation)
    x, y = F.gens()
    return F, x, y, ideal([x^3]).intersection(ideal([y^3]), bound=3)


def letters(R=ZZ, implementation=None):
    """The member x·z²·y does not follow from the four generators that are found."""
    F = FreeAlgebra(R, 3, "x, y, z", implementation=implementation)
    x, y, z = F.gens()
    return F, x*z*z*y, ideal([x]).intersection(ideal([y]), bound=3)


def outcome(question):
    try:
        return question()
    except Undecided:
        return None


@both
@pytest.mark.parametrize("R", [ZZ, QQ], ids=str)
def test_a_part_without_generators_is_not_zero(R, implementation):
    F, x, y, K = cubes(R, implementation)
    assert K.gens() == (0,) and not K.complete
    assert K and not K.is_zero() and not K.is_trivial() and K != 0 and K != F.ideal(0)
    assert x^3*y^3 in K and K.reduce(x^3*y^3) == 0
    for Q in (F.quotient(K), F.quo(K), QuotientRing(F, K), quotient(K)):
        assert Q is not F and Q == Q and "..." in repr(Q)
        assert Q(x^3*y^3) == 0 == Q(x)^3*Q(y)^3 and Q.cover()(x^3*y^3).is_zero() and Q(x) != Q(y)
        assert outcome(lambda: Q(x^6 + x^3*y^3) == Q(x^6)) in (True, None)


@both
def test_sages_own_code_cannot_read_the_generators(implementation):
    F, member, K = letters(QQ, implementation)
    x, y, z = F.gens()
    assert len(K.gens()) == K.ngens() == len(getattr(K, "gens")()) == 4 and K.gen(0) in K
    Q = quotient([x*x, z*y - y*z])
    readers = [F.ideal, F.quotient(F.ideal(z*z*z)).ideal, Q.cover(), Q.cover().pushforward]
    readers += [lambda K: K.apply_morphism(Q.cover())]
    readers += [member.normal_form] if implementation else [F.hom([y, x, z])]
    for read in readers:
        with pytest.raises(Undecided, match="only a part"):
            read(K)
    with pytest.raises((Undecided, TypeError)):
        F*K
    with pytest.raises(NotImplementedError):
        K.is_principal()
    assert member not in ideal(K.gens()) and ideal(K.gens()).complete


@both
def test_what_is_derived_keeps_the_mark(implementation):
    F, member, K = letters(ZZ, implementation)
    x, y, z = F.gens()
    W, A = quotient([x*x*x*x*x]), ncgb.FreeAlgebra(ncgb.ZZ, "x, y, z")
    derived = [
        *(K + 0, K + [x^9], F.ideal(x^9) + K, ideal([x^9]) + K, sum([K, K]), K*F, K^1, K*1),
        *(copy(K), deepcopy(K), loads(dumps(K)), K.parent()(K), to_sage(from_sage(K))),
        *(ideal(K, timeout=5), ideal(K, variables=[y]), ideal(K.groebner_basis())),
        *(K.colon(2, bound=3), K.saturation(2, bound=3), K.intersection(F.ideal(z), bound=3)),
        to_sage(A.ideal("x").intersection(A.ideal("y"), bound=3), F),
        *(W.ideal(K), W.ideal(K) + W.ideal(z^9), loads(dumps(W.ideal(K))), W.ideal(W.ideal(K))),
        *(Q.defining_ideal() for Q in (W.quotient(K), W.quo(K), quotient(K).quotient([x^9]))),
        *(Q.defining_ideal() for Q in (quotient(K).change_ring(QQ), loads(dumps(quotient(K))))),
        quotient(K).cover().kernel(),
    ]
    for J in derived:
        assert not J.complete and not J.groebner_basis(4).complete and "as far as" in repr(J)
        assert outcome(lambda: J.contains(member, bound=5)) in (True, None)
        assert outcome(lambda: ideal(J, bound=5) == ideal(J.gens(), parent=J.ring())) in (False, None)


@pytest.mark.parametrize("options", [{}, {"bound": 6}, {"timeout": 30}], ids=str)
def test_comparisons(options):
    F, member, K = letters()
    x, y, z = F.gens()
    K, found = ideal(K, **options), ideal(K.gens())
    assert K == K and K <= ideal([x]) and K < F.ideal(x, y) and ideal([y]) > K >= found
    assert not K <= ideal([z]) and K <= F.ideal(1) and K != ideal([x])
    for relation in (operator.eq, operator.ne, operator.le):
        with pytest.raises(Undecided):
            relation(K, found)


def test_the_quotient_by_a_part():
    F, member, K = letters()
    x, y, z = F.gens()
    Q = quotient(K)
    a, b, c = Q.gens()
    assert Q(member) == 0 and c != 0 and not Q.is_commutative() and Q.zero_ideal().is_zero()
    assert Q.ideal(member).is_zero() and Q.ideal(a) == Q.ideal(-a) and Q.ideal(c)
    assert Q.quotient([c])(a*b) == 0 and 1/2*a + a/2 == a
    assert quotient(K, names="u, v, w")(a) == a
    # These images satisfy the known relations, but not x·z²·y = 0.
    M = MatrixSpace(ZZ, 5)
    e = lambda i, j: M({(i, j): 1})
    images = [e(0, 1), e(3, 4), e(1, 2) + e(2, 3)]
    with pytest.raises(Undecided):
        Q.hom(images, M)
    with pytest.raises(Undecided):
        F.quotient(K).hom(images, M)
    with pytest.raises(ValueError, match="relations"):
        Q.hom([1, 1, 1], ZZ)
    with pytest.raises(Undecided):
        loads(dumps(a)) == a
    with pytest.raises(Undecided):
        quotient(K.gens())(a) in quotient(K.gens())


def test_installed_methods_take_a_part():
    F, x, y, K = cubes()
    install()
    try:
        assert F.ideal(K) is K and not F.ideal(K.groebner_basis()).complete
        assert F.quotient(K) is F.quo(K) is quotient(K)
        assert not F.quotient(loads(dumps(K))).defining_ideal().complete
    finally:
        uninstall()
