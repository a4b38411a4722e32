"""The words that the paths of a finite graph spell, by length and without dead ends."""

from __future__ import annotations

import graphlib
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Generic, TypeVar

from .orders import Word

S = TypeVar("S", bound=Hashable)


class Paths(Generic[S]):
    """Each word is one of `starts`, then any moves from its state, then a final letter.

    `explore` gives a state's final letters, and its moves by letter.
    """

    def __init__(
        self,
        starts: Mapping[Word, S],
        explore: Callable[[S], tuple[list[int], dict[int, S]]],
        check: Callable[[], None],
    ) -> None:
        self._starts = starts
        self._check = check
        self._final: dict[S, list[int]] = {}
        self._moves: dict[S, dict[int, S]] = {}
        self._sources: dict[S, set[S]] = defaultdict(set)
        todo = list(starts.values())
        while todo:
            check()
            if (state := todo.pop()) not in self._moves:
                self._final[state], self._moves[state] = explore(state)
                for after in self._moves[state].values():
                    self._sources[after].add(state)
                    todo.append(after)
        self.distance = {state: 1 for state, letters in self._final.items() if letters}
        """The fewest letters that end a word, for the states from which any do."""
        for state in (found := list(self.distance)):
            for source in self._sources[state]:
                if source not in self.distance:
                    self.distance[source] = self.distance[state] + 1
                    found.append(source)

    def longest(self) -> float:
        """The length of the longest word: 0 if there is none, infinite if there is no end."""
        onward = {
            state: [after for after in self._moves[state].values() if after in self.distance]
            for state in self.distance
        }
        most: dict[S, int] = {}
        try:
            for state in graphlib.TopologicalSorter(onward).static_order():
                most[state] = 1 + max((most[after] for after in onward[state]), default=0)
        except graphlib.CycleError:
            return math.inf
        return max((len(w) + most[s] for w, s in self._starts.items() if s in most), default=0)

    def ascending(self, bound: float = math.inf) -> Iterator[Word]:
        growing: dict[int, list[tuple[Word, S]]] = defaultdict(list)
        for word, state in self._starts.items():
            growing[len(word) + 1].append((word, state))
        while growing and (length := min(growing)) <= bound:
            for word, state in growing.pop(length):
                self._check()
                yield from ((*word, letter) for letter in self._final[state])
                for letter, after in self._moves[state].items():
                    if after in self.distance and length + self.distance[after] <= bound:
                        growing[length + 1].append(((*word, letter), after))
