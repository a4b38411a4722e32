"""A submodule as the engine sees it: an ideal in whose words a free generator is a letter."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..engine.reducer import Setting
from ..ideal import Ideal
from ..syntax.term_arithmetic import Terms, add_to
from ..words.orders import Word

if TYPE_CHECKING:
    from ..algebra import FreeAlgebra
    from ..backend import Side
    from ..engine.record import Cofactors
    from ..polynomials.polynomial import Polynomial


class MarkedIdeal(Ideal):
    """A word holds at most one marker. Generators without any are relations of the algebra."""

    def __init__(
        self,
        algebra: FreeAlgebra,
        generators: Iterable[Polynomial],
        markers: Mapping[int, int],
        side: Side,
    ) -> None:
        super().__init__(algebra, generators)
        self.markers = markers
        """Each marker's letter, with the length that it counts for."""
        self.side = side

    def __reduce__(self) -> tuple[Any, ...]:
        kind, arguments, state = super().__reduce__()
        return kind, (*arguments, self.markers, self.side), state

    def _another(self, algebra: FreeAlgebra, generators: Iterable[Polynomial]) -> Ideal:
        return MarkedIdeal(algebra, generators, self.markers, self.side)

    def _setting(self) -> Setting:
        return Setting(self.algebra.ring, self.algebra.order, (*self.markers.items(),), self.side)

    def _longest_word(self, weight: int) -> int:
        weights = self._grading or []
        marker = min((weights[letter] for letter in self.markers), default=0)
        others = [w for letter, w in enumerate(weights) if letter not in self.markers]
        # A word without a marker is asked about only to see whether the algebra is zero.
        return max(weight - marker, 0) // min(others, default=1)


def split(word: Word, letters: int) -> tuple[Word, int, Word]:
    """(left, index, right), where the markers are the letters from `letters` on."""
    at = word.index(max(word))
    return word[:at], word[at] - letters, word[at + 1 :]


def multiply_out(cofactors: Cofactors, generators: Sequence[Polynomial]) -> Terms:
    """The sum of c * left * generator * right."""
    total: Terms = {}
    for (left, i, right), c in cofactors.items():
        terms = generators[i]._terms
        add_to(total, {left + w + right: b for w, a in terms.items() if (b := c * a)})
    return total
