"""Positive weights for which given polynomials are homogeneous."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd
from typing import TYPE_CHECKING

from flint import fmpq_mat, fmpz_mat

if TYPE_CHECKING:
    from .algebra import Algebra
    from .polynomial import Polynomial

_MAX_LETTERS = 100
_MAX_TERMS = 50_000
_CORRECTIONS = 200


def positive_grading(algebra: Algebra, polynomials: Sequence[Polynomial]) -> list[int] | None:
    """A positive weight for each letter, or None if none was found.

    >>> from ncgb import FreeAlgebra
    >>> A = FreeAlgebra("ZZ", "x, y")
    >>> positive_grading(A, [A("x^3 - y^2")]), positive_grading(A, [A("x*y - x")])
    ([2, 3], None)
    """
    n = len(algebra.variables)
    if all(f.is_homogeneous() for f in polynomials):
        return [1] * n
    if n > _MAX_LETTERS or sum(len(f._terms) for f in polynomials) > _MAX_TERMS:
        return None
    equations = set()
    for f in filter(None, polynomials):
        first, *others = {tuple(map(word.count, range(n))) for word in f._terms}
        equations |= {tuple(a - b for a, b in zip(first, row, strict=True)) for row in others}
    matrix = fmpz_mat(list(map(list, equations)))
    columns, dimension = (matrix.transpose() * matrix).nullspace()
    if not dimension:
        return None
    solutions = fmpq_mat([row[:dimension] for row in columns.tolist()])
    projection = solutions * (solutions.transpose() * solutions).inv() * solutions.transpose()
    rows = [list(map(int, row)) for row in projection.numer_denom()[0].tolist()]
    # The perceptron rule: push the least weight up, within the solutions.
    weights = list(map(sum, rows))
    for _ in range(_CORRECTIONS):
        if min(weights) > 0:
            return [w // gcd(*weights) for w in weights]
        weights = [w + a for w, a in zip(weights, rows[weights.index(min(weights))], strict=True)]
    return None
