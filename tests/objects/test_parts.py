"""Nothing that is made from a part of an ideal is complete, or answers as if it were the whole."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

import ncgb
from ncgb import GF, QQ, ZZ, FreeAlgebra, Undecided, settings, verify
from ncgb.adapters.formats import dumps

A = FreeAlgebra(ZZ, "x, y, z")
# A member of (x) ∩ (y) that is not in the ideal of the members up to length 3.
LOST = A("x*z^2*y")


@pytest.fixture
def K():
    return A.ideal("x").intersection(A.ideal("y"), bound=3)


def pickled(value):
    return pickle.loads(pickle.dumps(value))


def saved(basis, folder):
    basis.save(folder / "basis.json")
    return ncgb.load(folder / "basis.json")


def identity(algebra, codomain):
    return algebra.hom(codomain.gens(), codomain)


# The ideal that each stands for holds LOST. None knows a definition by which to prove it.
DERIVED = {
    "sum": lambda K: K + A.ideal("z^5"),
    "sum from the right": lambda K: A.ideal("z^5") + K,
    "ring": lambda K: K.change_ring(GF(5)),
    "parameter": lambda K: K.change_ring("QQ(q)").specialize(q=2),
    "pickle": pickled,
    "copy": copy.copy,
    "deep copy": copy.deepcopy,
    "ideal of the basis": lambda K: A.ideal(K.groebner_basis()),
    "quotient by the basis": lambda K: A.quotient(K.groebner_basis()).relations,
    "basis in a quotient": lambda K: A.quotient("z^5").ideal(K.groebner_basis()),
    "left ideal of the basis": lambda K: A.left_ideal(K.groebner_basis()),
    "pickled basis": lambda K: pickled(K.groebner_basis()).ideal,
    "pickled quotient": lambda K: pickled(A.quotient(K)).relations,
    "ideal of the quotient": lambda K: A.quotient(K).ideal("z^5"),
    "its preimage": lambda K: A.quotient(K).ideal("z^5").preimage,
    "its pickle": lambda K: pickled(A.quotient(K).ideal("z^5")),
    "its ring": lambda K: A.quotient(K).ideal("z^5").change_ring(QQ),
    "further quotient": lambda K: A.quotient(K).quotient("z^5").relations,
    "quotient of a quotient": lambda K: A.quotient("z^5").quotient(K).relations,
    "quotient's ring": lambda K: A.quotient(K).change_ring(QQ).relations,
    "free algebra": lambda K: A.quotient(K).free_algebra("t").relations,
    "right ideal": lambda K: A.quotient(K).right_ideal("z^5"),
    "pickled left ideal": lambda K: pickled(A.quotient(K).left_ideal("z^5")),
    "image": lambda K: A.quotient(K).free_bimodule(1).hom(["z^5"]).image(),
    "elimination": lambda K: K.change_ring(QQ).eliminate(bound=4),
    "torsion": lambda K: pickled(K).torsion_ideal(bound=4),
    "saturation": lambda K: pickled(K).saturation(2, bound=4),
    "colon": lambda K: pickled(K).colon(2, bound=4),
    "colon by 1": lambda K: pickled(K).colon(1, bound=4),
    "intersection": lambda K: pickled(K).intersection(A.ideal("z"), bound=4),
    "intersection from the right": lambda K: A.ideal("z").intersection(pickled(K), bound=4),
    "kernel": lambda K: identity(A, A.quotient(pickled(K))).kernel(bound=4),
    "preimage": lambda K: identity(A, A).preimage(pickled(K), bound=4),
}


@pytest.mark.parametrize("name", DERIVED)
def test_a_derived_ideal_keeps_the_mark(name, K):
    ideal = DERIVED[name](K)
    assert not ideal.complete and "as far as found" in repr(ideal)
    assert not ideal.groebner_basis(6).complete
    for question in (ideal.contains, ideal.reduce, ideal.lift):
        with pytest.raises(Undecided):
            question(str(LOST), bound=6)


def test_no_basis_of_a_part_is_complete(K, tmp_path):
    checkpoint = tmp_path / "run.json"
    with ThreadPoolExecutor(1) as pool:
        bases = [
            *ncgb.groebner_bases([K], executor=pool),
            *ncgb.modular_bases(K, [5], executor=pool).values(),
            K.groebner_basis(2).resume(),
            K.groebner_basis(algorithm="buchberger"),
            K.change_ring("Zmod(6)").groebner_basis(algorithm="lifting"),
            K.groebner_basis(checkpoint=checkpoint),
            K.groebner_basis(checkpoint=checkpoint),
            ncgb.load(checkpoint),
            saved(K.groebner_basis(), tmp_path),
            saved(K.groebner_basis(2), tmp_path).resume(),
            pickled(K.groebner_basis(2)).resume(),
            K.lift_basis().basis,
            pickled(K.lift_basis()).basis,
            ncgb.GroebnerBasis(K, K.gens(), bound=9, complete=True, stats={}),
        ]
    for basis in bases:
        assert basis.reduce(str(LOST)) != 0
        assert not basis.complete and basis.bound < LOST.degree()
        assert not basis.ideal.complete


def test_the_verifier_confirms_no_more_than_is_known(K):
    assert verify(K.groebner_basis())
    for elements, claim in [
        (K.gens(), {}),
        (K.gens(), {"bound": 4}),
        ([*K.gens(), LOST], {"bound": 4}),
        (K.groebner_basis(), {"complete": True}),
    ]:
        with pytest.raises(Undecided, match="only a part"):
            verify(elements, K, **claim)


def test_a_written_part_has_a_note(K):
    for value in (K, K.groebner_basis()):
        assert any("only a part" in note for note in dumps(value, "json")[1])


@pytest.mark.parametrize(
    "question",
    [
        lambda K, Q: K.solve_word_problem(),
        lambda K, Q: K.torsion_primes(),
        lambda K, Q: A.ideal(K.gens()) >= K,
        lambda K, Q: A.ideal(K.gens()) < K,
        lambda K, Q: pickled(K).counterexample(LOST),
        lambda K, Q: Q.dimension(),
        lambda K, Q: Q.gk_dimension(),
        lambda K, Q: Q.hilbert_series(),
        lambda K, Q: Q.groups(4),
        lambda K, Q: A.quotient(K + A.ideal(LOST - LOST**2)).groups(1),
        lambda K, Q: list(Q.normal_words(4)),
        lambda K, Q: hash(Q(LOST)),
        lambda K, Q: Q.free_module(1)([LOST]).is_zero(),
        lambda K, Q: A.quotient(K.gens())(Q("z")),
        lambda K, Q: identity(Q, A.quotient(K.gens())),
        lambda K, Q: Q.matrix([["z^5"]]).solve_left([[LOST]]),
    ],
)
def test_what_the_missing_generators_decide_is_undecided(question, K, monkeypatch):
    monkeypatch.setattr(settings, "budget", 0.2)  # No time would be enough.
    with pytest.raises(Undecided):
        question(K, A.quotient(K))


def test_lists_from_a_part_are_not_complete(K):
    Q = A.quotient(K)
    for found in [
        K.syzygies(4),
        K.lift_basis(4, syzygies=True).syzygies,
        K.torsion_primes(bound=4),
        A.ideal(1).modulo(K, bound=4),
        A.free_bimodule(1).hom([1], modulo=K).kernel(4),
        pickled(A.free_bimodule(1).hom([1], modulo=K)).kernel(4),
        Q.left_ideal("z").syzygies(4),
        Q.left_ideal("z").lift_basis(4, syzygies=True).syzygies,
        Q.matrix([["z"]]).column_syzygies(4),
    ]:
        assert not found.complete and not pickled(found).complete
        assert found.bound <= 4


def test_quotients_by_one_part_are_equal():
    Q = A.quotient("z^5")
    J = Q.ideal("x").intersection(Q.ideal("y"), bound=3)
    assert not J.complete
    assert Q.quotient(J)("z") == Q.quotient(J)("z")
    assert Q.quotient(J) != Q.quotient(J.gens())


def test_a_matrix_of_syzygies_keeps_the_mark():
    R = FreeAlgebra(QQ, "x, y").quotient("[x, y]")
    S, lost = R.matrix([["x^3"], ["y^3"]]).row_syzygies(bound=3), ["y^3", "-x^3"]
    assert lost in S.row_module() and ["y^3", "x^3"] not in S.row_module()
    one, zero = R.matrix([[1, 0], [0, 1]]), R.matrix([], 2)
    same = [S.transpose().transpose(), -S, 2 * S, S * 2, S * one, S + zero, zero - S, R.matrix(S)]
    for T in [*same, pickled(S), copy.copy(S), one.solve_left(S)]:
        assert not T.complete and not T.transpose().complete
        assert not T.column_syzygies(3).complete and not T.row_syzygies(3).complete
        for module in (T.row_module(), T.transpose().column_module()):
            assert not module.groebner_basis(6).complete
            assert not (module + module.module.submodule()).complete
            assert not module.module.submodule(module.groebner_basis(6)).complete
            with pytest.raises(Undecided):
                module.contains(lost, bound=6)
        with pytest.raises(Undecided):
            T.solve_left([lost], bound=6)
