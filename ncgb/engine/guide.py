"""A run by length beside one whose order makes long remainders. See docs/method.md."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from ..support.budget import Budget
from ..words.orders import Order
from .completion import Completion, State
from .reducer import Reducer, Row

_SWOLLEN_TERMS = 6000


class Guide:
    FACTOR = 3

    class Swollen(Exception):
        """A trial has come to no better end than the run that it was to replace."""

    def __init__(self, reducer: Reducer, generators: Sequence[Row]) -> None:
        self._reducer, self._generators = reducer, generators

    @cached_property
    def _longest(self) -> int:
        terms = map(self._reducer.integers, self._generators)
        return max((len(word) for f in terms for word in f), default=0)

    def swell(self, state: State, repeats: int) -> int:
        """The terms in long remainders, or 0 if they are tolerated.

        Dividing them by each other again and again counts too.
        """
        if not state.pairs or not state.queue or state.queue[-1][0] <= state.reached:
            return 0
        long = max(state.reached, self._longest)
        terms = sum(len(row) for at, row in state.queue if at > long) * max(repeats // 16, 1)
        return terms if terms > (state.tolerated or _SWOLLEN_TERMS) else 0

    def proposals(self, state: State, budget: Budget) -> Iterator[list[Row]]:
        """Members with which the run may begin again."""
        length = max(state.reached, self._longest)
        yield self._members(length, budget)
        if state.tolerated:
            yield []  # An earlier proposal may be what has led here.
        yield self._members(length + 2, budget)

    def _members(self, length: int, budget: Budget) -> list[Row]:
        """The elements of the basis by length, settled so far, as rows of the other run."""
        reducer, order = self._reducer, self._reducer.setting.order
        name = "degrightlex" if order.from_right else "deglex"
        setting = reducer.setting._replace(order=Order(name, order.letters))
        generators = map(reducer.integers, self._generators)
        run = Completion(setting, generators, record=bool(reducer.record), kernel=reducer.name)
        run.advance(length, budget)
        return [reducer.row(run.reducer.integers(e.row), e.row.origin) for e in run.state.elements]
