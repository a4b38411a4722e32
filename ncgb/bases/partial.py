"""The mark of an ideal whose generators may give only a part of the ideal that is meant."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..polynomials.polynomial import Polynomial
    from ..support.attempts import Attempt
    from ..support.budget import Budget
    from .rewriting_system import RewritingSystem

    Test = Callable[[Sequence[Polynomial], Budget], Attempt[bool]]


class Part(NamedTuple):
    bound: int
    """The length up to which generators were sought."""
    exact: int = -1
    """If the ideal meant is graded, the degree up to which nothing of it is missing."""
    test: Test | None = None
    """Membership in the ideal meant, by its definition."""
    within: tuple[RewritingSystem, ...] = ()
    """Ideals known to contain it."""


def inherited(*sources: Part | None, shortfall: Part | None = None) -> Part | None:
    """The mark of what is made from these, by a computation that may itself fall short.

    Only that computation can tell how much of its result is exact.
    """
    bounds = [part.bound for part in (*sources, shortfall) if part]
    return (shortfall or Part(0))._replace(bound=min(bounds)) if bounds else None
