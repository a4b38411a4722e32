"""The reducer for fields of rational functions: the kernel's words, and FLINT's polynomials."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, cast

from ..linalg.fraction_free import FractionFreeEchelon
from ..linalg.hermite import Vector
from ..support.budget import Budget
from ..words.orders import Word
from .critical import Pair
from .factored_fractions import Fraction, FunctionField
from .polynomial_kernel import PolynomialKernel
from .python_reducer import Multiple, PlainDivisors, PlainReducer, PlainRow
from .record import Record, Step
from .reducer import Setting, Terms

if TYPE_CHECKING:
    from ..coefficients.parameter_rings import ParameterRing


class FractionReducer(PlainReducer):
    name = "compiled"

    def __init__(self, setting: Setting, record: Record | None) -> None:
        super().__init__(setting, record)
        self.field = FunctionField(cast("ParameterRing", setting.ring))
        self.kernel = PolynomialKernel(setting.order, self.field.one)

    def row(self, terms: Terms, origin: Step | None = None) -> PlainRow:
        return super().row({w: self.field.fraction(c) for w, c in terms.items()}, origin)

    def scalar(self, c: Fraction) -> Any:
        return self.field.scalar(c)

    def terms(self, row: PlainRow) -> dict[Word, Any]:
        return {w: self.field.scalar(c) for w, c in row.terms.items()}

    def divisors(self, rows: Sequence[PlainRow], born: Sequence[int]) -> FractionDivisors:
        return FractionDivisors(self, rows, born)


class FractionDivisors(PlainDivisors):
    _reducer: FractionReducer

    def __init__(self, reducer: FractionReducer, rows: Sequence[PlainRow], born: Sequence[int]):
        self._reducer, self._rows, self._one = reducer, rows, reducer.field.one
        self._kernel = reducer.kernel.divisors(rows, born, reducer.field.tidied, False)

    def owed(self, length: int, since: int, budget: Budget) -> list[Pair]:
        return self._kernel.overlaps(self._reducer.setting, length, since, budget)

    def owes_beyond(self, length: int, budget: Budget) -> bool:
        return self._kernel.overlaps_beyond(self._reducer.setting, length, budget)

    def has_long_coefficients(self) -> bool:
        return True

    def reduce_tails(self, rows: Sequence[PlainRow], budget: Budget) -> list[PlainRow]:
        is_done = self._kernel.has_normal_tail
        return [row if is_done(row) else self._reduce_tail(row, budget) for row in rows]

    def _polynomials(self, pair: Pair) -> list[list[Multiple]]:
        word, f, f_at, g, g_at = pair
        one = self._one
        return [[self._multiple(one, word, f, f_at), self._multiple(-one, word, g, g_at)]]

    def _remainder(
        self, multiples: list[Multiple], without: Word | None, budget: Budget
    ) -> dict[Word, Any]:
        records = self._reducer.record is not None
        rest = self._kernel.reduce(multiples, without is not None, self._divide, records, budget)
        if without is None:
            return rest  # It goes to the echelon form or to the user, and is cancelled there.
        return {w: c.field.lowest(c) for w, c in budget.over(rest.items())}

    def _normal_form_of(
        self, width: int, pivots: list[Vector], rows: list[Vector], check: Callable[[], None]
    ) -> tuple[list[Vector], Iterable[Vector]]:
        field = self._reducer.field
        echelon = FractionFreeEchelon(width, field.times, field.cofactor, check)
        # Until the rank is full, pivots hold minors of the rows so far: take short ones first.
        ascending = sorted(map(field.numerators, rows), key=lambda row: sum(map(len, row.values())))
        zeros = [*map(echelon.insert, ascending)]
        new = [field.over(row, row[lead]) for lead, row in sorted(echelon.pivots.items())]
        return new[::-1], (field.over(row, field.one.above) for row in zeros)
