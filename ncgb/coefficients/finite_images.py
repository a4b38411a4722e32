"""Maps from an infinite field to finite ones, each defined on a local ring in it."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from itertools import count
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


def finite_images(field: Ring) -> Iterator[Image]:
    """Ever new ones, if there are any. A map raises an error where its denominator vanishes."""
    ring, choice = cast("ParameterRing", field), random.Random(0)
    for target, roots in _extensions(ring) if field.characteristic else _prime_fields(ring):
        if not field.parameters:
            yield target, target
        elif roots or not ring.modulus:
            values = {name: _any_element(target, choice) for name in field.parameters}
            yield target, ring._map(target, values | dict(zip(values, roots[:1], strict=False)))


def _prime_fields(ring: ParameterRing) -> Iterator[tuple[Ring, list[Any]]]:
    """Each with the roots that the minimal polynomial has in it."""
    modulus = ring.modulus if ring.parameters else ()
    for p in count(_FIRST_PRIME):
        if fmpz(p).is_prime() and all(c.q % p for c in modulus):
            residues = nmod_poly([int(GF(p)(c)) for c in modulus] or [1], p)
            yield GF(p), sorted(int(root) for root, _ in residues.roots())


def _extensions(ring: ParameterRing) -> Iterator[tuple[Ring, list[Any]]]:
    from .parameter_rings import finite_field

    p, step = ring.characteristic, max(len(ring.modulus) - 1, 1)
    for degree in range(step, _MOST_DEGREE + 1, step):
        if degree == 1 and p >= _LEAST_SIZE:
            yield GF(p), [int(-c) for c in ring.modulus[:-1]]
        elif p**degree >= _LEAST_SIZE:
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
