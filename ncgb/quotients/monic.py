"""Over ZZ[q], a basis that is monic under the user's own order.

In the enlarged algebra q·y·x is larger than x·y, and x·y − q·y·x has an infinite basis. Yet its
quotient is free on the words that are normal over Q(q), and is best computed with on those.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..basis import GroebnerBasis
from ..coefficients.ring_parser import fraction_field
from ..effort import short_length
from ..errors import InputError
from ..membership import members, verdict
from ..support.settings import settings
from .means import Means

if TYPE_CHECKING:
    from ..ideal import Ideal
    from ..polynomials.polynomial import Polynomial


class MonicBasis(GroebnerBasis):
    """A complete basis over the field of fractions, whose elements are members of the ideal."""

    def __init__(self, ideal: Ideal, rational: GroebnerBasis) -> None:
        elements = map(ideal.algebra.convert, rational)
        super().__init__(ideal, elements, bound=rational.bound, complete=True, stats=rational.stats)
        self._rational = rational

    def normal_forms(self, polynomials: Iterable[Any]) -> list[Polynomial]:
        forms = self._rational.normal_forms(map(self._rational.algebra.convert, polynomials))
        return [*map(self.algebra.convert, forms)]


def monic_basis(ideal: Ideal, means: Means) -> GroebnerBasis | None:
    """None if the enlarged basis serves as well, or if no such basis is soon found.

    Once either kind of basis is complete it stays, so that final normal forms never change. A
    failure within the user's limits is not held against a later question without any.
    """
    with ideal._lock:
        tried, latest = ideal._monic, ideal._latest
        found = next((basis for basis in tried.values() if basis is not None), None)
        is_settled = bool(tried) and latest is not None and latest.complete
        if found is None and not is_settled and means.is_default not in tried:
            is_needed = ideal.complete and not _enlarged_serves(ideal, means)
            found = tried[means.is_default] = _from_the_field(ideal, means) if is_needed else None
        return found


def _enlarged_serves(ideal: Ideal, means: Means) -> bool:
    """Whether the enlarged order leads with the same words, and soon gives a finite basis."""
    enlargement = ideal._enlarged.map
    for f in filter(None, ideal.gens()):
        if enlargement.down(enlargement.up(f).leading_term()).leading_word() != f.leading_word():
            return False
    return means.basis(ideal, short_length(ideal._enlarged.ideal), brief=True).complete


def _from_the_field(ideal: Ideal, means: Means) -> GroebnerBasis | None:
    image = ideal._image(fraction_field(ideal.algebra.ring))
    rational = means.basis(image, brief=True)
    if not rational.complete:
        return None
    try:
        basis = MonicBasis(ideal, rational)
    except InputError:
        return None
    return basis if verdict(members(ideal, basis, means.at_most(settings.budget / 10))) else None
