"""Faults that a reading of the search and the campaign found, in paths that are seldom taken."""

import pytest

from ncgb import QQ, ZZ, FreeAlgebra, settings
from ncgb.bases import deepening
from ncgb.ideals.hashing import Hashes
from ncgb.ideals.relations_among_words import reduced_by_lattice
from ncgb.ideals.solution import Solution
from ncgb.ideals.word_problem import _by_grading, solve
from ncgb.models.almost_commutative import OrderedBasis
from ncgb.models.buchberger import Buchberger
from ncgb.models.model import Model
from ncgb.models.presentation import Presentation, Rewritten
from ncgb.models.probing import Explorer
from ncgb.support.attempts import verdict
from ncgb.support.budget import Budget


@pytest.fixture
def impatient(monkeypatch):
    """A run has had enough time as soon as it looks infinite."""
    monkeypatch.setattr(settings, "budget", 1000)
    monkeypatch.setattr(deepening, "GLANCE", deepening.GLANCE._replace(fraction=0))


def test_a_grading_decides_beyond_the_length_at_which_a_basis_looks_infinite(impatient):
    I = FreeAlgebra(QQ, "a, b").ideal("a*b*a = b*a*b")
    verdict(_by_grading(I._system, Budget())).kept_by(I._system)
    assert "a*b^70*a*b - b*a*b^2*a^69" in I
    assert "a*b^90*a*b - b*a*b^3*a^88" not in I


def test_groups_go_beyond_the_length_at_which_a_basis_looks_infinite(impatient):
    Q = FreeAlgebra(ZZ, "x, y, z").quotient("[x, y]", "[x, z]", "[y, z]", "x*z")
    assert Q.groups(60)[60] == (121, [])


def test_classes_keep_their_hashes_although_those_of_their_models_collide():
    Q = FreeAlgebra(ZZ, "x, y, a, b").quotient("x + y", "a*b*a = b*a*b")
    system, elements = Q._system, [Q("y"), Q("2*y")]
    before = [*map(hash, elements)]
    # With y > x they are -x and -2*x, and Python gives -1 the hash of -2.
    other = Rewritten(system, Presentation((1, 0, 2, 3), (1,) * 4))
    Solution([Model(other, other.system.basis(Budget(bound=3)))], "by the grading").kept_by(system)
    hashes = Hashes.of(system)
    hashes._solution = hashes._solved(system, Budget())
    assert [*map(hash, elements)] == before


def test_weights_beyond_the_largest_that_an_order_takes():
    A = FreeAlgebra(QQ, "x, y")
    heavy = Presentation((0, 1), (10**12, 10**6))
    rewritten = Rewritten(A.ideal("x - y^3")._system, heavy)
    assert [*map(str, rewritten.system.basis(Budget()))] == ["x - y^3"]


@pytest.mark.parametrize("order", ["deglex", "elimlex"])
def test_the_lattice_without_variables(order):
    A = FreeAlgebra(ZZ, [], order)
    system = A.ideal(4, 6)._system
    assert reduced_by_lattice(system, solve(system, Budget()), A(5), Budget()) == 1


def test_a_counterexample_over_polynomial_coefficients():
    I = FreeAlgebra("ZZ[q]", "x").ideal("x^2 - q")
    quotient, _ = I.counterexample("x - q")
    assert quotient("x^2 - q") == 0
    assert quotient("x - q") != 0


def test_an_interrupt_loses_no_member_of_a_basis_on_ordered_monomials(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    A = FreeAlgebra(QQ, "x, y")
    basis = OrderedBasis(A.ideal("[x, y]", "x^2 - y")._system, [A("[x, y]")])
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Buchberger, "_insert", interrupt)
        basis.advance(Budget(), lambda: False)
    assert not basis.complete
    basis.advance(Budget(), lambda: False)
    assert basis.normal_forms([A("x^4")], Budget()) == [A("y^2")]


def test_the_search_goes_on_after_an_interrupt_has_ended_its_openings():
    explorer = Explorer.of(FreeAlgebra(QQ, "x, y").ideal("[x, y]")._system)
    explorer._openings.close()
    explorer.step(Budget())
    assert len(explorer.tried) == 1
