"""How a question about a quotient gets its bases."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ..effort import Effort, Spent, modest_length
from ..errors import Undecided
from ..membership import Part, _final_words
from ..support.settings import settings

if TYPE_CHECKING:
    from ..algebra import FreeAlgebra
    from ..basis import GroebnerBasis
    from ..ideal import Ideal
    from ..polynomials.polynomial import Polynomial


class Means(Effort):
    """An effort with the further arguments of `groebner_basis`, such as the backend."""

    def __init__(self, bound: Any, timeout: Any, options: Mapping[str, Any]) -> None:
        super().__init__(bound, timeout)
        self._options = {name: value for name, value in options.items() if value is not None}
        self._overtime: Means | None = None

    def basis(self, ideal: Ideal, length: int | None = None, brief: bool = False) -> GroebnerBasis:
        """The basis up to `length` or the bound. A `brief` attempt leaves most of the time."""
        if brief and length is None:
            length = modest_length(ideal)
        length = min((n for n in (length, self.bound) if n is not None), default=None)
        # Another system cannot continue a run that was cut short.
        brief = brief and self._options.get("backend", "native") == "native"
        seconds = min(self.seconds(), settings.budget) / 10 if brief else self.options().timeout
        return self._run(ideal, length, seconds)

    def at_most(self, seconds: float) -> Means:
        return Means(self.bound, min(self.seconds(), seconds), self._options)

    def beyond_bound(self, basis: GroebnerBasis, longest: int) -> GroebnerBasis:
        """Once no word past `longest` is left the run must end, so it needs no bound to end it."""
        if self.seconds() == math.inf:
            self._overtime = self._overtime or self.at_most(settings.budget)
        length = max(2 * longest + 1, basis.bound + 1)
        return self._run(basis.ideal, length, (self._overtime or self).seconds())

    def _run(self, ideal: Ideal, length: int | None, seconds: float | None) -> GroebnerBasis:
        shared = self._options.keys() <= {"threads", "executor"}
        known = ideal._latest if shared else None
        if known is not None and (known.complete or (length is not None and known.bound >= length)):
            return ideal._qualified(known)
        basis = ideal.groebner_basis(length, seconds, **self._options)
        if shared and ideal.complete and not basis.stopped:
            ideal._latest = basis
        return basis


def are_final(basis: GroebnerBasis, polynomials: Iterable[Polynomial]) -> bool:
    """Whether no further basis element could change their normal forms."""
    return basis.complete or all(all(_final_words(basis, f)) for f in polynomials)


def undecided(what: str, basis: GroebnerBasis) -> Undecided:
    """The error for a question that this basis leaves open."""
    if not basis.ideal.complete:
        why = f"only a part of the ideal is known, found up to length {basis.ideal.bound}"
    else:
        why = str(Spent(basis.stopped)) if basis.stopped else "the bound is too small"
    where = f"the basis over {basis.algebra.ring} {basis._status()}"
    failure = Undecided(f"{what} is undecided with {where}: {why}")
    failure.__cause__ = Spent(basis.stopped) if basis.stopped else None
    return failure


def image(ideal: Ideal, algebra: FreeAlgebra) -> Ideal:
    """The ideal in another algebra, with variables matched by name, known as far as it was."""
    if algebra == ideal.algebra:
        return ideal
    if ideal._part is None and algebra == ideal.algebra.change_ring(algebra.ring):
        return ideal._image(algebra.ring)
    part = ideal._part and Part(ideal._part.bound, ideal._part.exact)
    return ideal._like(map(algebra.convert, ideal.gens()), part, algebra)
