"""The basis that a run has at one moment. It stays as it is when the run goes on."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from ..support.budget import Budget
from ..words.orders import Word
from .record import Cofactors, Step
from .reducer import Divisors, Reducer, Row, Setting, Terms


class Snapshot:
    """Rows in a reducer's own form; Python terms are made only for those that are looked at.

    `unreduced` holds the members that a stopped run had no time to insert. They are listed, so
    that the rows always generate the ideal, but nothing is divided by them.
    """

    def __init__(
        self,
        setting: Setting,
        reducer: Reducer,
        elements: list[Row],
        unreduced: list[Row],
        bound: int,
        complete: bool,
        stats: dict[str, Any],
    ) -> None:
        self.setting = setting
        self.reducer = reducer
        self.bound = bound
        self.complete = complete
        self.stats = stats
        self._elements = elements
        rows = reducer.sort(elements + unreduced)
        self.rows = [row for row in rows if row.word or row.gamma != setting.ring._modulus]
        """By ascending leading word, without the modulus of Z/m."""

    @classmethod
    def of(cls, setting: Setting, reducer: Reducer, elements: Sequence[Terms]) -> Snapshot:
        """Elements from elsewhere, to divide by. Those of a stopped run may be unfit for that."""
        ring, unreduced = setting.ring, []
        fit: dict[Word, Row] = {}
        for terms in elements:
            row = reducer.row(terms)
            lead = terms[row.word]
            is_canonical = lead == ring(row.gamma) and not ring.characteristic % row.gamma
            if not is_canonical or fit.setdefault(row.word, row) is not row:
                unreduced.append(row)
        if ring._modulus and () not in fit:
            fit[()] = reducer.row({(): ring.characteristic})
        return cls(setting, reducer, list(fit.values()), unreduced, 0, False, {})

    def texts(self, names: Sequence[str]) -> list[str] | None:
        """The rows as text, if the reducer can print them itself."""
        return self.reducer.texts(self.rows, names)

    def terms(self, index: int) -> dict[Word, Any]:
        return self.reducer.terms(self.rows[index])

    def normal_forms(
        self, polynomials: Sequence[Terms], budget: Budget | None = None
    ) -> list[dict[Word, Any]]:
        rows = [self.reducer.row(terms) for terms in polynomials]
        remainders = self._divisors.normal_forms(rows, budget or Budget())
        return [self.reducer.terms(row) for row in remainders]

    def cofactors(self, index: int, budget: Budget) -> Cofactors:
        """An element in terms of the generators. The run must have kept a record."""
        return self._expand(self.rows[index], budget)

    def divide(self, terms: Terms, budget: Budget) -> tuple[dict[Word, Any], Cofactors]:
        """The normal form, and the cofactors of the polynomial minus its normal form."""
        (row,) = self._divisors.normal_forms([self.reducer.row(terms, Step([]))], budget)
        cofactors = self._expand(row, budget)
        return self.reducer.terms(row), {place: -c for place, c in cofactors.items()}

    def _expand(self, row: Row, budget: Budget) -> Cofactors:
        if self.reducer.record is None or row.origin is None:
            raise ValueError("this run kept no record")
        return row.origin.expand(self.setting.ring, budget.check)

    def zeros(self, budget: Budget | None = None) -> list[Step]:
        """The steps of a recorded run whose value is zero.

        A pair was skipped by the contents that its elements had then. With a `budget`, those
        that are owed by the present contents are added, so that only trivial syzygies are left.
        """
        record = self.reducer.record
        if record is None:
            raise ValueError("this run kept no record")
        is_new = [int(row.gamma > 1) for row in self._elements]
        if budget is not None and any(is_new):
            divisors = self.reducer.divisors(self._elements, is_new)
            for length in range(self.bound + 1):
                if owed := divisors.owed(length, 0, budget):
                    divisors.eliminate(owed, (), budget)
                elif not divisors.owes_beyond(length, budget):
                    break
        return record.zeros

    @cached_property
    def _divisors(self) -> Divisors:
        return self.reducer.divisors(self._elements, [0] * len(self._elements))
