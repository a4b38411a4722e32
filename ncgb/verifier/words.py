"""The words at which a claimed basis must be tried: its leading words, and the words f…g.

In f…g the rule f stands at the very start and g at the very end, and each has a smaller leading
coefficient than any rule between the first letter and the last. They overlap, or else the lesser
of their leading coefficients does not divide all of f and g (the product criterion).
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import gcd, inf
from typing import NamedTuple

from ..words.orders import Word
from ..words.regular_language import Paths
from .rules import Rules


class _State(NamedTuple):
    """All that matters, for its continuations, of a word that starts with f."""

    gamma: int
    content: int
    """The leading coefficient of f, and the gcd of all its coefficients."""
    end: Word
    """The longest end of the word that starts a leading word."""
    is_whole: bool
    """Whether that is all of the word."""
    past: int
    """How many letters of `end` follow f."""
    inner: float
    """The least leading coefficient in the word without its first letter."""


def critical_words(rules: Rules, check: Callable[[], None]) -> Paths[_State]:
    """The words f…g."""
    starts = {}
    for word, (f, *_) in rules.at.items():
        inside = rules.best(word[1:])
        inner = inside[0].gamma if inside else inf
        if f.gamma < inner:
            starts[word] = _State(f.gamma, f.content, word, True, 0, inner)
    return Paths(starts, partial(_explore, rules), check)


def _explore(rules: Rules, state: _State) -> tuple[list[int], dict[int, _State]]:
    """The letters that make the word critical, and those after which it may still become so."""
    critical, moves = [], {}
    for letter in range(len(rules.algebra.variables)):
        longer, past = (*state.end, letter), state.past + 1
        ends = [longer[n:] for n in range(len(longer) + 1) if longer[n:] in rules.prefixes]
        is_whole = state.is_whole and ends[0] == longer
        if is_whole and longer in rules.at and rules.at[longer][0].gamma <= state.gamma:
            continue
        last = [rules.at[end][0] for end in ends[is_whole:] if end in rules.at]
        g = min(last, key=lambda rule: rule.gamma, default=None)
        inner = state.inner
        if g is not None and g.gamma < inner:
            inner = g.gamma
            overlaps = len(g.word) > past
            if overlaps or gcd(state.content, g.content) != min(state.gamma, g.gamma):
                critical.append(letter)
        # Once f is monic and nothing can overlap it, the product criterion always holds.
        if state.gamma < inner and (state.gamma > 1 or len(ends[0]) > past):
            past = min(past, len(ends[0]))
            moves[letter] = _State(state.gamma, state.content, ends[0], is_whole, past, inner)
    return critical, moves
