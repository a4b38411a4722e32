"""Proofs that a quotient over a field is large, which need no finite basis of its ideal."""

from __future__ import annotations

import math
from collections import Counter
from typing import TYPE_CHECKING

from ..words.normal_words import WordGraph

if TYPE_CHECKING:
    from ..ideal import Ideal

_MAX_LETTERS = 20_000
_STEP = 1.02
_MARGIN = 1e-9


def least_gk_dimension(ideal: Ideal) -> int | float:
    """A lower bound for the Gelfand–Kirillov dimension. All generators must be known.

    >>> from ncgb import FreeAlgebra, QQ
    >>> least_gk_dimension(FreeAlgebra(QQ, "a, b").ideal("a*b*a - b*a*b"))
    inf
    """
    return math.inf if _has_few_relations(ideal) else _monomial_growth(ideal)


def _monomial_growth(ideal: Ideal) -> int | float:
    """The quotient maps onto the algebra in which every word of every relation is zero."""
    words = {word for f in ideal.gens() for word in f._terms}
    if sum(map(len, words)) > _MAX_LETTERS:
        return 0
    return WordGraph(len(ideal.algebra.variables), sorted(words)).growth()


def _has_few_relations(ideal: Ideal) -> bool:
    """Golod–Shafarevich, in Vinberg's form: 1 − n·t + Σ t^d < 0 for some t between 0 and 1.

    Here d is the length of a relation's shortest word. The growth is then exponential.
    """
    n = len(ideal.algebra.variables)
    lengths = Counter(min(map(len, f._terms)) for f in ideal.gens() if f)
    if n < 2 or 0 in lengths:
        return False
    points = (_STEP**k / n for k in range(int(math.log(n, _STEP))))
    return any(1 - n * t + sum(c * t**d for d, c in lengths.items()) < -_MARGIN for t in points)
