"""Two-sided ideals of a quotient algebra."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..backend import Span
from ..membership import part_of
from ..polynomials.abridged import ideal_latex
from ..twosided import TwoSided

if TYPE_CHECKING:
    from ..basis import GroebnerBasis
    from ..coefficients.rings import Ring
    from ..polynomials.polynomial import Polynomial
    from .algebra import QuotientAlgebra
    from .element import QuotientElement


class QuotientIdeal(TwoSided["QuotientElement"]):
    """An ideal of a quotient. Its `preimage` in the free algebra answers every question.

    >>> from ncgb import FreeAlgebra, ZZ
    >>> Q = FreeAlgebra(ZZ, "x, y").quotient("[x, y]")
    >>> J = Q.ideal("2*x", "y^2")
    >>> "y*x*y" in J, "x*y" in J, J == Q.ideal("2*x + y^2", "y^2")
    (True, False, True)
    """

    def __init__(self, algebra: QuotientAlgebra, generators: Iterable[Any]) -> None:
        self.algebra: QuotientAlgebra = algebra
        self._generators = tuple(map(algebra._representative, generators))
        self.preimage = algebra.cover.ideal(self._generators) + algebra.relations
        """The ideal of the free algebra with these generators, and then the relations."""

    def gens(self) -> tuple[QuotientElement, ...]:
        return tuple(map(self.algebra, self._generators))

    def groebner_basis(self, *args: Any, **options: Any) -> GroebnerBasis:
        """The basis of the preimage; the arguments are those of `Ideal.groebner_basis`."""
        return self.preimage.groebner_basis(*args, **options)

    def change_ring(self, ring: Ring | str) -> QuotientIdeal:
        """The ideal of the same generators, in the quotient over another ring."""
        algebra = self.algebra.change_ring(ring)
        image = QuotientIdeal(algebra, map(algebra.cover.convert, self._generators))
        image.preimage._part = part_of(self.preimage)
        return image

    def __add__(self, other: QuotientIdeal) -> QuotientIdeal:
        if not isinstance(other, QuotientIdeal):
            return NotImplemented
        total = QuotientIdeal(self.algebra, self._generators + self._beside(other)._generators)
        total.preimage._part = part_of(self.preimage, other.preimage)
        return total

    def __repr__(self) -> str:
        return self._described("Ideal", self._generators)

    def _repr_latex_(self) -> str:
        return f"${ideal_latex(self._generators, self._caveat())}$"

    def _span(self) -> Span:
        return Span(self.preimage, related=len(self.algebra.relations.gens()))

    def _encode(self, value: Any) -> Polynomial:
        return self.algebra._representative(value)

    def _decode(self, f: Polynomial) -> QuotientElement:
        return self.algebra(f)
