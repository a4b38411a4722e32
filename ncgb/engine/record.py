"""The record of how each row was made, from which certificates are expanded on demand."""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..words.orders import Word

if TYPE_CHECKING:
    from ..coefficients.rings import Ring

Cofactors = dict[tuple[Word, int, Word], Any]
"""The sum of c * left * generator * right, as {(left, generator's index, right): c}."""

_serials = itertools.count()


class Step:
    """A generator, or the sum of c * left * earlier step * right over `parts`."""

    __slots__ = ("generator", "parts", "serial")

    def __init__(
        self, parts: list[tuple[Any, Word, Step, Word]], generator: int | None = None
    ) -> None:
        self.parts = parts
        self.generator = generator
        self.serial = next(_serials)

    def expand(self, ring: Ring, check: Callable[[], None] = lambda: None) -> Cofactors:
        """The step in terms of the generators."""
        cofactors: Cofactors = {}
        # Latest first, so that each step is unfolded once, with all its uses gathered.
        uses: dict[Step, dict[tuple[Word, Word], Any]] = {self: {((), ()): ring.one}}
        heap = [(-self.serial, self)]
        while heap:
            _, step = heapq.heappop(heap)
            outer = [(left, right, c) for (left, right), c in uses.pop(step).items() if c]
            if step.generator is not None:
                cofactors.update(((left, step.generator, right), c) for left, right, c in outer)
            for factor, u, earlier, v in step.parts if outer else ():
                check()
                if earlier not in uses:
                    uses[earlier] = {}
                    heapq.heappush(heap, (-earlier.serial, earlier))
                inner, factor = uses[earlier], ring(factor)
                for left, right, c in outer:
                    place = (left + u, v + right)
                    inner[place] = inner[place] + c * factor if place in inner else c * factor
        return cofactors


class Record:
    """The steps of a run whose value is zero: each expands to a syzygy of the generators."""

    def __init__(self) -> None:
        self.zeros: list[Step] = []
