"""Making an ideal homogeneous with a central letter, so that no reduction changes a length.

A polynomial has a certificate within the length d exactly if, filled up to d, it is a member there.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from .presentation import extended, fresh_names

if TYPE_CHECKING:
    from .engine.record import Cofactors
    from .ideal import Ideal
    from .polynomials.polynomial import Polynomial
    from .words.orders import Word


class Homogenised:
    """The generators keep their indices, and the commutators of the new letter follow them."""

    def __init__(self, given: Ideal) -> None:
        self._given = given
        self._letter = len(given.algebra.variables)
        self.algebra = extended(given.algebra, fresh_names(given.algebra, "h", 1))
        *variables, h = self.algebra.gens()
        generators = [self.up(f, f.degree()) for f in given.gens()]
        self.ideal = self.algebra.ideal([*generators, *(x.commutator(h) for x in variables)])

    def up(self, f: Polynomial, length: int) -> Polynomial:
        filled = {(self._letter,) * (length - len(w)) + w: c for w, c in f._terms.items()}
        return self.algebra._polynomial(filled)

    def down(self, f: Polynomial) -> Polynomial:
        return self._given.algebra.from_terms((self._without(w), c) for w, c in f._terms.items())

    def lowered(self, cofactors: Cofactors) -> Cofactors:
        total: Cofactors = {}
        for (left, i, right), c in cofactors.items():
            if i < len(self._given.gens()):
                place = self._without(left), i, self._without(right)
                total[place] = total[place] + c if place in total else c
        return {place: c for place, c in total.items() if c}

    def _without(self, word: Word) -> Word:
        return tuple(letter for letter in word if letter != self._letter)
