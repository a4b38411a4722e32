"""A monomial order under which given words are larger than given others."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from math import lcm
from typing import Any, NamedTuple

from ncgb import QQ, FreeAlgebra, InputError

Word = tuple[int, ...]
Wish = list[tuple[Word, Word]]
"""Pairs of a word and one that should be smaller."""


class Ordering(NamedTuple):
    ranking: list[int]
    """The letters, in the order in which the algebra lists them."""
    name: str
    weights: list[Any] | None
    """By letter, not by rank."""

    def algebra(self) -> FreeAlgebra:
        weights = self.weights and [self.weights[i] for i in self.ranking]
        return FreeAlgebra(QQ, [f"x{i}" for i in self.ranking], self.name, weights)

    def grants(self, wish: Wish) -> bool:
        A = self.algebra()
        rank = {letter: i for i, letter in enumerate(self.ranking)}
        pairs = ([tuple(rank[a] for a in word) for word in pair] for pair in wish)
        return all(A.from_terms({u: 1, v: 1}).leading_word() == u for u, v in pairs)


def granting(wishes: Sequence[Wish], usual: Ordering, listed: list[int], free: bool) -> Ordering:
    """An order for all wishes, or else for each that fits with those before it.

    The `listed` letters keep their order. The name and the weights change only if they are `free`.
    """

    def search(wish: Wish) -> Ordering | None:
        orderings = _candidates(wish, usual, listed, free)
        return next((ordering for ordering in orderings if ordering.grants(wish)), None)

    if found := search([pair for wish in wishes for pair in wish]):
        return found
    best = usual
    granted: Wish = []
    for wish in wishes:
        if found := best if best.grants(wish) else search(granted + wish):
            best, granted = found, granted + wish
    return best


def _candidates(wish: Wish, usual: Ordering, listed: list[int], free: bool) -> Iterator[Ordering]:
    yield usual
    yield from _reranked(wish, usual, listed)
    if free:
        kept: Wish = [((a,), (b,)) for a, b in pairwise(listed)]
        weights = _weights(wish + kept, len(usual.ranking))
        for name in ("deglex", "wlex", "degrightlex"):
            # An order is refused if a weight is too large, or is 0 under wlex.
            with suppress(InputError):
                orderings = _reranked(wish, Ordering(usual.ranking, name, weights), listed)
                yield from (ordering for ordering in orderings if ordering.grants(kept))


def _reranked(wish: Wish, ordering: Ordering, listed: list[int]) -> Iterator[Ordering]:
    """The order with its letters ranked to break the ties as wished."""
    n = len(ordering.ranking)
    weights = ordering.weights
    name = ordering.algebra().order.name

    def size(word: Word) -> tuple[int, int]:
        return sum(weights[a] for a in word) if weights else 0, 0 if name == "wlex" else len(word)

    above: list[tuple[int, int]] = []
    for u, v in wish:
        if name.startswith("elim") and sorted(u) != sorted(v):
            gains = [a for a in u if u.count(a) > v.count(a)][:1]
            above += [(a, b) for a in gains for b in v if v.count(b) > u.count(b)]
        elif size(u) == size(v):
            pairs = (
                zip(u[::-1], v[::-1], strict=False) if "right" in name else zip(u, v, strict=False)
            )
            above += [(a, b) for a, b in pairs if a != b][:1]
    if name == "elimrightlex":
        above = [(b, a) for a, b in above]
    sorter = TopologicalSorter[int](dict.fromkeys(range(n), ()))
    for a, b in (*above, *pairwise(listed)):
        sorter.add(b, a)
    try:
        sorter.prepare()
    except CycleError:
        return
    ranking: list[int] = []
    ready: list[int] = []
    while ready := sorted([*ready, *sorter.get_ready()], reverse=True):
        ranking.append(ready.pop())
        sorter.done(ranking[-1])
    yield ordering._replace(ranking=ranking)


def _weights(wish: Wish, n: int) -> list[int]:
    """Weights that make no first word lighter, and as many as possible heavier.

    The simplex method maximises the sum of the margins s, where s ≤ 1 and s ≤ gain · weights.
    A letter counts as a wish to be heavier than the empty word.
    """
    letters = sorted({a for pair in wish for word in pair for a in word})
    pairs = [*wish, *(((a,), ()) for a in letters)]
    gains = sorted({tuple(u.count(a) - v.count(a) for a in letters) for u, v in pairs})
    k, m = len(letters), len(gains)
    margins = [[int(i == j) for j in range(m)] for i in range(m)]
    # A row gives a basic unknown as its last entry minus a combination of the others.
    table = [[*(-g for g in gain), *s, 0] for gain, s in zip(gains, margins, strict=True)]
    table += [[0] * k + s + [1] for s in margins] + [[0] * k + [-1] * m + [0]]
    rows = [list(map(Fraction, row)) for row in table]
    others, basic = list(range(k + m)), list(range(k + m, k + 3 * m))
    while columns := [j for j in range(k + m) if rows[-1][j] < 0]:
        # Taking the least unknown each time rules out cycles.
        j = min(columns, key=others.__getitem__)
        *_, i = min((r[-1] / r[j], basic[i], i) for i, r in enumerate(rows[:-1]) if r[j] > 0)
        _pivot(rows, i, j)
        basic[i], others[j] = others[j], basic[i]
    values = {letters[b]: row[-1] for b, row in zip(basic, rows, strict=False) if b < k}
    scale = lcm(*(value.denominator for value in values.values()))
    return [int(values.get(a, 0) * scale) if a in letters else 1 for a in range(n)]


def _pivot(rows: list[list[Fraction]], i: int, j: int) -> None:
    pivot, rows[i][j] = rows[i][j], Fraction(1)
    rows[i] = [c / pivot for c in rows[i]]
    entries = [(column, c) for column, c in enumerate(rows[i]) if c]
    for row in rows:
        if row is not rows[i] and (factor := row[j]):
            row[j] = Fraction(0)
            for column, c in entries:
                row[column] -= factor * c
