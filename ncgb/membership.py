"""Proving that polynomials are members of an ideal, or that one of them is not.

No single way always ends, so several are tried in turn. Each is an `Attempt`.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpz

from .coefficients.rings import GF, QQ, Ring, Zmod
from .effort import Effort, Spent, final_degree, short_length
from .support.settings import settings

if TYPE_CHECKING:
    from .basis import GroebnerBasis
    from .ideal import Ideal
    from .polynomials.polynomial import Polynomial

Attempt = Iterator[bool | None]
"""Gives None after each piece of work, then its verdict. If it just ends, it has none."""

# Seconds. A turn is cut off at a multiple of what its attempt has had, so little work is lost.
_HEAD_START = 0.01
_FIRST_TURN = 0.2
_GROWTH = 5
_MAX_PRIMES = 4
_MAX_WORDS = 1000


class Part(NamedTuple):
    """Marks an ideal whose generators may give only a part of the ideal that is meant."""

    bound: int
    """The length up to which generators were sought."""
    exact: int = -1
    """If the ideal meant is graded, the degree up to which nothing of it is missing."""
    test: Callable[[Sequence[Polynomial], Effort], Attempt] | None = None
    """Membership in the ideal meant, by its definition."""
    within: tuple[Ideal, ...] = ()
    """Ideals known to contain it."""


def part_of(*ideals: Ideal) -> Part | None:
    """The mark for what is made from these ideals' generators."""
    bounds = [ideal._part.bound for ideal in ideals if ideal._part]
    return Part(min(bounds)) if bounds else None


def verdict(attempt: Attempt) -> bool | None:
    return next((answer for answer in attempt if answer is not None), None)


def any_of(attempts: Sequence[Attempt]) -> Attempt:
    """The first verdict of several attempts at one question."""
    return _in_turn(attempts)


def all_of(attempts: Sequence[Attempt]) -> Attempt:
    """False as soon as one attempt says so, and True once all do."""
    proven = 0
    for answer in _in_turn(attempts):
        proven += answer is True
        yield False if answer is False else None
    if proven == len(attempts):
        yield True


def negated(attempt: Attempt) -> Attempt:
    return (None if answer is None else not answer for answer in attempt)


def only(wanted: bool, attempt: Attempt) -> Attempt:
    """An attempt whose other verdict proves nothing."""
    for answer in attempt:
        if answer is (not wanted):
            return
        yield answer


def _in_turn(attempts: Sequence[Attempt]) -> Attempt:
    """Go on with the attempt that has had the least time; earlier ones have a head start."""
    spent = {i: i * _HEAD_START for i in range(len(attempts))}
    while spent:
        i, started = min(spent, key=spent.__getitem__), time.monotonic()
        try:
            answer = next(attempts[i])
        except StopIteration:
            del spent[i]
            continue
        spent[i] += time.monotonic() - started
        if answer is not None:
            del spent[i]
        yield answer


def members(ideal: Ideal, polynomials: Iterable[Polynomial], effort: Effort) -> Attempt:
    """Whether all the polynomials are members."""
    asked = [f for f in polynomials if f and f not in ideal._generator_set]
    if not asked:
        return iter([True])
    attempts = [_by_reduction(ideal, asked, effort)]
    if ideal._part is None:
        # A finite basis over Q answers at once, while one over Z that was left behind is stuck.
        rational = ideal._images[QQ]._latest if QQ in ideal._images else None
        is_ready = rational is not None and rational.complete
        attempts.insert(not is_ready, only(False, _by_passing(ideal, asked, effort)))
        if not ideal.algebra.order.by_length:
            attempts.append(_under_deglex(ideal, asked, effort))
    elif ideal._part.test is not None:
        attempts.append(ideal._part.test(asked, effort))
    return any_of(attempts)


def included(small: Ideal, large: Ideal, effort: Effort) -> Attempt:
    """Whether one ideal lies in the other."""
    if small is large:
        return iter([True])
    generators = members(large, small.gens(), effort)
    if small._part is None:
        return generators
    through = [only(True, included(between, large, effort)) for between in small._part.within]
    unit = only(True, members(large, [large.algebra.one()], effort))
    return any_of([only(False, generators), *through, unit])


def normal_form(ideal: Ideal, f: Polynomial, effort: Effort) -> Polynomial:
    """The remainder, once no further basis element could change it."""
    for basis in effort.bases(ideal):
        (f,) = effort.normal_forms(basis, [f])
        if not f or all(_final_words(basis, f)):
            return f
    raise effort.undecided("the normal form", ideal)


def _by_reduction(ideal: Ideal, rest: list[Polynomial], effort: Effort) -> Attempt:
    basis, spent = ideal._latest, 0.0
    while effort.seconds():
        started, turn = time.monotonic(), effort.at_most(max(_FIRST_TURN, _GROWTH * spent))
        try:
            basis = turn.advance(ideal) if basis is None else basis
            if basis.stopped == "memory":
                effort._reason = "memory"
            # A complete basis is sure to answer, so its division is not cut off.
            rest = [*filter(None, (effort if basis.complete else turn).normal_forms(basis, rest))]
        except Spent as stop:
            if stop.reason == "memory":
                effort._reason = "memory"
                return
        else:
            if not rest or any(any(_final_words(ideal._qualified(basis), f)) for f in rest):
                yield not rest
                return
            if basis.stopped == "memory" or not effort.can_advance(ideal):
                return
        basis = None if effort.can_advance(ideal) else ideal._latest
        spent += time.monotonic() - started
        yield None


def _final_words(basis: GroebnerBasis, remainder: Polynomial) -> Iterator[bool]:
    """For each word of a remainder, whether its coefficient is proven to stay."""
    ideal, words = basis.ideal, remainder._terms
    if basis.complete or basis.stopped or ideal._part or (weights := ideal._grading) is None:
        degree = final_degree(basis)
        return (len(word) <= degree for word in words)
    # A homogeneous component meets only words of its own weight.
    return (ideal._longest_word(sum(map(weights.__getitem__, w))) <= basis.bound for w in words)


def _by_passing(ideal: Ideal, polynomials: list[Polynomial], effort: Effort) -> Attempt:
    """What is no member over Q or Z/m, where the basis is often finite, is none over Z."""
    if _has_foreign_word(ideal, polynomials):
        yield False
    attempts = []
    if ideal.algebra.ring.kind == "polynomial":
        for image, images in ideal._enlarged.images(polynomials):
            attempts.append(only(False, members(image, images, effort)))
    for ring in _other_rings(ideal):
        image = ideal._image(ring)
        images = [g for f in polynomials if (g := image.algebra.convert(f))]
        if images:
            attempts.append(only(False, _by_reduction(image, images, effort)))
    yield from any_of([*attempts, _by_finite_bases(ideal, polynomials, effort)])


def _has_foreign_word(ideal: Ideal, polynomials: list[Polynomial]) -> bool:
    """Each word of a member holds a word of some generator."""
    known = {word for g in ideal.gens() for word in g._terms}
    lengths = {*map(len, known)}
    return any(
        not any(word[i : i + n] in known for n in lengths for i in range(len(word) - n + 1))
        for f in polynomials
        for word in islice(f._terms, _MAX_WORDS)
    )


def _under_deglex(ideal: Ideal, polynomials: list[Polynomial], effort: Effort) -> Attempt:
    """Membership does not depend on the order, and one that eliminates is the hardest."""
    for other in ideal._reordered[:1]:
        yield from members(other, map(other.algebra.convert, polynomials), effort)


def _by_finite_bases(ideal: Ideal, polynomials: list[Polynomial], effort: Effort) -> Attempt:
    """A short look under other orders, and with commuting variables, for a finite basis.

    For one, x·y − y·x − x² − 1 has it only if y is the larger letter.
    """
    ring = ideal.algebra.ring
    if not ideal.algebra.order.by_length or ring.kind == "polynomial" or ideal._grading:
        return
    length = short_length(ideal)
    length = length if effort.bound is None else min(length, effort.bound)
    brief = effort.up_to(length).at_most(settings.budget / 10)
    image = ideal._image(QQ) if ring.kind == "ZZ" else ideal
    yield from any_of(
        [
            only(False, _by_reduction(other, [*map(other.algebra.convert, polynomials)], brief))
            for other in [*image._reordered, *filter(None, [image._commutative])]
        ]
    )


def _other_rings(ideal: Ideal) -> list[Ring]:
    """Q, and the residues modulo powers of the primes at which there may be torsion."""
    ring = ideal.algebra.ring
    if ring.kind == "Zmod":
        m = ring.characteristic
        moduli = [p**k for p, e in small_factors(m) for k in (1, e) if p**k != m]
        return [Zmod(modulus) for modulus in dict.fromkeys(moduli)]
    if ring.kind != "ZZ":
        return []
    leading = {int(f.leading_coefficient()) for f in ideal.gens() if f}
    if ideal._latest is not None:
        leading |= {row.gamma for row in ideal._latest._engine().rows}
    factors = small_factors(math.lcm(*leading))[:_MAX_PRIMES]
    primes = sorted({2, 3, *(p for p, _ in factors)})
    powers = [p**k for p, e in factors for k in (e + 1, 4 * e + 4)]
    return [QQ, *map(GF, primes), *map(Zmod, powers)]


def small_factors(n: int) -> list[tuple[int, int]]:
    """The prime factors that are quickly found, with their exponents."""
    factors = fmpz(n).factor_smooth(20) if n.bit_length() < 2000 else []
    return sorted((int(p), e) for p, e in factors if p.is_probable_prime())
