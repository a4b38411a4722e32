"""Reduction by a claimed basis, in a few lines that share nothing with the engine."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable
from math import gcd
from typing import TYPE_CHECKING, Any, NamedTuple

from ..words.orders import Word

if TYPE_CHECKING:
    from ..polynomials.algebra import Algebra
    from ..polynomials.polynomial import Polynomial


class Rule(NamedTuple):
    word: Word
    gamma: int
    """The leading coefficient: 1 over a field, else positive, and a divisor of the modulus."""
    content: int
    terms: dict[Word, Any]


Occurrence = tuple[Rule, int]
"""A rule, and where its leading word starts in a word."""


class Rules:
    """The elements, each times a unit. Over Z/m they are integral, and m is among them."""

    def __init__(
        self, algebra: Algebra, elements: Iterable[Polynomial], check: Callable[[], None]
    ) -> None:
        self.algebra = algebra
        self._check = check
        self._is_field = algebra.ring.is_field
        self._modulus = m = 0 if self._is_field else algebra.ring.characteristic
        rules = [*map(self._rule, elements)] + [Rule((), m, m, {(): m})] * bool(m)
        self.at: dict[Word, list[Rule]] = {}
        """The rules by leading word, the least leading coefficient first."""
        for rule in sorted(rules, key=lambda rule: rule.gamma):
            self.at.setdefault(rule.word, []).append(rule)
        self.prefixes = {(), *(w[:n] for w in self.at for n in range(len(w) + 1))}
        self._lengths = sorted({*map(len, self.at)})
        self._best: dict[Word, Occurrence | None] = {}

    def _rule(self, f: Polynomial) -> Rule:
        word, c = f.leading_word(), f.leading_coefficient()
        if self._is_field:
            return Rule(word, 1, 1, (f / c)._terms)
        a, m = f.algebra.ring.integer(c), self._modulus
        gamma = gcd(a, m)
        unit = pow(a // gamma, -1, m // gamma) if m else a // gamma
        while m and gcd(unit, m) != 1:
            unit += m // gamma
        terms = {**self._terms(f * unit), word: gamma}
        return Rule(word, gamma, gcd(*terms.values()), terms)

    def _terms(self, f: Polynomial) -> dict[Word, Any]:
        integer = self.algebra.ring.integer
        return {w: c if self._is_field else integer(c) for w, c in f._terms.items()}

    def best(self, word: Word) -> Occurrence | None:
        """Of the rules whose leading word occurs in `word`, one of least leading coefficient."""
        if word not in self._best:
            found = []
            for start in range(len(word) + 1):
                for n in self._lengths:
                    part = word[start : start + n]
                    if len(part) < n or part not in self.prefixes:
                        break
                    if part in self.at:
                        found.append((self.at[part][0], start))
            if not self.algebra.order.from_right:
                found.reverse()
            self._best[word] = min(found, key=lambda place: place[0].gamma, default=None)
        return self._best[word]

    def remainder(self, f: Polynomial) -> Polynomial:
        """Zero, or `f` minus multiples of the rules, with a leading term that no rule's divides."""
        return self._reduce(self._terms(f))

    def owed_at(self, word: Word) -> Polynomial | None:
        """What keeps `word` from being settled, given that all shorter words are.

        Any occurrence in it is the whole word, or is accounted for by the best one in the word
        without its last letter, or without its first. So these must all reduce to zero.
        """
        places = [(rule, 0) for rule in self.at.get(word, ())]
        for shift, part in enumerate((word[:-1], word[1:]) if word else ()):
            if found := self.best(part):
                places.append((found[0], found[1] + shift))
        return next(filter(None, (self._reduce(_multiple(word, *p)) for p in places)), None)

    def _reduce(self, terms: dict[Word, Any]) -> Polynomial:
        descending = self.algebra._descending
        heap = sorted((descending(word), word) for word in terms)
        first = heap[0][1] if heap else ()
        while heap:
            self._check()
            _, word = heapq.heappop(heap)
            # At the first word, m times that word is itself a multiple that is being tried.
            if self._modulus and word != first:
                terms[word] %= self._modulus
            if terms[word] and (found := self.best(word)):
                q = terms[word] if self._is_field else terms[word] // found[0].gamma
                for w, c in _multiple(word, *found).items():
                    if w in terms:
                        terms[w] = terms[w] - q * c
                    else:
                        terms[w] = -q * c
                        heapq.heappush(heap, (descending(w), w))
            if terms[word]:
                break
            del terms[word]
        return self.algebra.from_terms(terms)


def _multiple(word: Word, rule: Rule, start: int) -> dict[Word, Any]:
    left, right = word[:start], word[start + len(rule.word) :]
    return {left + w + right: c for w, c in rule.terms.items()}
