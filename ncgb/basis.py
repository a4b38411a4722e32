"""The result of a computation: a canonical strong Gröbner basis, and how far it is settled."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, overload

from .backend import Backend, find_backend
from .engine.choice import make_reducer
from .engine.reducer import Setting, Terms
from .engine.snapshot import Snapshot
from .polynomials.abridged import listed_latex, listed_text
from .polynomials.polynomial import Polynomial
from .support.settings import settings
from .words.orders import Word

if TYPE_CHECKING:
    from .algebra import FreeAlgebra
    from .ideal import Ideal


class GroebnerBasis(Sequence[Polynomial]):
    """A strong two-sided Gröbner basis, sorted by ascending leading word.

    >>> from ncgb import FreeAlgebra, ZZ
    >>> A = FreeAlgebra(ZZ, "x, y")
    >>> G = A.ideal("2*x", "3*y").groebner_basis()
    >>> list(G), G.complete
    ([3*y, 2*x, y*x, x*y], True)
    >>> G.reduce("x*y + 5*x + 5*y")
    x - y

    Users get one from `Ideal.groebner_basis`. A backend builds one from canonical elements.
    """

    def __init__(
        self,
        ideal: Ideal,
        elements: Iterable[Polynomial],
        *,
        bound: int,
        complete: bool,
        stats: Mapping[str, Any],
        backend: str | Backend = "native",
        algorithm: str | None = None,
        raw: str | None = None,
    ) -> None:
        self.ideal = ideal
        self.bound = bound
        """The length up to which every critical word is settled."""
        self.complete = complete
        """True only with a proof that this is a basis of the whole ideal."""
        self.stats = dict(stats)
        self.raw = raw
        """What an outside system printed."""
        self._backend = backend
        self._algorithm = algorithm
        self._elements: list[Polynomial | None] = list(elements)
        self._snapshot: Snapshot | None = None

    @classmethod
    def _from_snapshot(cls, ideal: Ideal, snapshot: Snapshot) -> GroebnerBasis:
        basis = cls(
            ideal, (), bound=snapshot.bound, complete=snapshot.complete, stats=snapshot.stats
        )
        basis._elements = [None] * len(snapshot.rows)
        basis._snapshot = snapshot
        return basis

    @property
    def algebra(self) -> FreeAlgebra:
        return self.ideal.algebra

    @property
    def stopped(self) -> str | None:
        """Why the run ended early: `"timeout"`, `"memory"` or `"interrupt"`; else None."""
        return self.stats.get("stopped")

    def __len__(self) -> int:
        return len(self._elements)

    @overload
    def __getitem__(self, index: int) -> Polynomial: ...
    @overload
    def __getitem__(self, index: slice) -> list[Polynomial]: ...
    def __getitem__(self, index: int | slice) -> Polynomial | list[Polynomial]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        element = self._elements[index]
        if element is None:
            element = self._elements[index] = self.algebra._polynomial(self._engine().terms(index))
        return element

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GroebnerBasis):
            return NotImplemented
        return self.algebra == other.algebra and list(self) == list(other)

    def __repr__(self) -> str:
        return f"[{listed_text(self)}] ({self._summary(len(self))})"

    def _repr_latex_(self) -> str:
        return "$" + listed_latex(self, r"\{", r"\}", self._summary(len(self))) + "$"

    def __reduce__(self) -> tuple[Any, ...]:
        state = {**vars(self), "_elements": list(self), "_snapshot": None}
        return object.__new__, (type(self),), state

    def leading_words(self) -> list[Word]:
        if self._snapshot is None:
            return [f.leading_word() for f in self]
        return [row.word for row in self._snapshot.rows]

    def reduce(self, f: Any) -> Polynomial:
        """The normal form. It is zero only for members; if the basis is complete, for all."""
        return self.normal_forms([f])[0]

    def normal_forms(self, polynomials: Iterable[Any]) -> list[Polynomial]:
        """The normal forms of many polynomials; far quicker than one by one."""
        return find_backend(self._backend).normal_forms(self, list(map(self.algebra, polynomials)))

    def resume(
        self, bound: int | None = None, timeout: float | None = None, **options: Any
    ) -> GroebnerBasis:
        """Go on to a larger bound, or until complete. Updates this basis, and returns it."""
        options = {"backend": self._backend, "algorithm": self._algorithm, **options}
        vars(self).update(vars(self.ideal.groebner_basis(bound, timeout, **options)))
        return self

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a file, all or nothing, from which `ncgb.load` gives this basis back."""
        from .storage.contents import save

        save(self, os.fsdecode(path))

    def _all_terms(self) -> Iterator[Terms]:
        """The terms of each element in turn, without keeping those that had to be converted."""
        for index, f in enumerate(self._elements):
            yield self._engine().terms(index) if f is None else f._terms

    def _status(self) -> str:
        return "complete" if self.complete else f"settled up to length {self.bound}"

    def _summary(self, size: int) -> str:
        return f"{size} element{'s' * (size != 1)}, {self._status()}"

    def _texts(self) -> list[str]:
        """Each element as `str` gives it; the kernel prints its own without converting them."""
        texts = self._snapshot.texts(self.algebra.variables) if self._snapshot else None
        return [str(f) for f in self] if texts is None else texts

    def _engine(self) -> Snapshot:
        """The elements in the native engine's form."""
        if self._snapshot is None:
            setting = Setting(self.algebra.ring, self.algebra.order)
            reducer = make_reducer(setting, None, settings.kernel)
            self._snapshot = Snapshot.of(setting, reducer, [f._terms for f in self])
        return self._snapshot
