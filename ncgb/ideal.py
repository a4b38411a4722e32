"""Two-sided ideals of a free algebra."""

from __future__ import annotations

import threading
from collections.abc import Iterable
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any

from .backend import Backend, Span, find_backend
from .engine.reducer import Setting
from .membership import Part, part_of
from .options import Options, make_options
from .polynomials.abridged import ideal_latex
from .polynomials.polynomial import Polynomial
from .spanned import Spanned
from .twosided import TwoSided

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .algebra import FreeAlgebra
    from .basis import GroebnerBasis
    from .coefficients.rings import Ring
    from .engine.completion import Completion
    from .enlarged import Enlarged

_COMMUTING_LETTERS = 30


class Ideal(TwoSided[Polynomial]):
    """A two-sided ideal. It remembers its basis, and later questions continue from it.

    >>> from ncgb import FreeAlgebra, ZZ
    >>> A = FreeAlgebra(ZZ, "x, y")
    >>> I = A.ideal("2*x", "3*y")
    >>> "x*y" in I, "x" in I
    (True, False)

    A question is answered with a proof, or raises `Undecided`. One that is asked without a bound
    or a timeout has `settings.budget` seconds.
    """

    _origin: Ideal | None = None
    """The ideal over ZZ[q] for which this one stands."""

    def __init__(self, algebra: FreeAlgebra, generators: Iterable[Any]) -> None:
        self.algebra: FreeAlgebra = algebra
        self._generators = tuple(map(algebra, generators))
        self._completion: Completion | None = None
        self._lock = threading.RLock()
        self._latest: GroebnerBasis | None = None
        self._images: dict[Ring, Ideal] = {}
        self._recording: Ideal | None = None
        self._part: Part | None = None
        self._monic: dict[bool, GroebnerBasis | None] = {}
        """Over ZZ[q], what `monic_basis` found: with the default budget, and with limits."""

    def gens(self) -> tuple[Polynomial, ...]:
        return self._generators

    def __repr__(self) -> str:
        return self._described("Ideal", self._generators)

    def _repr_latex_(self) -> str:
        return f"${ideal_latex(self._generators, self._caveat())}$"

    def __reduce__(self) -> tuple[Any, ...]:
        part = self._part and self._part._replace(test=None)
        return type(self), (self.algebra, self._generators), {"_part": part}

    def groebner_basis(
        self,
        bound: int | None = None,
        timeout: float | None = None,
        *,
        backend: str | Backend | None = None,
        algorithm: str | None = None,
        threads: int | None = None,
        executor: Executor | None = None,
        **extra: Any,
    ) -> GroebnerBasis:
        """The canonical strong basis, settled up to `bound` or else until proven complete.

        After `timeout` seconds the basis reached is returned. Ctrl-C raises `Interrupted`, a
        `KeyboardInterrupt` that holds it. Either way the next call continues from there.
        """
        options = make_options(bound, timeout, algorithm, threads, executor, **extra)
        return self._qualified(self._basis_by(find_backend(backend), options))

    def reduce(self, f: Any, bound: int | None = None, timeout: float | None = None) -> Polynomial:
        """The normal form, which two elements share exactly if they differ by a member.

        If it cannot be proven final, `Undecided` is raised; `groebner_basis(d).reduce(f)` gives
        what a bounded basis makes of `f`. It is the form that `A.quotient(I)` shows.

        >>> from ncgb import FreeAlgebra
        >>> FreeAlgebra("ZZ[q]", "x, y").ideal("x*y - q*y*x").reduce("x^2*y")
        q^2*y*x^2
        """
        if self.algebra.ring.kind == "polynomial" and not self._setting().markers:
            from .quotients.means import Means
            from .quotients.monic import monic_basis

            if (basis := monic_basis(self, Means(bound, timeout, {}))) is not None:
                return basis.reduce(f)
        return super().reduce(f, bound, timeout)

    def __add__(self, other: Ideal) -> Ideal:
        if not isinstance(other, Spanned):
            return NotImplemented
        return self._like([*self.gens(), *self._beside(other).gens()], part_of(self, other))

    def change_ring(self, ring: Ring | str) -> Ideal:
        """The ideal that the generators give over another ring of coefficients.

        >>> from ncgb import FreeAlgebra, QQ, ZZ
        >>> "x" in FreeAlgebra(ZZ, "x").ideal("2*x").change_ring(QQ)
        True
        """
        algebra = self.algebra.change_ring(ring)
        return self._like(map(algebra.convert, self.gens()), part_of(self), algebra)

    def specialize(self, ring: Ring | str | None = None, /, **values: Any) -> Ideal:
        """The ideal with `values` for parameters, over `ring` or else that of the other ones.

        >>> from ncgb import FreeAlgebra
        >>> FreeAlgebra("ZZ[q]", "x").ideal("(x - q)*(x + 1)").specialize("GF(5)", q=2).gens()
        (x^2 - x - 2,)
        """
        algebra = self.algebra.zero().specialize(ring, **values).algebra
        images = (f.specialize(algebra.ring, **values) for f in self.gens())
        return self._like(images, part_of(self), algebra)

    def _basis_by(self, backend: Backend, options: Options) -> GroebnerBasis:
        """What the backend makes of the generators. Over ZZ[q] it gets the enlarged ideal."""
        if self.algebra.ring.kind == "polynomial":
            return self._enlarged.basis(backend, options)
        return backend.basis(self, options)

    @cached_property
    def _enlarged(self) -> Enlarged:
        from .enlarged import Enlarged

        return Enlarged(self)

    def _like(
        self,
        generators: Iterable[Polynomial],
        part: Part | None = None,
        algebra: FreeAlgebra | None = None,
    ) -> Ideal:
        ideal = self._another(algebra or self.algebra, generators)
        ideal._part = part
        return ideal

    def _another(self, algebra: FreeAlgebra, generators: Iterable[Polynomial]) -> Ideal:
        return Ideal(algebra, generators)

    def _setting(self) -> Setting:
        return Setting(self.algebra.ring, self.algebra.order)

    def _span(self) -> Span:
        return Span(self)

    def _encode(self, value: Any) -> Polynomial:
        return self.algebra(value)

    def _decode(self, f: Polynomial) -> Polynomial:
        return f

    def _image(self, ring: Ring) -> Ideal:
        """`change_ring`, remembered with its basis."""
        if ring not in self._images:
            self._images[ring] = self.change_ring(ring)
        return self._images[ring]

    @cached_property
    def _reordered(self) -> list[Ideal]:
        """The ideal under other orders that go by length, `deglex` first: one may suit better."""
        from .algebra import FreeAlgebra

        ring, names = self.algebra.ring, self.algebra.variables
        if self._part is not None or self._setting().markers:
            return []
        algebras = dict.fromkeys(
            FreeAlgebra(ring, listed, order)
            for order in ("deglex", "degrightlex")[: len(names)]
            for listed in (names, names[::-1])
        )
        return [a.ideal([*map(a.convert, self.gens())]) for a in algebras if a != self.algebra]

    @cached_property
    def _commutative(self) -> Ideal | None:
        """The ideal plus all commutators, under `deglex`, if it is all known and they are few."""
        from .algebra import FreeAlgebra

        ring, names = self.algebra.ring, self.algebra.variables
        if self._part is not None or self._setting().markers or len(names) > _COMMUTING_LETTERS:
            return None
        algebra = FreeAlgebra(ring, names)
        commutators = [x.commutator(y) for x, y in combinations(algebra.gens(), 2)]
        return algebra.ideal([*map(algebra.convert, self.gens()), *commutators])

    def _qualified(self, basis: GroebnerBasis) -> GroebnerBasis:
        """A basis of the generators, claiming only what holds for the ideal that is meant."""
        if self._part is None:
            return basis
        weaker = object.__new__(type(basis))
        vars(weaker).update(vars(basis), complete=False)
        exact = max(self._part.exact, 0)
        weaker.bound = exact if basis.complete else min(basis.bound, exact)
        return weaker

    def _is_graded(self) -> bool:
        return self._is_homogeneous and self.algebra.ring.kind != "polynomial"

    @cached_property
    def _is_homogeneous(self) -> bool:
        return all(f.is_homogeneous() for f in self._generators)

    @cached_property
    def _grading(self) -> list[int] | None:
        from .polynomials.grading import positive_grading

        # Over ZZ[q] a bound counts the letters q too, and these have no positive weight.
        if self.algebra.ring.kind == "polynomial":
            return None
        return positive_grading(self.algebra, self._generators)

    def _longest_word(self, weight: int) -> int:
        """A limit to the length of the words that have this weight in the grading."""
        return weight // min(self._grading or [1])

    @cached_property
    def _generator_set(self) -> frozenset[Polynomial]:
        return frozenset(self._generators)
