"""Proofs that an elimination is complete, although its basis is not."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence, Set

from ..bases.basis import Basis
from ..bases.rewriting_system import RewritingSystem
from ..coefficients.rings import QQ, ZZ
from ..models.model import known_models
from ..polynomials.algebra import Algebra
from ..polynomials.polynomial import Polynomial
from ..support.budget import Budget
from .torsion import torsion_ideal

_MOST_SUBSTITUTED_TERMS = 20_000


def is_free_of(letters: Set[int], f: Polynomial) -> bool:
    return all(map(letters.isdisjoint, f._terms))


def without(basis: Basis | None, letters: Set[int], algebra: Algebra) -> list[Polynomial]:
    """The elements that hold none of the letters, which the order eliminates."""
    words = [] if basis is None else basis.leading_words()
    return [
        algebra.convert(basis[i]) for i, w in enumerate(words) if basis and letters.isdisjoint(w)
    ]


def retraction(
    basis: Basis, letters: Set[int], algebra: Algebra, given: RewritingSystem, budget: Budget
) -> list[Polynomial] | None:
    """The generators after a substitution for the letters, if that leaves them members.

    A member without the letters is its own image, so these generate all such members.
    """
    own, generators = basis.system.algebra, basis.system.generators
    model = next((model for model in known_models(given) if model.is_faithful), None)
    forms = basis.normal_forms(own.gens(), budget)
    for constant in map(own, (0, 1)):
        values = [
            x if i not in letters else form if is_free_of(letters, form) else constant
            for i, (x, form) in enumerate(zip(own.gens(), forms, strict=True))
        ]
        sizes = [len(value._terms) or 1 for value in values]
        gained = sum(math.prod(sizes[a] for a in w) - 1 for f in generators for w in f._terms)
        if gained <= _MOST_SUBSTITUTED_TERMS:
            images = [f(*values) for f in generators]
            if not any((model or basis).normal_forms(images, budget)):
                return [*map(algebra.convert, images)]
    return None


def from_the_rationals(
    basis: Basis,
    eliminated: Callable[[RewritingSystem], RewritingSystem],
    algebra: Algebra,
    budget: Budget,
) -> Sequence[Polynomial] | None:
    """Over Z, the integral members of the answer over Q, if these are members over Z too."""
    system = basis.system
    if system.ring is not ZZ or (rational := eliminated(system.over(QQ))).part is not None:
        return None
    cleared = [f * math.lcm(*(int(c.q) for c in f._terms.values())) for f in rational.generators]
    integral = torsion_ideal(rational.derive(map(algebra.convert, cleared), algebra), budget)
    outside = basis.normal_forms([*map(system.algebra.convert, integral.generators)], budget)
    return integral.generators if integral.part is None and not any(outside) else None
