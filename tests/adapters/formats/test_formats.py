"""Problem files, clean and untidy."""

import contextlib
import json
import pickle
import random
import re

import pytest

from ncgb import QQ, ZZ, FreeAlgebra, InputError
from ncgb.adapters.formats import FORMATS, Problem, dumps, loads, read, write
from tests.helpers.cases import ROOT, foreign
from tests.helpers.random_values import RINGS, damaged, polynomial

A = FreeAlgebra(ZZ, "x, y")
CLEAN = Problem(A, (A("2*x - 3*y"), A("x*y - y*x - 3*x")), 7)


def same(one, other):
    return one[:3] == other[:3]


@pytest.mark.parametrize(
    "text",
    [
        "# a comment\nring: ZZ\nvariables: x, y\nbound: 7\n2*x = 3*y\n[x, y] - 3x",
        "RING = ℤ \n\nVariables = x y \nDegree bound : 7 # inclusive\n2x == 3y; xy − yx = 3x;",
        "```text\nbound: 7\n2x = 3y, xy - yx = 3x\n```\n",
        "bound=7\n2x -\n  3y, [x,\ny]\n = 3x,\n",
        "generators: x, y\nrelations: 2·x - 3·y\n+xy-yx-3x\nbound: 7.0",
        "ring:\xa0integer;\nvars: [x, y]\nweights: none\nbound: 7\n"
        "relations:\n2 x-3 y\vx y-y x-3 x",
        '{"Variables": "x y", "BOUND": "7", "Relations": ["2x = 3y", "[x, y] = 3x"]}',
        "\n<FreeAlgebra><basis><ncpoly>2x\n-3y</ncpoly><ncpoly/>"
        "<ncpoly>[x,y]-3x,</ncpoly></basis>"
        "<vars> x, y </vars><uptodeg>7</uptodeg></FreeAlgebra>",
    ],
)
def test_untidy_files(text):
    assert same(loads(text), CLEAN)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("end", ["\r\n", "\r", " \t\n\n"])
def test_encodings_and_line_ends(tmp_path, format, encoding, end):
    text, _ = dumps(CLEAN, format)
    (path := tmp_path / f"p.{format.upper()}").write_bytes(text.replace("\n", end).encode(encoding))
    assert same(read(path, ring=ZZ, bound=7), CLEAN)


def test_a_legacy_comment_beside_utf8(tmp_path):
    (path := tmp_path / "p").write_bytes(b"# Gr\xf6bner \x85 \x81\n" + "α² − β".encode())
    assert str(read(path).generators) == "(α^2 - β,)"


def test_undeclared_variables():
    problem = loads("x10 x_2 = b x₁ A a\nx2")
    assert problem.algebra.variables == ("a", "A", "b", "x₁", "x_2", "x10")
    assert "a > A > b" in problem.notes[0]
    assert loads("ring: QQ(q)\nyx = qxy").algebra.variables == ("x", "y")
    assert loads("xy**2 # x*y").algebra.variables == ("x", "y")


def test_what_may_be_a_slip_gets_a_note():
    assert "line 3" in loads("variables: x y\nxy\n   - yx").notes[0]
    assert "comma" in loads("variables: x y\nx - 1,5y").notes[0]
    assert "'bound'" in loads('{"variables": ["x"], "generators": [], "bonud": 3}').notes[0]
    assert loads("variables: x y\nx=0,2y=0\n-y\nx = y = 1").notes == ()


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("2*xy", 1, 3, "ambiguous"),
        ("x\nrign: QQ", 2, 1, "did you mean ring"),
        ("varaibles = x, y\nxy", 1, 1, "did you mean variables"),
        ("ring: GF(4)\nx", 1, 7, "GF(4,a)"),
        ("x\nbound: -1", 2, 8, "bound"),
        ("bound: 3\nbound: 4\nx", 2, 8, "twice"),
        ("variables: x, x\nx", 1, 12, "twice"),
        ("x\norder: lex", 2, 8, "unknown order"),
        ("x(y + 1\nyx = 1", 1, 2, "not closed"),
        ("xy\n+ yx", 2, 1, "end the line before"),
        ("x - 0,5y", 1, 5, "fraction"),
        ('{"variables": ["x"],\n"generators": ["x", "x\\u00b7x + w"]}', 2, 33, "generators[1]"),
        ('{"variables": ["x"],\n"generators": [0.5]}', 2, 16, "a text"),
        ('{"variables": ["x"], "generators": [],\n"ring": "R"}', 2, 9, "unknown ring"),
        ('{"variables": ["x"], "generators": [],\n"bound": NaN}', 2, 10, "whole number"),
        ('{"variables": ["x",\n]}', 2, 1, "comma"),
        (
            "<FREEALGEBRA><vars>é</vars><basis>\n<ncpoly>é*w</ncpoly></basis></FREEALGEBRA>",
            2,
            11,
            "w",
        ),
        ('<!DOCTYPE a [\n<!ENTITY e "x">]><FREEALGEBRA/>', 2, 12, "entities"),
        ("<FREEALGEBRA>\n<basis><poly>x</poly></basis></FREEALGEBRA>", 2, 8, "ncpoly"),
        ("x,y\n0\nx*y\ny*x", 4, 1, "comma"),
        ("x,y\n6\nx*y", 2, 1, "prime"),
    ],
)
def test_faults_have_a_place(text, line, column, cause):
    with pytest.raises(InputError) as caught:
        loads(text)
    assert (caught.value.line, caught.value.column) == (line, column)
    assert cause in caught.value.cause


@pytest.mark.parametrize("format", FORMATS)
def test_the_ring_is_overridden_before_coefficients_are_read(format):
    text, _ = dumps(FreeAlgebra(QQ, "x")("3/4*x"), format)
    assert str(loads(text, format, ring="GF(7)").generators) == "(-x,)"
    with pytest.raises(InputError, match="QQ"):
        loads(text, format, ring="ZZ")


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("ring", RINGS)
def test_a_conversion_keeps_the_problem_or_says_what_it_loses(format, ring):
    rng = random.Random(ring)
    orders = [("Dp", None), ("dp", None), ("ip", None), ("Wp", [1, 2, 3]), ("Dp", [1, 1, 0])]
    for order, weights in orders:
        B = FreeAlgebra(ring, "z, size, α", order, weights)
        problem = Problem(B, tuple(polynomial(rng, B) for _ in range(3)), 5)
        try:
            text, notes = dumps(problem, format)
        except InputError as error:
            assert format in ("ms", "sing")
            assert B.ring._modulus or B.ring.parameters
            assert "--ring" in str(error)
            continue
        lost = {"ring": ring, "order": order, "bound": 5}
        lost = {k: v for k, v in lost.items() if any(f"cannot hold the {k}" in n for n in notes)}
        assert same(
            loads(text, format, weights=weights if "order" in lost else None, **lost), problem
        )


def test_ms_lists_the_smallest_variable_first_and_a_block_on_each_line():
    assert loads("x,y\n7\nx*y\n-1,y", "ms")[:2] == (
        B := FreeAlgebra("F7", "y x"),
        (B("xy-1"), B("y")),
    )
    assert loads("a,b,\nc\n0\nb^5-c", "ms").generators[0].leading_word() == (0,)


@pytest.mark.parametrize(
    ("ring", "text", "note"),
    [
        ("QQ", "(2^63 - 1)*x^1000 - 1/(2^63 - 1)", None),
        ("QQ", "2^63*x", "C long"),
        ("QQ", "x - 1/2^63", "C long"),
        ("QQ", "x^1001", "exponent"),
        (f"GF({2**61 - 1})", "x", "characteristic"),
    ],
)
def test_ms_says_what_f4ncgb_cannot_read(ring, text, note):
    _, notes = dumps(FreeAlgebra(ring, "x")(text), "ms")
    assert [note in text for text in notes] == [True] * bool(note)


def test_symbolicdata_parameters():
    text = "<FREEALGEBRA><vars>x</vars><parameters>a,b</parameters><basis/></FREEALGEBRA>"
    rings = [loads(text, ring=ring).algebra.ring for ring in (None, "ZZ", "F7", "QQ(b,a)")]
    assert list(map(str, rings)) == ["QQ(a,b)", "ZZ[a,b]", "GF(7)(a,b)", "QQ(b,a)"]


def test_every_symbolicdata_file():
    for path in foreign("cases/symbolicdata").glob("*.xml"):
        problem = read(path)
        assert len(problem.generators) == path.read_text().count("<ncpoly>")
        assert same(loads(dumps(problem)[0]), problem)


@pytest.mark.parametrize(
    ("name", "generators"),
    [
        ("ideal-rationals", "(1/2*x + 3/4*y + 3/4, x*y)"),
        ("ideal-integers", "(5*x + 7*y + 7, x*y)"),
        ("element-rationals", "(1/2*x + 3/4*y + 3/4,)"),
    ],
)
def test_files_from_oscar_are_read_and_written_alike(name, generators):
    path = foreign(f"cases/oscar/{name}.mrdi")
    assert str(read(path).generators) == generators

    def shape(text):
        return re.sub(r"[0-9a-f-]{36}", "id", re.sub(r"1\.3\.0[^\"]*", "1.3.0", text)).strip()

    assert shape(dumps(read(path), "mrdi")[0]) == shape(path.read_text())


@pytest.mark.parametrize(
    ("ring", "name"),
    [
        ({"_type": "Nemo.zzModRing", "data": "6"}, "Zmod(6)"),
        ({"_type": "Nemo.fpField", "data": "7"}, "GF(7)"),
        ("F", "GF(11)"),
    ],
)
def test_the_three_layouts_of_mrdi(ring, name):
    symbols = {"symbols": ["x[1]", "x[2]"]}
    new = "FreeAssociativeAlgebra"
    for ideal, algebra in [
        ("FreeAssAlgIdeal", {"_type": "FreeAssAlgebra", "data": {"base_ring": ring} | symbols}),
        (new + "Ideal", {"_type": new, "data": {"base_ring": ring} | symbols}),
        (new + "Ideal", {"_type": {"name": new, "params": ring}, "data": symbols}),
    ]:
        refs = {"A": algebra, "F": {"_type": "FiniteField", "_instance": "FqField", "data": "11"}}
        data = [[[["2", "1"], "2"], [[], "1"]]]
        document = {"_ns": {}, "_type": {"name": ideal, "params": "A"}, "data": data, "_refs": refs}
        assert loads(json.dumps(document)).generators == (
            FreeAlgebra(name, "x_1 x_2")("2x2x1 + 1"),
        )


@pytest.mark.parametrize("format", FORMATS)
def test_fuzzing_gives_only_input_errors(format):
    rng, refused = random.Random(format), 0
    for ring in ("QQ", "GF(7)") if format == "ms" else ("Zmod(6)", "QQ(q)", "GF(9,q)"):
        B = FreeAlgebra(ring, "x, y", weights=[1, 0])
        text, _ = dumps(Problem(B, (polynomial(rng, B), B("x^2 y - 1")), 4), format)
        for _ in range(500):
            refused += 1
            with contextlib.suppress(InputError):
                loads(damaged(rng, text), format)
                refused -= 1
    assert refused > 300


def test_files_that_cannot_be_read_or_written(tmp_path):
    (tmp_path / "empty").write_text("\n")
    (tmp_path / "binary").write_bytes(b"\x1f\x8b\x08\0" + bytes(range(256)))
    (tmp_path / "deep.json").write_text("[" * 100_000)
    for name in ("missing", "", "empty", "binary", "deep.json"):
        with pytest.raises(InputError, match=re.escape(str(tmp_path / name))):
            read(tmp_path / name)
    with pytest.raises(InputError, match="cannot write"):
        write(CLEAN, tmp_path / "missing" / "p.json")


def test_a_refused_conversion_leaves_the_file(tmp_path):
    write(A.ideal("xy"), path := tmp_path / "p.ms")
    with pytest.raises(InputError):
        write(FreeAlgebra("Z/4", "x")("2x"), path)
    assert path.read_text() == "y,x\n0\nx*y\n"
    assert list(tmp_path.iterdir()) == [path]


def test_examples():
    for path in (ROOT / "examples").glob("*.*"):
        if path.suffix not in (".md", ".py"):
            problem = read(path)
            assert problem.generators
            assert not problem.notes
            assert pickle.loads(pickle.dumps(problem)) == problem
