"""The quick way through what programs write: sums of terms such as ``-3*x^2*y``."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache

from flint import fmpz

from ..errors import InputError
from ..support import limits
from ..words.orders import Word
from .numbers import Coefficient, Numbers
from .term_arithmetic import Terms

_REMEMBERED = 100_000


@cache
def _factors() -> re.Pattern[str]:
    return re.compile(r"(?:\w++(?:\^[0-9]++)?\*(?!\*)){3,60}")


def stretch_end(text: str, start: int) -> int:
    """Where the characters that a plain sum may hold come to an end."""
    other = re.compile(r"[^\w *^/+\-−·]").search(text, start)
    return other.start() if other else len(text)


class PlainSums:
    """Splits a text at its signs. Whatever it is not sure of, it leaves to the parser."""

    def __init__(self, ring: Numbers, letters: Mapping[str, int], budget: limits.Expansion) -> None:
        self._ring = ring
        self._letters = letters
        self._budget = budget
        self._single = all(len(name) == 1 for names in (letters, ring.parameters) for name in names)
        self._terms: dict[str, tuple[Word, Coefficient]] = {}
        self._words: dict[str, Word] = {}
        self._numbers: dict[str, Coefficient] = {"": ring.one, "-": -ring.one}
        self._powers: dict[str, Word] = {}

    def read(self, text: str) -> Terms | None:
        """The terms of `text`, or None unless it is a plain sum, or an equation of two."""
        if "(" in text or "[" in text:
            return None
        if not text.isascii():
            text = text.replace("−", "-").replace("·", "*")
        if len(text) > limits.MAX_TERMS:
            limits.check(text.count("+") + text.count("-"), limits.MAX_TERMS, "terms")
        left, equals, right = text.partition("=")
        try:
            pairs = self._pairs(left)
            if equals:
                pairs += [(word, -c) for word, c in self._pairs(right)]
        except (KeyError, InputError):
            return None
        terms = dict(pairs)
        if len(terms) < len(pairs):
            terms = {}
            for word, c in pairs:
                terms[word] = terms[word] + c if word in terms else c
        self._budget.spend(len(terms) or 1, sum(map(len, terms)))
        return terms if all(terms.values()) else {word: c for word, c in terms.items() if c}

    def factors(self, text: str, start: int) -> tuple[Word, int] | None:
        """The word of several plain factors at `start`, each with its ``*``, and where they end."""
        match = _factors().match(text, start)
        try:
            return match and (self._word(match[0][:-1]), match.end())
        except KeyError:
            return None

    def _pairs(self, text: str) -> list[tuple[Word, Coefficient]]:
        pieces = text.replace("-", "+-").split("+")
        if len(pieces) > 1 and not pieces[0].strip():
            del pieces[0]
        known = self._terms.get
        return [known(piece) or self._term(piece) for piece in pieces]

    def _term(self, piece: str) -> tuple[Word, Coefficient]:
        number, text = ("-", piece[1:].strip()) if piece[:1] == "-" else ("", piece.strip())
        rest = text.lstrip("0123456789/")
        if len(rest) < len(text):
            number += text[: len(text) - len(rest)]
            monomial = rest.lstrip(" ").removeprefix("*")
            if rest[:1] == " " and number in ("1", "-1") and "*" not in rest[:2]:
                raise KeyError(piece)  # perhaps the end of one relation and the start of another
            word = (self._words.get(monomial) or self._word(monomial)) if rest else ()
        else:
            word = self._words.get(rest) or self._word(rest)
        term = word, self._numbers.get(number) or self._number(number)
        if len(self._terms) < _REMEMBERED:
            self._terms[piece] = term
        return term

    def _number(self, text: str) -> Coefficient:
        above, slash, below = text.partition("/")
        if above in ("", "-") or "/" in below or len(text) > limits.MAX_DIGITS:
            raise KeyError(text)
        c = self._ring._from_integer(fmpz(above))
        if slash:
            c = self._ring._divide(c, self._ring._from_integer(fmpz(below or "0")))
        if len(self._numbers) < _REMEMBERED:
            self._numbers[text] = c
        return c

    def _word(self, text: str) -> Word:
        if len(text) > 20_000:
            raise KeyError(text)
        if " " in text and "*" in text and re.search(r"\w \w", text):
            raise KeyError(text)  # perhaps two relations, with a space between them
        if 12 < len(text) < 400 and (cut := text.find("*", len(text) // 2 - 1)) > 0:
            # Among many words the halves recur, even where no whole word does.
            known, left, right = self._words.get, text[:cut], text[cut + 1 :]
            word = (known(left) or self._word(left)) + (known(right) or self._word(right))
        elif "^" in text or " " in text:
            letters: list[int] = []
            for product in text.split("*"):
                for factor in product.strip(" ").split(" "):
                    letters += self._powers.get(factor) or self._power(factor)
            word = tuple(letters)
            if len(word) > len(text) + 20:
                # Only a word about as long as its text needs no account in advance.
                raise KeyError(text)
        else:
            names = text if self._single and text and "*" not in text else text.split("*")
            word = tuple(map(self._letters.__getitem__, names))
        if len(self._words) < _REMEMBERED * (1 if len(text) > 12 else 2):
            self._words[text] = word
        return word

    def _power(self, factor: str) -> Word:
        name, caret, n = factor.partition("^")
        if caret and not (n.isascii() and n.isdigit() and len(n) < 3):
            raise KeyError(factor)
        word = self._powers[factor] = (self._letters[name],) * int(n or 1)
        return word
