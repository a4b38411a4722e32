"""The commands on a busy machine, and on a saved basis of a part of an ideal."""

import io
import json

import pytest

from ncgb import QQ, FreeAlgebra, settings
from ncgb.adapters import formats
from ncgb.adapters.cli import main
from tests.helpers.clocks import Clocks


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main([*map(str, arguments), "--json"])
        return status, json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize("algorithm", ["f4", "buchberger"])
@pytest.mark.parametrize(
    ("command", "arguments", "key", "answer"),
    [
        ("basis", [], "complete", True),
        ("reduce", ["x*y"], "complete", True),
        ("member", ["y*x*y"], "member", True),
        ("member", ["x*y", "--counterexample"], "member", False),
        ("quotient", [], "dimension", 4),
    ],
)
def test_only_a_timeout_counts_the_time_without_a_processor(
    command, arguments, key, answer, algorithm, run, tmp_path, monkeypatch
):
    path = tmp_path / "problem.txt"
    path.write_text("x^2, y^2, x*y + 2*y*x")
    Clocks(monkeypatch, tick=20, share=1e-7)
    status, result = run(command, path, *arguments, "--algorithm", algorithm)
    assert (status, result[key]) == (0, answer)
    assert run(command, path, *arguments, "--algorithm", algorithm, "--timeout", 10)[0] == 3


def test_verify_on_a_busy_machine(run, tmp_path, monkeypatch):
    path = tmp_path / "result.json"
    claim = {"variables": ["x"], "generators": ["x^2 - 1", "x^3 - 1"], "basis": ["x - 1"]}
    path.write_text(json.dumps(claim))
    Clocks(monkeypatch, tick=20, share=1e-7)
    assert run("verify", path) == (0, {"valid": True})
    assert run("verify", path, "--timeout", 10)[0] == 3


def test_the_division_of_reduce_ends_with_the_budget(run, tmp_path, monkeypatch):
    path = tmp_path / "problem.txt"
    path.write_text("variables: d, x, a, b\n[d, x] = x^2 + a^2, aba = bab")
    monkeypatch.setattr(settings, "kernel", "python")
    monkeypatch.setattr(settings, "budget", 1)
    clocks = Clocks(monkeypatch, tick=0.001)
    assert run("reduce", path, "d^9*x^9")[1]["normal_forms"] == [None]
    assert clocks.now < 3


@pytest.mark.parametrize("flags", [[], ["--ring", "GF(5)"]])
def test_a_saved_part_stays_a_part(flags, run, tmp_path):
    A, path = FreeAlgebra(QQ, "x, y, z"), tmp_path / "part.json"
    A.ideal("x").intersection(A.ideal("y"), bound=3).groebner_basis().save(path)
    flags = [*flags, "--bound", 6]
    assert run("basis", path, *flags)[1]["complete"] is False
    assert run("member", path, "x*z^2*y", *flags)[1]["member"] is None
    assert run("reduce", path, "x*z^2*y", *flags)[1]["final"] is False
    assert run("quotient", path, *flags)[1]["gk_dimension"] is None
    assert run("verify", path, *flags)[1]["valid"] is None


def test_a_saved_part_is_never_read_silently_as_a_whole(tmp_path, capsys, monkeypatch):
    A, path = FreeAlgebra(QQ, "x, y, z"), tmp_path / "part.json"
    A.ideal("x").intersection(A.ideal("y"), bound=3).groebner_basis().save(path)
    note = "only a part of the ideal is known, found up to length 3"
    assert formats.read(path).notes == (note,)
    for command in (["convert", path, tmp_path / "part.txt"], ["basis", path]):
        main([*map(str, command)])
        assert capsys.readouterr().err.count(note) == 1
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(path.read_bytes())))
    assert main(["member", "-", "x*z^2*y"]) == 2
    assert "by its file's name" in capsys.readouterr().err
