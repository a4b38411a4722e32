"""When a round over an infinite field leaves out the pairs that a `Shadow` finds needless.

The round's new elements are the same either way, so the choice may go by the clock.
"""

from __future__ import annotations

import time
from collections.abc import Sequence, Sized

from ..coefficients.finite_images import finite_image
from ..support.budget import Budget, Spent
from .reducer import Divisors, Elements, Reducer, Row
from .shadow import Overlaps, Shadow, TooFewTags, Unlucky

_SECONDS_WORTH_IT = 0.001
_SECONDS_TO_CATCH_UP = 0.02
_IMAGES_TRIED = 4


class SyzygyCriterion:
    def __init__(self, reducer: Reducer, generators: int) -> None:
        self._reducer, self._tags = reducer, max(generators, 1)
        self._attempt = 0
        self._shadow: Shadow | None = None
        self._price = 0.0
        """The seconds that a pair took in the last round."""
        self._wasted = 0.0
        """The shadow's seconds since it last paid."""

    def eliminate(
        self,
        divisors: Divisors,
        elements: Elements,
        length: int,
        owed: Sized,
        queued: Sequence[Row],
        budget: Budget,
    ) -> Sequence[Row]:
        """As `Divisors.eliminate`, for the first round at a length."""
        started, needed = time.monotonic(), owed
        seconds = self.allowance(len(owed))
        if is_tried := seconds and all(e.length != length for e in elements):
            try:
                own = budget.at_most(seconds).changed(executor=None)
                overlaps = self._overlaps(elements, length, own)
                if overlaps is not None and overlaps.number == len(owed):
                    needed = divisors.only(owed, overlaps.needed)
            except Spent as stop:
                budget.excuse(stop)
        middle = self._reducer.phases.charge("syzygies", started)
        new = divisors.eliminate(needed, queued, budget)
        if needed:
            self._price = (time.monotonic() - middle) / (len(needed) + len(queued))
        if is_tried:
            saved = self._price * (len(owed) - len(needed))
            self._wasted = 0.0 if saved > middle - started else self._wasted + middle - started
        return new

    def allowance(self, pairs: int) -> float:
        """The shadow's seconds for a round. Once it has failed to pay, they are few and seldom."""
        foreseen = self._price * pairs
        if foreseen < _SECONDS_WORTH_IT + 8 * self._wasted:
            return 0.0
        return foreseen / 4 if self._wasted else 2 * foreseen + _SECONDS_TO_CATCH_UP

    def _overlaps(self, elements: Elements, length: int, budget: Budget) -> Overlaps | None:
        shorter: list[list[Row]] = [[] for _ in range(length)]
        for element in elements:
            if element.length < length:
                shorter[element.length].append(element.row)
        while self._attempt < _IMAGES_TRIED:
            if self._shadow is None:
                image = finite_image(self._reducer.setting.ring, self._attempt, budget.check)
                if image is None:
                    break
                self._shadow = Shadow(self._reducer, image, self._tags)
            try:
                return self._shadow.overlaps(shorter, budget)
            except TooFewTags as lack:
                self._shadow, self._tags = None, 2 * lack.args[0]
            except Unlucky:
                self._shadow, self._attempt = None, self._attempt + 1
        return None
