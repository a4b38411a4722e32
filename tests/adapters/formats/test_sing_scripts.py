"""Singular scripts: those that people write, and ours in a real Singular."""

import contextlib
import random
import re
import subprocess

import pytest

from ncgb import FreeAlgebra, InputError, settings
from ncgb.adapters.formats import Problem, dumps, loads
from ncgb.adapters.singular._locate import locate
from tests.helpers.cases import foreign, read_cases
from tests.helpers.singulars import each_singular, needs_singular

START = 'LIB "freegb.lib"; ring r = 0,(x,y),Dp; ring R = freeAlgebra(r,5);\n'


def run(binary, script):
    command = [locate(binary), "-q", "--no-rc", "--no-shell"]
    return subprocess.run(command, input=script, text=True, capture_output=True, timeout=60).stdout


def test_the_scripts_of_the_paper():
    blocks = re.findall(
        r"(?s)begin{verbatim}(.*?)\\end{verbatim}", foreign("paper.tex").read_text()
    )
    cases = {case["name"]: case for case in read_cases("paper.json")}
    names = (
        "lower-bound-6 not-coprime-apart not-coprime-overlapping apel1-rational apel1 torsion hecke"
    )
    scripts = [block for block in blocks if "freeAlgebra" in block]
    scripts.append(scripts[-1] + next(block for block in blocks if "ideal L" in block))
    for script, name in zip(scripts, [*names.split(), "hecke-third-root"], strict=True):
        A, generators, bound, *_ = loads(script, "sing")
        assert (str(A.ring), bound) == (cases[name]["ring"], cases[name]["bound"])
        expected = map(A, cases[name]["generators"])
        assert {frozenset([f, -f]) for f in generators} == {frozenset([f, -f]) for f in expected}


@pytest.mark.parametrize(
    "script",
    [
        "ideal I = bracket(x, y), /* a; b */ 2x - 1; // ideal J = x;",
        "poly f = x*y; int n = 2; ideal I = f - y*x; I = I, n*var(1) - 1; std(I);",
        "int k = 1; k++; ideal I = x^(k-1)*y - y*x; I[size(I) + 1] = k*x - 1; quit; I = y;",
        "poly f, g; f = x*y; g = y*x; ideal K = y; ideal I = 2x-1; I = f-g, I; print(std(I));",
        "ideal I = x*y - y*x; ring s = 0,z,dp; ideal I = z; setring R; I = I + (2*x - 1);",
        "ideal I = x*y - y*x; def S = basering; ring s = 0,z,dp; setring S; I = I, 2*x - 1;",
        'ideal I; I[2] = 2*x - 1; I[1] = x*y - y*x; print("I = x;");',
        "ideal K = x*y - y*x; ideal I = twostd(K) + ideal(2*x - 1); std(I); ideal T = x;",
        "proc p() { ideal I = x; } ideal I = x*y - y*x, 2*x - 1; for (i = 1; i < 3; i++) { I[i]; }",
    ],
)
def test_ways_to_define_an_ideal(script):
    assert str(loads(START + script).generators) == "(x*y - y*x, 2*x - 1)"


@pytest.mark.parametrize(
    ("declared", "algebra"),
    [
        ("(integer,2,8),(x(1..2)),(c,dp)", FreeAlgebra("Z/256", "x1 x2", "dp")),
        ("(0,q),(x,y),Wp(1,2)", FreeAlgebra("QQ(q)", "x y", "wlex", [1, 2])),
        (
            "(0,i),(x,y),(a(1),Dp,C); minpoly = i^2+1",
            FreeAlgebra("Q[i]/(i^2+1)", "x y", "Dp", [1, 0]),
        ),
        ("(0,a),x,Dp; minpoly = a2+1", FreeAlgebra("Q[a]/(a^2+1)", "x")),
        ("(0,a),x,Dp; minpoly = 2a3-1/3^2", FreeAlgebra("Q[a]/(a^3-1/18)", "x")),
        ("(9,a),x,lp", FreeAlgebra("GF(9,a)", "x", "lp")),
        ("ZZ/7[x,y]", FreeAlgebra("GF(7)", "x y", "dp")),
    ],
)
def test_rings(declared, algebra):
    script = f"ring r = {declared}; int d = 4; def R = freeAlgebra(r, d); setring R; ideal I;"
    assert loads(script)[:3] == (algebra, (), 4)


@pytest.mark.parametrize(
    "script",
    [
        "ideal I = x; for (int i = 1; i < 3; i++) { I = I, y^i; } twostd(I);",
        "ideal I = x; if (1) { I[2] = y; }",
        "poly f = x; while (0) { f = y; } ideal I = f;",
        'ideal I = x; execute("I = y");',
        "ideal I = x; proc p() { I = I, y; } p(); twostd(I);",
        "ideal I = x; proc p() { I[2] = y; } proc q() { p(); } q();",
        "ideal I = x, 0, y; I = I + x; I[3] = y^2;",
        "ideal I = x; I = I + y - x;",
        "ideal I = x; I[1..2] = y, y;",
        "ideal I = x; if (1) { setring R; } I = y;",
        "int k = 1; while (k < 3) { k++; } ideal I = x^k;",
        "ideal I = x - 2^31;",
        "ideal I = 2147483647 + 1 + x;",
        "int k = -7; ideal I = x - k/2;",
        "int k = 1/2; ideal I = k*x;",
        "int x = 2; ideal I = x*y;",
        "ideal I = [x, y];",
        "ideal I = x == y;",
        "ideal I = maxideal(2);",
        "ideal I = x; I = I*I;",
        "ideal I = 2x^2;",
        "ideal I = xy^2;",
    ],
)
def test_what_cannot_be_followed_is_refused(script):
    with pytest.raises(InputError) as caught:
        loads(START + script)
    assert caught.value.line == 2


@pytest.mark.parametrize(
    ("ring", "order", "weights", "c"),
    [
        ("ZZ", "dp", None, "2^70"),
        ("QQ", "Wp", [1, 2, 1], "3/4"),
        ("GF(7)", "lp", None, "3"),
        ("Zmod(35)", "Dp", [1, 1, 0], "3"),
        ("QQ(tau)", "Dp", None, "(tau + 1)/(2tau)"),
        ("QQ[q]/(q^2+1/2)", "Dp", None, "q"),
        ("GF(9,a)", "Dp", None, "a"),
    ],
)
@needs_singular
def test_a_real_singular_runs_our_script(ring, order, weights, c):
    A = FreeAlgebra(ring, "I, quit, r", order, weights)
    I = A.ideal(f"I*quit - {c}*quit*I", "I^2 - r*r")
    script, _ = dumps(Problem(A, I.gens(), 4), "sing")
    output = run(settings.singular, script)
    assert "?" not in output
    theirs = [A(f.replace("_", "")) for f in re.findall(r"J\[\d+\]=(.*)", output)]
    assert A.ideal(theirs).groebner_basis(bound=4) == I.groebner_basis(bound=4)


@pytest.mark.parametrize(
    ("script", "generators", "note"),
    [
        ("int k = 3; ideal I = x^k;", "x^3", None),
        (
            "ideal I = x/2/3, x^2/3, x^2^3, bigint(2)^40;",
            "3/2*x, 1/3*x^2, x^6, 1099511627776",
            None,
        ),
        ("ideal I = x - 7 / 2;", "x - 3", "line 2, column 17: Singular rounds"),
        ("ideal I = x; ring S = freeAlgebra(r,3); ideal I = y;", "y", "rings; S of line 2"),
        ("ideal I = x; std(I); ring S = freeAlgebra(r,3); ideal I = y;", "x", "rings; R of line 1"),
        ("ideal I = x^2; qring Q = twostd(I);", "x^2", None),
        ("ideal I = x^2; qring Q = twostd(I); ideal I = y; twostd(I);", "x^2, y", "qring Q"),
        ("poly f = y; qring Q = twostd(x^2); ideal J = imap(R, f);", "x^2, y", "qring Q"),
        ("ideal I = x; qring Q = std(I); ideal J = y; setring R; std(I);", "x", None),
        ("ideal I = x; ideal J = twostd(I); rightstd(I);", "x", "rightstd is passed over"),
    ],
)
def test_the_notes_say_what_was_read(script, generators, note):
    problem = loads(START + script)
    assert ", ".join(map(str, problem.generators)) == generators
    assert [note in text for text in problem.notes] == [True] * bool(note)


@pytest.mark.parametrize("before", ["", "ideal K = x^2; qring Q = twostd(K); "])
def test_a_right_ideal_is_no_problem(before):
    with pytest.raises(InputError, match="right_ideal") as caught:
        loads(f"{START}{before}ideal I = x*y;\nideal J = rightstd(I);")
    assert (caught.value.line, caught.value.column) == (3, 11)


def test_a_ring_may_rest_on_ints():
    script = "int n = 2; ring r = 0,x(1..n),Dp; ring R = freeAlgebra(r, 2*n + 1); ideal I = x(n);"
    assert loads(script)[:3] == (A := FreeAlgebra("QQ", "x1 x2"), (A("x2"),), 5)


@pytest.mark.parametrize("line", ["I[{k}] = x - {k};", "I = I, x - {k};", "I = I + (x - {k});"])
def test_an_ideal_grows_without_being_copied(line, monkeypatch):
    # With this limit, 20,000 entries may be copied: a fraction of 300²/2.
    monkeypatch.setattr("ncgb.support.limits.MAX_TERMS", 1000)
    lines = "\n".join(line.format(k=k) for k in range(1, 301))
    A, generators, *_ = loads(f"{START}ideal I;\n{lines}\ntwostd(I);")
    assert generators == tuple(A.gen() - k for k in range(1, 301))


def _formula(rng, depth, atoms):
    if depth == 0:
        return rng.choice(atoms)
    left, right = (_formula(rng, rng.randrange(depth), atoms) for _ in range(2))
    shapes = "{}+{}|{} - {}|{}*{}|{}*{}|{}/{}|{} / {}|({})/({})|({})*({})|-{}|{}^2|({})^2|{}^2^2"
    shapes += "|{}^j|{}^-1|{}**3|({}) div 2|{} % 3|bracket({},{})|{}*-{}"
    return rng.choice(shapes.split("|")).format(left, right)


@needs_singular
@each_singular
@pytest.mark.parametrize("ring", ["0", "7", "integer", "(0,q)", "(9,q)"])
def test_formulas_have_the_values_that_singular_gives_them(singular, ring):
    rng = random.Random(ring)
    atoms = ["x", "y", "f", "2", "3", "6", "k", "b", "n", "2x", "50000", "3000000000"]
    atoms += ["q", "q2", "2q"] * ("q" in ring) + ["2/3"] * (ring != "integer")
    start = START.replace("0", ring).replace("5", "40")
    start += "int k = 7; int j = 2; bigint b = 5; number n = 4; poly f = x - y; short = 0;\n"
    ours = {}
    for text in (_formula(rng, 4, atoms) for _ in range(400)):
        with contextlib.suppress(InputError):
            ours[text] = loads(f"{start}ideal I = {text};").generators[0]
    lines = (f'print("@");\nprint("=" + string(poly({text})));\n' for text in ours)
    answers = run(singular.binary, start + "".join(lines)).split("@")[1:]
    compared = 0
    for (text, f), answer in zip(ours.items(), answers, strict=True):
        if "?" not in answer:
            assert f == f.algebra(re.search("(?m)^=(.*)", answer)[1]), text
            compared += 1
    assert compared > 100
