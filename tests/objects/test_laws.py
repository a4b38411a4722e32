"""An answer does not depend on what was asked before, and equal elements hash equally."""

import copy
import pickle
import random
from contextlib import suppress

import pytest

from ncgb import GF, QQ, ZZ, FreeAlgebra, Undecided
from tests.helpers.oracle import ALL_RINGS, SIDES, random_polynomial, random_vector

# Their bases are infinite as given, so a grading or another presentation has to answer.
ENDLESS = ["x*y*x - y*x*y", "[x, y] - x^2", "x^2 - x*y", "x*y*x - y*x"]


def presentation(seed):
    """One in which every question below has an answer."""
    rng = random.Random(seed)
    if seed % 3 == 0:
        A = FreeAlgebra(rng.choice([ZZ, QQ, GF(5)]), "x, y")
        return rng, A, [A(rng.choice(ENDLESS))]
    while True:
        A = FreeAlgebra(rng.choice(ALL_RINGS), "x, y", rng.choice(["deglex", "degrightlex"]))
        relations = [random_polynomial(rng, A) for _ in range(rng.randint(1, 3))]
        if A.ideal(relations).groebner_basis(6).complete:
            return rng, A, relations


def member(rng, A, relations):
    return random_polynomial(rng, A, 2) * rng.choice(relations) * random_polynomial(rng, A, 1)


def meddle(rng, Q):
    """Ask something within limits that may well be too tight. Only its traces matter."""
    I, f = Q.relations, random_polynomial(rng, Q.cover, 6)
    limits = rng.choice([{"timeout": 0}, {"timeout": 0.002}, {"bound": rng.randint(0, 7)}])
    question = rng.choice(
        [
            lambda: I.contains(f, **limits),
            lambda: I.reduce(f, **limits),
            lambda: I.groebner_basis(**limits),
            lambda: I.solve_word_problem(**limits),
            lambda: I.colon(2, **limits),
            lambda: Q.gk_dimension(**limits),
            lambda: Q.hilbert_function(3, **limits),
            lambda: Q(f) * Q(f),
        ]
    )
    with suppress(Undecided):
        question()


@pytest.mark.parametrize("seed", range(45))
def test_an_answer_does_not_depend_on_what_was_asked_before(seed):
    rng, A, relations = presentation(seed)
    f, g, bound = random_polynomial(rng, A, 4), member(rng, A, relations), rng.randint(3, 6)
    questions = [
        lambda Q: (f in Q.relations, g in Q.relations),
        lambda Q: Q.relations.reduce(f + g),
        lambda Q: (Q(f) == Q(f + g), Q(f) == Q(f + 1), Q(f).is_zero()),
        lambda Q: Q.relations.lift(g).check(),
        lambda Q: Q.relations.groebner_basis(bound),
        lambda Q: Q.dimension(),
        lambda Q: Q.gk_dimension(),
        lambda Q: Q.hilbert_function(4) if seed % 3 or Q.is_graded() else Q.gk_dimension(),
        lambda Q: Q.relations == A.ideal(g, *relations),
    ]
    used = A.quotient(relations)
    for question in rng.sample(questions, len(questions)):
        meddle(rng, used)
        assert question(used) == question(A.quotient(relations))


def twins(Q):
    relations = Q.relations.gens()
    written_again = Q.cover.quotient([0, *relations[::-1], *relations], timeout=600)
    return [Q, written_again, pickle.loads(pickle.dumps(Q)), copy.deepcopy(Q)]


@pytest.mark.parametrize("seed", range(45))
def test_equal_elements_hash_equally(seed):
    rng, A, relations = presentation(seed)
    quotients = twins(A.quotient(relations))
    polynomials = [A.zero(), A.one(), *(random_polynomial(rng, A, 5) for _ in range(3))]
    first = {}
    for _ in range(12):
        Q, f = rng.choice(quotients), rng.choice(polynomials)
        element = Q(f + member(rng, A, relations))
        earlier, hashed = first.setdefault(f, (element, hash(element)))
        assert element == earlier
        assert hash(element) == hash(earlier) == hashed
        meddle(rng, rng.choice(quotients))


@pytest.mark.parametrize("seed", range(30))
def test_equal_vectors_hash_equally(seed):
    rng, A, relations = presentation(seed)
    side, order = rng.choice(SIDES), rng.choice(["top", "pot"])
    modules = [Q.free_module(2, side, order) for Q in twins(A.quotient(relations))]
    texts, first = ["0", *(str(random_vector(rng, modules[0], 4)) for _ in range(2))], {}
    for _ in range(8):
        M, text, g = rng.choice(modules), rng.choice(texts), member(rng, A, relations)
        vector = M(text) + (M.gens()[0] * g if side == "right" else g * M.gens()[1])
        earlier, hashed = first.setdefault(text, (vector, hash(vector)))
        assert vector == earlier
        assert hash(vector) == hash(earlier) == hashed
        meddle(rng, M.algebra)
