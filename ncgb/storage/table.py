"""Polynomials as lines of text, in which each word is spelled out only once."""

from __future__ import annotations

import itertools
import json
import operator
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from flint import fmpq, fmpz

from ..coefficients.rings import Ring
from ..engine.completion import Completion
from ..engine.reducer import Row, Terms
from ..syntax.parser import Parser
from ..words.orders import Word
from .envelope import compact

_NUMBERS = re.compile(r"[-0-9/;]+")


class TableWriter:
    """Numbers the polynomials. A line is [new words, steps between word numbers, coefficients]."""

    def __init__(self) -> None:
        self._words: dict[Word, int] = {}
        self._numbers: dict[tuple[str, str], int] = {}
        self._new_words: list[str] = []
        self._rows: dict[Row, int] = {}

    def add_row(self, row: Row, run: Completion) -> int:
        """A run and its basis share most rows, and converting one is most of the work."""
        if row not in self._rows:
            self._rows[row] = self.add(run.reducer.integers(row), run.setting.ring)
        return self._rows[row]

    def add(self, terms: Terms, ring: Ring) -> int:
        """The number of this polynomial. Over Z/m its coefficients may be any integers."""
        words = self._words
        new = list(itertools.filterfalse(words.__contains__, terms))
        words.update(zip(new, itertools.count(len(words))))
        places = list(map(words.__getitem__, terms))
        steps = compact(list(map(operator.sub, places, [0, *places])))
        key = steps, compact(";".join(_texts(ring, list(terms.values()))))
        if key not in self._numbers:
            self._numbers[key] = len(self._numbers)
            self._new_words.append(compact(new))
        return self._numbers[key]

    def lines(self) -> Iterator[str]:
        for new, (steps, coefficients) in zip(self._new_words, self._numbers, strict=True):
            yield f"[{new},{steps},{coefficients}]"


def _texts(ring: Ring, coefficients: list[Any]) -> Iterator[str]:
    if ring.parameters:
        return map(ring._text, coefficients)
    if not ring.characteristic:
        return map(str, coefficients)
    integers, m = coefficients, ring.characteristic
    if not isinstance(coefficients[0], int):
        integers = [c - m if c + c > m else c for c in map(int, coefficients)]
    # Python refuses to print a long integer.
    return map(str, map(fmpz, integers) if max(map(abs, integers)) >> 64 else integers)


class TableReader:
    """Raises ValueError, TypeError or LookupError for whatever a writer cannot have written."""

    def __init__(self, lines: Sequence[bytes]) -> None:
        self._words: list[Word] = []
        self._lines = lines
        for line in lines:
            new, _ = json.JSONDecoder().raw_decode(line.decode(), 1)
            self._words += map(tuple, new)
        letters = list(itertools.chain.from_iterable(self._words))
        require(set(map(type, letters)) <= {int} and min(letters, default=0) >= 0)
        self._letters = max(letters, default=-1) + 1
        self._readers: dict[Ring, Callable[[str], Any]] = {}

    def terms(self, number: Any, ring: Ring, letters: int) -> dict[Word, Any]:
        """A non-zero polynomial; over Z/m, with the very integers that were written."""
        _, steps, text = json.loads(self._lines[natural(number)])
        places = list(itertools.accumulate(steps))
        require(min(places) >= 0)
        words = list(map(self._words.__getitem__, places))
        require(self._letters <= letters or all(max(w, default=0) < letters for w in words))
        require(bool(ring.parameters or _NUMBERS.fullmatch(text)))
        texts = text.split(";")
        read = self._readers.get(ring) or self._readers.setdefault(ring, _reader(ring))
        values = {c: read(c) for c in set(texts)}
        terms = dict(zip(words, map(values.__getitem__, texts), strict=True))
        require(len(terms) == len(words) and all(values.values()))
        return terms


def _reader(ring: Ring) -> Callable[[str], Any]:
    if ring.parameters:
        return lambda text: Parser(ring, {}).polynomial(text)[()]
    if ring._modulus:
        return lambda text: int(fmpz(text))
    if ring.is_field and not ring.characteristic:
        return lambda text: fmpq(*map(fmpz, text.split("/")))
    return lambda text: ring._from_integer(fmpz(text))


def require(condition: bool) -> None:
    if not condition:
        raise ValueError


def natural(value: Any, least: int = 0, limit: int = 2**31) -> int:
    require(type(value) is int and least <= value < limit)
    return int(value)
