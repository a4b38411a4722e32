"""Certificates and syzygies as users get them, from whichever backend."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..backend import Backend, Span, Syzygies, backend_method, find_backend
from ..effort import Effort
from ..errors import BackendError, InputError
from ..membership import Attempt, Part, members, part_of
from ..support.bounded_list import Bounded
from ..support.limits import excerpt
from .free import FreeModule
from .marked import multiply_out
from .submodule import Submodule
from .vector import Vector

if TYPE_CHECKING:
    from ..engine.record import Cofactors
    from ..polynomials.polynomial import Polynomial
    from ..spanned import Spanned

_Choice = str | Backend | None


class NotMember(InputError):
    """A certificate was asked for what is proven to be no member."""


class Certificate(Vector):
    """The terms (c, left, i, right) with member = Σ c * left * generators[i] * right.

    >>> from ncgb import FreeAlgebra, ZZ
    >>> certificate = FreeAlgebra(ZZ, "x, y").ideal("x*y - 1", "y^3").lift("x*y*x - x")
    >>> certificate, certificate.check()
    (e0*x, True)
    """

    def __init__(
        self, module: FreeModule, owner: Spanned[Any], f: Polynomial, cofactors: Cofactors
    ) -> None:
        super().__init__(module, module._sum(cofactors)._f)
        self._owner = owner
        self._member = f
        self._by_relations = {key: c for key, c in cofactors.items() if key[1] >= module.rank}

    @property
    def member(self) -> Any:
        return self._owner._decode(self._member)

    @property
    def generators(self) -> tuple[Any, ...]:
        return self._owner.gens()

    def check(self) -> bool:
        """Multiply out and compare. No basis is used, not even over a quotient."""
        cofactors = {**self._cofactors(), **self._by_relations}
        return multiply_out(cofactors, self._owner._span().ideal.gens()) == self._member._terms


class LiftedBasis(NamedTuple):
    basis: Any
    transformation: list[Certificate]
    """One for each element of the basis."""
    syzygies: Bounded[Vector] | None


def lift(
    owner: Spanned[Any], value: Any, bound: int | None, timeout: float | None, backend: _Choice
) -> Certificate:
    f, options = owner._encode(value), owner._options(bound, timeout)
    cofactors = backend_method(backend, "lift")(owner._span(), f, options)
    if cofactors is None:
        raise NotMember(f"{excerpt(str(owner._decode(f)))} is not a member, so it has no lift")
    return _checked(Certificate(_source(owner), owner, f, cofactors), backend)


def lift_basis(
    owner: Spanned[Any], bound: int | None, timeout: float | None, wanted: bool, backend: _Choice
) -> LiftedBasis:
    span, source = owner._span(), _source(owner)
    method = backend_method(backend, "lift_basis")
    basis, cofactors, found = method(span, owner._options(bound, timeout), wanted)
    shown = owner._wrap_basis(basis)
    transformation = [
        _checked(Certificate(source, owner, basis[i], cofactors[i]), backend)
        for i in getattr(shown, "_places", range(len(basis)))
    ]
    return LiftedBasis(shown, transformation, found and _vectors(source, span, found, backend))


def syzygies(
    owner: Spanned[Any],
    other: Spanned[Any] | None,
    bound: int | None,
    timeout: float | None,
    backend: _Choice,
    source: FreeModule | None = None,
) -> Bounded[Vector]:
    """The combinations of the owner's generators that are zero, or that lie in `other`."""
    span, source = owner._span(), source or _source(owner)
    if other is None:
        part = part_of(source._over.relations)
        zero: Sequence[Polynomial] = ()
    else:
        part, zero = part_of(other._span().ideal), other._span().generators
    ideal = span.ideal._like([*span.generators, *zero, *span.relations], part)
    span = span._replace(ideal=ideal, divided=len(zero))
    found = backend_method(backend, "syzygies")(span, owner._options(bound, timeout))
    return _vectors(source, span, found, backend)


def modulo(
    owner: Spanned[Any],
    other: Spanned[Any],
    bound: int | None,
    timeout: float | None,
    backend: _Choice,
    source: FreeModule | None = None,
) -> Submodule:
    source = source or _source(owner)
    found = syzygies(owner, other, bound, timeout, backend, source)
    span, target = owner._span(), other._span().ideal

    def test(asked: Sequence[Polynomial], effort: Effort) -> Attempt:
        vectors = [Vector(source, f) for f in asked if not source._is_scalar(f)]
        if len(vectors) < len(asked):
            return iter(())
        images = [multiply_out(v._cofactors(), span.generators) for v in vectors]
        return members(target, map(target.algebra._polynomial, images), effort)

    return Submodule(source, found, None if found.complete else Part(found.bound, test=test))


def _source(owner: Spanned[Any]) -> FreeModule:
    """The free module with a generator for each of the owner's."""
    span = owner._span()
    return FreeModule(owner.algebra, len(span.generators), span.side)


def _checked(certificate: Certificate, backend: _Choice) -> Certificate:
    if not certificate.check():
        name = find_backend(backend).name
        raise BackendError(f"the backend {name!r} gave a certificate that does not multiply out")
    return certificate


def _vectors(source: FreeModule, span: Span, found: Syzygies, backend: _Choice) -> Bounded[Vector]:
    vectors = {v._f: v for v in map(source._sum, found.cofactors) if v._f}.values()
    if (name := find_backend(backend).name) != "native" and not _vanish(vectors, span):
        raise BackendError(f"the backend {name!r} gave a syzygy that does not sum to zero")
    part = span.ideal._part
    if part is None:
        return Bounded(vectors, found.bound, found.complete)
    return Bounded(vectors, min(found.bound, part.bound), False)


def _vanish(vectors: Iterable[Vector], span: Span) -> bool:
    zero = span.ideal._like([*span.modulo, *span.relations])
    sums = (multiply_out(v._cofactors(), span.generators) for v in vectors)
    return all(zero.contains(zero.algebra._polynomial(terms)) for terms in sums)
