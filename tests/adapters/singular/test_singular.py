"""Bases and normal forms from a real Singular."""

import pickle
import random

import pytest

from ncgb import GF, QQ, ZZ, BackendError, FreeAlgebra, GroebnerBasis, NcgbWarning, Zmod
from ncgb.adapters.singular import SingularError
from ncgb.adapters.singular._calls import Line
from ncgb.adapters.singular._language import Language, show
from tests.helpers.oracle import oracle_basis, random_polynomial, random_problem
from tests.helpers.singulars import each_singular, needs_singular

pytestmark = [needs_singular, each_singular]

ORDERS = [
    (name, weights)
    for name in ("deglex", "degrightlex", "elimlex", "elimrightlex", "wlex")
    for weights in (None, [1, 2, 1], [[0, 1, 0], [2, 1, 3]])
    if weights or name != "wlex"
]


def test_basis_of_the_same_type_with_the_raw_output(singular):
    ideal = FreeAlgebra(ZZ, "x, y").ideal("2*x", "3*y")
    basis = ideal.groebner_basis(5, backend=singular)
    assert type(basis) is GroebnerBasis
    assert [str(f) for f in basis] == ["3*y", "2*x", "y*x", "x*y"]
    assert (basis.complete, basis.bound) == (True, 5)
    assert "3*x2\n" in basis.raw
    assert basis.stats["pairs"] >= basis.stats["zero_reductions"] > 0
    assert basis.stats["singular_seconds"] >= 0
    assert str(pickle.loads(pickle.dumps(basis)).reduce("x*y + 5*x + 5*y")) == "x - y"


def test_complete_only_with_a_proof(singular):
    basis = FreeAlgebra(ZZ, "x, y, z").ideal("2*x", "3*y").groebner_basis(3, backend=singular)
    assert (len(basis), basis.complete) == (6, False)
    assert len(basis.resume(4)) == 8 and basis.raw
    unchecked = basis.algebra.ideal("x").groebner_basis(3, backend=singular, confirm=False)
    assert not unchecked.complete


@pytest.mark.filterwarnings("ignore::ncgb.NcgbWarning")
def test_confirmed_exactly_where_the_oracle_agrees(singular):
    outcomes = set()
    for seed in range(40):
        algebra, generators, bound = random_problem(seed)
        basis = algebra.ideal(generators).groebner_basis(bound, backend=singular)
        right = list(basis) == oracle_basis(algebra, generators, bound)
        assert basis.stats["confirmed"] == right, seed
        outcomes.add(right)
        if right:
            rng = random.Random(seed)
            some = [random_polynomial(rng, algebra, bound, 5, 50) for _ in range(4)]
            native = algebra.ideal(generators).groebner_basis(bound)
            assert basis.normal_forms(some) == native.normal_forms(some), seed
    assert True in outcomes


def test_a_wrong_answer_is_neither_repaired_nor_vouched_for(singular):
    with pytest.warns(NcgbWarning, match="native"):
        basis = FreeAlgebra(ZZ, "x").ideal("3*x + 4", "3*x").groebner_basis(4, backend=singular)
    assert ([str(f) for f in basis], basis.complete, basis.bound) == (["4", "3*x"], False, 0)
    # Here all that is missing is the Bézout combination of 10 and 3x.
    with pytest.warns(NcgbWarning, match="native"):
        ideal = FreeAlgebra(ZZ, "x, y").ideal("10 - 3*y^2*x", "-3*x")
        assert not ideal.groebner_basis(7, backend=singular).complete


@pytest.mark.parametrize(("name", "weights"), ORDERS)
def test_orders_are_singulars(singular, name, weights):
    algebra = FreeAlgebra(QQ, "x, y, z", name, weights)
    f, language = algebra("(1 + x + y + z)^4"), Language(QQ, algebra.order)
    script = [language.ideal("F", [f._terms]), show("f", "F")]
    (printed,) = language.read_all(Line(singular.binary).ask(language, 4, script).raw, "f")
    assert list(printed.items()) == f.terms()
    ideal = algebra.ideal("x*y - 2*z*z", "y*y - z*x")
    assert ideal.groebner_basis(5, backend=singular) == ideal.groebner_basis(5)


@pytest.mark.parametrize(
    ("ring", "c"),
    [
        (QQ, "3/10^30"),
        (GF(2), "1"),
        (GF(2**31 - 1), "5"),
        (GF(2**89 - 1), "5"),
        (Zmod(10**30), "7"),
        ("GF(9,a)", "(a + 1)"),
        ("QQ(q)", "(q/2 + 1)/(q^2 - 3)"),
        ("GF(7)(a,b)", "a/(b + 2)"),
        ("QQ[q]/(2*q^3+q+1)", "(q^2/3 + 1)"),
    ],
)
def test_rings(singular, ring, c):
    ideal = FreeAlgebra(ring, "x, y").ideal(f"{c}*x*y - y*x + x", f"x^2 - {c}*y")
    basis, native = ideal.groebner_basis(5, backend=singular), ideal.groebner_basis(5)
    assert basis == native and basis.complete == native.complete
    assert basis.reduce(f"x*y*x + {c}") == native.reduce(f"x*y*x + {c}")


@pytest.mark.parametrize("generators", [[], ["0"], ["-1"], ["x", "0", "x"], ["6", "-4"]])
def test_trivial_ideals(singular, generators):
    ideal = FreeAlgebra(ZZ, "x, y").ideal(generators)
    basis = ideal.groebner_basis(3, backend=singular)
    assert basis == ideal.groebner_basis() and basis.complete
    assert basis.normal_forms(["0", "5*y^9", "0"]) == [0, ideal.reduce("5*y^9"), 0]


def test_the_ring_grows_to_hold_generators_and_reductions(singular):
    basis = FreeAlgebra(QQ, "x, y").ideal("x^5 - y").groebner_basis(0, backend=singular)
    assert (str(basis[0]), basis.bound) == ("x^5 - y", 5)
    basis = FreeAlgebra(QQ, "x, y", "elimlex").ideal("x - y^2").groebner_basis(2, backend=singular)
    assert str(basis.reduce("x^3")) == "y^6"
    assert str(basis.reduce("x^40")) == "y^80"


def test_what_singular_cannot_do_names_the_native_backend(singular):
    ideal = FreeAlgebra(ZZ, "x").ideal("x")
    for ask in (
        lambda: ideal.groebner_basis(backend=singular),
        lambda: ideal.groebner_basis(3, backend=singular, algorithm="lifting"),
        lambda: ideal.groebner_basis(40_000, backend=singular),
        lambda: ideal.change_ring("GF(9,a)(t)").groebner_basis(3, backend=singular),
        lambda: ideal.algebra.right_ideal("x").groebner_basis(3, backend=singular),
        lambda: ideal.syzygies(backend=singular),
    ):
        with pytest.raises(BackendError, match="'native'"):
            ask()
    endless = FreeAlgebra(ZZ, "y, x", "elimlex").ideal("2*y - 9*x^3")
    with pytest.raises(SingularError, match="'native'") as caught:
        endless.groebner_basis(5, backend=singular)
    assert "degree bound" not in str(caught.value)


def test_names_that_mean_something_to_singular_stay_names(singular):
    algebra = FreeAlgebra("QQ(system, x1)", "quit, ring, R, i, x2, α, ncgen")
    ideal = algebra.ideal("quit*ring - system*R", "i*x2 - x1*α", "ncgen^2 - quit")
    basis = ideal.groebner_basis(4, backend=singular)
    assert basis == ideal.groebner_basis(4)
    assert not any(name in basis.raw for name in ("quit", "system", "α"))


def test_a_zero_term_is_not_taken_for_part_of_a_name(singular):
    language = Language(Zmod(6), FreeAlgebra(ZZ, [f"v{i}" for i in range(12)]).order)
    assert language.read("2*x010*x10+x100") == {(0,): 2, (9,): 1}
