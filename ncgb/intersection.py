"""The intersection of two ideals, and a proof that its generators are all. See docs/ideals.md."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import TYPE_CHECKING

from .effort import Effort
from .elimination import members_without
from .membership import Attempt, Part, all_of, members, part_of
from .modules.lifting import Values, divided_by_content, recording, zeros
from .modules.marked import MarkedIdeal
from .presentation import extended, fresh_names
from .syntax.term_arithmetic import Terms

if TYPE_CHECKING:
    from .basis import GroebnerBasis
    from .coefficients.rings import Coefficient
    from .ideal import Ideal
    from .polynomials.polynomial import Polynomial
    from .words.orders import Word


def intersection(first: Ideal, second: Ideal, effort: Effort) -> Ideal:
    """The members without t of t·I + (1 − t)·J, for a central t."""
    algebra = first.algebra
    if algebra.ring.kind == "polynomial":
        other = second._enlarged.meant()
        return first._enlarged.derived(lambda large: intersection(large, other, effort))
    n = len(algebra.variables)
    larger = extended(algebra, fresh_names(algebra, "t", 1), [[0] * n + [1]])
    *variables, t = larger.gens()
    given = [t * larger.convert(f) for f in first.gens()]
    given += [(1 - t) * larger.convert(g) for g in second.gens()]
    graph = first._like([*given, *map(t.commutator, variables)], part_of(first, second), larger)
    longer = effort.up_to(None if effort.bound is None else effort.bound + 1)
    is_graded, proof = first._is_graded() and second._is_graded(), _Proof(first, second).holds
    generators, part = members_without(graph, {n}, algebra, longer, proof, not is_graded)
    if part is None:
        return first._like(generators)

    def test(asked: Sequence[Polynomial], effort: Effort) -> Attempt:
        return all_of([members(first, asked, effort), members(second, asked, effort)])

    exact = part.bound - 1 if graph.complete and is_graded else -1
    return first._like(generators, Part(max(part.bound - 1, 0), exact, test, (first, second)))


class _Proof:
    """I ∩ J consists of the shares in I of the syzygies of I + J.

    If that sum has a finite basis, they come from what reduced to zero, and from f·w·g for each
    two elements and every word w. Such a family is a vector, with e in the place of w.
    """

    def __init__(self, first: Ideal, second: Ideal) -> None:
        self._first = first
        self._sum = recording(first._like([*first.gens(), *second.gens()]))
        self._letters = extended(first.algebra, fresh_names(first.algebra, "e", 1))
        self._marker = len(first.algebra.variables)

    def holds(self, generators: list[Polynomial], effort: Effort) -> bool:
        """Whether the intersection is proven to lie in the ideal of these."""
        basis = effort.last_basis(self._sum)
        if not basis.complete:
            return False
        known = effort.last_basis(self._first._like(generators))
        values = self._shares(known, effort)
        if any(values[step] for step in zeros(basis)):
            return False
        shares = [values[row.origin] for row in basis._engine().rows if row.origin]
        return self._vanish([*self._families(basis, shares, effort)], known, effort)

    def _shares(self, known: GroebnerBasis, effort: Effort) -> Values:
        algebra = known.algebra

        def reduced(terms: Terms) -> Terms:
            return terms and effort.normal_forms(known, [algebra._polynomial(terms)])[0]._terms

        padding = [algebra.zero()] * (len(self._sum.gens()) - len(self._first.gens()))
        return Values([*self._first.gens(), *padding], algebra.ring, reduced, effort)

    def _families(
        self, basis: GroebnerBasis, shares: list[Terms], effort: Effort
    ) -> Iterator[Polynomial]:
        lifted, e = self._letters._polynomial, self._letters.gen(self._marker)
        for i, j in product(range(len(basis)), repeat=2):
            effort.check()
            f, g, _ = divided_by_content(basis[i], basis[j])
            yield lifted(f) * e * lifted(shares[j]) - lifted(shares[i]) * e * lifted(g)

    def _vanish(self, families: list[Polynomial], known: GroebnerBasis, effort: Effort) -> bool:
        """By induction on w: each vanishes at e = 1, and e ↦ x·e leads to nothing new."""
        letters, marker = self._letters, self._marker
        seen = [letters._polynomial(f._terms) for f in known]
        while families:
            at_one = [known.algebra.from_terms(self._replaced(f, ())) for f in families]
            if any(effort.normal_forms(known, at_one)):
                return False
            length = max(f.degree() for f in families)
            if effort.bound is not None and length > 2 * effort.bound:
                return False
            seen += families
            module = MarkedIdeal(letters, seen, {marker: 0}, "twosided")
            basis = effort.up_to(length).last_basis(module)
            longer = [
                letters.from_terms(self._replaced(f, (letter, marker)))
                for f, letter in product(families, range(marker))
            ]
            families = [*filter(None, dict.fromkeys(effort.normal_forms(basis, longer)))]
        return True

    def _replaced(self, f: Polynomial, by: Word) -> Iterator[tuple[Word, Coefficient]]:
        for word, c in f._terms.items():
            at = word.index(self._marker)
            yield word[:at] + by + word[at + 1 :], c
