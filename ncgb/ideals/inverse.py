"""The inverse of an element that satisfies a polynomial equation."""

from __future__ import annotations

from ..bases.deepening import basis_within
from ..bases.rewriting_system import RewritingSystem
from ..errors import InputError
from ..polynomials.new_letters import fresh_names
from ..polynomials.polynomial import Polynomial
from ..support.attempts import verdict
from ..support.budget import LOOK, Budget
from .membership import members
from .normal_forms import final_form

_MOST_TERMS = 5_000


def inverse(system: RewritingSystem, f: Polynomial, budget: Budget) -> Polynomial | None:
    """A g with f·g = g·f = 1, if 1 soon turns out a combination of f, f², f³, …."""
    algebra, brief, powers = system.algebra, budget.share(LOOK), [system.algebra.one()]
    try:
        return f**-1
    except InputError:
        pass
    while brief.seconds() and sum(len(g._terms) for g in powers) < _MOST_TERMS:
        if (power := final_form(system, powers[-1] * f, brief)) is None:
            return None
        powers.append(power)
        # With a letter for each word, a run to the length 1 is linear algebra over any ring.
        if len(powers).bit_count() == 1 or not power:
            words = {w: (i,) for i, w in enumerate({w for g in powers for w in g._terms})}
            linear = algebra._like(fresh_names(algebra, "w", len(words)))
            one, *rows = (
                linear._polynomial({words[w]: c for w, c in g._terms.items()}) for g in powers
            )
            basis = basis_within(system.derive(rows, linear).recording(), budget.up_to(1))
            if not basis.normal_forms([one], budget)[0]:
                found = basis.divide(one, budget).items()
                g = sum((c * powers[i] for (u, i, v), c in found if not u + v), algebra.zero())
                return g if verdict(members(system, [f * g - 1], budget)) else None
        if not power or len(powers) > 256:
            break
    return None
