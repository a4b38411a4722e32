"""The Smith form, against FLINT's."""

import random

import pytest

from ncgb.linalg.smith import invariant_factors
from tests.helpers.lattices import cokernel


@pytest.mark.parametrize("seed", range(100))
def test_invariant_factors_agree_with_flint(seed):
    rng = random.Random(seed)
    n, p, q = rng.randint(1, 7), 2**89 - 1, 2**107 - 1
    entries = [2, 3, 4, 6, 8, 9, 2**70] + [p * q, p * p * q] * (seed % 10 == 0)
    pivots = rng.choices(entries, k=n)
    rows = [
        {i: pivot}
        | {j: rng.choice([1, -1, p, *entries]) for j in range(i + 1, n + 2) if rng.random() < 0.4}
        for i, pivot in enumerate(pivots)
    ]
    assert invariant_factors(rows, pivots) == cokernel(rows, range(n + 2))[1]
