"""The additive group of a quotient over ZZ or Zmod(m)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import groupby, islice
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpz

from ..coefficients.rings import GF, QQ
from ..effort import final_degree, longest_relation
from ..errors import InputError, Undecided
from ..linalg.smith import Row, invariant_factors
from ..membership import small_factors
from ..support.settings import settings
from ..words.normal_words import WordGraph
from ..words.orders import Word
from .growth import Growth, gammas
from .means import Means, image, undecided

if TYPE_CHECKING:
    from ..basis import GroebnerBasis
    from ..ideal import Ideal

MAX_RELATIONS = 1_000_000
_BATCH = 5_000
_PRIMES = 3


class AbelianGroup(NamedTuple):
    """Z^rank plus Z/d for each d of `torsion`, each of which divides the next.

    >>> print(AbelianGroup(9, [2, 2, 756]))
    Z^9 + (Z/2)^2 + Z/756
    """

    rank: int
    torsion: list[int]

    def _summands(self) -> list[tuple[fmpz, int]]:
        cyclic = [(fmpz(d), len(list(run))) for d, run in groupby(self.torsion)]
        return [(fmpz(0), self.rank)] * bool(self.rank) + cyclic

    def __str__(self) -> str:
        parts = [
            (f"Z/{d}" if d else "Z") if n == 1 else (f"(Z/{d})^{n}" if d else f"Z^{n}")
            for d, n in self._summands()
        ]
        return " + ".join(parts) or "0"

    def _latex_(self) -> str:
        parts = []
        for d, n in self._summands():
            cyclic = rf"\mathbb{{Z}}/{d}" if d else r"\mathbb{Z}"
            parts.append(cyclic if n == 1 else f"({cyclic})^{{{n}}}" if d else f"{cyclic}^{{{n}}}")
        return r" \oplus ".join(parts) or "0"

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"


def graded_groups(ideal: Ideal, degree: int, means: Means) -> Iterator[AbelianGroup]:
    """The groups of the degrees from 0 on. Raises `Undecided` at the first that is not known."""
    _check_ring(ideal)
    if not ideal._is_graded():
        raise InputError("the relations are not homogeneous, so there are no groups by degree")
    basis = None
    for n in range(degree + 1):
        if basis is None or n > final_degree(basis):
            basis = means.basis(ideal, min(n + n // 8, degree))
            graph = _graph(basis, means.check)
            spread, longest = islice(graph.spread(), n, None), graph.longest()
        if longest is not None and n > longest:
            yield from (AbelianGroup(0, []) for _ in range(n, degree + 1))
            return
        if n > final_degree(basis):
            raise undecided(f"the group of degree {n}", basis)
        yield _group(basis, graph, [(n, next(spread))], means)


def whole_group(ideal: Ideal, means: Means) -> AbelianGroup | None:
    """None if it is not finitely generated.

    Each word with γ ≠ 1 enlarges the subgroup of the smaller words, so the group is finitely
    generated exactly when there are finitely many.
    """
    _check_ring(ideal)
    basis = means.basis(ideal, 2 * longest_relation(ideal) + 4, brief=True)
    if not basis.complete:
        if _fields_refute(basis, means):
            return None
        basis = means.basis(ideal)
    while not basis.stopped:
        graph = _graph(basis, means.check)
        longest = graph.longest()
        if longest is None and basis.complete:
            return None
        if longest is not None and longest <= final_degree(basis):
            return _group(basis, graph, enumerate(islice(graph.spread(), longest + 1)), means)
        if longest is None or not ideal.complete:
            break
        basis = means.beyond_bound(basis, longest)
    raise undecided("the group", basis)


def _fields_refute(basis: GroebnerBasis, means: Means) -> bool:
    """Modulo each prime, a finitely generated group has a finite dimension of its rank or more."""
    algebra, rank = basis.algebra, 0.0
    m = algebra.ring.characteristic
    primes = [p for p, _ in small_factors(m or math.lcm(*gammas(basis)))][:_PRIMES]
    for field in [QQ] * (not m) + [*map(GF, primes)]:
        growth = Growth(image(basis.ideal, algebra.change_ring(field)))
        with suppress(Undecided):
            dimension = growth.dimension(means.at_most(settings.budget / 10))
            if not rank <= dimension < math.inf:
                return True
            rank = dimension if field == QQ else rank
    return False


def _check_ring(ideal: Ideal) -> None:
    if ideal.algebra.ring.kind not in ("ZZ", "Zmod"):
        raise InputError(f"groups are computed over ZZ and Zmod(m), not over {ideal.algebra.ring}")


def _graph(basis: GroebnerBasis, check: Callable[[], None]) -> WordGraph:
    return WordGraph(len(basis.algebra.variables), basis.leading_words(), gammas(basis), check)


def _group(
    basis: GroebnerBasis,
    graph: WordGraph,
    spread: Iterable[tuple[int, dict[int, int]]],
    means: Means,
) -> AbelianGroup:
    """The words with γ ≠ 1 generate, and each with γ > 1 has one relation. The rest are counted."""
    modulus = basis.algebra.ring.characteristic
    ends = {vertex for vertex, gamma in enumerate(graph.gammas) if gamma}
    free = related = 0
    words: list[tuple[Word, int]] = []
    for length, paths in spread:
        free += sum(number for vertex, number in paths.items() if vertex not in ends)
        related += sum(number for vertex, number in paths.items() if vertex in ends)
        if related + (free if modulus else 0) > MAX_RELATIONS:
            raise Undecided(f"the group has over {MAX_RELATIONS:,} relations at length {length}")
        if not ends.isdisjoint(paths):
            words += graph.words_into(ends, length)
    columns = {word: i for i, (word, _) in enumerate(words)}
    rows = list(_relations(basis, words, columns, means))
    pivots = {gamma for _, gamma in words}
    if not modulus:
        return AbelianGroup(free, invariant_factors(rows, pivots, means.check))
    # A free word that no relation mentions is a summand Z/m, and m is a multiple of all others.
    mentioned = range(len(words), len(columns))
    rows += [{i: modulus} for i in mentioned]
    torsion = invariant_factors(rows, [modulus], means.check)
    return AbelianGroup(0, torsion + [modulus] * (free - len(mentioned)))


def _relations(
    basis: GroebnerBasis, words: list[tuple[Word, int]], columns: dict[Word, int], means: Means
) -> Iterator[Row]:
    """γ(T)·T minus its normal form, for each word T. Further words get columns as they appear."""
    algebra, integer = basis.algebra, basis.algebra.ring.integer
    for start in range(0, len(words), _BATCH):
        means.check()
        batch = words[start : start + _BATCH]
        forms = basis.normal_forms([algebra.from_terms([term]) for term in batch])
        for (word, gamma), form in zip(batch, forms, strict=True):
            row = {columns.setdefault(w, len(columns)): -integer(c) for w, c in form._terms.items()}
            yield {columns[word]: gamma, **row}
