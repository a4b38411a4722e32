"""Giving a computed ideal generators that are fit to be read."""

from __future__ import annotations

from collections.abc import Sequence

from ..bases.basis import Basis
from ..bases.deepening import basis_within
from ..bases.rewriting_system import RewritingSystem
from ..polynomials.polynomial import Polynomial
from ..support.budget import GLANCE, Budget


def tidied(system: RewritingSystem, budget: Budget) -> RewritingSystem:
    """The same ideal, from its basis if that is soon found finite, or else interreduced."""
    given = [*dict.fromkeys(filter(None, system.generators))]
    basis = glimpse(system.derive(given), given, budget)
    if not basis.is_finished:
        basis = basis_within(system.derive(given), budget.share(GLANCE).up_to(0))
    is_better = basis.is_finished or (not basis.stopped and len(basis) <= len(given))
    return system.derive(basis if is_better else given, shortfall=system.part)


def glimpse(system: RewritingSystem, polynomials: Sequence[Polynomial], budget: Budget) -> Basis:
    """A basis that reaches somewhat past these polynomials, if that takes little time."""
    length = max((f.degree() for f in polynomials), default=0)
    return basis_within(system, budget.share(GLANCE).up_to(length + max(length, 2)), stepwise=True)
