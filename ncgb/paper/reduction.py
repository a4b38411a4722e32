"""Reduction of the leading term, by division with remainder."""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd
from typing import Any

from ..linalg.hermite import nearest_quotient
from ..polynomials.polynomial import Polynomial
from .pairs import Element, polynomial


def lm_reduce(f: Polynomial, g: Any) -> Polynomial:
    """f − a·u·g·v, with the least possible coefficient at lm(f) = u·lm(g)·v.

    It is `f` itself where `g` cannot make that coefficient smaller.

    >>> from ncgb import FreeAlgebra, ZZ
    >>> x, y = FreeAlgebra(ZZ, "x, y").gens()
    >>> lm_reduce(7*x*y + x, 3*y - 1), lm_reduce(x*y, 3*y - 1)
    (x*y + 3*x, x*y)
    """
    g = polynomial(f).algebra(g)
    return _step(f, Element.of(g)) if f and g else f


def normal_form(f: Polynomial, divisors: Iterable[Any]) -> Polynomial:
    """Apply `lm_reduce` for as long as any of `divisors` can. The tail is left as it comes.

    >>> from ncgb import FreeAlgebra, ZZ
    >>> x, y = FreeAlgebra(ZZ, "x, y").gens()
    >>> normal_form(6*x*y + 7*y**2 + 2*x, [2*x, 3*y])
    y^2 + 2*x
    """
    elements = [Element.of(g) for g in map(polynomial(f).algebra, divisors) if g]
    while f:
        reduced = next((h for g in elements if (h := _step(f, g)) is not f), None)
        if reduced is None:
            break
        f = reduced
    return f


def _step(f: Polynomial, g: Element) -> Polynomial:
    ring, word = f.algebra.ring, f.leading_word()
    if not (places := g.places_in(word)):
        return f
    a = f._terms[word]
    if not ring.is_field:
        c, m = ring.integer(a), ring.characteristic
        # Over Z/m the multiples of a coefficient are those of its gcd with m.
        d = gcd(g.lc, m)
        a = nearest_quotient(c, d)
        if abs(c - a * d) >= abs(c):
            return f
        a *= pow(g.lc // d, -1, m // d) if m else g.lc // d
    return f - f.algebra(a) * g.multiple(word, places[0])
