"""Certificates, syzygies and module bases from a real Singular."""

import pytest

from ncgb import GF, QQ, ZZ, FreeAlgebra, InputError, Undecided, Zmod
from ncgb.adapters.singular import SingularError
from tests.helpers.singulars import each_singular, needs_singular

pytestmark = [needs_singular, each_singular]

TORSION = ["y*x - 3*x*y - z", "z*x - x*z + y", "z*y - y*z - x"]


def total(terms, ideal):
    A = ideal.algebra
    return sum((A(c) * u * ideal.gens()[i] * v for c, u, i, v in terms), A.zero())


@pytest.mark.parametrize(
    ("ring", "generators", "member"),
    [
        (ZZ, ["2*x", "0", "3*y"], "x*y"),
        (ZZ, ["2*x*y - x", "3*y"], "3*x"),  # Singular's own lift outgrows the ring here.
        (ZZ, ["2", "3"], "x"),
        (QQ, ["x*y - 1", "y^2"], "y"),
        (GF(5), ["x*y - y"], "0"),
    ],
)
def test_lift(singular, ring, generators, member):
    ideal = FreeAlgebra(ring, "x, y").ideal(generators)
    assert total(ideal.lift(member, 4, backend=singular), ideal) == ideal.algebra(member)


def test_lift_of_a_non_member_is_refused_only_with_a_proof(singular):
    A = FreeAlgebra(ZZ, "x, y")
    with pytest.raises(InputError, match="not a member"):
        A.ideal("2*x", "3*y").lift("x", 4, backend=singular)
    with pytest.raises(Undecided):
        A.ideal("2*x*y + x").lift("y", 4, backend=singular)
    with pytest.raises(SingularError, match="'native'"):
        A.ideal("3*x + 4", "3*x").lift("x", 4, backend=singular)


@pytest.mark.parametrize(
    ("ring", "generators"),
    [(QQ, ["2*x*y - y*x", "3*y^2"]), (ZZ, ["2*x", "3*y"]), (ZZ, ["2*x*y - x", "3*y"])],
)
def test_lift_basis(singular, ring, generators):
    ideal = FreeAlgebra(ring, "x, y").ideal(generators)
    basis, transformation, syzygies = ideal.lift_basis(4, syzygies=True, backend=singular)
    assert basis == ideal.groebner_basis(4)
    assert [total(terms, ideal) for terms in transformation] == list(basis)
    assert syzygies and not any(total(terms, ideal) for terms in syzygies)


@pytest.mark.parametrize(
    ("ring", "generators"),
    [(ZZ, ["2", "3"]), (GF(7), ["y^2", "y", "0"]), (QQ, ["x*y - 1", "y*x - x"])],
)
def test_syzygies_span_the_native_ones(singular, ring, generators):
    ideal = FreeAlgebra(ring, "x, y").ideal(generators)
    found = ideal.syzygies(4, backend=singular)
    assert found.bound == 4 and not any(total(terms, ideal) for terms in found)
    span = found[0].module.submodule(found)
    assert all(span.contains(v, bound=4) for v in ideal.syzygies(4))


def test_missing_syzygies_are_an_error(singular):
    with pytest.raises(SingularError, match=r"misses syzygies.*'native'"):
        FreeAlgebra(Zmod(6), "x, y").ideal("3*y*x", "2*y").syzygies(4, backend=singular)


def test_modulo(singular):
    A = FreeAlgebra(ZZ, "x")
    kernel = A.ideal(2).modulo(A.ideal("4*x"), 3, backend=singular)
    expected = kernel.module.submodule("2*e0*x", "x*e0 - e0*x")
    assert kernel.module.submodule(kernel.gens()) == expected


@pytest.mark.parametrize("order", ["top", "pot"])
@pytest.mark.parametrize("weights", [None, [2, 1]])
def test_bimodule_basis(singular, order, weights):
    module = FreeAlgebra(ZZ, "x, y", weights=weights).free_bimodule(2, order=order)
    N = module.submodule("2*x*e0 + y*e1", "3*e0*y")
    basis = N.groebner_basis(3, backend=singular)
    assert list(basis) == list(N.groebner_basis(3)) and basis.bound == 3
    assert not basis.reduce("3*y*e1*y")
    assert N.lift("3*y*e1*y", 3, backend=singular).check()


def test_the_colon_ideal_by_a_bimodule(singular):
    A = FreeAlgebra(ZZ, "x, y, z", "degrightlex")
    module = A.free_bimodule(2, order="pot")
    (e0, e1), ideal = module.gens(), A.ideal(TORSION)
    N = module.submodule([2 * e0 + e1] + [g * e0 for g in ideal.groebner_basis()])
    assert A("y*x + x*y") not in ideal
    assert not N.groebner_basis(4, backend=singular).reduce(A("y*x + x*y") * e1)


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("order", ["deglex", "degrightlex", "elimlex"])
@pytest.mark.parametrize("relations", [None, "x*y - 2*y*x"])
def test_one_sided_bases(singular, side, order, relations):
    A = FreeAlgebra(QQ, "x, y", order)
    algebra = A.quotient(A.ideal(relations)) if relations else A
    N = algebra.free_module(2, side).submodule(["x^2", "y^2"], ["x*y", "0"], ["x", "y"])
    assert list(N.groebner_basis(4, backend=singular)) == list(N.groebner_basis(4))


def test_bimodule_basis_over_a_quotient(singular):
    A = FreeAlgebra(ZZ, "x, y")
    module = A.quotient(A.ideal("4*x - 2*y")).free_bimodule(2)
    N = module.submodule("4*e0*y + 3*e1*y", "3*x*e1 + 4*e0*y")
    assert list(N.groebner_basis(3, backend=singular)) == list(N.groebner_basis(3))


@pytest.mark.parametrize("ring", ["QQ", "ZZ", "GF(7)", "Zmod(6)"])
def test_a_single_generator_is_not_taken_for_a_basis(singular, ring):
    I = FreeAlgebra(ring, "z, y, x").ideal("x*y*x - y*x*y")
    assert I.lift("y*x^3*y*x - x*y*x^2*y^2", bound=6, backend=singular).check()
    lifted = I.lift_basis(6, syzygies=True, backend=singular)
    assert lifted.basis == I.groebner_basis(6) and len(lifted.transformation) == 3
