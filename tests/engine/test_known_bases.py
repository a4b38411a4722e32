"""The engine against bases that are known from elsewhere."""

import pytest

from tests.helpers.cases import ideal_of, load_cases

CASES = load_cases("paper.json", "peer-faults.json", "reports.json", "random.json", "swell.json")


@pytest.mark.parametrize("case", CASES)
def test_reference_basis(case, kernel):
    basis = ideal_of(case).groebner_basis(case["bound"])
    assert [str(f) for f in basis] == basis._basis.texts() == case["basis"]
    assert basis.bound == case["bound"]
    if case.get("finite") is False:
        assert not basis.complete
    if case.get("finite"):
        unbounded = ideal_of(case).groebner_basis(timeout=60)
        assert unbounded.complete
        assert unbounded == basis
