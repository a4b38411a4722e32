"""Large input within the limits goes through every command, and comes out right."""

import json

import pytest
from flint import fmpz

from ncgb import FreeAlgebra
from ncgb.adapters import formats
from ncgb.adapters.cli import main

LONG = str(fmpz(10) ** 9999 + 7)
NAMES = [f"x{i}" for i in range(1000)]
CHAIN = [f"x{i} - x{i + 1}" for i in range(999)]

# Variables, generators, the basis, a member, and the dimension.
CASES = {
    "1,000 variables": (
        NAMES,
        [*CHAIN, "x999^2 - 1"],
        [*(f"x{i} - x999" for i in range(998, -1, -1)), "x999^2 - 1"],
        "x300*x700 - 1",
        2,
    ),
    "2,000 letters": (["x", "y"], ["x^2000 - 1", "y"], ["y", "x^2000 - 1"], "x^4001 - x", 2000),
    "10,000 digits": (["x", "y"], [f"{LONG}*x", "y"], ["y", f"{LONG}*x"], f"{LONG}^2*x", 1),
}


@pytest.mark.parametrize("name", CASES)
def test_every_command(name, tmp_path, capsys):
    variables, generators, basis, member, dimension = CASES[name]
    path = tmp_path / "problem.json"
    path.write_text(json.dumps({"variables": variables, "generators": generators}))

    def run(command, *arguments):
        assert main([command, str(path), *arguments, "--json"]) == 0
        return json.loads(capsys.readouterr().out, parse_int=lambda digits: int(fmpz(digits)))

    result = run("basis")
    assert (result["basis"], result["complete"]) == (basis, True)
    assert run("reduce", f"{member} + 1")["normal_forms"] == ["1"]
    A, certificate = FreeAlgebra("ZZ", variables), run("member", member)["certificate"]
    assert sum(A(c) * A(u) * A(generators[i]) * A(v) for c, u, i, v in certificate) == A(member)
    quotient = run("quotient", "--bound", "2001" if "letters" in name else "2")
    assert quotient["dimension"] == dimension
    if "digits" in name:
        assert quotient["groups"][1] == {"rank": 0, "torsion": [fmpz(LONG)]}
    if "variables" not in name:  # The verifier tries every letter after every leading word.
        path.write_text(json.dumps(result))
        assert run("verify") == {"valid": True}


@pytest.mark.parametrize("format", ["json", "text", "mrdi", "sing"])
def test_a_long_modulus_and_its_residues_are_written(format):
    f = FreeAlgebra(f"Zmod({LONG})", "x")("3^20000*x - 1")
    text, _ = formats.dumps(f.algebra.ideal(f), format)
    assert formats.loads(text, format).generators == (f,)
