"""The Aho–Corasick automaton of a set of leading words."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .orders import Word


class Automaton:
    """Reads a word, and tells after each letter which leading word best ends there.

    A state is the longest suffix read so far that starts some leading word; 0 is the empty one.
    Of several leading words the best is the one with the least leading coefficient, `gamma`,
    and of those the one with the fewest terms, if their `sizes` are given.
    """

    def __init__(
        self,
        words: Sequence[Word],
        gammas: Sequence[int],
        sizes: Sequence[int] | None = None,
        check: Callable[[], None] = lambda: None,
    ) -> None:
        self._costs = list(zip(gammas, sizes or [0] * len(words), strict=True))
        self.words = words
        self.gammas = gammas
        self.depth = [0]
        self.element: list[int | None] = [None]
        """The element whose leading word is the state itself."""
        self._moves: list[dict[int, int]] = [{}]
        for index, word in enumerate(words):
            check()
            state = 0
            for letter in word:
                if letter not in self._moves[state]:
                    self._moves[state][letter] = len(self.depth)
                    self.depth.append(self.depth[state] + 1)
                    self.element.append(None)
                    self._moves.append({})
                state = self._moves[state][letter]
            self.element[state] = index
        self.best = self.element.copy()
        """The best element whose leading word is a suffix of the state."""
        self._fallback = [0] * len(self.depth)
        states = [0]
        for state in states:
            check()
            for letter, child in self._moves[state].items():
                suffix = self.step(self._fallback[state], letter) if state else 0
                self._fallback[child] = suffix
                self.best[child] = self.better(self.element[child], self.best[suffix])
                states.append(child)

    def step(self, state: int, letter: int) -> int:
        while state and letter not in self._moves[state]:
            state = self._fallback[state]
        return self._moves[state].get(letter, 0)

    def table(self, letters: int) -> list[list[int]]:
        """For each state, its `step` by each letter."""
        rows = [[0] * letters] * len(self.depth)
        for state in sorted(range(len(rows)), key=self.depth.__getitem__):
            row = rows[state] = rows[self._fallback[state]].copy()
            for letter, child in self._moves[state].items():
                row[letter] = child
        return rows

    def gamma(self, element: int | None) -> int:
        return 0 if element is None else self.gammas[element]

    def better(self, first: int | None, second: int | None) -> int | None:
        """The better of two elements; `first` on a tie."""
        if first is None or (second is not None and self._costs[second] < self._costs[first]):
            return second
        return first

    def divisor(self, word: Word, rightmost: bool = False) -> tuple[int, int] | None:
        """The best element whose leading word occurs in `word`, and where it starts."""
        state, found, end = 0, self.best[0], 0
        for position, letter in enumerate(word, 1):
            state = self.step(state, letter)
            here = self.best[state]
            if here is not None and (
                found is None
                or self._costs[here] < self._costs[found]
                or (rightmost and self._costs[here] == self._costs[found])
            ):
                found, end = here, position
        return None if found is None else (found, end - len(self.words[found]))

    def read(self, word: Word) -> tuple[int, int]:
        """The state after `word`, and γ(word)."""
        state, found = 0, self.best[0]
        for letter in word:
            state = self.step(state, letter)
            found = self.better(found, self.best[state])
        return state, self.gamma(found)
