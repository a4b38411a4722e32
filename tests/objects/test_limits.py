"""Every method ends with its budget, and a quotient's options reach all its questions.

The clocks count readings, and winding up takes some. A limit that is lost takes far more.
"""

import pickle
from contextlib import suppress

import pytest

from ncgb import GF, QQ, ZZ, FreeAlgebra, Undecided, settings
from ncgb.objects.native import NativeBackend
from ncgb.support.budget import Budget
from tests.helpers.clocks import Clocks
from tests.helpers.oracle import TSEITIN

A = FreeAlgebra(ZZ, "a, b, c")
# No finite basis is known, and the coefficients swell.
HARD = "3ab + 5ba + 7c^2 + 2a, 3bc + 5cb + 7a^2 + b, 3ca + 5ac + 11b^2 + 6"
F = "(a*b*c)^5 - c^15"

OF_IDEALS = {
    "contains": lambda I, **limits: I.contains(F, **limits),
    "reduce": lambda I, **limits: I.reduce(F, **limits),
    "solve_word_problem": lambda I, **limits: I.solve_word_problem(**limits),
    "lift": lambda I, **limits: I.lift(F, **limits),
    "lift_basis": lambda I, **limits: I.lift_basis(**limits),
    "with syzygies": lambda I, **limits: I.lift_basis(syzygies=True, **limits),
    "syzygies": lambda I, **limits: I.syzygies(**limits),
    "modulo": lambda I, **limits: I.modulo(I, **limits),
}
OF_TWO_SIDED = {
    "intersection": lambda I, **limits: I.intersection(I.algebra.ideal("b*a^3"), **limits),
    "colon": lambda I, **limits: I.colon(6, **limits),
    "saturation": lambda I, **limits: I.saturation(6, **limits),
    "torsion_ideal": lambda I, **limits: I.torsion_ideal(**limits),
    "torsion_primes": lambda I, **limits: I.torsion_primes(**limits),
    "eliminate": lambda I, **limits: I.eliminate("a", **limits),
    "counterexample": lambda I, **limits: I.counterexample(F, **limits),
}
COUNTS = ["dimension", "is_finite_dimensional", "gk_dimension", "basis", "hilbert_series", "group"]


def of(make, questions, name):
    return {
        f"{name}.{key}": lambda Q, ask=ask, **limits: ask(make(Q), **limits)
        for key, ask in questions.items()
    }


def column(Q):
    return Q.matrix([["a - 1"], ["b^2 - 1"]])


def into(Q):
    return FreeAlgebra(ZZ, "s, t").hom(["a*b + b", "a^2"], Q)


QUESTIONS = {
    **of(lambda Q: Q.ideal("a^4*b^4 - b^7"), OF_IDEALS | OF_TWO_SIDED, "ideal"),
    **of(lambda Q: Q.left_ideal("a^4*b^4 - b^7"), OF_IDEALS, "left ideal"),
    **{name: lambda Q, name=name, **limits: getattr(Q, name)(**limits) for name in COUNTS},
    "hilbert_function": lambda Q, **limits: Q.hilbert_function(40, **limits),
    "module kernel": lambda Q, **limits: Q.free_bimodule(1).hom(["a*b - b"]).kernel(**limits),
    "row_syzygies": lambda Q, **limits: column(Q).row_syzygies(**limits),
    "column_syzygies": lambda Q, **limits: column(Q).column_syzygies(**limits),
    "solve_left": lambda Q, **limits: column(Q).solve_left([["c"]] * 9, **limits),
    "kernel": lambda Q, **limits: into(Q).kernel(**limits),
    "preimage": lambda Q, **limits: into(Q).preimage(F, **limits),
}
OPERATORS = {
    "==": lambda Q: Q(F) == 0,
    "hash": lambda Q: hash(Q(F)),
    "repr": lambda Q: repr(Q(F)),
    "normal_words": lambda Q: list(Q.normal_words(9)),
    "vector": lambda Q: hash(Q.free_module(1)([F])),
    "<=": lambda Q: Q.ideal(F) <= Q.ideal("a^4*b^4 - b^7"),
    "ideal.groebner_basis": lambda Q: Q.ideal(F).groebner_basis(),
    "left ideal.groebner_basis": lambda Q: Q.left_ideal(F).groebner_basis(),
}


def time_taken(clocks, question, *arguments, **limits):
    """Whether an answer comes is of no concern here."""
    started = clocks.now
    with suppress(Undecided):
        question(*arguments, **limits)
    return clocks.now - started


@pytest.fixture
def clocks(monkeypatch):
    monkeypatch.setattr(settings, "threads", 1)
    return Clocks(monkeypatch, tick=0.004)


@pytest.mark.parametrize("limit", ["budget", "argument", "quotient"])
@pytest.mark.parametrize("name", QUESTIONS)
@pytest.mark.slow
def test_a_method_ends_in_time(name, limit, clocks, monkeypatch):
    monkeypatch.setattr(settings, "budget", 1 if limit == "budget" else 100)
    Q = A.quotient(HARD, timeout=1 if limit == "quotient" else None)
    if name.endswith(("_syzygies", "solve_left")):
        with monkeypatch.context() as meanwhile:
            meanwhile.setattr(settings, "budget", 1)
            Q.gens()  # The first element that is made waits for a basis.
    limits = {"timeout": 1} if limit == "argument" else {}
    assert time_taken(clocks, QUESTIONS[name], Q, **limits) < 3


@pytest.mark.parametrize("name", OPERATORS)
def test_an_operator_ends_with_the_timeout_of_its_quotient(name, clocks):
    # Making an element is one question, and asking about it another.
    assert time_taken(clocks, OPERATORS[name], A.quotient(HARD, timeout=1)) < 5


@pytest.mark.parametrize("options", [{"timeout": 1}, {}])
def test_a_long_division_ends_too(options, clocks, monkeypatch):
    monkeypatch.setattr(settings, "budget", 1)
    monkeypatch.setattr(settings, "kernel", "python")
    Q = FreeAlgebra(QQ, "d, x, a, b").quotient("[d, x] = x^2 + a", "aba = bab", **options)
    assert time_taken(clocks, Q, "d^9*x^9") < 3


@pytest.mark.parametrize("syzygies", [False, True])
def test_a_lifted_basis_that_is_infinite_ends_with_the_budget(syzygies, clocks):
    ideal = FreeAlgebra(QQ, "a, b").ideal("aba - bab")
    assert time_taken(clocks, ideal.lift_basis, syzygies=syzygies) < 2 * settings.budget


@pytest.mark.parametrize("question", ["basis", "group"])
def test_listing_many_words_ends_with_the_timeout(question, clocks):
    Q = A.quotient(
        "[a, b], [a, c], [b, c], a^99, b^99, c^99", "6*a + 4*b" if question == "group" else 0
    )
    assert Q.relations.groebner_basis().complete
    with pytest.raises(Undecided, match="time ran out"):
        getattr(Q, question)(timeout=0.5)


def test_each_step_of_a_resolution_keeps_its_timeout(clocks):
    relations = "a^2, b^2, c^2, ab + bc + ca, ba + ac + cb"
    matrix = FreeAlgebra(GF(32003), "a, b, c").quotient(relations).matrix([["a"], ["b"], ["c"]])
    for _ in range(6):
        started, matrix = clocks.now, matrix.row_syzygies(timeout=1)
        assert clocks.now - started < 2


def test_an_open_question_is_undecided_when_the_budget_ends(clocks, monkeypatch):
    monkeypatch.setattr(settings, "budget", 1)
    with pytest.raises(Undecided, match="time ran out"):
        FreeAlgebra(QQ, "a, b, c, d, e").ideal(TSEITIN).solve_word_problem()
    assert 0.5 < clocks.now < 3


@pytest.mark.parametrize("options", [{}, {"algorithm": "buchberger"}], ids=str)
def test_a_busy_machine_costs_no_answer(options, monkeypatch):
    clocks = Clocks(monkeypatch, tick=20, share=1e-7)
    Q = FreeAlgebra(ZZ, "s, t").quotient("s^2 = 1", "t^3 = 1", "(s*t)^2 = 1", **options)
    assert Q.dimension() == 6 and Q.group() == (6, [])
    assert Q("s*t") == Q("t^2*s") and Q("s") ** -1 == Q("s")
    M = Q.matrix([["s - 1"], ["t - 1"]])
    assert M.solve_left([["s*t - 1"]]) * M == Q.matrix([["s*t - 1"]])
    assert M.row_syzygies().complete and Q.ideal("2*s - 2").torsion_primes() == [2]
    assert Q.ideal("s - 1").intersection(Q.ideal("t - 1")).complete
    assert clocks.now > settings.budget


@pytest.mark.parametrize("name", [*QUESTIONS, *OPERATORS])
def test_the_bound_and_the_threads_of_a_quotient_hold(name, clocks, monkeypatch):
    made, init = [], Budget.__init__

    def noting(self, *arguments, **options):
        init(self, *arguments, **options)
        made.append((self.bound, self.timeout, self.threads))

    Q = pickle.loads(pickle.dumps(A.quotient(HARD, bound=3, timeout=0.5, threads=3)))
    monkeypatch.setattr(Budget, "__init__", noting)
    time_taken(clocks, (QUESTIONS | OPERATORS)[name], Q)
    # One thread puts in order what a stopped run has reached.
    assert {options for options in made if options[2] != 1} == {(3, 0.5, 3)}


class Asked(Exception):
    pass


class Elsewhere(NativeBackend):
    name = "elsewhere"

    def basis(self, *_):
        raise Asked

    module_basis = lift = lift_basis = syzygies = basis


# These need the engine's record or orders of their own.
NATIVE = {*(f"ideal.{name}" for name in OF_TWO_SIDED.keys() - {"counterexample"})}


@pytest.mark.parametrize("name", sorted({*QUESTIONS, *OPERATORS} - NATIVE - {"kernel", "preimage"}))
def test_the_backend_of_a_quotient_is_asked(name, clocks):
    with pytest.raises(Asked):
        (QUESTIONS | OPERATORS)[name](A.quotient(HARD, backend=Elsewhere(), timeout=1))


@pytest.mark.parametrize(
    "derive",
    [
        lambda Q: Q.quotient("c^9"),
        lambda Q: Q.quotient(Q.ideal("c^9")),
        lambda Q: Q.change_ring(GF(5)),
        lambda Q: Q.change_ring("QQ(q)").specialize(q=1),
        lambda Q: Q.free_algebra("t"),
        lambda Q: Q.ideal("c^9").change_ring(QQ).algebra,
        lambda Q: Q(A.quotient("aba - bab")("a")).parent(),
    ],
)
def test_a_derived_quotient_has_the_options(derive):
    assert derive(A.quotient("aba - bab", bound=5)).ideal().groebner_basis(timeout=5).bound == 5


def test_counting_words_ends_with_a_timeout_and_not_with_the_default_budget(monkeypatch):
    Q = FreeAlgebra(QQ, "a, b").quotient("a*b")
    assert Q.hilbert_function(2) == [1, 2, 3]
    Clocks(monkeypatch, tick=0.01)
    with pytest.raises(Undecided, match="time ran out"):
        Q.hilbert_function(5000, timeout=5)
    assert Q.hilbert_function(5000)[-1] == 5001
