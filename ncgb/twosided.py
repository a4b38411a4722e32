"""What is computed from two-sided ideals, of a free algebra or of a quotient."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Self

from .spanned import Element, Spanned

if TYPE_CHECKING:
    from .ideal import Ideal
    from .support.bounded_list import Bounded


class TwoSided(Spanned[Element]):
    """Each ideal that comes out is `complete`, or is the part that was found up to its `bound`.

    Such a part still answers for the whole: what it cannot prove is `Undecided`.
    """

    def colon(self, n: int, bound: int | None = None, timeout: float | None = None) -> Self:
        """I : n, the f for which n·f is a member.

        >>> from ncgb import FreeAlgebra, ZZ
        >>> FreeAlgebra(ZZ, "x, y").ideal("12*x", "[x, y]").colon(2).gens()
        (6*x, x*y - y*x)
        """
        from .torsion import colon

        return self._from_preimage(colon(self._span().ideal, n, self._effort(bound, timeout)))

    def saturation(self, n: int, bound: int | None = None, timeout: float | None = None) -> Self:
        """I : n^∞, the f for which some nᵏ·f is a member.

        >>> from ncgb import FreeAlgebra, ZZ
        >>> FreeAlgebra(ZZ, "x, y").ideal("12*x", "[x, y]").saturation(2).gens()
        (3*x, x*y - y*x)
        """
        from .torsion import colon

        effort = self._effort(bound, timeout)
        return self._from_preimage(colon(self._span().ideal, n, effort, saturate=True))

    def torsion_ideal(self, bound: int | None = None, timeout: float | None = None) -> Self:
        """Over ZZ, the f of which some positive multiple is a member."""
        from .torsion import torsion_ideal

        return self._from_preimage(torsion_ideal(self._span().ideal, self._effort(bound, timeout)))

    def torsion_primes(
        self, bound: int | None = None, timeout: float | None = None
    ) -> Bounded[int]:
        """Over ZZ, the primes that are the order of an element of the quotient.

        Without a bound the list is complete, or `Undecided` is raised.

        >>> from ncgb import FreeAlgebra, ZZ
        >>> FreeAlgebra(ZZ, "x, y").ideal("6*x", "5*y - 1").torsion_primes()
        [2, 3]
        """
        from .torsion import torsion_primes

        return torsion_primes(self._span().ideal, self._effort(bound, timeout))

    def intersection(
        self, other: Self, bound: int | None = None, timeout: float | None = None
    ) -> Self:
        """The common members. Often they have no finite set of generators.

        >>> from ncgb import FreeAlgebra, ZZ
        >>> A = FreeAlgebra(ZZ, "x, y")
        >>> A.ideal("x").intersection(A.ideal("y")).gens()
        (y*x, x*y)
        """
        from .intersection import intersection

        both = self._span().ideal, self._beside(other)._span().ideal
        return self._from_preimage(intersection(*both, self._effort(bound, timeout)))

    def eliminate(
        self, *variables: Any, bound: int | None = None, timeout: float | None = None
    ) -> Self:
        """The ideal, in the same algebra, of the members that do without these variables.

        >>> from ncgb import FreeAlgebra, ZZ
        >>> FreeAlgebra(ZZ, "t, a, b").ideal("a - t^2", "b - t^3").eliminate("t").gens()
        (a*b - b*a, a^3 - b^2)
        """
        from .elimination import eliminate
        from .presentation import Presentation

        named = Presentation.of(self.algebra).variables(variables)
        return self._from_preimage(
            eliminate(self._span().ideal, named, self._effort(bound, timeout))
        )

    def _from_preimage(self, ideal: Ideal) -> Self:
        """An ideal of the free algebra, as one of this ideal's algebra."""
        from .presentation import Presentation

        same: Self = Presentation.of(self.algebra).image(ideal)
        return same
