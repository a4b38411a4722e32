"""What the completion loop asks of a reducer, which holds the polynomials and reduces them."""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol

from ..words.orders import Order, Word

if TYPE_CHECKING:
    from ..coefficients.rings import Ring
    from ..support.budget import Budget
    from .record import Record, Step

Terms = Mapping[Word, Any]
Side = Literal["twosided", "left", "right"]


class Setting(NamedTuple):
    """Where a computation takes place.

    A free generator of a module is a letter, called a marker, that occurs at most once in a
    word. Polynomials without a marker are relations of the algebra, and act on every component.
    """

    ring: Ring
    order: Order
    markers: tuple[tuple[int, int], ...] = ()
    """Each marker's letter, with the length that it counts for."""
    side: Side = "twosided"
    """In a left module a marker ends its word; in a right module it starts it."""

    def letter_lengths(self) -> list[int]:
        lengths = [1] * self.order.letters
        for letter, length in self.markers:
            lengths[letter] = length
        return lengths


class Row(Protocol):
    """An immutable polynomial in a reducer's own form; false if it is zero."""

    @property
    def word(self) -> Word:
        """The leading word."""

    @property
    def gamma(self) -> int:
        """The leading coefficient of a basis element: positive, and 1 over a field."""

    @property
    def origin(self) -> Step | None:
        """How the row was made, where a record is kept."""

    def __len__(self) -> int: ...


def zero_steps(rows: Iterable[Row]) -> list[Step]:
    """How those of the rows that are zero were made, where a record is kept."""
    return [row.origin for row in rows if row.origin and not row]


class Phases(dict[str, float]):
    """The seconds that a run has spent on each of its phases."""

    def charge(self, phase: str, since: float) -> float:
        """Add the time from `since` to a phase, and return the present."""
        now = time.monotonic()
        self[phase] = self.get(phase, 0.0) + now - since
        return now


class Divisors(Protocol):
    """A fixed list of basis elements, ready to divide by."""

    def owed(self, length: int, since: int, budget: Budget) -> Sized:
        """The pairs owed at this length that have an element born after `since`."""

    def owes_beyond(self, length: int, budget: Budget) -> bool:
        """Whether any critical word is longer than this."""

    def eliminate(
        self, owed: Any, queued: Sequence[Any], budget: Budget, bezout: bool = True
    ) -> Sequence[Row]:
        """The new elements that these pairs and rows give, in Hermite or reduced echelon form.

        With `bezout`, the multiples of the basis take part in the gcd steps.
        """

    def reduce_tails(self, rows: Sequence[Any], budget: Budget) -> Sequence[Row]:
        """Each row with its tail in normal form."""

    def normal_forms(self, rows: Sequence[Any], budget: Budget) -> Sequence[Row]: ...


class Reducer(Protocol):
    name: str
    record: Record | None
    phases: Phases

    def row(self, terms: Terms, origin: Step | None = None) -> Row:
        """Coefficients are the ring's; over Z/m they may be integers, m itself included."""

    def terms(self, row: Any) -> dict[Word, Any]:
        """The row with the ring's coefficients, largest word first."""

    def integers(self, row: Any) -> dict[Word, Any]:
        """Terms from which `row` makes the same row: integers over Z/m, else as `terms`."""

    def texts(self, rows: Sequence[Any], names: Sequence[str]) -> list[str] | None:
        """The rows as polynomials print, or None to leave that to the caller."""

    def divisors(self, rows: Sequence[Any], born: Sequence[int]) -> Divisors: ...

    def sort(self, rows: Sequence[Any]) -> list[Row]:
        """By ascending leading word."""
