"""Formulas as people type them, and the limits on what they expand to."""

import random

import pytest

from ncgb import QQ, ZZ, FreeAlgebra, InputError
from tests.helpers.random_values import RINGS, damaged

A = FreeAlgebra(ZZ, "x, y, z")
x, y, z = A.gens()


@pytest.mark.parametrize(
    ("expected", "spellings"),
    [
        (
            2 * x * y,
            ["2xy", "2 x y", "2·x⋅y", "2\xa0x\u2009y", "x*2*y", r"2x\cdot y", "2𝑥𝑦", "+2(x)y"],
        ),
        (
            x * y**2,
            ["xy^2", "x y**2", "xy^{2}", "xy²", "x*y^(3-1)", "x*\ny ^ 2", "xy^2;", "xy^2 # c"],
        ),
        (x**2 * y, ["x^2y", "x²y", "x^{2}y", "x^2*y*z^0"]),
        (x - y, ["x − y", "x–y", "x = y", "x == y", "x + -y", "-(y - x)", "x -\n y", "x\n- y"]),
        (x * y - y * x, ["[x, y]", "-[y,x]", "[x + 1,\n y]"]),
        (-(x**8), ["-x^2^3", "-(x^2)^4", "x^7*-x"]),
        (x**12, ["x¹²", "x^012"]),
        (2 * x, ["4x/2", "4/2*x", "x + x", "-4x/-2"]),
    ],
)
def test_spellings(expected, spellings):
    assert [A(text) for text in spellings] == [expected] * len(spellings)


def test_names():
    B = FreeAlgebra(ZZ, "a, ab, bc, c, x1, y_2")
    a, ab, _, c, x1, y2 = B.gens()
    assert B("ab") == ab
    assert B("cab^2") == c * ab**2
    assert B("x_1y2 + x_{1} y₂ + x1y_2a") == x1 * y2 * (2 + a)
    with pytest.raises(InputError, match=r"ambiguous.*(a\*bc|ab\*c)"):
        B("abc")
    assert FreeAlgebra(ZZ, "x1, x_1")("x1 - x_1") != 0


@pytest.mark.parametrize(
    ("text", "line", "column", "remedy"),
    [
        ("x + w", 1, 5, "declare it"),
        ("x2", 1, 1, "x^2"),
        ("X", 1, 1, "did you mean x"),
        ("x*(y + z", 1, 3, "add ')'"),
        ("x +\n [y, z", 2, 2, "add ']'"),
        ("(x]", 1, 1, "add ')'"),
        ("x + y)", 1, 6, "closes no bracket"),
        ("x + 0.5y", 1, 5, "fraction"),
        ("x + 3/4*y", 1, 7, "QQ"),
        ("x^-1", 1, 2, "inverse"),
        ("x⁻¹", 1, 2, "inverse"),
        ("1/x", 1, 3, "inverse"),
        ("x/0", 1, 3, "division by zero"),
        ("x^y", 1, 3, "whole number"),
        ("x 2", 1, 3, "operator"),
        ("x\ny", 2, 1, "operator"),
        ("x²^3", 1, 2, "brackets"),
        ("x +", 1, 3, "missing"),
        ("", 1, 1, "missing"),
        ("x[1]", 1, 2, "commutator"),
        ("x(1)", 1, 1, "index"),
        ("x, y", 1, 2, "one polynomial"),
        ("x $ y", 1, 3, "unexpected"),
        ("__import__('os')", 1, 1, "unknown name"),
    ],
)
def test_faults_have_a_place_and_a_remedy(text, line, column, remedy):
    with pytest.raises(InputError) as caught:
        A(text)
    assert (caught.value.line, caught.value.column) == (line, column)
    assert remedy in caught.value.cause


def test_random_formulas_agree_with_arithmetic():
    rng = random.Random(0)

    def formula(depth):
        if depth == 0:
            return rng.choice([("x", x), ("y", y), ("2", A(2)), ("xy", x * y), ("0", A(0))])
        (s, f), (t, g) = formula(depth - 1), formula(rng.randrange(depth))
        return rng.choice(
            [
                (f"{s} + {t}", f + g),
                (f"{s} - ({t})", f - g),
                (f"({s})({t})", f * g),
                (f"-x ({s})^2*y", -x * f * f * y),
                (f"[{s}, {t}]", f.commutator(g)),
            ]
        )

    for _ in range(300):
        text, f = formula(3)
        assert A(text) == f


@pytest.mark.parametrize("ring", RINGS)
@pytest.mark.filterwarnings("ignore::ncgb.NcgbWarning")
def test_fuzzing_gives_only_input_errors_and_both_paths_agree(ring):
    B, rng = FreeAlgebra(ring, "x, y"), random.Random(ring)
    seeds = [
        "3*x^2*y - 5/1*y + 1",
        "-x*y+2*y*x-7",
        "2 x y - 3xy = x * y^2 + 1/1",
        "[x, (y + q)^2] = 2xy²/(1 - a)",
        "x^{2}·y − 1",
    ]
    for _ in range(500):
        text = damaged(rng, rng.choice(seeds))
        # A comment at the end turns the quick path off.
        assert _or_none(B, text) == _or_none(B, text + " #")


@pytest.mark.parametrize("ring", ["ZZ", "GF(7)", "QQ(q)"])
@pytest.mark.filterwarnings("ignore::ncgb.NcgbWarning")
def test_long_stretches_between_brackets_read_as_they_do_term_by_term(ring, monkeypatch):
    B, rng = FreeAlgebra(ring, "x, y"), random.Random(ring)
    terms = [
        "3*x^2*y*x*y^3*x*y*y*x",
        "2 x y",
        "xy*yx*x*x*y*x*y",
        "6/2*y",
        "7",
        "-x",
        "x^0",
        "(2)y*x*x*y**2",
    ]

    def stretch():
        return "".join(rng.choice([" + ", " - ", "−"]) + rng.choice(terms) for _ in range(12))

    shapes = ["2*({})^2", "[{}, {}]", "{} + (x)(y) {} = {}", "x*({}\n{})", "{}*-y {} # c"]
    texts = [rng.choice(shapes).format(stretch(), stretch(), stretch()) for _ in range(40)]
    texts += [damaged(rng, text) for text in texts if "^2" not in text[-2:] for _ in range(5)]

    def outcome(text):
        try:
            return B(text)
        except InputError as error:
            return str(error)

    quick = [*map(outcome, texts)]
    monkeypatch.setattr("ncgb.syntax.parser.Parser.plain", lambda *_: None)
    monkeypatch.setattr("ncgb.syntax.parser.Parser._plain_factors", lambda *_: False)
    assert quick == [*map(outcome, texts)]
    assert not any(isinstance(f, str) for f in quick[:40])


def _or_none(B, text):
    try:
        return B(text)
    except InputError:
        return None


@pytest.mark.parametrize(
    "text",
    [
        "x^1000000000000",
        "(x+y)^200",
        "9^9^9^9",
        "(" * 100_000 + "x" + ")" * 100_000,
        "x^" + "(1^" * 1000 + "1" + ")" * 1000,
        "(x^1000)^1000000",
        "x^1000000*x",
        "(1 + x)^1000000",
        "(x+y)^11*(x+y)^11",
        "(9^999999)^2",
        "9^999999*(x+y)^15",
        "1" * 1_000_001,
    ],
    ids=lambda text: text[:20],
)
def test_past_a_limit(text):
    with pytest.raises(InputError, match="too large"):
        A(text)


@pytest.mark.parametrize(
    "text",
    ["q^1000000000000", "(q+s+t+1)^10000", "(q^9999-1)(s^9999-1)(t^9999-1)/((q-1)(s-1)(t-1))"],
)
def test_past_a_limit_in_the_parameters(text):
    with pytest.raises(InputError, match="too large"):
        FreeAlgebra("QQ(q,s,t)", "x")(text)


def test_powers_in_python_have_the_same_limits():
    for f, n in [(x, 10**12), (x + y, 200), (A(9), 9**9)]:
        with pytest.raises(InputError, match="too large"):
            f**n
    assert A(-1) ** (10**30 + 1) == -1
    assert FreeAlgebra("GF(7)", "x")("3^10^30") == pow(3, 10**30, 7)


def test_within_the_limits():
    B = FreeAlgebra(QQ, [f"x{i}" for i in range(1000)])
    word = tuple(random.Random(0).choices(range(1000), k=2000))
    f = B.from_terms({word: 10**10_000 + 1, (): -1}) / 3
    assert B(str(f)) == f
    assert B("".join(f"x{i}" for i in word)).leading_word() == word
    assert A("(" * 5000 + "x" + ")" * 5000) == x


@pytest.mark.parametrize("separator", [", ", "; ", "\n"])
def test_several_relations_in_one_text(separator):
    B = FreeAlgebra("ZZ", "x, y")
    text, relations = f"[x, y] = 1{separator}x^2", (B("x*y - y*x - 1"), B("x^2"))
    assert B.ideal(text).gens() == B.left_ideal(text).gens() == relations
    assert (
        B.quotient(text).relations.gens() == B.quotient().ideal(text).preimage.gens() == relations
    )
