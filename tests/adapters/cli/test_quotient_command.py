import json

import pytest

from ncgb.adapters.cli import main
from ncgb.objects.quotient import QuotientAlgebra
from tests.helpers.cases import load_cases
from tests.helpers.clocks import Clocks
from tests.helpers.oracle import TSEITIN


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *flags, status=0, name="problem.txt"):
        (tmp_path / name).write_text(text)
        assert main(["quotient", str(tmp_path / name), *flags]) == status
        out = capsys.readouterr().out
        return json.loads(out) if "--json" in flags else out

    return run


@pytest.mark.parametrize("case", load_cases("paper.json", "reports.json"))
def test_known_cases(run, case):
    result = run(json.dumps(case), "--json", name="problem.json")
    assert all(result[key] == case[key] for key in ("dimension", "groups") if key in case)
    if isinstance(result["dimension"], int):
        assert sum(result["hilbert"]) == result["dimension"] and result["gk_dimension"] == 0
    if case["finite"]:
        assert None not in (result["dimension"], result["gk_dimension"], result["hilbert"])
    if result.get("groups") and case["ring"] == "ZZ":
        assert [g["rank"] for g in result["groups"]] == result["hilbert"][: case["bound"] + 1]


def test_the_table(run):
    assert run("2*x, [x, y]", "--bound", "2").splitlines() == [
        "length  rank  group",
        "     0     1  Z",
        "     1     1  Z + Z/2",
        "     2     1  Z + (Z/2)^2",
        "",
        "rank: infinite",
        "Gelfand-Kirillov dimension: 1",
        "Hilbert series: 1/(1 - t)",
        "abelian group: not finitely generated",
    ]


def test_a_finite_quotient_has_every_length(run):
    result = run("x^13", "--json")
    assert result["hilbert"] == [1] * 13 and len(result["groups"]) == 13
    assert result["group"] == {"rank": 13, "torsion": []}
    assert "groups" not in run("x^3", "--ring", "QQ", "--json")


def test_what_is_not_proven_is_null(run):
    result = run("x*y*x - y*x*y - 1, x^2*y^2*x - y", "--timeout", "0", "--json", status=3)
    assert result == dict.fromkeys(result)
    result = run(f"variables: a, b, c, d, e\n{TSEITIN}", "--bound", "3", "--json")
    assert result["hilbert_series"] is None


def test_a_bound_gives_the_table_of_a_graded_ideal(run):
    result = run("x*y*x - y*x*y", "--bound", "4", "--ring", "Zmod(4)", "--json")
    assert result["hilbert"] == [1, 2, 4, 7, 12]
    assert result["gk_dimension"] == "infinite"
    assert result["groups"][2] == {"rank": 0, "torsion": [4] * 4}


def test_only_a_timeout_that_was_given_is_a_stop(run, monkeypatch):
    assert run("x*y*x - y*x", "--timeout", "0", "--json", status=3)["gk_dimension"] is None
    Clocks(monkeypatch, tick=100)
    assert run("x*y*x - y*x", "--json")["gk_dimension"] is None


def test_an_interrupt_prints_what_is_known(run, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(QuotientAlgebra, "dimension", interrupt)
    result = run("x*y", "--bound", "2", "--json", status=130)
    assert result["hilbert"] == [1, 2, 3] and result["dimension"] is None


def test_long_numbers_are_printed(run):
    assert "0" * 5000 in run("10^5000*x, x^2", "--bound", "1")
    assert run("variables: x, y\n0", "--bound", "70", "--json")["hilbert"][-1] == 2**70
