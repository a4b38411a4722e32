"""Sums, products and powers of bare terms, shared by polynomials and the parser."""

from __future__ import annotations

from ..errors import InputError
from ..support import limits
from ..support.limits import Expansion
from ..words.orders import Word
from .numbers import Coefficient, Numbers

Terms = dict[Word, Coefficient]
"""The non-zero coefficients of a polynomial, by word."""


def add_to(total: Terms, terms: Terms) -> Terms:
    """Add `terms` to `total` in place."""
    for word, c in terms.items():
        if word not in total or (c := total[word] + c):
            total[word] = c
        else:
            del total[word]
    return total


def negative(terms: Terms) -> Terms:
    return {word: -c for word, c in terms.items()}


def product(left: Terms, right: Terms) -> Terms:
    total: Terms = {}
    for u, a in left.items():
        for v, b in right.items():
            word = u + v
            total[word] = total[word] + a * b if word in total else a * b
    return total if all(total.values()) else {word: c for word, c in total.items() if c}


def limited_product(ring: Numbers, left: Terms, right: Terms, budget: Expansion) -> Terms:
    """The product, refused beforehand if it would pass a limit."""
    if not left or not right:
        return {}
    m, n = len(left), len(right)
    budget.spend(m * n - 1, n * sum(map(len, left)) + m * sum(map(len, right)))
    limits.check_length(max(map(len, left)) + max(map(len, right)))
    a, b = ([*map(ring._bits, side.values())] for side in (left, right))
    limits.check_bits(max(a) + max(b) - 1)
    budget.spend(0, 0, n * sum(a) + m * sum(b))
    return product(left, right)


def quotient(ring: Numbers, terms: Terms, divisor: Terms) -> Terms:
    """`terms` divided by a constant."""
    if any(divisor):
        raise InputError("only a coefficient can divide; for an inverse, add a variable for it")
    d = divisor.get((), ring.zero)
    ring._divide(ring.zero, d)
    return {word: ring._divide(c, d) for word, c in terms.items()}


def power(ring: Numbers, base: Terms, n: int, budget: Expansion) -> Terms:
    limits.check(n.bit_length() * 3 // 10, limits.MAX_EXPONENT_DIGITS, "digits in an exponent")
    if n < 0:
        if any(base):
            raise InputError(
                "a variable has no negative power; for an inverse of x, "
                "add a variable X with the relations x*X = 1 and X*x = 1"
            )
        base, n = quotient(ring, {(): ring.one}, base), -n
    if n == 0:
        return {(): ring.one}
    if not base:
        return {}
    if len(base) == 1:
        ((word, c),) = base.items()
        if not (c := ring._power(c, n)):
            return {}
        limits.check_length(len(word) * n)
        budget.spend(0, len(word) * n, ring._bits(c))
        return {word and word * n: c}
    limits.check_length(n)
    result = base
    for bit in bin(n)[3:]:
        result = limited_product(ring, result, result, budget)
        if bit == "1":
            result = limited_product(ring, result, base, budget)
    return result
