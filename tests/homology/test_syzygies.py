"""Certificates multiply out, and syzygies and kernels agree with plain linear algebra."""

import pickle
import random

import pytest

from ncgb import QQ, ZZ, BackendError, FreeAlgebra, InputError, Undecided
from ncgb.bases.span import Syzygies
from tests.helpers import lattices
from tests.helpers.cases import ideal_of, load_cases
from tests.helpers.oracle import ALL_RINGS, NEEDS_LENGTH_7, SIDES, random_polynomial, random_vector

APEL1 = ["y*x - 3*x*y - 3*z", "z*x - 2*x*z + y", "z*y - y*z - x"]
ORDERS = ["deglex", "deglex", "degrightlex", "elimlex", "elimrightlex"]


def total(terms, generators):
    return sum(c * left * generators[i] * right for c, left, i, right in terms)


def random_ideal(seed, orders=ORDERS):
    rng = random.Random(seed)
    names, bound = rng.choice([("x", 5), ("x,y", 3), ("x,y", 4), ("x,y", 4), ("x,y,z", 3)])
    A = FreeAlgebra(rng.choice(ALL_RINGS), names, rng.choice(orders))
    homogeneous = rng.random() < 0.3
    generators = [random_polynomial(rng, A, 3, 3, 6, homogeneous) for _ in range(rng.randint(1, 3))]
    generators += rng.choices([0, 4, generators[0]], k=rng.random() < 0.25)
    return rng, A.ideal(generators), bound


def ideal_images(ideal, bound):
    return {
        (u, i, v): {u + w + v: c for w, c in f.terms()}
        for i, f in enumerate(ideal.gens())
        for u, v in lattices.frames(len(ideal.algebra.variables), bound - max(f.degree(), 0))
    }


def test_the_lift_of_the_paper():
    A = FreeAlgebra(QQ, "z, y, x")
    assert A.quotient(APEL1).basis() == [*map(A.quotient(APEL1), ["1", "x", "y", "z", "x^2"])]
    J = A.ideal("4xy + 3z", "3xz - y", "4yx - 3z", "2y^2 - 3x^2", "2yz + x", "3zx + y", "2zy - x")
    J += A.ideal("3z^2 - 2x^2", "4x^3 + x")
    assert A.ideal(APEL1) == J
    assert list(J.lift(APEL1[0])) == [(QQ(-3) / 4, 1, 0, 1), (QQ(1) / 4, 1, 2, 1)]


@pytest.mark.parametrize("case", load_cases("reports.json"))
def test_the_members_of_the_reports(case):
    ideal = ideal_of(case)
    for text in case.get("members", []) + case["basis"][:5]:
        assert text in ideal
        assert total(ideal.lift(text), ideal.gens()) == ideal.algebra(text)
        assert f"{text} + 1" not in ideal


@pytest.mark.parametrize("seed", range(30))
def test_certificates_multiply_out(seed, kernel):
    rng, ideal, bound = random_ideal(seed, ORDERS[:3])
    A, generators = ideal.algebra, ideal.gens()
    for f in A.ideal(generators).groebner_basis(bound)[:6]:
        member = random_polynomial(rng, A) * f + f * random_polynomial(rng, A, 1)
        certificate = ideal.lift(member, bound=bound + 3)
        assert total(certificate, generators) == member == certificate.evaluate(generators)
        assert all(
            len(left.terms()) == len(right.terms()) == 1 for _, left, _, right in certificate
        )


@pytest.mark.parametrize("seed", range(30))
def test_syzygies_span_the_kernel(seed, kernel):
    _, ideal, bound = random_ideal(seed)
    bound -= len(ideal_images(ideal, bound)) > 100
    ring, degrees = ideal.algebra.ring, [max(f.degree(), 0) for f in ideal.gens()]
    images, found = ideal_images(ideal, bound), ideal.syzygies(bound=bound)
    assert found.bound == bound
    assert all(s and total(s, ideal.gens()) == 0 for s in found)
    assert lattices.span(ring, found, degrees, bound, list(images)) == lattices.kernel(ring, images)


@pytest.mark.parametrize("seed", range(30))
def test_one_run_gives_basis_transformation_and_syzygies(seed, kernel):
    _, ideal, bound = random_ideal(seed, ORDERS[:3])
    basis, transformation, syzygies = ideal.lift_basis(bound, syzygies=True)
    assert basis == ideal.groebner_basis(bound)
    assert [total(c, ideal.gens()) for c in transformation] == list(basis)
    assert all(total(s, ideal.gens()) == 0 for s in syzygies)
    wanted = ideal.syzygies(bound=min(bound, 3))
    if wanted and sum(map(len, syzygies)) < 2000:
        assert all(s in wanted[0].module.submodule(syzygies) for s in wanted)


@pytest.mark.parametrize("seed", range(30))
def test_kernels_of_module_maps(seed, kernel):
    rng = random.Random(seed)
    A, bound = FreeAlgebra(rng.choice(ALL_RINGS), "x, y", rng.choice(ORDERS[:3])), 3
    M = A.free_module(rng.randint(1, 2), rng.choice(SIDES), rng.choice(["top", "pot"]))
    vectors = [random_vector(rng, M, rng.randint(1, 2)) for _ in range(rng.randint(2, 3))]
    zero = M.submodule([random_vector(rng, M, 1) for _ in range(seed % 2)])
    phi = A.free_module(len(vectors), M.side).hom(vectors, modulo=zero)
    found, degrees = phi.kernel(bound).gens(), [max(v.degree(), 0) for v in vectors]
    assert all(phi(v) in zero for v in found)
    images = {
        (left, i, right): {(left + u, k, v + right): c for (u, k, v), c in row.items()}
        for i, row in enumerate(map(lattices.places, vectors))
        for left, right in lattices.frames(2, bound - degrees[i], M.side)
    }
    modulo = [row for v in zero.gens() for row in lattices.multiples(v, [0] * M.rank, bound)]
    spanned = lattices.span(A.ring, found, degrees, bound, list(images))
    expected = lattices.kernel(A.ring, images, modulo)
    # A basis of the submodule may show more of it than the multiples of its generators do.
    both = lattices.echelon(A.ring, expected + spanned, list(images))
    assert spanned == (both if modulo else expected)


def test_syzygies_over_the_integers_that_the_rationals_hide():
    A = FreeAlgebra(ZZ, "x")
    found = A.ideal(2, 3).syzygies()
    assert found.complete
    assert found[0].module.submodule(found) == found[0].module.submodule(
        "3*e0 - 2*e1", "x*e0 - e0*x", "x*e1 - e1*x"
    )


def test_a_generator_beyond_the_bound_makes_the_syzygies_incomplete():
    found = FreeAlgebra(ZZ, "x").ideal("x^5", "x^5").syzygies(bound=4)
    assert (found, found.complete) == ([], False)


def test_a_lift_in_a_quotient_needs_no_multiples_of_the_relations():
    Q = FreeAlgebra(ZZ, "d, x").quotient("d*x - x*d = 1")
    certificate = Q.ideal("x").lift(1)
    assert certificate.check() and total(certificate, [Q("x")]) == 1
    assert pickle.loads(pickle.dumps(certificate)).check()


def test_there_is_no_lift_without_a_proof():
    A = FreeAlgebra(ZZ, "x, y")
    with pytest.raises(InputError, match="not a member"):
        A.ideal("2*x").lift("x")
    with pytest.raises(Undecided, match="time ran out"):
        A.ideal("x*y*x - y*x*y").lift(NEEDS_LENGTH_7, timeout=0)
    assert list(A.ideal().lift(0)) == []


def test_what_a_backend_returns_is_checked():
    class Careless:
        name = "careless"

        def basis(self, ideal, options):
            return ideal.groebner_basis()

        def lift(self, span, f, options):
            return {((), 0, ()): ZZ(1)}

        def syzygies(self, span, options):
            return Syzygies([{((), 0, ()): ZZ(1)}], 0, False)

    ideal = FreeAlgebra(ZZ, "x").ideal("x")
    with pytest.raises(BackendError, match="does not multiply out"):
        ideal.lift("2*x", backend=Careless())
    with pytest.raises(BackendError, match="does not sum to zero"):
        ideal.syzygies(2, backend=Careless())
    with pytest.raises(BackendError, match="'native' has"):
        ideal.lift_basis(2, backend=Careless())
