"""What the completion loop asks of a reducer, which holds the polynomials and reduces them."""

from __future__ import annotations

import time
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence, Sized
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol

from ..words.orders import Order, Word

if TYPE_CHECKING:
    from ..coefficients.rings import Ring
    from ..support.budget import Budget
    from .record import Record, Step

Terms = Mapping[Word, Any]
Side = Literal["twosided", "left", "right"]

NO_UNIT = 2
"""The `gamma` of a row whose leading coefficient is a polynomial in parameters other than 1."""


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
    ends: tuple[tuple[int, int], ...] = ()
    """In a quiver, the source and the target of each letter. Only paths are critical."""
    degrees: tuple[int, ...] = ()
    """If given, the length that each letter counts for. The generators must be homogeneous."""

    @property
    def by_length(self) -> bool:
        """Whether the length of a word is its number of letters, and no reduction raises it."""
        return self.order.by_length and not self.markers and not self.degrees

    def letter_lengths(self) -> list[int]:
        lengths = [*self.degrees] or [1] * self.order.letters
        for letter, length in self.markers:
            lengths[letter] = length
        return lengths

    def target(self, letter: int) -> int:
        return self.ends[letter][1] if self.ends else 0

    def letters_after(self, last: int, is_marked: bool) -> Iterator[int]:
        """Those that may follow a word; a module's word holds one marker, at its side's end."""
        if self.ends:
            return (x for x, (source, _) in enumerate(self.ends) if source == self.ends[last][1])
        if is_marked and self.side == "left":
            return iter(())
        barred = dict(self.markers) if is_marked or self.side == "right" else ()
        return (letter for letter in range(self.order.letters) if letter not in barred)


class Row(Protocol):
    """An immutable polynomial in a reducer's own form; false if it is zero."""

    @property
    def word(self) -> Word:
        """The leading word."""

    @property
    def gamma(self) -> int:
        """The leading coefficient of a basis element: positive, and 1 over a field."""

    @property
    def lead(self) -> object:
        """What tells leading terms with the same word apart."""

    @property
    def origin(self) -> Step | None:
        """How the row was made, where a record is kept."""

    def __len__(self) -> int: ...


class Element(NamedTuple):
    row: Row
    length: int
    born: int
    """The round that put it into the basis."""


Elements = tuple[Element, ...]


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
    """A list of basis elements, ready to divide by."""

    def follow(self, old: Elements, new: Elements) -> bool:
        """Become the list `new`. If false, it is not used again."""
        return False

    def holders(self, elements: Elements, new: Sequence[Any], budget: Budget) -> list[int]:
        """The places of at least those whose leading word holds one of the new, all as long."""
        return [i for i, e in enumerate(elements) if len(e.row.word) >= len(new[0].word)]

    def unreduced(self, elements: Elements, fewest: int, most: int, budget: Budget) -> list[int]:
        """The places of at least those that lead with so many letters and have a reducible tail."""
        return [i for i, e in enumerate(elements) if fewest <= len(e.row.word) <= most]

    def owed(self, length: int, since: int, budget: Budget) -> Sized:
        """The pairs owed at this length that have an element born after `since`."""

    def owes_beyond(self, length: int, budget: Budget) -> bool:
        """Whether any critical word is longer than this."""

    def has_long_coefficients(self) -> bool:
        """Whether this is a field, in which a step costs many times one over a finite field."""
        return False

    def only(self, owed: Any, words: Container[Word]) -> Sized:
        """The pairs at these words."""
        return [pair for pair in owed if pair.word in words]

    def eliminate(
        self, owed: Any, queued: Sequence[Any], budget: Budget, bezout: bool = True
    ) -> Sequence[Row]:
        """The new elements that these pairs and rows give, in Hermite or reduced echelon form.

        With `bezout`, the multiples of the basis take part in the gcd steps.
        """

    def reduce_tails(self, rows: Sequence[Any], budget: Budget) -> Sequence[Row]:
        """Each row with its tail in normal form."""

    def normal_forms(self, rows: Sequence[Any], budget: Budget) -> Sequence[Row]: ...


class Reducer:
    """What is not left to a subclass is as it is for the integers and for fields."""

    name: str

    def __init__(self, setting: Setting, record: Record | None) -> None:
        self.setting = setting
        self.record = record
        self.phases = Phases()
        self.shared: dict[str, Any] = {}
        """What an executor has done."""

    def row(self, terms: Terms, origin: Step | None = None) -> Row:
        """Coefficients are the ring's; over Z/m they may be integers, m itself included."""
        raise NotImplementedError

    def terms(self, row: Any) -> dict[Word, Any]:
        """The row with the ring's coefficients, largest word first."""
        raise NotImplementedError

    def integers(self, row: Any) -> dict[Word, Any]:
        """Terms from which `row` makes the same row: integers over Z/m, else as `terms`."""
        return self.terms(row)

    def texts(self, rows: Sequence[Any], names: Sequence[str]) -> list[str] | None:
        """The rows as polynomials print, or None to leave that to the caller."""
        return None

    def divisors(self, rows: Sequence[Any], born: Sequence[int]) -> Divisors:
        raise NotImplementedError

    def sort(self, rows: Sequence[Any]) -> list[Row]:
        """By ascending leading word."""
        raise NotImplementedError

    def displaces(self, new: Row, old: Row, bezout: bool) -> bool:
        """Whether an element gives way to a new one whose leading word it holds.

        After Bézout steps, it stays only with a proper divisor of the new leading coefficient.
        """
        inner, outer = new.gamma, old.gamma
        return inner == outer or inner % outer != 0 if bezout else inner <= outer

    def shown(self, elements: list[Row], waiting: list[Row]) -> list[Row]:
        """The rows of a run as a basis lists them: sorted, and without the modulus of Z/m."""
        rows = self.sort(elements + waiting)
        return [row for row in rows if row.word or row.gamma != self.setting.ring._modulus]

    def divisors_from(self, elements: Sequence[Terms]) -> tuple[list[Row], list[Row]]:
        """Rows that are fit to divide by, and those that stand for a list of elements."""
        ring, rows = self.setting.ring, [*map(self.row, elements)]
        fit: dict[Word, Row] = {}
        for terms, row in zip(elements, rows, strict=True):
            if terms[row.word] == ring(row.gamma) and not ring.characteristic % row.gamma:
                fit.setdefault(row.word, row)
        if ring._modulus and () not in fit:
            fit[()] = self.row({(): ring.characteristic})
        return [*fit.values()], rows
