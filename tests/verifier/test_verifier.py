"""The verifier accepts what is right and refuses what is wrong, as the lattice oracle sees it."""

import random

import pytest

from ncgb import QQ, ZZ, FreeAlgebra, InputError, Undecided, Zmod, settings, verify
from tests.helpers.cases import ideal_of, load_cases
from tests.helpers.oracle import ALL_RINGS, oracle_basis, random_polynomial, random_problem

SMALL = load_cases("paper.json", "peer-faults.json", "reports.json", "swell.json")


def leading_term_is_new(witness, elements):
    ring, word = witness.algebra.ring, witness.leading_word()
    for f in elements:
        part = f.leading_word()
        if any(word[i : i + len(part)] == part for i in range(len(word) + 1)):
            if ring.is_field:
                return False
            if (
                ring.integer(witness.leading_coefficient()) % ring.integer(f.leading_coefficient())
                == 0
            ):
                return False
    return True


@pytest.mark.parametrize("case", SMALL)
def test_reference_bases_are_valid_and_complete_only_if_finite(case):
    ideal = ideal_of(case)
    assert verify(case["basis"], ideal, bound=case["bound"], complete=bool(case.get("finite")))
    if case.get("finite") is False:
        verdict = verify(case["basis"], ideal, bound=case["bound"], complete=True)
        assert not verdict
        assert "not complete" in verdict.reason


@pytest.mark.parametrize("seed", range(26))
def test_the_oracle_is_accepted_and_no_element_can_be_spared(seed):
    algebra, generators, bound = random_problem(seed)
    ideal, basis = algebra.ideal(generators), oracle_basis(algebra, generators, bound)
    assert verify(basis, ideal, bound=bound)
    for i in random.Random(seed).sample(range(len(basis)), min(len(basis), 4)):
        rest = basis[:i] + basis[i + 1 :]
        verdict = verify(rest, ideal, bound=bound)
        assert (verdict.valid, verdict.fault) == (False, "missing")
        assert leading_term_is_new(verdict.witness, rest)
        assert oracle_basis(algebra, [*generators, verdict.witness], bound) == basis


@pytest.mark.parametrize("seed", range(20))
def test_a_basis_of_a_larger_ideal_is_foreign(seed):
    algebra, generators, bound = random_problem(seed)
    extra = random_polynomial(random.Random(-seed), algebra)
    larger = oracle_basis(algebra, [*generators, extra], bound)
    verdict = verify(larger, algebra.ideal(generators), bound=bound)
    assert verdict.valid == (larger == oracle_basis(algebra, generators, bound))
    assert verdict.valid or (verdict.fault == "foreign" and verdict.witness in larger)


@pytest.mark.parametrize("seed", range(40))
def test_a_basis_need_be_neither_minimal_nor_reduced(seed):
    algebra, generators, bound = random_problem(seed, ALL_RINGS)
    ideal, x = algebra.ideal(generators), algebra.gen()
    basis = list(ideal.groebner_basis(bound))
    untidy = [-(f + sum(basis[:i])) for i, f in enumerate(basis)]
    untidy += [g for f in basis for g in (2 * f, 3 * x * f, f * x) if g.degree() <= bound]
    assert verify([*untidy, *generators, 0], ideal, bound=bound)


def test_leading_coefficients_count_up_to_units():
    A = FreeAlgebra(Zmod(12), "x")
    assert verify(["8*x"], A.ideal("4*x"))
    assert verify(["9*x"], A.ideal("3*x"))
    assert not verify(["2*x + 1"], A.ideal("2*x + 1"), bound=1)


def test_the_modulus_pairs_with_a_leading_word():
    A = FreeAlgebra(Zmod(12), "x, y")
    assert verify(["2*x - y"], A.ideal("2*x - y"), bound=1).witness == A("6*y")


def test_silence_up_to_three_times_the_length_does_not_make_a_basis_complete():
    A = FreeAlgebra(ZZ, "a, b, c, d, e, f")
    spared = ("ab", "be", "ef", "fc", "cd")
    words = [f"{u}*{v}" for u in "abcdef" for v in "abcdef" if u + v not in spared]
    ideal = A.ideal("4*a*b", "6*c*d", *words)
    assert verify(ideal.gens(), ideal, bound=5)
    verdict = verify(ideal.gens(), ideal, bound=5, complete=True)
    assert (verdict.valid, verdict.witness) == (False, A("2*a*b*e*f*c*d"))
    assert verify([*ideal.gens(), verdict.witness], ideal)


def test_a_member_from_beyond_the_bound_is_refused_where_the_bound_fixes_the_result():
    ideal = FreeAlgebra(QQ, "x, y").ideal("x*y - 1", "y^2")
    assert verify(["1"], ideal, bound=2).fault == "foreign"
    assert verify(["1"], ideal, bound=3)
    assert verify(["1"], ideal)


def test_a_generator_longer_than_the_bound_must_not_be_dropped():
    ideal = FreeAlgebra(ZZ, "x, y").ideal("x*y - y", "y^5 + 2")
    assert verify(ideal.groebner_basis(2))
    assert verify(["x*y - y"], ideal, bound=2).fault == "missing"


def test_infinitely_many_harmless_critical_words_leave_completeness_undecided():
    ideal = FreeAlgebra(ZZ, "x, y, z").ideal("2*x - y", "x*y", "y*x", "y*z", "z*y")
    basis = ideal.groebner_basis(6)
    assert verify(basis)
    with pytest.raises(Undecided, match="infinitely many"):
        verify(basis, complete=True)


@pytest.mark.parametrize("ring", ["QQ(q)", "ZZ[q]", "ZZ[q,q^-1]", "GF(9,q)"])
def test_coefficients_with_a_parameter(ring):
    A = FreeAlgebra(ring, "x, y")
    ideal = A.ideal("(x - q)*(x + 1)", "(y - q)*(y + 1)", "x*y*x - y*x*y")
    basis = ideal.groebner_basis()
    assert verify(basis)
    assert verify(basis[1:], ideal).fault == "missing"
    assert verify([*basis, "x - y"], ideal).witness == A("x - y")


def test_running_out_of_time_is_undecided():
    basis = FreeAlgebra(ZZ, "x, y").ideal("2*x*y + x").groebner_basis(5)
    with pytest.raises(Undecided, match="time ran out"):
        verify(basis, timeout=0)


def test_a_run_that_was_stopped_at_once_claims_nothing():
    ideal = FreeAlgebra(ZZ, "x").ideal(4, 6)
    assert verify(ideal.groebner_basis(timeout=0, algorithm="buchberger"))
    assert not verify([4, 6], ideal, bound=0)


def test_the_kernel_is_not_used(monkeypatch):
    basis = FreeAlgebra(ZZ, "x, y").ideal("2*x*y + x").groebner_basis(5)
    monkeypatch.setattr(settings, "kernel", "no such kernel")
    assert verify(basis)


def test_a_list_needs_its_ideal():
    with pytest.raises(InputError, match="needs the two-sided ideal"):
        verify(["x"])


def test_one_text_is_one_element_and_not_its_letters():
    A = FreeAlgebra(ZZ, "x, y")
    assert not verify("xy", A.ideal("x", "y"))
    assert verify("xy", A.ideal("x*y")) and verify(A("x*y"), A.ideal("x*y"))
