import itertools
import math
import pickle
import random
from fractions import Fraction

import pytest

from ncgb import GF, QQ, ZZ, FreeAlgebra, Ideal, InputError, Undecided, Zmod, settings
from ncgb.bases.partial import Part
from tests.helpers.cases import ideal_of, load_cases
from tests.helpers.oracle import ALL_RINGS, random_polynomial

APEL1 = ["y*x - 3*x*y - 3*z", "z*x - 2*x*z + y", "z*y - y*z - x"]
SWEEDLER = ["x^2 - 1", "y^2", "x*y + y*x"]


def quotient(ring, names, *relations, order="deglex", weights=None, **options):
    return FreeAlgebra(ring, names, order, weights).quotient(*relations, **options)


def symmetric_group(n, ring=QQ):
    A = FreeAlgebra(ring, [f"s{i}" for i in range(1, n)])
    relations = [s * s - 1 for s in A.gens()]
    for (i, s), (j, t) in itertools.combinations(enumerate(A.gens()), 2):
        relations.append(s * t * s - t * s * t if j == i + 1 else s * t - t * s)
    return A.quotient(relations)


@pytest.mark.parametrize("ring", [QQ, ZZ])
def test_apel1_has_dimension_five(ring, monkeypatch):
    monkeypatch.setattr(settings, "budget", 2)
    Q = quotient(ring, "z, y, x", APEL1)
    assert Q.dimension() == 5
    assert [str(b) for b in Q.basis()] == ["1", "x", "y", "z", "x^2"]
    assert Q.hilbert_function(4) == [1, 3, 1, 0, 0]
    assert Q.gk_dimension() == 0


@pytest.mark.parametrize("case", load_cases("paper.json", "reports.json"))
def test_known_dimensions_and_members(case):
    ideal = ideal_of(case)
    Q = ideal.algebra.quotient(ideal, bound=case["bound"])
    assert not any(map(Q, case["generators"] + case.get("members", [])))
    if "dimension" in case:
        assert Q.dimension() == len(Q.basis()) == case["dimension"]


def test_words_are_counted_and_not_listed():
    Q = symmetric_group(10)
    assert Q.dimension() == math.factorial(10)
    assert Q.hilbert_function(2) == [1, 9, 44]
    assert [str(w) for w in itertools.islice(Q.normal_words(), 3)] == ["1", "s9", "s8"]
    with pytest.raises(InputError, match="normal_words"):
        Q.basis()


@pytest.mark.parametrize("seed", range(40))
def test_arithmetic_is_that_of_the_free_algebra(seed):
    rng = random.Random(seed)
    A = FreeAlgebra(rng.choice(ALL_RINGS), "x, y")
    relations = [random_polynomial(rng, A, homogeneous=True) for _ in range(2)]
    Q = A.quotient(relations)
    f, g = (random_polynomial(rng, A, 2) for _ in range(2))
    other = f + g * rng.choice(relations)
    assert Q(f) == Q(other) and hash(Q(f)) == hash(Q(other))
    value = (Q(other) ** 2 - 3 * Q(g)) * Q(g) + (1 - Q(f)) + f * -Q(g)
    expected = (f**2 - 3 * g) * g + 1 - f - f * g
    assert value.lift() == A.ideal(relations).groebner_basis(6).reduce(expected)
    assert (Q(f) == Q(g)) == (f - g in A.ideal(relations))


def test_numbers_and_other_values():
    Q = quotient(QQ, "x, y", SWEEDLER)
    x, y = Q.gens()
    assert x * x == 1 and hash(x * x) == hash(1) and x != 1 and x != "x" and x != None  # noqa: E711
    assert y / 2 == Fraction(1, 2) * y and x ** (10**30) == 1 and not y * x * y
    assert Q.lift("x*y") == Q.cover("-y*x") and x in Q and 1 not in Q
    with pytest.raises(InputError, match="two quotients"):
        x + quotient(QQ, "x, y", "x")("y")
    with pytest.raises(InputError, match="cannot mix"):
        FreeAlgebra(ZZ, "x, y").quotient(Q.relations)
    with pytest.raises(InputError, match="fractions"):
        quotient(ZZ, "x", "4*x")("2*x") / 2


def test_pickling():
    Q = quotient(Zmod(6), "x, y", SWEEDLER, bound=8)
    elements = {Q("x*y"), Q("x + 1")}
    assert pickle.loads(pickle.dumps(elements)) == elements
    copy = pickle.loads(pickle.dumps(Q))
    assert copy == Q and hash(copy) == hash(Q) and copy("y") * Q("x") == -Q("x*y")


def test_an_infinite_basis_gives_proofs_or_undecided():
    Q = quotient(ZZ, "z, y, x", APEL1, bound=6)
    assert Q("y*x") == Q("3*x*y + 3*z") and Q("x") != 0
    assert Q("x").is_final() and hash(Q("x")) == hash(Q.cover("x"))
    Q = quotient(QQ, "x, y", "x*y*x - y*x*y - 1", bound=3)
    with pytest.raises(Undecided, match="bound"):
        Q.hilbert_function(2)
    with pytest.raises(Undecided):
        Q.gk_dimension()


def test_a_graded_basis_grows_with_the_question():
    Q = quotient(QQ, "b, a", "a*b*a - b*a*b")
    a, b = Q("a"), Q("b")
    assert len({b * a**9 * b * a, a * b * a * b**9 * 1, a * b * a * a * b**8}) == 2
    assert Q.dimension() == math.inf
    assert str(Q.hilbert_series()) == "1/(1 - 2*t + t^3)"
    assert len(list(Q.normal_words(6))) == sum(Q.hilbert_function(6)) == 79


def test_positive_weights_also_make_normal_forms_final():
    Q = quotient(QQ, "x, y, z", "x*y*x - y*x*y", "z - x*y")
    assert len({Q("z*x"), Q("y*z"), Q("x*z")}) == 2


def test_the_zero_ring_and_the_free_algebra():
    for ring in (ZZ, QQ, Zmod(12)):
        Q = quotient(ring, "x", "x", "x - 1")
        assert Q.one() == Q.zero() and Q.basis() == [] and Q.one().matrix() == []
        assert (Q.dimension(), Q.gk_dimension(), Q.hilbert_function(1)) == (0, 0, [0, 0])
        assert str(Q.hilbert_series()) == "0" and list(Q.normal_words()) == []
        Q = quotient(ring, "x, y")
        assert Q.dimension() == Q.gk_dimension() == math.inf and not Q.is_finite_dimensional()
        assert str(Q.hilbert_series()) == "1/(1 - 2*t)"
    assert quotient(ZZ, "x", "2").dimension() == 0


@pytest.mark.parametrize("seed", range(60))
def test_counting_agrees_with_listing(seed):
    rng = random.Random(seed)
    words = ["".join(rng.choices("ab", k=rng.randint(2, 4))) for _ in range(rng.randint(1, 5))]
    Q = quotient(GF(2), "b, a", ["*".join(word) for word in words])
    everything = ("".join(w) for n in range(9) for w in itertools.product("ab", repeat=n))
    normal = [w for w in everything if not any(word in w for word in words)]
    assert list(Q.normal_words(8)) == [Q.cover("*".join(w) or "1") for w in normal]
    series = Q.hilbert_series()
    assert series.coefficients(60) == Q.hilbert_function(60)
    assert sum(series.coefficients(8)) == len(normal)
    short, long = (sum(series.coefficients(n)) for n in (200, 400))
    growth = math.log2(long / short)
    assert Q.gk_dimension() == (round(growth) if growth < 10 else math.inf)


def test_a_series_of_high_degree():
    Q = quotient(QQ, "x, y, z, t", [f"x*{a}^{n}*x" for a in "yz" for n in (20, 31)])
    assert Q.hilbert_series().coefficients(400) == Q.hilbert_function(400)
    A = FreeAlgebra(QQ, ["x", *(f"y{i}" for i in range(3))])
    assert A.quotient("x^300").hilbert_series().denominator == (1, *[-3] * 300)


def test_growth_does_not_depend_on_the_order():
    # Under elimlex the normal words are y^i*x^j, yet the algebra grows exponentially.
    assert quotient(QQ, "x, y", "x*y - y^2*x", order="elimlex").gk_dimension() == math.inf
    assert quotient(QQ, "x, y", "x - y^3", order="elimlex").gk_dimension() == 1
    assert quotient(QQ, "x, y", "[x, y] - 1", order="wlex", weights=[1, 5]).gk_dimension() == 2
    Q = quotient(QQ, "x, y", "x - y^2", "y^4", order="elimlex")
    assert Q.hilbert_function(4) == [1, 1, 1, 1, 0] and Q.dimension() == 4


def test_finitely_many_words_at_the_bound_lead_to_the_dimension():
    assert quotient(QQ, "x, y", SWEEDLER, bound=2).dimension() == 4
    assert quotient(QQ, "x, y", "x^2 - y", "y^2", "x*y - 1", "y*x", bound=2).dimension() == 0


def test_modulo_m_the_dimension_is_the_number_of_generators():
    free = quotient(Zmod(6), "x, y", "2*x", "3*y", "x^2", "y^2")
    assert free.dimension() == len(free.group().torsion) == 2
    with pytest.raises(InputError, match="change_ring"):
        free.basis()
    assert [str(b) for b in quotient(Zmod(4), "x, y", "2*x - y", "x^2").basis()] == ["1", "x"]
    assert quotient(Zmod(6), "x", "2*x").dimension() == math.inf
    p, q = 2**89 - 1, 2**107 - 1
    assert quotient(Zmod(p * q), "x", f"{p}*x^3 + x^2").dimension() == 3


@pytest.mark.parametrize("ring", [QQ, ZZ, Zmod(4), "QQ(q)"])
def test_matrices_are_a_representation(ring):
    Q = symmetric_group(3, ring)
    f, g = Q("2*s1 - s2*s1"), Q("s2 + 3")

    def times(a, b):
        return [[sum(x * y for x, y in zip(row, column)) for column in zip(*b)] for row in a]  # noqa: B905

    assert (f * g).matrix() == times(f.matrix(), g.matrix())
    assert (f * g).matrix("right") == times(g.matrix("right"), f.matrix("right"))
    assert sum(c * b for c, b in zip(f.coordinates(), Q.basis(), strict=True)) == f


def test_no_matrices_without_a_basis():
    for ring in (ZZ, Zmod(4)):
        with pytest.raises(InputError, match="not a basis"):
            quotient(ring, "x", "2*x", "x^2")("x").matrix()
    with pytest.raises(InputError, match="infinite"):
        quotient(QQ, "x")("x").matrix()


def test_ideals_and_quotients_of_a_quotient():
    Q = quotient(QQ, "x, y", SWEEDLER)
    x, y = Q.gens()
    J = Q.ideal(y)
    assert x * y in J and x not in J and Q.ideal("x*y") == J and Q.ideal(x - 1) >= J
    assert J + Q.ideal(x) == Q.ideal(1)
    R = Q.quotient(J)
    assert R.dimension() == 2 and R(x + y) == R("x") and R.quotient("x - 1").dimension() == 1
    assert Q.quotient(Q.cover.ideal("y")) == R
    with pytest.raises(InputError, match="left ideal"):
        Q.quotient(Q.left_ideal(y))
    with pytest.raises(InputError, match="do not hold"):
        Q(R("x"))


def test_free_algebras_over_a_quotient():
    C = quotient(ZZ, "i", "i^2 + 1")
    free = C.free_algebra("j")
    assert free("i*j") != free("j*i") and free(C("i")) ** 2 == -1
    assert free.quotient("j^2 + 1", "i*j + j*i").dimension() == 4
    assert C.free_algebra("x", central=True).quotient("x^3 - i").dimension() == 6
    with pytest.raises(InputError, match="already"):
        C.free_algebra("i")


def test_a_part_of_an_ideal_gives_no_false_answer():
    A = FreeAlgebra(QQ, "x, y")
    whole = A.ideal("x^2", "y^2", "[x, y]")
    part = Ideal._of(whole._system.marked(Part(bound=2)))
    Q = A.quotient(part)
    assert Q("x^2") == 0 and Q.is_finite_dimensional() and A.quotient(whole) != Q
    for question in (Q.dimension, Q.basis, Q.hilbert_series, lambda: Q("x") == Q("y")):
        with pytest.raises(Undecided, match="part"):
            question()
    Q = A.change_ring(ZZ).quotient(
        Ideal._of(A.change_ring(ZZ).ideal("x*y")._system.marked(Part(2, 2)))
    )
    assert Q.hilbert_function(2) == [g.rank for g in Q.groups(2)] == [1, 2, 3]
    for question in (Q.dimension, Q.group, lambda: Q.hilbert_function(3), lambda: Q.groups(3)):
        with pytest.raises(Undecided):
            question()


def test_no_time_gives_no_answer():
    Q = quotient(ZZ, "x, y", "2", "x*y", timeout=0)
    for question in (Q.dimension, lambda: Q.hilbert_function(0), lambda: Q.groups(0)):
        with pytest.raises(Undecided, match="time ran out"):
            question()
    assert (Q.dimension(timeout=600), Q.hilbert_function(0, timeout=600)) == (0, [0])
    assert Q.groups(0, timeout=600) == [(0, [2])]


@pytest.mark.parametrize("seed", range(40))
def test_the_size_does_not_depend_on_the_order(seed):
    rng = random.Random(seed)
    A = FreeAlgebra(rng.choice(ALL_RINGS), "x, y")
    relations = [str(random_polynomial(rng, A, 2)) for _ in range(rng.randint(1, 2))]
    answers = set()
    for order in ("deglex", "degrightlex", "elimlex", "elimrightlex"):
        Q = quotient(A.ring, "x, y", relations, order=order)
        answers.add((Q.dimension(), Q.gk_dimension()))
    assert len(answers) == 1
