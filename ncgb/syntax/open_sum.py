"""The sum that the parser builds inside one pair of brackets."""

from __future__ import annotations

from ..support import limits
from . import term_arithmetic as arithmetic
from .numbers import Coefficient, Numbers
from .term_arithmetic import Terms, add_to, limited_product
from .tokens import Token


class OpenSum:
    """Its last term is head·coefficient·word, so that a long word grows in linear time."""

    def __init__(self, ring: Numbers, budget: limits.Expansion, opening: Token | None) -> None:
        self.ring, self.budget, self.opening = ring, budget, opening
        self.first: Terms | None = None  # of a commutator
        self.total: Terms = {}
        self.head: Terms | None = None
        self.coefficient: Coefficient = ring.one
        self.word: list[int] = []
        self.dividing = False

    def multiply(self, factor: Terms) -> None:
        if self.dividing:
            self.dividing = False
            if self.ring.is_field:
                factor = arithmetic.quotient(self.ring, {(): self.ring.one}, factor)
            else:
                self.head = arithmetic.quotient(self.ring, self._take_term(), factor)
                return
        if len(factor) == 1:
            ((word, c),) = factor.items()
            self.word += word
            limits.check_length(len(self.word))
            if c is not self.ring.one:
                self.coefficient *= c
                limits.check_bits(bits := self.ring._bits(self.coefficient))
                self.budget.spend(0, 0, bits)
        else:
            self.head = self._times(self._take_term(), factor)

    def end_term(self) -> None:
        term = self._take_term()
        # Exponents and short sums in brackets are gone in a moment, so they do not count.
        self.budget.spend(len(self.total) > 100, 0)
        self.add(term)

    def add(self, term: Terms) -> None:
        # The shorter goes into the longer, or deep brackets would take quadratic time.
        small, large = (term, self.total) if len(term) <= len(self.total) else (self.total, term)
        self.total = add_to(large, small)

    def take(self) -> Terms:
        self.end_term()
        total, self.total = self.total, {}
        return total

    def _take_term(self) -> Terms:
        term = {tuple(self.word): self.coefficient} if self.coefficient else {}
        self.budget.spend(0, len(self.word))
        if self.head is not None:
            term = self._times(self.head, term)
        self.head, self.coefficient, self.word = None, self.ring.one, []
        return term

    def _times(self, left: Terms, right: Terms) -> Terms:
        one = {(): self.ring.one}
        if left == one or right == one:
            return right if left == one else left
        return limited_product(self.ring, left, right, self.budget)
