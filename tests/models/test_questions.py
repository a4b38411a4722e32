"""Questions that the order as given does not answer."""

import json
import math
import random

import pytest
from flint import fmpq_mat

from benchmarks.questions import ask, listings
from ncgb import GF, QQ, ZZ, FreeAlgebra, InputError, Undecided, settings
from ncgb.adapters.cli import main
from ncgb.engine.completion import Completion
from ncgb.models.advice import better_order
from tests.helpers.cases import ideal_of, load_cases, read_cases
from tests.helpers.oracle import TSEITIN, random_polynomial

INFINITE = [case for case in read_cases("paper.json") if case.get("finite") is False]
COMMUTE = "[x, y], [x, z], [y, z]"


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    monkeypatch.setattr(settings, "budget", 60)


@pytest.mark.parametrize("case", load_cases("questions.json"))
@pytest.mark.slow
def test_the_reference_questions_under_several_listings(case):
    is_small = len(case["variables"]) <= 4 and case["name"] != "mathieu-11"
    for variables in listings(case["variables"], 4 if is_small else 1):
        assert ask(case, variables) == case["answer"]


@pytest.mark.parametrize("case", INFINITE, ids=lambda case: case["name"])
def test_the_infinite_examples_of_the_paper_have_final_forms(case):
    ideal, rng = ideal_of(case), random.Random(0)
    A, deep = ideal.algebra, ideal_of(case).groebner_basis(10)
    Q = A.quotient(ideal)
    for _ in range(5):
        f = random_polynomial(rng, A, 6, 4, 30)
        other = f + random_polynomial(rng, A, 2) * rng.choice(ideal.gens())
        assert ideal.reduce(f) == deep.reduce(f) == Q(other).lift()
        assert Q(other).is_final() and hash(Q(f)) == hash(Q(other))


@pytest.mark.parametrize(
    ("ring", "relations", "words"),
    [
        (QQ, "x*y = 1", "under the order as given"),
        (QQ, "[x, y] = x^2 + 1", "y > x"),
        (QQ, "x*y*x = y*x*y", "where t0 = "),
        (ZZ, f"{COMMUTE}, 2*x*z = 1, 3*x*y = z^2", "complete basis"),
        (ZZ, "2*x*y + x", "no torsion"),
        (ZZ, "y*x - 3*x*y - 3*z, z*x - 2*x*z + y, z*y - y*z - x", "complete basis"),
        (ZZ, "2*x, 3*y, 6*z*x", "6 kills all torsion"),
    ],
)
def test_a_solved_word_problem_needs_no_budget(ring, relations, words, monkeypatch):
    A, rng = FreeAlgebra(ring, "x, y, z" if "z" in relations else "x, y"), random.Random(1)
    ideal, deep = A.ideal(relations), A.ideal(relations).groebner_basis(8)
    proof = ideal.solve_word_problem()
    assert words in proof and repr(proof) == str(proof)
    monkeypatch.setattr(settings, "budget", 0)
    Q = A.quotient(ideal)
    for _ in range(10):
        f = random_polynomial(rng, A, 4)
        member = random_polynomial(rng, A, 5) * rng.choice(ideal.gens()) * f
        assert member in ideal and (f + member in ideal) == (deep.reduce(f) == 0)
        assert Q(f + member) == Q(f) and hash(Q(f + member)) == hash(Q(f))


def test_a_grading_solves_it_where_no_number_kills_the_torsion(monkeypatch):
    monkeypatch.setattr(settings, "budget", 4)
    ideal = FreeAlgebra(ZZ, "x, y").ideal("x^2 - 3*y*x")
    assert "homogeneous" in ideal.solve_word_problem()
    assert "3*x*y*x - 9*y^2*x" in ideal and "x*y*x - 3*y^2*x" not in ideal


def test_an_open_question_says_what_was_tried(monkeypatch):
    monkeypatch.setattr(settings, "budget", 0.3)
    with pytest.raises(Undecided, match=r"raise the timeout.*\d+ other presentations"):
        FreeAlgebra(QQ, "a, b, c, d, e").ideal(TSEITIN).solve_word_problem()


@pytest.mark.parametrize("ring", [QQ, GF(2), "Zmod(4)"])
def test_a_complete_basis_over_the_integers_is_not_computed_again(ring, monkeypatch):
    ideal = FreeAlgebra(ZZ, "a, b").ideal("a^2 = 1, b^3 = 1, (a*b)^5 = 1")
    assert ideal.groebner_basis().complete
    monkeypatch.setattr(Completion, "advance", None)
    Q = ideal.algebra.quotient(ideal)
    assert Q.dimension() == Q.change_ring(ring).dimension() == 60
    assert "a*b - b*a" not in ideal.change_ring(ring)


def test_almost_commutative_algebras():
    weyl = FreeAlgebra(ZZ, "d, x").quotient("d*x - x*d = 1")
    assert 1 not in weyl.left_ideal("x*d - 2") and 1 not in weyl.right_ideal("d^2 - x")
    assert "x*d^2 - d" in weyl.left_ideal("x*d - 2")
    quantum = FreeAlgebra("QQ(q)", "x, y, z").quotient("xy = q*yx, xz = q*zx, yz = q*zy, xz")
    assert (quantum.gk_dimension(), quantum.dimension()) == (2, math.inf)
    ideal = FreeAlgebra(ZZ, "x, y, z").ideal(f"{COMMUTE}, 6*x*z - 2*y")
    assert ideal.torsion_primes() == [2]
    assert ideal.saturation(2) == ideal.algebra.ideal(f"{COMMUTE}, 3*x*z - y")


def test_an_elimination_is_complete_by_a_model():
    A = FreeAlgebra(QQ, "t, x, y, z")
    ideal = A.ideal(f"{COMMUTE}, [t, x], [t, y], [t, z], t*x*z - 1, t*y*x*z - t*z^2")
    found = ideal.eliminate("t")
    assert found.complete and found == A.ideal(f"{COMMUTE}, x*y - z")


def test_a_certificate_from_another_presentation_is_in_the_generators():
    ideal = FreeAlgebra(QQ, "a, b").ideal("a*b*a - b*a*b")
    ideal.solve_word_problem()
    f = ideal.algebra("a*b^40*a*b - b*a*b^2*a^39")
    assert sum(c * u * ideal.gens()[i] * v for c, u, i, v in ideal.lift(f)) == f


def test_the_matrices_of_a_counterexample_satisfy_the_relations():
    A = FreeAlgebra(QQ, "a, b, A, B")
    ideal = A.ideal("aA = 1, Aa = 1, bB = 1, Bb = 1, aba = bab")
    quotient, matrices = ideal.counterexample("a - b")
    values = [fmpq_mat(matrices[name]) for name in A.variables]
    assert all(f(*values) == 0 * values[0] for f in ideal.gens()) and values[0] != values[1]
    assert quotient("a") != quotient("b") and quotient.dimension() == values[0].nrows()
    with pytest.raises(InputError, match="is a member"):
        ideal.counterexample("a*b*a*B - b*a")


def test_the_advice_names_a_better_order():
    ideal = FreeAlgebra(QQ, "x, y").ideal("[x, y] = x^2")
    assert not ideal.groebner_basis(8).complete
    assert "complete basis of 1 element under deglex with y > x" in better_order(ideal._system)


def test_the_command_gives_final_forms_and_counterexamples(tmp_path, capsys):
    path = tmp_path / "problem.txt"
    path.write_text("variables: x, y\n2xy + x\n")

    def run(command, *arguments):
        assert main([command, str(path), *arguments, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    result = run("reduce", "3xy")
    assert (result["normal_forms"], result["complete"], result["final"]) == (
        ["x*y - x"],
        False,
        True,
    )
    found = run("member", "x", "--counterexample")["counterexample"]
    Q = FreeAlgebra(found["ring"], "x, y").quotient(found["relations"])
    assert Q("x") != 0 == Q("2xy + x") and len(found["matrices"]["x"]) == Q.dimension()
