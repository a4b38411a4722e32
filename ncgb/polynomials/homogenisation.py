"""Making polynomials homogeneous with a central letter, so that no reduction changes a length.

A polynomial has a certificate within the length d exactly if, filled up to d, it is a member there.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..syntax.term_arithmetic import Terms
from .algebra import Algebra
from .new_letters import NewLetters, fresh_names
from .polynomial import Polynomial


def filled(terms: Terms, letter: int, length: int | None = None, on_right: bool = False) -> Terms:
    """Each word with as many of this letter as give it the length, by default the greatest."""
    n = max(map(len, terms), default=0) if length is None else length
    fillings = ((word, (letter,) * (n - len(word)), c) for word, c in terms.items())
    return {word + more if on_right else more + word: c for word, more, c in fillings}


class Homogenisation(NewLetters):
    def __init__(self, small: Algebra) -> None:
        super().__init__(small, fresh_names(small, "h"))

    def up(self, f: Polynomial, length: int | None = None) -> Polynomial:
        return self.algebra._polynomial(filled(f._terms, self.letters[0], length))

    def generators(self, given: Iterable[Polynomial]) -> list[Polynomial]:
        """They keep their indices, and the commutators of the new letter follow them."""
        return [*map(self.up, given), *self.central()]
