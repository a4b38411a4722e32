"""The paper's definitions on its own examples, and its algorithms against the default."""

import random
from math import gcd

import pytest

from ncgb import GF, QQ, ZZ, BackendError, FreeAlgebra, InputError, Interrupted, Zmod, verify
from ncgb.linalg.factoring import factorisation
from ncgb.paper import gpoly1, gpoly2, lm_reduce, normal_form, spoly1, spoly2
from ncgb.paper.buchberger import Criteria
from ncgb.support.budget import Budget
from tests.helpers.cases import ideal_of, load_cases
from tests.helpers.oracle import ALL_RINGS, oracle_basis, random_polynomial, random_problem

A = FreeAlgebra(ZZ, "x, y, z")
x, y, z = A.gens()
MODULI = [Zmod(m) for m in (6, 10, 12, 30, 36, 360, 8, 7)]
APEL = ["y*x - 3*x*y - 3*z", "z*x - 2*x*z + y", "z*y - y*z - x"]
CASES = load_cases("paper.json", "peer-faults.json", "reports.json")


def test_polynomials_of_the_first_type():
    f, g = 4 * x * y + y, 6 * y * z + y
    assert spoly1(f, g, "x*y*z") == [3 * f * z - 2 * x * g]
    assert gpoly1(f, g, "x*y*z") == [-f * z + x * g]
    assert spoly1(g, f) == [2 * x * g - 3 * f * z]
    assert spoly1(x * y + 1, y * z * x) == [z * x, y * z]
    assert spoly1(x * y, z) == spoly1(x * y, x * y) == []
    assert spoly1(x**2 - y, x**2 - y) == [x * y - y * x]


def test_polynomials_of_the_second_type():
    f, g = 4 * x * y + x, 6 * z * y + z
    assert spoly2(f, g) == 3 * x * z * y - 2 * x * y * z
    assert gpoly2(f, g) == 2 * x * y * z * y + x * y * z - x * z * y
    f = 2 * x * y + x
    assert spoly2(f, f, z) == x * z * x * y - x * y * z * x
    with pytest.raises(InputError, match="single word"):
        spoly2(f, g, x + y)
    with pytest.raises(InputError, match="zero polynomial"):
        spoly2(f, 0)


@pytest.mark.parametrize("seed", range(60))
def test_s_cancels_the_leading_term_and_g_has_the_gcd(seed):
    rng = random.Random(seed)
    f, g = (random_polynomial(rng, A, size=30) or x for _ in range(2))
    word = (*f.leading_word(), 2, *g.leading_word())
    assert spoly2(f, g, z).coefficient(word) == 0
    assert gpoly2(f, g, z).terms()[0] == (
        word,
        gcd(f.leading_coefficient(), g.leading_coefficient()),
    )


@pytest.mark.parametrize("seed", range(40))
def test_the_normal_form_is_zero_exactly_for_members(seed):
    algebra, generators, bound = random_problem(seed, ALL_RINGS)
    basis, rng = algebra.ideal(generators).groebner_basis(bound), random.Random(seed)
    other = random_polynomial(rng, algebra)
    for f in (other, 5 * generators[0] - generators[-1]):
        rest = normal_form(f, basis)
        assert basis.reduce(rest) == basis.reduce(f)
        assert bool(rest) == bool(basis.reduce(f))


def test_lm_reduction_needs_a_smaller_remainder():
    assert lm_reduce(2 * x, -3 * x + 1) == -x + 1
    assert lm_reduce(-x, 2 * x) == -x
    B = FreeAlgebra(Zmod(12), "x")
    assert lm_reduce(B("4*x"), "8*x + 1").degree() == 0


@pytest.mark.parametrize("seed", range(120))
def test_buchberger_with_any_criteria_agrees_with_the_default_and_the_oracle(seed):
    algebra, generators, bound = random_problem(seed, ALL_RINGS)
    switches = {name: bool(seed >> i & 1) for i, name in enumerate(Criteria._fields)}
    default = algebra.ideal(generators).groebner_basis(bound)
    for criteria in ({}, switches):
        basis = algebra.ideal(generators).groebner_basis(bound, algorithm="buchberger", **criteria)
        assert (basis, basis.bound, basis.complete) == (default, bound, default.complete)
        assert not any(basis.stats[name] for name, on in criteria.items() if not on)
    if seed < 12 and algebra.ring != QQ:
        assert list(basis) == oracle_basis(algebra, generators, bound)


@pytest.mark.parametrize("name", Criteria._fields)
def test_each_criterion_is_counted_and_saves_work(name):
    on = A.ideal(APEL).groebner_basis(5, algorithm="buchberger")
    off = A.ideal(APEL).groebner_basis(5, algorithm="buchberger", **{name: False})
    assert on == off
    assert on.stats[name] > 0 == off.stats[name]
    assert on.stats["pairs"] < off.stats["pairs"]


@pytest.mark.parametrize("seed", range(80))
def test_lifting_agrees_with_the_default_and_the_oracle(seed, kernel):
    algebra, generators, bound = random_problem(seed, MODULI)
    default = algebra.ideal(generators).groebner_basis(bound)
    basis = algebra.ideal(generators).groebner_basis(
        bound, seed % 2 * 60 or None, algorithm="lifting"
    )
    assert (basis, basis.bound) == (default, bound)
    assert basis.complete >= default.complete
    if basis.complete:
        assert algebra.ideal(generators).groebner_basis(algorithm="lifting") == basis
        assert algebra.ideal(generators).groebner_basis(bound + 2) == basis
    if seed < 10:
        assert list(basis) == oracle_basis(algebra, generators, bound)


@pytest.mark.parametrize("algorithm", ["buchberger", "lifting"])
@pytest.mark.parametrize("seed", range(30))
def test_a_generator_longer_than_the_bound_is_kept(seed, algorithm):
    algebra, generators, bound = random_problem(seed, MODULI)
    basis = algebra.ideal(generators).groebner_basis(seed % 3, algorithm=algorithm)
    again = algebra.ideal(list(basis)).groebner_basis(bound + 1)
    assert not any(again.normal_forms(generators))
    assert not any(algebra.ideal(generators).groebner_basis(bound + 2).normal_forms(basis))


@pytest.mark.parametrize("case", CASES)
def test_reference_bases(case):
    algorithms = ["buchberger", "lifting"][: 1 + case["ring"].startswith("Zmod")]
    for algorithm in algorithms:
        basis = ideal_of(case).groebner_basis(case["bound"], algorithm=algorithm)
        assert basis._basis.texts() == case["basis"]
        assert not (basis.complete and case.get("finite") is False)
        if case.get("finite"):
            assert ideal_of(case).groebner_basis(timeout=60, algorithm=algorithm).complete


def test_buchberger_keeps_equal_leading_words_until_they_are_paired():
    ideal = FreeAlgebra(ZZ, "x").ideal("4 - 4*x", "5*x - 6")
    for bound in (None, 0, 2):
        basis = ideal.groebner_basis(bound, algorithm="buchberger", replacement=False)
        assert basis._basis.texts() == ["4", "x + 2"]


@pytest.mark.parametrize(
    "generators",
    [
        ("-8*x*y*x - 19*y^3 - 30*y*x + 6*x", "-14*y*x^2 - 23*x*y + 10*y*x + 10"),
        ("-9*x^2*y + 16*y*x^2 - 19*y*x - 1", "-6*x^3 - 30*y*x*y - 8*y*x + 30"),
    ],
)
def test_buchberger_where_plain_euclid_swells(generators):
    ideal = FreeAlgebra(ZZ, "x, y").ideal(*generators)
    assert ideal.groebner_basis(6, algorithm="buchberger") == ideal.groebner_basis(6)


def test_finite_bases_of_the_factors_can_lift_to_an_infinite_one():
    ideal = FreeAlgebra(Zmod(6), "x, y, z").ideal("2*x", "3*y")
    basis = ideal.groebner_basis(8, algorithm="lifting")
    assert (basis, basis.complete, basis.stats["factors"]) == (
        ideal.groebner_basis(8),
        False,
        [2, 3],
    )
    assert basis.resume(9) == ideal.groebner_basis(9)


@pytest.mark.parametrize("algorithm", ["buchberger", "lifting"])
@pytest.mark.parametrize("checks", [0, 3, 30, 300])
@pytest.mark.slow
def test_a_stopped_run_gives_a_valid_basis(algorithm, checks, monkeypatch):
    ideal = FreeAlgebra(Zmod(6), "x, y").ideal("x*y*x - y*x*y", "2*x^2")
    left, check = iter(range(checks, -(10**9), -1)), Budget.check

    def interrupt_once(budget):
        if next(left) == 0:
            raise KeyboardInterrupt
        check(budget)

    monkeypatch.setattr(Budget, "check", interrupt_once)
    with pytest.raises(Interrupted) as caught:
        ideal.groebner_basis(algorithm=algorithm)
    assert caught.value.basis.stopped == "interrupt"
    assert verify(caught.value.basis)
    stopped = ideal.groebner_basis(40, timeout=0, algorithm=algorithm)
    assert (stopped.stopped, stopped.complete) == ("timeout", False)
    assert verify(stopped)


def test_a_modulus_that_is_hard_to_factor():
    hard = (2**127 - 1) * (2**521 - 1)
    assert factorisation(12 * hard) == [(2, 2), (3, 1), (hard, 1)]
    ideal = FreeAlgebra(Zmod(12 * hard), "x, y, z").ideal(APEL)
    assert ideal.groebner_basis(4, algorithm="lifting") == ideal.groebner_basis(4)


def test_what_an_algorithm_cannot_do(tmp_path):
    with pytest.raises(BackendError, match="choose from f4, buchberger, lifting"):
        A.ideal(x).groebner_basis(algorithm="f5")
    with pytest.raises(BackendError, match="for Zmod"):
        A.ideal(x).groebner_basis(algorithm="lifting")
    with pytest.raises(BackendError, match="cannot keep a checkpoint"):
        A.ideal(x).groebner_basis(algorithm="buchberger", checkpoint=tmp_path / "g")
    with pytest.raises(TypeError, match="product_criterion"):
        A.ideal(x).groebner_basis(product_criterion=False)
    with pytest.raises(TypeError, match="'chain'"):
        A.ideal(x).groebner_basis(algorithm="buchberger", chain=False)
    assert list(FreeAlgebra(GF(7), "x").ideal("2*x").groebner_basis(algorithm="lifting"))
