"""The invariant factors of a sparse integer matrix, one prime at a time."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable, Iterator, Sequence

from .factoring import Splits, coprime_factors

Row = dict[int, int]
"""The non-zero entries by column."""


def invariant_factors(
    rows: Sequence[Row], pivots: Iterable[int], check: Callable[[], None] = lambda: None
) -> list[int]:
    """Those above 1, each dividing the next, of independent rows with these echelon pivots.

    Only primes of the pivots can occur. Modulo a power of one prime an entry of least valuation
    divides all others, so there is no Euclid and no swell.

    >>> invariant_factors([{0: 2, 1: 1}, {1: 2}, {2: 6}], [2, 2, 6])
    [2, 12]
    """
    primes = coprime_factors(*pivots)
    factors: list[int] = []
    while primes:
        p = primes.pop()
        try:
            exponents = [e for block in _blocks(rows) for e in _exponents(block, p, check) if e]
        except Splits as split:
            primes += coprime_factors(*split.divisors)
            continue
        factors += [1] * (len(exponents) - len(factors))
        for i, e in enumerate(sorted(exponents, reverse=True)):
            factors[i] *= p**e
    return factors[::-1]


def _blocks(rows: Sequence[Row]) -> Iterator[list[Row]]:
    """Sets of rows that share no column."""
    users = _users(dict(enumerate(rows)))
    unseen = set(range(len(rows)))
    while unseen:
        block = [unseen.pop()]
        for i in block:
            for column in rows[i]:
                found = users.pop(column, set()) & unseen
                unseen -= found
                block += found
        yield [rows[i] for i in block]


def _users(rows: dict[int, Row]) -> dict[int, set[int]]:
    users: dict[int, set[int]] = {}
    for i, row in rows.items():
        for column in row:
            users.setdefault(column, set()).add(i)
    return users


def _exponents(block: Sequence[Row], p: int, check: Callable[[], None]) -> list[int]:
    """The power of p in each invariant factor. The precision doubles until it shows them all."""
    precision = max(30 // p.bit_length(), 2)
    while True:
        rows = dict(enumerate(block))
        exponents: list[int] = []
        for exponent in range(precision):
            modulus, scale = p ** (precision - exponent), p if exponent else 1
            rows = {
                i: {j: r for j, c in row.items() if (r := c // scale % modulus)}
                for i, row in rows.items()
            }
            _eliminate_units(rows, p, modulus, check)
            exponents += [exponent] * (len(block) - len(rows) - len(exponents))
            if not rows:
                return exponents
        precision *= 2


def _eliminate_units(rows: dict[int, Row], p: int, modulus: int, check: Callable[[], None]) -> None:
    """Take out rows with a unit, short ones first, until p divides every entry."""
    users = _users(rows)
    heap = sorted((len(row), i) for i, row in rows.items())
    while heap:
        check()
        size, i = heapq.heappop(heap)
        pivot = rows.get(i, {})
        if len(pivot) > size:
            heapq.heappush(heap, (len(pivot), i))
            continue
        units = [j for j, c in pivot.items() if c % p]
        if not units:
            continue
        column = min(units, key=lambda j: len(users[j]))
        if (common := math.gcd(pivot[column], p)) > 1:
            raise Splits(common, p // common)
        del rows[i]
        for j in pivot:
            users[j].remove(i)
        inverse = pow(pivot.pop(column), -1, modulus)
        for k in users.pop(column):
            row = rows[k]
            factor = row.pop(column) * inverse % modulus
            for j, c in pivot.items():
                if entry := (row.get(j, 0) - factor * c) % modulus:
                    row[j] = entry
                    users[j].add(k)
                elif row.pop(j, 0):
                    users[j].remove(k)
