"""Maps from an infinite field to finite ones, each defined on a local ring in it."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from itertools import count, islice, repeat
from typing import TYPE_CHECKING, Any, cast

from flint import fmpz, fmpz_mod_poly_ctx, fmpz_poly, fq_default_ctx, fq_default_poly_ctx, nmod_poly

from .rings import GF, Coefficient, Ring

if TYPE_CHECKING:
    from .parameter_rings import ParameterRing

Image = tuple[Ring, Callable[[Coefficient], Coefficient]]

# Large enough to be seldom unlucky; small enough for many products to fit a machine word.
_FIRST_PRIME = 2**24
_LEAST_SIZE = 2**10
_MOST_DEGREE = 64


def finite_image(field: Ring, attempt: int, check: Callable[[], None]) -> Image | None:
    """Another for each attempt, if there are any. It raises where a denominator vanishes."""
    ring, choice = cast("ParameterRing", field), random.Random(attempt)
    targets = _extensions(ring) if field.characteristic else _prime_fields(ring, check)
    for target, roots in islice(targets, attempt, attempt + 1):
        if not field.parameters:
            return target, target
        values = {name: _any_element(target, choice) for name in field.parameters}
        return target, ring._map(target, values | dict(zip(values, roots[:1], strict=False)))
    return None


def _prime_fields(
    ring: ParameterRing, check: Callable[[], None]
) -> Iterator[tuple[Ring, list[Any]]]:
    """Those in which the minimal polynomial, if there is one, has roots; with these."""
    modulus = ring.modulus if ring.parameters else ()
    for p in count(_FIRST_PRIME):
        if fmpz(p).is_prime() and all(c.q % p for c in modulus):
            check()
            residues = nmod_poly([int(GF(p)(c)) for c in modulus] or [1], p)
            if (roots := sorted(int(root) for root, _ in residues.roots())) or not modulus:
                yield GF(p), roots


def _extensions(ring: ParameterRing) -> Iterator[tuple[Ring, list[Any]]]:
    """Of the field of constants, which serves itself if it is large."""
    from .parameter_rings import finite_field

    p, step = ring.characteristic, max(len(ring.modulus) - 1, 1)
    if p**step >= _LEAST_SIZE:
        constants = ring._with(ring.parameters[:1]) if ring.modulus else ring.base
        yield from repeat((constants, [*constants.gens()])) if step <= _MOST_DEGREE else ()
        return
    for degree in count(step, step):
        if p**degree >= _LEAST_SIZE:
            target = finite_field(p**degree, "z")
            context = fq_default_ctx(modulus=fmpz_mod_poly_ctx(p)([*map(int, target.modulus)]))
            minimal = fmpz_poly([*map(int, ring.modulus)] or [1])
            roots = fq_default_poly_ctx(context)(minimal).roots()
            vectors = sorted([*map(int, root.to_list())] for root, _ in roots)
            yield target, [_from_vector(target, vector) for vector in vectors[:1]]


def _any_element(field: Ring, choice: random.Random) -> Coefficient:
    if not field.parameters:
        return choice.randrange(field.characteristic)
    extension = cast("ParameterRing", field)
    vector = [choice.randrange(field.characteristic) for _ in extension.modulus[1:]]
    return _from_vector(extension, vector)


def _from_vector(field: ParameterRing, vector: list[int]) -> Coefficient:
    return field.from_terms({(i,): c for i, c in enumerate(vector)})
