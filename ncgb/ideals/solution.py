"""A solved word problem: models in which together only the members are zero."""

from __future__ import annotations

from collections.abc import Sequence

from ..bases.basis import Basis
from ..bases.deepening import basis_within
from ..bases.rewriting_system import RewritingSystem
from ..models.model import Model
from ..polynomials.polynomial import Polynomial
from ..support.budget import Budget, Spent


class Solution:
    """Each model has a complete basis, or else is graded, and then grows as far as needed."""

    def __init__(self, models: Sequence[Model], proof: str) -> None:
        self.models = models
        self.proof = proof

    @classmethod
    def known(cls, system: RewritingSystem) -> Solution | None:
        found: Solution | None = system.recall(cls)
        return found

    def kept_by(self, system: RewritingSystem) -> Solution:
        return system.remembered(Solution, lambda: self)

    @property
    def is_finite(self) -> bool:
        return all(model.basis.complete for model in self.models)

    def fingerprints(
        self, polynomials: Sequence[Polynomial], budget: Budget
    ) -> list[tuple[Polynomial, ...]]:
        """The normal forms in each model. They agree exactly if the difference is a member."""
        forms = (_final_forms(model, polynomials, budget) for model in self.models)
        return [*zip(*forms, strict=True)]


def _final_forms(
    model: Model, polynomials: Sequence[Polynomial], budget: Budget
) -> list[Polynomial]:
    forms, basis = model.normal_forms(polynomials, budget), model.basis
    while isinstance(basis, Basis) and not all(map(basis.is_final, forms)):
        system = basis.system
        lengths = (system.longest_like(word) for f in forms for word in f._terms)
        length = min(max(lengths), basis.settled + 1 + basis.settled // 2)
        basis = basis_within(system, budget.up_to(length))
        if basis.stopped:
            raise Spent(basis.stopped)
        forms = basis.normal_forms(forms, budget)
    return forms
