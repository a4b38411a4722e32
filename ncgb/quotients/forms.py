"""Which basis a quotient reduces its elements by."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from ..effort import modest_length
from .means import Means, are_final, undecided
from .monic import monic_basis

if TYPE_CHECKING:
    from ..basis import GroebnerBasis
    from ..ideal import Ideal
    from ..polynomials.polynomial import Polynomial


class Forms:
    """The best basis so far. It grows when an element needs more."""

    def __init__(self, ideal: Ideal, means: Callable[[], Means]) -> None:
        self._ideal = ideal
        self._means = means
        self._basis: GroebnerBasis | None = None
        self._asked = 0

    def working_basis(self, polynomials: Iterable[Polynomial]) -> GroebnerBasis:
        """For arithmetic, which needs no proof, and so waits for a hard basis only once.

        A graded basis grows with the degree. Any other gets a brief chance to be complete.
        """
        ideal = self._ideal
        if self._basis is None and ideal.algebra.ring.kind == "polynomial":
            self._basis = monic_basis(ideal, self._means())
        basis, latest = self._basis, ideal._latest
        if basis is not None and basis.complete:
            return basis
        length = self._length(polynomials)
        if basis is None or not (basis.stopped or length <= self._asked):
            means, graded = self._means(), ideal._grading is not None
            if not graded:
                length = modest_length(ideal, length)
            basis = means.basis(ideal, length, brief=not graded and means.bound is None)
            self._basis, self._asked = basis, length
        elif latest is not None and latest.complete and ideal.complete:
            self._basis = basis = latest
        return basis

    def final_basis(self, polynomials: Sequence[Polynomial], what: str) -> GroebnerBasis:
        """A basis by which their normal forms are canonical."""
        basis = self.working_basis(polynomials)
        if not are_final(basis, polynomials):
            length = None if self._ideal._grading is None else self._length(polynomials)
            basis = self._means().basis(self._ideal, length)
            if not are_final(basis, polynomials):
                raise undecided(what, basis)
            self._basis = basis
        return basis

    def _length(self, polynomials: Iterable[Polynomial]) -> int:
        """The length of the longest word that has the weight of one of their words."""
        words = (word for f in polynomials for word in f._terms)
        weights = self._ideal._grading
        if weights is None or self._ideal._is_graded():
            return max(map(len, words), default=0)
        weight = max((sum(map(weights.__getitem__, word)) for word in words), default=0)
        return self._ideal._longest_word(weight)
