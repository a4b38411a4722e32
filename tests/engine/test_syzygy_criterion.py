"""Rounds that leave out pairs give the bases of the Python reducer, which reduces them all."""

import random
from itertools import product

import pytest

from ncgb import QQ, FreeAlgebra, algebras
from ncgb.coefficients import finite_images
from ncgb.engine.completion import Completion
from ncgb.engine.reducer import Setting

compiled_reducer = pytest.importorskip("ncgb.engine.compiled_reducer")
SyzygyCriterion = pytest.importorskip("ncgb.engine.syzygy_criterion").SyzygyCriterion

SKLYANIN = ["2yz + 3zy + 5x^2", "2zx + 3xz + 5y^2", "2xy + 3yx + 5z^2"]
RINGS = ["QQ", "QQ", "QQ", "QQ[t]/(t^2+1)", "QQ[t]/(3*t^3-2)", "QQ(t)", "GF(2)(t)", "GF(9,s)(t)"]
ORDERS = [("deglex",), ("degrightlex",), ("elimrightlex", [1, 1, 1]), ("elimlex",)]


@pytest.fixture
def left_out(monkeypatch):
    """The criterion in every round that it holds in; the list of how many pairs each leaves out."""
    monkeypatch.setattr(SyzygyCriterion, "allowance", lambda self, pairs: 1e9)
    divisors, counts = compiled_reducer.CompiledDivisors, []
    only = divisors.only

    def counted(self, owed, words):
        counts.append(len(owed) - len(words))
        return only(self, owed, words)

    monkeypatch.setattr(divisors, "has_long_coefficients", lambda self: True)
    monkeypatch.setattr(divisors, "only", counted)
    return counts


def basis(algebra, generators, bound, kernel, **setting):
    terms = [algebra(f)._terms for f in generators]
    run = Completion(Setting(algebra.ring, algebra.order, **setting), terms, kernel=kernel)
    result = run.run(bound)
    return [*map(result.terms, range(len(result.rows)))], result.complete, result.stats["pairs"]


def random_problem(seed):
    """Few terms and small numbers, so that primes are often unlucky."""
    rng = random.Random(seed)
    algebra = FreeAlgebra(rng.choice(RINGS), "x,y,z", *rng.choice(ORDERS))
    ring, is_graded = algebra.ring, rng.random() < 0.6 or not algebra.order.by_length

    def polynomial():
        degree = rng.choice([2, 2, 3])
        words = rng.sample([*product(range(3), repeat=degree)], rng.randint(2, 3))
        if not is_graded and rng.random() < 0.5:
            words.append(tuple(rng.choices(range(3), k=rng.randrange(degree))))
        numbers = [*map(ring, [1, -1, 1, -1, 2, 3, -4, 5, 6]), *ring.gens()]
        return algebra.from_terms({word: rng.choice(numbers) for word in words})

    generators = [polynomial() for _ in range(rng.randint(2, 4))]
    return algebra, generators, 4 + is_graded + (ring is QQ) * (1 + is_graded)


@pytest.mark.parametrize("seed", range(150))
def test_random_ideals_modulo_tiny_primes(seed, left_out, monkeypatch):
    monkeypatch.setattr(finite_images, "_FIRST_PRIME", 2)
    monkeypatch.setattr(finite_images, "_LEAST_SIZE", 2)
    problem = random_problem(seed)
    assert basis(*problem, "compiled") == basis(*problem, "python")


@pytest.mark.parametrize("order", ORDERS)
def test_only_pairs_with_a_remainder_are_left(order, left_out):
    """After its one syzygy, in degree 3, a Sklyanin algebra needs no pair that gives zero."""
    algebra = FreeAlgebra(QQ, "x,y,z", *order)
    elements, _, pairs = found = basis(algebra, SKLYANIN, 8, "compiled")
    assert found == basis(algebra, SKLYANIN, 8, "python")
    assert pairs - sum(left_out) == len(elements) - len(SKLYANIN) + 1


def test_a_prime_that_hides_an_element(left_out):
    """Modulo the first prime the algebra is commutative, and every pair gives zero."""
    p = finite_images.finite_image(QQ, 0, lambda: None)[0].characteristic
    generators = [f"xy - yx + {p}z^2", f"xz - zx + {p}y^2", f"yz - zy + {2 * p}yz + {p}z^2"]
    algebra = FreeAlgebra(QQ, "x,y,z")
    found = basis(algebra, generators, 7, "compiled")
    assert found == basis(algebra, generators, 7, "python") and len(found[0]) > 3
    assert left_out


def test_a_prime_in_a_denominator_gives_way_to_the_next(left_out):
    p = finite_images.finite_image(QQ, 0, lambda: None)[0].characteristic
    algebra, generators = FreeAlgebra(QQ, "x,y,z"), [f.replace("5", str(p)) for f in SKLYANIN]
    assert basis(algebra, generators, 7, "compiled") == basis(algebra, generators, 7, "python")
    assert sum(left_out)


def test_letters_with_degrees(left_out):
    algebra = FreeAlgebra(QQ, "x,y,z", "wlex", [1, 1, 2])
    generators = ["xy - 2yx - 3z + y^2", "x^3 - 5zx + 7y^3"]
    found = basis(algebra, generators, 10, "compiled", degrees=(1, 1, 2))
    assert found == basis(algebra, generators, 10, "python", degrees=(1, 1, 2))
    assert sum(left_out)


@pytest.mark.parametrize("seed", range(80))
def test_degrees_that_the_order_does_not_know(seed, left_out):
    """Words of one degree then differ in their number of letters, which the order compares."""
    rng = random.Random(seed)
    algebra = FreeAlgebra(rng.choice([QQ, "QQ(t)"]), "x,y,z", *rng.choice(ORDERS))
    degrees = tuple(rng.sample([1, 1, 2, 2, 3], 3))
    words = [w for n in range(1, 5) for w in product(range(3), repeat=n)]

    def polynomial():
        degree = rng.choice([3, 4])
        fit = [word for word in words if sum(degrees[x] for x in word) == degree]
        return algebra.from_terms({rng.choice(fit): rng.choice([1, -1, 2, 3]) for _ in range(3)})

    problem = algebra, [polynomial() for _ in range(rng.randint(2, 3))], 8
    assert basis(*problem, "compiled", degrees=degrees) == basis(
        *problem, "python", degrees=degrees
    )


def test_a_hilbert_function_by_degrees(left_out):
    relations = "x*y*x + q*x*x*y, x*y + y^3 + y*x, y*y*x + x*x"
    algebra = algebras.presented("QQ(q)", "x,y", relations, degrees=[2, 1])
    assert algebra.hilbert_function(8) == [1, 1, 2, 2, 2, 1, 0, 0, 0]


def test_a_shadow_out_of_time_leaves_all_pairs(left_out, monkeypatch):
    monkeypatch.setattr(SyzygyCriterion, "allowance", lambda self, pairs: 1e-12)
    algebra = FreeAlgebra(QQ, "x,y,z")
    found = basis(algebra, SKLYANIN, 8, "compiled")
    assert found == basis(algebra, SKLYANIN, 8, "python") and not left_out


def test_syzygies_still_come_from_all_pairs(left_out):
    algebra = FreeAlgebra(QQ, "x,y,z")
    run = Completion(Setting(QQ, algebra.order), [algebra(f)._terms for f in SKLYANIN], record=True)
    assert run.run(6).stats["zero_reductions"] == len(run.reducer.record.zeros) and not left_out


LARGE = ["GF(32003)(a,b)", "GF(2305843009213693951)(a)", "GF(2^20,s)(a)", "QQ[s]/(s^5-s-1)(a)"]


@pytest.mark.parametrize("attempt", range(2))
@pytest.mark.parametrize("name", [*RINGS[2:], *LARGE])
def test_finite_images_are_homomorphisms(name, attempt):
    ring = FreeAlgebra(name, "x").ring
    a = sum(ring.gens(), ring(5))
    b = a**5 + a + ring.one
    field, image = finite_images.finite_image(ring, attempt, lambda: None)
    assert field.is_field and field.characteristic
    assert image(a * b) == image(a) * image(b) and image(a / b) * image(b) == image(a)
