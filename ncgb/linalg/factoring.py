"""Factoring as far as it is quick. A factor that stays composite serves until it splits."""

from __future__ import annotations

import math

from flint import fmpz

_FACTORED_BITS = 150
_SMOOTH_BITS = 24
# In a longer number the search would take seconds, and could not be stopped.
_SEARCHED_BITS = 2000


class Splits(Exception):
    """A number that was taken for a prime has shown these divisors."""

    def __init__(self, *divisors: int) -> None:
        self.divisors = divisors


def is_prime(n: int) -> bool:
    """False also where the test would take too long."""
    return n.bit_length() <= 2 * _SEARCHED_BITS and bool(fmpz(n).is_probable_prime())


def coprime_factors(*numbers: int) -> list[int]:
    """Pairwise coprime numbers of whose powers these are products: primes, as far as is easy.

    >>> coprime_factors(12, 45)
    [2, 3, 5]
    """
    pending = []
    for n in set(numbers):
        if n.bit_length() > _SEARCHED_BITS:
            pending.append(n)
            n = math.gcd(n, math.factorial(1000))
        is_small = n.bit_length() <= _FACTORED_BITS
        found = fmpz(n).factor() if is_small else fmpz(n).factor_smooth(_SMOOTH_BITS)
        pending += [int(p) for p, _ in found]
    factors: set[int] = set()
    while pending:
        n = pending.pop()
        other = next((k for k in factors if math.gcd(k, n) > 1), None)
        if other is None:
            factors.add(n)
        elif other != n:
            factors.remove(other)
            common = math.gcd(n, other)
            pending += [k for k in (common, n // common, other // common) if k > 1]
    return sorted(factors)


def factorisation(n: int) -> list[tuple[int, int]]:
    """The coprime factors of a positive number, with their exponents.

    >>> factorisation(360)
    [(2, 3), (3, 2), (5, 1)]
    """
    found = []
    for p in coprime_factors(n):
        exponent = 0
        while n % p == 0:
            n, exponent = n // p, exponent + 1
        found.append((p, exponent))
    return found
