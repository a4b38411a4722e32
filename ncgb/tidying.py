"""Giving a computed ideal generators that are fit to be read."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .basis import GroebnerBasis
    from .effort import Effort
    from .ideal import Ideal
    from .polynomials.polynomial import Polynomial

_SECONDS = 0.5


def tidied(ideal: Ideal, effort: Effort) -> Ideal:
    """The same ideal, from its basis if that is soon found finite, or else interreduced."""
    given = [*dict.fromkeys(filter(None, ideal.gens()))]
    basis = glimpse(ideal._like(given), given, effort)
    if basis.complete:
        return ideal._like(basis, ideal._part)
    basis = _briefly(effort, 0).last_basis(ideal._like(given))
    is_better = not basis.stopped and len(basis) <= len(given)
    return ideal._like(basis if is_better else given, ideal._part)


def glimpse(ideal: Ideal, polynomials: Sequence[Polynomial], effort: Effort) -> GroebnerBasis:
    """A basis that reaches somewhat past these polynomials, if that takes little time."""
    length = max((f.degree() for f in polynomials), default=0)
    return _briefly(effort, length + max(length, 2)).last_basis(ideal)


def _briefly(effort: Effort, length: int) -> Effort:
    return effort.up_to(length).at_most(min(effort.seconds() / 16, _SECONDS))
