"""The SymbolicData inputs, against the digests of bases that were computed elsewhere."""

from collections import Counter
from hashlib import sha256

import pytest

from ncgb.adapters.formats import read
from tests.helpers.cases import foreign, load_foreign_cases


@pytest.mark.parametrize("run", load_foreign_cases("cases/symbolicdata/expected.json"))
def test_digest(run):
    problem = read(foreign(f"cases/symbolicdata/{run['name']}.xml"), ring=run["ring"])
    basis = problem.algebra.ideal(problem.generators).groebner_basis(run["bound"])
    assert Counter(str(f.degree()) for f in basis) == run["by_length"]
    assert sum(len(f.terms()) for f in basis) == run["terms"]
    assert sha256("\n".join(map(str, basis)).encode()).hexdigest() == run["sha256"]
