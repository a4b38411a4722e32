"""A free algebra or a quotient of one, seen alike: as a free algebra with relations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from .algebra import FreeAlgebra, _listed
from .errors import InputError
from .support.limits import excerpt
from .syntax.names import make_names

if TYPE_CHECKING:
    from .ideal import Ideal
    from .polynomials.polynomial import Polynomial


class Presentation(NamedTuple):
    algebra: Any
    """As the user has it; calling it takes a polynomial of `cover` there."""
    cover: FreeAlgebra
    relations: Ideal

    @classmethod
    def of(cls, algebra: Any) -> Presentation:
        if isinstance(algebra, FreeAlgebra):
            return cls(algebra, algebra, algebra.ideal())
        if not hasattr(algebra, "relations"):
            raise InputError(f"a free algebra or a quotient is needed, not {excerpt(algebra)}")
        return cls(algebra, algebra.cover, algebra.relations)

    @property
    def is_free(self) -> bool:
        return self.algebra is self.cover

    def representative(self, value: Any) -> Polynomial:
        """A text, a number or an element, as a polynomial of the free algebra."""
        f: Polynomial = self.cover(value) if self.is_free else self.algebra._representative(value)
        return f

    def variables(self, given: tuple[Any, ...]) -> list[int]:
        """The indices of variables that are given as elements, by name, or in one list."""
        named = _listed(given)
        if len(named) == 1 and isinstance(named[0], str):
            named = make_names(named[0])
        return [self._index(variable) for variable in named]

    def image(self, ideal: Ideal) -> Any:
        """An ideal of the free algebra that holds the relations, as one of the algebra."""
        if self.is_free:
            return ideal
        generators = [g for g in map(self.algebra, ideal.gens()) if g.lift()]
        found = self.algebra.ideal(generators)
        found.preimage._part = ideal._part
        return found

    def _index(self, variable: Any) -> int:
        if not self.is_free and variable in self.algebra:
            # In normal form a variable may look like anything.
            forms = [x.lift() for x in self.algebra.gens()]
            variable = forms.index(variable.lift()) if variable.lift() in forms else variable.lift()
        return self.cover.index(variable)


def fresh_names(algebra: FreeAlgebra, stem: str, count: int) -> list[str]:
    """The names stem0, stem1, …, with the stem repeated until the algebra has none of them."""
    taken, prefix = {*algebra.variables, *algebra.ring.parameters}, stem
    while any(f"{prefix}{i}" in taken for i in range(count)):
        prefix += stem
    return [f"{prefix}{i}" for i in range(count)]


def extended(
    algebra: FreeAlgebra, names: Sequence[str], first: Sequence[Sequence[int]] = ()
) -> FreeAlgebra:
    """The algebra with new letters, as its smallest; the weights `first` precede its order."""
    order, n, k = algebra.order, len(algebra.variables), len(names)
    blocks = [(*block, *[0] * k) for block in order.blocks]
    if order.name == "wlex":
        blocks[-1] = (*order.blocks[-1], *[1] * k)
    elif order.last_is_largest:
        blocks += [(*unit, *[0] * k) for unit in order.matrix()[len(order.blocks) :]]
        blocks.append((*[0] * n, *range(k, 0, -1)))
    weights = [*map(tuple, first), *blocks]
    return FreeAlgebra(algebra.ring, [*algebra.variables, *names], order.name, weights or None)
