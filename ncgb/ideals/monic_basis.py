"""Over ZZ[q], a basis that is monic under the user's own order.

In the enlarged algebra q·y·x is larger than x·y, and x·y − q·y·x has an infinite basis. Yet its
quotient is free on the words that are normal over Q(q), and is best computed with on those.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..bases.basis import Basis
from ..bases.deepening import basis_within, modest_length, short_length
from ..bases.parameters_as_letters import enlargement
from ..bases.rewriting_system import RewritingSystem
from ..coefficients.ring_parser import fraction_field
from ..errors import InputError
from ..polynomials.polynomial import Polynomial
from ..support.attempts import verdict
from ..support.budget import LOOK, Budget
from .membership import members


class MonicBasis(Basis):
    """A complete basis over the field of fractions, whose elements are members of the ideal."""

    def __init__(self, system: RewritingSystem, rational: Basis) -> None:
        elements = map(system.algebra.convert, rational)
        super().__init__(system, elements, rational.settled, True, rational.stats)
        self._rational = rational

    def normal_forms(self, polynomials: Sequence[Polynomial], budget: Budget) -> list[Polynomial]:
        images = [*map(self._rational.system.algebra.convert, polynomials)]
        return [*map(self.system.algebra.convert, self._rational.normal_forms(images, budget))]


def monic_basis(system: RewritingSystem, budget: Budget) -> Basis | None:
    """None if the enlarged basis serves as well, or if no such basis is soon found.

    Once either kind of basis is complete it stays, so that final normal forms never change. A
    failure within the user's limits is not held against a later question without any.
    """
    if system.running is system or system.markers or system.part:
        return None
    with system.lock:
        tried: dict[bool, Basis | None] = system.remembered(monic_basis, dict)
        found, latest = next(filter(None, tried.values()), None), system.latest()
        is_settled = bool(tried) and latest is not None and latest.complete
        if found is None and not is_settled and budget.is_default not in tried:
            is_needed = not _enlarged_serves(system, budget)
            found = tried[budget.is_default] = (
                _from_the_field(system, budget) if is_needed else None
            )
        return found


def _enlarged_serves(system: RewritingSystem, budget: Budget) -> bool:
    """Whether the enlarged order leads with the same words, and soon gives a finite basis."""
    letters = enlargement(system)
    for f in filter(None, system.generators):
        if letters.down(letters.up(f).leading_term()).leading_word() != f.leading_word():
            return False
    return basis_within(system, budget.share(LOOK).within(short_length(system.running))).complete


def _from_the_field(system: RewritingSystem, budget: Budget) -> Basis | None:
    image = system.over(fraction_field(system.ring))
    rational = basis_within(image, budget.share(LOOK).within(modest_length(image)))
    if not rational.complete:
        return None
    try:
        basis = MonicBasis(system, rational)
    except InputError:
        return None
    return basis if verdict(members(system, basis, budget.share(LOOK))) else None
