"""A presentation with a basis, and those that a system is known to have."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..bases.basis import Basis
from ..bases.rewriting_system import RewritingSystem
from ..polynomials.polynomial import Polynomial
from ..support.budget import Budget
from .presentation import Frame, Rewritten

if TYPE_CHECKING:
    from .almost_commutative import OrderedBasis

Map = Callable[[Polynomial], Polynomial]

_MOST_KEPT = 8


class Model(NamedTuple):
    """The algebra or a quotient of it in some presentation, with a basis, complete or not."""

    rewritten: Rewritten
    basis: Basis | OrderedBasis
    onto: Map | None = None
    """If it presents a smaller quotient, the map to that."""

    @property
    def is_faithful(self) -> bool:
        return self.onto is None

    @property
    def is_as_given(self) -> bool:
        return self.onto is None and self.rewritten.presentation is None

    def normal_forms(self, polynomials: Sequence[Polynomial], budget: Budget) -> list[Polynomial]:
        """Of polynomials in the user's variables, in the model's letters."""
        images = polynomials if self.onto is None else map(self.onto, polynomials)
        return self.basis.normal_forms([*map(self.rewritten.into, images)], budget)

    def under(self, onto: Map) -> Model:
        """As a model of a smaller quotient of the algebra that maps onto this one's."""
        then = self.onto
        return self._replace(onto=onto if then is None else lambda f: then(onto(f)))

    def fits(self, frame: Frame) -> bool:
        order = self.rewritten.system.algebra.order
        firsts = order.blocks or [(1,) * order.letters]
        return [*map(list, firsts[: len(frame)])] == [*map(self.rewritten.weights, frame)]

    def __str__(self) -> str:
        n = len(self.basis)
        kind = "" if isinstance(self.basis, Basis) else " on ordered monomials"
        return f"a complete basis{kind} of {n} element{'s' * (n != 1)} {self.rewritten}"


def known_models(system: RewritingSystem) -> list[Model]:
    """Those with a complete basis that were found, the faithful ones first."""
    return system.remembered(Model, list)


def keep(system: RewritingSystem, model: Model) -> None:
    known = known_models(system)
    if model.basis.complete and not model.is_as_given:
        others = [one for one in known if one.basis is not model.basis]
        smaller = [one for one in (model, *others) if not one.is_faithful]
        known[:] = [one for one in (*others, model) if one.is_faithful] + smaller[:_MOST_KEPT]
