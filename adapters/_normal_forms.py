"""Normal forms for users of another system, who ask for one without first asking for a basis."""

from __future__ import annotations

import warnings
from typing import Any

from ncgb import GroebnerBasis, Ideal, NcgbWarning, Polynomial, Undecided
from ncgb.support.budget import Budget


class NormalForms:
    """Reduces by the basis up to `bound`, or else by as much as makes the result canonical.

    A search for that which has once run out of time is not made again.
    """

    def __init__(
        self, ideal: Ideal, bound: Any = None, timeout: Any = None, **options: Any
    ) -> None:
        self._ideal, self._bound, self._timeout, self._options = ideal, bound, timeout, options
        self._basis: GroebnerBasis | None = None

    def __call__(self, f: Polynomial) -> Polynomial:
        """The normal form, with a warning if time ran out before it was proven canonical."""
        f, basis = self.silently(f), self._basis
        as_asked = basis is None or (self._bound is not None and not basis.stopped)
        if basis is not None and not as_asked and f.degree() > basis._basis.final_degree:
            warnings.warn(
                "the result is equal to the input modulo the relations, but a longer basis may "
                f"reduce it further: this one is {basis._basis.status()}. "
                "Choose a length with bound=",
                NcgbWarning,
                stacklevel=3,
            )
        return f

    def silently(self, f: Polynomial) -> Polynomial:
        ideal, bound, timeout = self._ideal, self._bound, self._timeout
        if self._basis is None and bound is None and not self._options:
            try:
                return ideal.reduce(f, timeout=timeout)
            except Undecided:
                self._basis = ideal.groebner_basis(timeout=0)
        if self._basis is None:
            within = Budget(bound, timeout).or_default()
            self._basis = ideal._wrap_basis(ideal._basis(bound, timeout, within, **self._options))
        return self._basis.reduce(f)
