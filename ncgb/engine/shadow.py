"""A run over a finite field that finds the pairs which syzygies make needless. See docs/method.md.

It follows the top forms of an exact run, length by length. Each generator carries a tag, so that
a remainder with nothing but tags is a syzygy, and takes part in later lengths as an element.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..coefficients.finite_images import Image
from ..coefficients.rings import Coefficient
from ..errors import InputError
from ..support.budget import Budget
from ..words.orders import Order, Word
from . import _kernel
from .compiled_reducer import CompiledReducer
from .reducer import Reducer, Row, Setting


class Unlucky(Exception):
    """The finite field does not show the exact run's leading words."""


class TooFewTags(Exception):
    """The argument is how many are needed so far."""


class Overlaps(NamedTuple):
    """Of one length."""

    number: int
    needed: set[Word]


class _Level(NamedTuple):
    overlaps: Overlaps
    derived: list[_kernel.Row]
    """The elements and syzygies that come of shorter ones."""
    exact: Sequence[Row] = ()
    generators: Sequence[_kernel.Row] = ()
    """The images of the `exact` elements whose leading word is not derived."""


class Shadow:
    """Its words compare from the left and have their tag at the end; `_spelt` translates."""

    def __init__(self, exact: Reducer, image: Image, tags: int) -> None:
        self._exact, (field, self._residue) = exact, image
        setting, self._letters = exact.setting, exact.setting.order.letters
        self._step = -1 if setting.order.from_right else 1
        self._codes = range(self._letters)[:: -1 if setting.order.last_is_largest else 1]
        # As many as the same bits per letter allow.
        self._tags = (1 << (self._letters + tags - 1).bit_length()) - self._letters
        self._lengths = setting.letter_lengths()
        rows = [self._lengths, *(row for row in setting.order.matrix() if [*row] != self._lengths)]
        weights = (*((*(row[x] for x in self._codes), *[0] * self._tags) for row in rows),)
        order = Order("wlex", self._letters + self._tags, weights)
        own = Setting(field, order, side="left", degrees=weights[0] if setting.degrees else ())
        self._reducer = CompiledReducer(own, None, self._tags)
        self._levels: list[_Level] = []

    def overlaps(self, elements: Sequence[Sequence[Row]], budget: Budget) -> Overlaps:
        """Those of the next length, given the elements of each shorter one, which is settled."""
        levels, rows, markers = self._levels, list[_kernel.Row](), list[int]()
        for length in range(len(elements) + 1):
            budget.check()
            if length == len(levels):
                levels.append(self._level(rows, markers, length, budget))
            if length < len(elements):
                level, exact = levels[length], elements[length]
                leads = {row.word for row in level.derived if row.word[-1] < self._letters}
                if not leads <= {self._spelt(row.word) for row in exact}:
                    raise Unlucky
                if [*exact] != [*level.exact]:
                    new = [row for row in exact if self._spelt(row.word) not in leads]
                    generators = self._tagged(new, len(markers), length, budget)
                    levels[length:] = [level := level._replace(exact=exact, generators=generators)]
                rows += [*level.derived, *level.generators]
                markers += [length] * len(level.generators)
        return levels[len(elements)].overlaps

    def _spelt(self, word: Word) -> Word:
        """From the exact run's letters to its own, and back."""
        return (*map(self._codes.__getitem__, word[:: self._step]),)

    def _tagged(
        self, rows: Sequence[Row], first_tag: int, length: int, budget: Budget
    ) -> list[_kernel.Row]:
        if first_tag + len(rows) > self._tags:
            raise TooFewTags(first_tag + len(rows))
        reducer, images = self._reducer, []
        for tag, row in enumerate(rows, self._letters + first_tag):
            terms: dict[Word, Coefficient] = {(tag,): reducer.setting.ring.one}
            for word, c in self._exact.terms(row).items():
                budget.check()
                try:
                    is_top = sum(self._lengths[x] for x in word) == length
                    if is_top and (residue := self._residue(c)):
                        terms[self._spelt(word)] = residue
                except (ZeroDivisionError, InputError):
                    raise Unlucky from None
            images.append(reducer.row(terms))
            if images[-1].word != self._spelt(row.word):
                raise Unlucky
            _kernel.mark_ungraded(images[-1], reducer.ungraded)
        return images

    def _level(
        self, rows: list[_kernel.Row], markers: list[int], length: int, budget: Budget
    ) -> _Level:
        reducer = self._reducer
        reducer.setting = reducer.setting._replace(markers=(*enumerate(markers, self._letters),))
        divisors = reducer.divisors(rows, [1] * len(rows))
        owed = divisors.owed(length, 0, budget)
        derived, useful = divisors.useful(owed, budget)
        words, n = owed.words(), self._letters
        needed = {self._spelt(words[i]) for i in useful if words[i][-1] < n}
        return _Level(Overlaps(sum(word[-1] < n for word in words), needed), derived)
