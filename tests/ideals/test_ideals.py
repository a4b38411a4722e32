"""Membership, comparison, torsion, elimination, intersection and homomorphisms."""

import json
import pickle
import random

import pytest

from ncgb import GF, QQ, ZZ, FreeAlgebra, InputError, NcgbWarning, Undecided, Zmod, settings
from ncgb.adapters.cli import main
from ncgb.ideals.elimination import Elimination
from ncgb.support.budget import Budget, Spent
from tests.helpers import lattices
from tests.helpers.oracle import (
    NEEDS_LENGTH_7,
    RINGS,
    SATURATED,
    TORSION,
    TSEITIN,
    random_polynomial,
    words_up_to,
)

A = FreeAlgebra(ZZ, "z, y, x")
B = FreeAlgebra(ZZ, "x, y")
APEL1 = ["y*x - 3*x*y - 3*z", "z*x - 2*x*z + y", "z*y - y*z - x"]
APEL4 = ["z*y - y*z + z^2", "z*x + y^2", "y*x - 3*x*y"]
SATURATED += ["z^3 - xy"]


def graded_ideal(rng, algebra):
    count = rng.randint(1, 3)
    return algebra.ideal([random_polynomial(rng, algebra, 3, 3, 6, True) for _ in range(count)])


def words_of(algebra, degree):
    return [w for w in words_up_to(algebra, degree) if len(w) == degree]


def component(ideal, degree):
    """The members of one degree, by multiplying out the homogeneous generators."""
    algebra = ideal.algebra
    rows = [
        lattices.integers(algebra.ring, {u + w + v: c for w, c in f.terms()})
        for f in ideal.gens()
        for u, v in lattices.frames(len(algebra.variables), degree - f.degree())
        if len(u + v) + f.degree() == degree
    ]
    return lattices.echelon(algebra.ring, rows, words_of(algebra, degree))


def in_ring(ring, rows):
    return [{w: ring(c) for w, c in row.items()} for row in rows]


def test_non_members_are_proven_where_the_basis_is_infinite():
    ideal = A.ideal(APEL1)
    assert "x" not in ideal
    # A member over Q, so only a residue ring shows it.
    assert not ideal.contains("4*x*y + 3*z", bound=4)
    assert "12*x*y + 9*z" in ideal
    assert not ideal.groebner_basis(6).complete


def test_a_weighted_grading_proves_a_non_member():
    ideal = FreeAlgebra(QQ, "x, y, z").ideal("x*y*x - y*x*y", "z*x*x - z*z")
    assert not ideal.contains("x*y*x*y", bound=4)
    assert ideal.reduce("x*y*x*y", bound=4) == ideal.algebra("y*x*y^2")


def test_weights_never_refuse_a_member_that_needs_longer_words():
    ideal = FreeAlgebra(QQ, "x, y, z").ideal("x^3 - y", "x^2*z - z*x^2", "x*z*x")
    member = ideal.algebra("y*z")
    assert member in ideal
    for bound in range(6):
        try:
            assert ideal.algebra.ideal(ideal.gens()).contains(member, bound=bound)
        except Undecided:
            assert bound < 5


@pytest.mark.parametrize("seed", range(30))
def test_membership_agrees_with_linear_algebra(seed):
    rng = random.Random(seed)
    algebra = FreeAlgebra(rng.choice([*RINGS, QQ]), "x, y", rng.choice(["deglex", "elimlex"]))
    ideal, words = graded_ideal(rng, algebra), words_of(algebra, 4)
    rows = component(ideal, 4)
    for row in [*rows[:3], *({w: rng.choice([1, 2, 6])} for w in rng.sample(words, 4))]:
        expected = lattices.echelon(algebra.ring, [*rows, row], words) == rows
        assert (algebra.from_terms(row) in ideal) == expected
        assert (ideal.reduce(algebra.from_terms(row)) == 0) == expected


def test_an_open_question_ends_with_the_budget(monkeypatch):
    monkeypatch.setattr(settings, "budget", 0.2)
    ideal = FreeAlgebra(QQ, "a, b, c, d, e").ideal(TSEITIN)
    with pytest.raises(Undecided, match=r"time ran out; raise .* tried: \d+ other presentations"):
        ideal.solve_word_problem()
    with pytest.raises(Undecided):
        ideal.reduce("c*a - e")


def test_the_memory_limit_leaves_a_question_undecided(monkeypatch):
    def reserve(self, size=0):
        raise Spent("memory")

    monkeypatch.setattr(Budget, "check", reserve)
    with pytest.raises(Undecided, match="memory"):
        A.ideal(APEL1).contains("12*x*y + 9*z")


def test_a_quotient_passes_its_bound_on():
    Q = FreeAlgebra(QQ, "x, y").quotient("x*y*x - y*x*y", bound=3)
    with pytest.raises(Undecided, match="bound 3"):
        Q.left_ideal("x^9").contains(f"({NEEDS_LENGTH_7})*y")
    assert Q.ideal("x", "y").syzygies().bound == 3


def test_comparisons():
    small, large = A.ideal(TORSION), A.ideal(SATURATED)
    assert small < large and small <= large and large > small and large >= small
    assert small != large and not large <= small and not small < small
    assert small + large == large
    assert small != FreeAlgebra(QQ, "z, y, x").ideal(TORSION) and small != 1
    assert small.change_ring(QQ) == large.change_ring(QQ)
    with pytest.raises(InputError, match="cannot mix"):
        assert small <= B.ideal("x")


def test_a_proven_difference_wins_over_an_open_generator():
    C = FreeAlgebra(QQ, "x, y")
    hard = C.ideal("x*y*x - y*x*y", "x^30*y - y")
    assert not C.ideal("x*y - y*y", 1) <= hard
    assert C.ideal("x*y - y*y") != hard + C.ideal("x")


def test_the_saturation_of_the_paper(kernel):
    ideal = A.ideal(TORSION)
    assert ideal.colon(2) == ideal.saturation(2) == ideal.torsion_ideal() == A.ideal(SATURATED)
    assert ideal.colon(2).complete and ideal.colon(3) == ideal
    assert ideal.torsion_primes() == [2]


def test_torsion_primes_of_the_paper():
    apel4 = FreeAlgebra(ZZ, "x, y, z", "degrightlex").ideal(APEL4)
    assert apel4.torsion_primes() == [2, 3, 7]
    assert A.ideal(APEL1).torsion_primes() == [3]
    assert "4*x*y + 3*z" in A.ideal(APEL1).colon(3)
    assert A.ideal(APEL1).colon(2) == A.ideal(APEL1)


def test_a_leading_coefficient_need_not_mean_torsion():
    assert B.ideal("2*x*y + x").torsion_primes() == []
    assert B.ideal("2*x - 1").saturation(2) == B.ideal("2*x - 1")
    assert B.ideal("6*x*y*x - 6*y*x*y").torsion_primes() == [2, 3]


def test_dividing_by_any_integer():
    ideal = B.ideal("12*x", "y")
    assert ideal.colon(0) == B.ideal(1) and ideal.colon(-1) == ideal
    assert ideal.colon(-8) == B.ideal("3*x", "y") and ideal.saturation(6) == B.ideal("x", "y")
    p, q = 2**89 - 1, 2**107 - 1
    assert B.ideal(f"{p * p}*x", f"{q}*y").colon(p * q) == B.ideal(f"{p}*x", "y")
    assert ideal.change_ring(GF(5)).colon(5) == B.change_ring(GF(5)).ideal(1)
    assert B.change_ring(Zmod(12)).ideal().saturation(2).gens() == (3,)
    with pytest.raises(InputError, match="by an integer"):
        ideal.colon("x")
    with pytest.raises(InputError, match="over ZZ"):
        ideal.change_ring(QQ).torsion_primes()


@pytest.mark.parametrize("seed", range(30))
def test_colon_and_saturation_agree_with_linear_algebra(seed, kernel):
    rng = random.Random(seed)
    ring, n = rng.choice([ZZ, ZZ, ZZ, Zmod(12), Zmod(8)]), rng.choice([2, 3, 4, 6])
    algebra = FreeAlgebra(ring, "x, y")
    ideal = graded_ideal(rng, algebra)
    results = [(n, ideal.colon(n, bound=4)), (n**40, ideal.saturation(n, bound=4))]
    for (factor, found), degree in zip(results * 2, [3, 3, 4, 4], strict=True):
        images = {w: {w: ring(factor)} for w in words_of(algebra, degree)}
        expected = lattices.kernel(ring, images, in_ring(ring, component(ideal, degree)))
        assert component(found, degree) == expected


@pytest.mark.parametrize("seed", range(30))
def test_torsion_agrees_with_the_smith_form(seed):
    rng = random.Random(seed)
    generators = [random_polynomial(rng, B, 2, 3, 4) for _ in range(2)]
    ideal = B.ideal(*generators, "x^3 - 2*x", "y^2 - y", "(x*y)^2", "y*x^2*y")
    group = B.quotient(ideal).group()
    exponent = max(group.torsion, default=1)
    assert ideal.torsion_primes() == [int(p) for p, _ in ZZ(exponent).factor()]
    free = B.quotient(ideal.torsion_ideal()).group()
    assert (free.rank, list(free.torsion)) == (group.rank, [])


@pytest.mark.parametrize("seed", range(30))
def test_intersections_agree_with_linear_algebra(seed, kernel):
    rng = random.Random(seed)
    ring = rng.choice([*RINGS, QQ])
    algebra = FreeAlgebra(ring, "x, y")
    first, second = graded_ideal(rng, algebra), graded_ideal(rng, algebra)
    found = first.intersection(second, bound=4)
    # What is called complete must be right beyond the bound too.
    for degree in range(1, 6 if found.complete else 5):
        words = words_of(algebra, degree)
        rows = component(first, degree)
        images = {(i,): row for i, row in enumerate(in_ring(ring, rows))}
        sums = lattices.kernel(ring, images, in_ring(ring, component(second, degree)))
        common = [
            {w: sum(c * rows[i].get(w, 0) for (i,), c in s.items()) for w in words} for s in sums
        ]
        assert component(found, degree) == lattices.echelon(ring, common, words)


@pytest.mark.parametrize(
    ("first", "second", "common"),
    [
        (["2*x"], ["3*x"], ["6*x"]),
        (["2*x"], ["3*y"], ["6*x*y", "6*y*x"]),
        (["x - 1"], ["x + 1"], ["x^2 - 1", "[x, y]"]),
        (["x*y*x - y*x*y"], ["x - y"], ["x*y*x - y*x*y"]),
        (["x"], [], []),
    ],
)
def test_finitely_generated_intersections_are_proven_so(first, second, common):
    found = B.ideal(first).intersection(B.ideal(second))
    assert found.complete and found == B.ideal(common)


def test_a_part_never_answers_for_the_whole(monkeypatch):
    monkeypatch.setattr(settings, "budget", 0.3)
    C = FreeAlgebra(QQ, "x, y, z")
    part = C.ideal("x").intersection(C.ideal("y"), bound=3)
    assert (part.complete, part.bound) == (False, 3) and "up to length 3" in repr(part)
    assert "x*z^9*y" in part and "x*z^9" not in part
    assert part <= C.ideal("x") and part != C.ideal("x")
    assert not part.groebner_basis().complete
    assert C.quotient(part).hilbert_function(3) == [1, 3, 7, 15]
    for question in [
        lambda: part == C.ideal(part.gens()),
        lambda: part.reduce("x*z^9*y"),
        lambda: "x*z^9*y" in part + C.ideal("x^2"),
        lambda: "x*z^9*y" in part.change_ring(GF(5)),
        lambda: "x*z^9*y" in pickle.loads(pickle.dumps(part)),
        lambda: "x*z^9*y" in part.eliminate("z", bound=3) + part,
        lambda: C.quotient(part).hilbert_function(5),
        lambda: "x*z^9*y" in C.quotient(part).left_ideal("x^2"),
        lambda: C.quotient(part).hom(C.quotient(part).gens()),
    ]:
        with pytest.raises(Undecided):
            question()


@pytest.mark.parametrize("seed", range(30))
def test_kernels_agree_with_linear_algebra(seed):
    rng = random.Random(seed)
    ring = rng.choice([*RINGS, QQ])
    source, cover = FreeAlgebra(ring, "x, b"), FreeAlgebra(ring, "x, y")
    ideal = graded_ideal(rng, cover) if seed % 3 else cover.ideal()
    images = [random_polynomial(rng, cover, 1, 2, 3, True) for _ in range(2)]
    found = source.hom(images, cover.quotient(ideal)).kernel(bound=4)
    for degree in range(1, 6 if found.complete else 5):
        words = words_of(source, degree)
        values = {w: dict(cover(source.from_terms({w: 1})(*images)).terms()) for w in words}
        expected = lattices.kernel(ring, values, in_ring(ring, component(ideal, degree)))
        assert component(found, degree) == expected


def test_elimination():
    ideal = A.ideal(TORSION)
    z, y, x = A.gens()
    assert ideal.eliminate(x, y) == ideal.eliminate("y, x") == A.ideal("8*z^3 + 2*z")
    assert ideal.eliminate(x) == A.ideal([f.subs(x=z * y - y * z) for f in ideal.gens()])
    assert ideal.eliminate([]) == ideal
    assert B.ideal("2*x - 1", "x*y", "6").eliminate("x", "y") == B.ideal(3)
    assert B.ideal("x*y*x - y*x*y").eliminate("x") == B.ideal()
    with pytest.raises(InputError, match="not a variable"):
        ideal.eliminate(x * y)


@pytest.mark.parametrize("order", ["deglex", "elimlex", "elimrightlex"])
def test_the_generators_of_an_elimination_do_without_the_variables(order):
    algebra = FreeAlgebra(ZZ, "x, y", order)
    for relations in (["3*y - 2"], ["3*y - 2", "3*x^2"]):
        found = algebra.ideal(relations).eliminate("x")
        assert found.complete and found.gens() == (algebra("3*y - 2"),)


def test_a_bounded_elimination_ends_where_the_direct_run_does_not(monkeypatch):
    monkeypatch.setattr(Elimination, "_directly", lambda self, budget: iter(()))
    first, second = A.ideal("2*y*z*y + 6"), A.ideal("3*x*y + 5")
    with pytest.warns(NcgbWarning, match="made homogeneous") as caught:
        found = first.intersection(second, bound=5)
    assert caught[0].filename == __file__
    assert (found.complete, found.bound) == (False, 5)
    (f,), (g,), generated = first.gens(), second.gens(), A.ideal(found.gens())
    assert generated.contains(f * g, bound=5) and generated.contains(g * f, bound=5)
    assert first.contains(found.gens()[0], bound=6) and second.contains(found.gens()[0], bound=6)


def test_kernels_over_the_integers_with_infinite_graphs():
    assert B.hom(["x + y", "x - y"]).kernel() == B.ideal()
    assert B.hom(["2*x", "3*x"]).kernel() == B.ideal("3*x - 2*y", "[x, y]")
    assert A.hom(A.quotient(APEL1).gens()).kernel() == A.ideal(APEL1)


def test_maps_between_quotients():
    S3 = B.quotient("x^2 - 1", "y^2 - 1", "(x*y)^3 - 1")
    C2 = FreeAlgebra(ZZ, "s").quotient("s^2 - 1")
    sign = S3.hom({"x": C2("s"), "y": C2("s")})
    assert sign("x*y + x") == C2("1 + s")
    assert sign.kernel() == S3.ideal("x - y")
    assert sign.preimage(C2.ideal("s + 1")) == S3.ideal("x + 1")
    assert sign(sign.preimage("3*s")) == C2("3*s")
    assert (sign * C2.hom([S3("x*y*x")])).images() == C2.gens()
    assert S3.ideal("2*x - 2*y").change_ring(QQ) == sign.kernel().change_ring(QQ)
    assert S3.ideal("2*x - 2*y").saturation(2) == sign.kernel()
    with pytest.raises(InputError, match="not well defined"):
        S3.hom([C2("s"), C2(1)])
    with pytest.raises(InputError, match="not in the image"):
        C2.hom([S3("x")]).preimage("y")
    with pytest.raises(InputError, match="1 images were given for 2"):
        B.hom(["x"])
    with pytest.raises(InputError, match="change_ring"):
        B.hom(FreeAlgebra(QQ, "x, y").gens())


def test_the_command(tmp_path, capsys):
    path = tmp_path / "apel1.json"
    path.write_text(json.dumps({"variables": A.variables, "generators": APEL1}))

    def ask(*arguments, status=0):
        assert main(["member", str(path), *arguments, "--json"]) == status
        return json.loads(capsys.readouterr().out)

    answer = ask("12xy + 9z")
    terms = [A(c) * A(u) * A(APEL1[i]) * A(v) for c, u, i, v in answer["certificate"]]
    assert answer["member"] is True and sum(terms) == A("12xy + 9z")
    assert ask("x") == {"member": False}
    assert ask("12xy + 9z", "--no-certificate") == {"member": True}
    assert ask("12xy + 9z", "--bound", "2")["member"] is None
    assert ask("12xy + 9z", "--timeout", "0", status=3)["member"] is None
    assert main(["member", str(path), "x*(z*y - y*z - x)"]) == 0
    assert capsys.readouterr().out.startswith("member\nx*z*y - x*y*z - x^2 = x*e2\n")
    assert main(["member", str(path), "w"]) == 2
