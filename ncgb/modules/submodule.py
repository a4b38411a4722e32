"""Submodules of free modules, one-sided ideals, and their bases."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self, cast, overload

from ..algebra import _listed
from ..backend import Backend, Span, backend_method
from ..errors import Interrupted
from ..membership import Part, part_of
from ..options import make_options
from ..polynomials.abridged import listed_text
from ..spanned import Spanned
from .marked import MarkedIdeal
from .vector import Vector

if TYPE_CHECKING:
    from ..basis import GroebnerBasis
    from ..polynomials.polynomial import Polynomial
    from .free import FreeModule


class Submodule(Spanned[Any]):
    """A submodule of a free module. It remembers its basis, as an ideal does.

    >>> from ncgb import FreeAlgebra, ZZ
    >>> N = FreeAlgebra(ZZ, "x, y").free_bimodule(1).submodule("2*x*e0", "3*e0*y")
    >>> "x*e0*y" in N, "y*e0*x" in N
    (True, False)
    """

    def __init__(self, module: FreeModule, generators: Iterable[Any], part: Part | None = None):
        self.module = module
        self.algebra = module.algebra
        letters, relations = module._letters, module._over.relations
        self._generators = [*map(self._encode, generators)]
        everything = self._generators + [letters._polynomial(f._terms) for f in relations.gens()]
        markers = range(len(module._over.cover.variables), len(letters.variables))
        self._marked = MarkedIdeal(letters, everything, dict.fromkeys(markers, 0), module.side)
        self._marked._part = part or part_of(relations)

    def gens(self) -> tuple[Any, ...]:
        return tuple(map(self._decode, self._generators))

    def groebner_basis(
        self,
        bound: int | None = None,
        timeout: float | None = None,
        *,
        backend: str | Backend | None = None,
        threads: int | None = None,
    ) -> ModuleBasis:
        """The canonical strong basis, as for an ideal. A free generator has the length 0."""
        bound, timeout = self.algebra._limits(bound, timeout)
        options = make_options(bound, timeout, threads=threads)
        try:
            return self._wrap_basis(backend_method(backend, "module_basis")(self._span(), options))
        except Interrupted as interrupt:
            interrupt.basis = cast("GroebnerBasis", self._wrap_basis(interrupt.basis))
            raise

    def __add__(self, other: Self) -> Self:
        if not isinstance(other, Spanned):
            return NotImplemented
        both = [*self.gens(), *self._beside(other).gens()]
        return type(self)(self.module, both, part_of(self._marked, other._marked))

    def __repr__(self) -> str:
        return self._described("Submodule", self.gens())

    def _span(self) -> Span:
        module = self.module
        relations = len(module._over.relations.gens())
        return Span(self._marked, 0, relations, module.rank, module.side, module.order == "pot")

    def _encode(self, value: Any) -> Polynomial:
        return self.module(value)._f

    def _decode(self, f: Polynomial) -> Any:
        return Vector(self.module, f)

    def _wrap_basis(self, basis: GroebnerBasis) -> ModuleBasis:
        return ModuleBasis(self, self._marked._qualified(basis))

    def _ambient(self) -> tuple[str, Any]:
        return "a submodule", self.module


class OneSidedIdeal(Submodule):
    """A left or right ideal: a submodule of rank 1 whose members are elements of the algebra."""

    @classmethod
    def _of(cls, algebra: Any, side: str, generators: tuple[Any, ...]) -> OneSidedIdeal:
        return cls(algebra.free_module(1, side), _listed(generators))

    def __repr__(self) -> str:
        return self._described(f"{self.module.side.title()} ideal", self.gens())

    def _encode(self, value: Any) -> Polynomial:
        return self.module([value])._f

    def _decode(self, f: Polynomial) -> Any:
        return Vector(self.module, f).components()[0]

    def _ambient(self) -> tuple[str, Any]:
        return f"a {self.module.side} ideal", self.algebra


class ModuleBasis(Sequence[Any]):
    """A strong basis of a submodule or a one-sided ideal, by ascending leading word.

    Over a quotient, the basis of the algebra's own relations is used with it, and is not listed.
    """

    def __init__(self, submodule: Submodule, basis: GroebnerBasis) -> None:
        self.submodule = submodule
        self.bound = basis.bound
        self.complete = basis.complete
        self.stats = basis.stats
        self.stopped = basis.stopped
        self.raw = basis.raw
        self._basis = basis

    def reduce(self, value: Any) -> Any:
        """The normal form. It is zero only for members; if the basis is complete, for all."""
        return self.submodule._decode(self._basis.reduce(self.submodule._encode(value)))

    def __len__(self) -> int:
        return len(self._places)

    @overload
    def __getitem__(self, index: int) -> Any: ...
    @overload
    def __getitem__(self, index: slice) -> list[Any]: ...
    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        return self.submodule._decode(self._basis[self._places[index]])

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, ModuleBasis) else NotImplemented

    def __repr__(self) -> str:
        return f"[{listed_text(self)}] ({self._basis._summary(len(self))})"

    @cached_property
    def _places(self) -> list[int]:
        markers = self.submodule._marked.markers.keys()
        words = self._basis.leading_words()
        return [i for i, word in enumerate(words) if not markers.isdisjoint(word)]
