"""Buchberger's algorithm over a Euclidean domain: one pair at a time, with the paper's criteria."""

from __future__ import annotations

import heapq
import itertools
import time
from collections import Counter
from collections.abc import Iterator
from math import gcd, lcm
from typing import Any, NamedTuple

from ..bases.basis import Basis
from ..bases.rewriting_system import RewritingSystem
from ..coefficients.rings import ZZ
from ..engine.python_reducer import PlainDivisors, PlainReducer
from ..engine.reducer import Setting
from ..errors import InputError, Interrupted
from ..polynomials.algebra import Algebra
from ..polynomials.polynomial import Polynomial
from ..support.budget import Budget, Spent
from ..words.orders import Word
from .pairs import Element, Pair, first_type, second_type

_SWELL_BITS = 64


class Criteria(NamedTuple):
    """The keyword arguments that switch a criterion off, and its key in `stats`."""

    buchberger_criterion: bool = True
    product_criterion: bool = True
    s_chain_criterion: bool = True
    g_chain_criterion: bool = True
    replacement: bool = True


def buchberger(system: RewritingSystem, budget: Budget) -> Basis:
    """Over Z/m the run is over Z, with m as one more generator."""
    for name, value in budget.extra.items():
        if name not in Criteria._fields:
            raise TypeError(f"unexpected argument {name!r}; choose from {Criteria._fields}")
        if value not in (True, False):
            raise InputError(f"{name} is True or False")
    A, started = system.algebra, time.monotonic()
    generators = [f for f in system.generators if f]
    # What a run that is stopped before its first length still has.
    elements, bound, complete, stopped = generators, 0, False, None
    B = A.change_ring(ZZ) if A.ring._modulus else A
    if B is not A:
        lifted = ({w: A.ring.integer(c) for w, c in f._terms.items()} for f in generators)
        generators = [B(A.ring.characteristic), *map(B.from_terms, lifted)]
    run = _Run(B, Criteria(**budget.extra), budget)
    try:
        for f in generators:
            run.wait(f)
        for length in itertools.count():
            run.settle(length)
            elements, bound, complete = run.canonical(), length, run.is_complete(length)
            if complete or length == budget.bound:
                bound = length if budget.bound is None else budget.bound
                break
    except Spent as stop:
        stopped = stop.reason
    except KeyboardInterrupt:
        stopped = "interrupt"
    stats: dict[str, Any] = {"seconds": time.monotonic() - started, "kernel": "python"}
    stats |= {key: run.counts[key] for key in ("pairs", "zero_reductions", *Criteria._fields)}
    stats |= {"last_new_length": budget.progress.last_new} | (
        {"stopped": stopped} if stopped else {}
    )
    found = [f for f in map(A.convert, elements) if f]
    found.sort(key=lambda f: A._descending(f.leading_word()), reverse=True)
    basis = Basis(system, found, bound, complete, stats)
    basis.algorithm = "buchberger"
    if stopped == "interrupt":
        raise Interrupted(basis)
    return basis


def _is_swollen(f: Polynomial) -> bool:
    return f.algebra.ring == ZZ and any(c.bit_length() > _SWELL_BITS for c in f._terms.values())


class _Run:
    """The set G of the paper is `elements`, by number; its set L is `agenda` and `waiting`."""

    def __init__(self, algebra: Algebra, criteria: Criteria, budget: Budget) -> None:
        self.algebra = algebra
        self.criteria = criteria
        self.budget = budget
        self.counts: Counter[str] = Counter()
        self.elements: dict[int, Element] = {}
        self.agenda: list[tuple[int, int, int]] = []
        """The pairs to come: the length of their word, and the numbers of their two elements."""
        self.waiting: list[Polynomial] = []
        self._numbers = itertools.count()
        self._reducer = PlainReducer(Setting(self.algebra.ring, self.algebra.order), None)
        self._cached: PlainDivisors | None = None

    def wait(self, f: Polynomial) -> None:
        if f:
            self.waiting.append(f)

    def settle(self, length: int) -> None:
        """Treat every pair whose word is no longer than this."""
        self.budget.progress.length = length
        while self.waiting or self._is_due(length):
            self.budget.check()
            self._curb_swell()
            # The least leading word goes in first, which keeps numbers small.
            self.waiting.sort(key=lambda f: self.algebra._descending(f.leading_word()))
            if not self.waiting:
                self._treat_pairs(min(self.agenda[0][0], length) if self.agenda else length)
            elif self._is_due(length) and _is_swollen(self.waiting[-1]):
                # Its huge coefficients would spread, and what the pairs give may cut them down.
                self._treat_pairs(length)
            elif h := self._normal_form(self.waiting.pop()):
                self.budget.progress.last_new = max(self.budget.progress.last_new, length)
                self._insert(Element.of(-h if Element.of(h).lc < 0 else h), length)

    def _is_due(self, length: int) -> bool:
        return bool(self.agenda) and self.agenda[0][0] <= length

    def _treat_pairs(self, length: int) -> None:
        while self._is_due(length):
            self.budget.check()
            for pair in self._pairs(*heapq.heappop(self.agenda)):
                self.budget.check()
                self._treat(pair)

    def _pairs(self, length: int, i: int, j: int) -> Iterator[Pair]:
        """The pairs of two elements at one length. Those with longer words go on the agenda."""
        if i not in self.elements or j not in self.elements:
            return
        f, g = self.elements[i], self.elements[j]
        if not len(f.word) == len(g.word) == length:
            yield from (pair for pair in first_type(f, g) if len(pair.word) == length)
        filler = length - len(f.word) - len(g.word)
        if filler < 0 or not f.word or not g.word:
            return
        orders = [(f, g), (g, f)][: 1 + (i != j)]
        criteria = self.criteria
        if 1 in (f.lc, g.lc) and criteria.product_criterion and criteria.buchberger_criterion:
            # Both criteria hold whatever the filler, so only the empty one is counted.
            self.counts.update(product_criterion=len(orders), buchberger_criterion=len(orders))
            return
        heapq.heappush(self.agenda, (length + 1, i, j))
        for w in itertools.product(range(len(self.algebra.variables)), repeat=filler):
            yield from (second_type(left, w, right) for left, right in orders)

    def _treat(self, pair: Pair) -> None:
        p, q = pair.f.lc, pair.g.lc
        apart = pair.g_at >= len(pair.f.word) > 0 and bool(pair.g.word)
        if not (
            self._discards("product_criterion", apart and gcd(p, q) == 1)
            or self._discards("s_chain_criterion", self._has_s_chain(pair))
        ):
            self._reduce(pair.spoly())
        if not (
            self._discards("buchberger_criterion", not p % q or not q % p)
            or self._discards("g_chain_criterion", self._has_g_chain(pair))
        ):
            self._reduce(pair.gpoly())

    def _discards(self, criterion: str, applies: bool) -> bool:
        applies = applies and getattr(self.criteria, criterion)
        self.counts[criterion] += applies
        return applies

    def _thirds(self, pair: Pair, multiple: int) -> Iterator[tuple[Element, int]]:
        """The other occurrences in the pair's word whose leading coefficient divides `multiple`."""
        for h in self.elements.values():
            if not multiple % h.lc:
                for at in h.places_in(pair.word):
                    if (h, at) not in ((pair.f, pair.f_at), (pair.g, pair.g_at)):
                        yield h, at

    def _has_s_chain(self, pair: Pair) -> bool:
        """Whether a third element makes two lesser pairs: in a shorter word, or of a smaller lcm.

        Pairs that are merely as large could discard each other in a circle.
        """
        multiple = lcm(pair.f.lc, pair.g.lc)

        def is_lesser(h: Element, h_at: int, e: Element, e_at: int) -> bool:
            spans = [(at, at + len(x.word)) for x, at in ((h, h_at), (e, e_at)) if x.word]
            letters = max(end for _, end in spans) - min(spans)[0] if spans else 0
            return letters < len(pair.word) or lcm(h.lc, e.lc) < multiple

        return any(
            is_lesser(h, at, pair.f, pair.f_at) and is_lesser(h, at, pair.g, pair.g_at)
            for h, at in self._thirds(pair, multiple)
        )

    def _has_g_chain(self, pair: Pair) -> bool:
        return any(self._thirds(pair, gcd(pair.f.lc, pair.g.lc)))

    def _reduce(self, f: Polynomial) -> None:
        h = self._normal_form(f)
        self.counts.update(pairs=1, zero_reductions=not h)
        self.wait(h)

    def _curb_swell(self) -> None:
        """Euclid between two polynomials at a time can explode; their Hermite form does not."""
        if any(map(_is_swollen, self.waiting)):
            rows = [self._reducer.row(f._terms) for f in self.waiting]
            rows = self._divisors().eliminate((), rows, self.budget)
            self.waiting = [self.algebra._polynomial(self._reducer.terms(row)) for row in rows]

    def _insert(self, h: Element, length: int) -> None:
        for i, g in list(self.elements.items()):
            if g.word == h.word and self.criteria.replacement:
                self.counts["replacement"] += 1
                del self.elements[i]
                pair = Pair(h.word, h, 0, g, 0)
                self.wait(pair.spoly())
                h = Element.of(pair.gpoly())
        for i, g in list(self.elements.items()):
            # Equal words that were not replaced stay, and are paired.
            if g.word != h.word and not g.lc % h.lc and h.places_in(g.word):
                self.wait(self.elements.pop(i).polynomial)
        self.elements[j := next(self._numbers)] = h
        self.budget.progress.elements, self._cached = len(self.elements), None
        for i, g in self.elements.items():
            lengths = {len(pair.word) for pair in first_type(g, h)} | {len(g.word) + len(h.word)}
            for at in lengths:
                heapq.heappush(self.agenda, (at, i, j))
            # This pair cannot wait for its length, since a result lists only one of the two.
            if g.word == h.word and g is not h:
                self._reduce(Pair(h.word, h, 0, g, 0).spoly())
                if not self._discards("buchberger_criterion", not g.lc % h.lc):
                    self._reduce(Pair(h.word, h, 0, g, 0).gpoly())
        self._reduce_tails()

    def _divisors(self) -> PlainDivisors:
        if self._cached is None:
            # Of equal leading words, the automaton keeps the last.
            ordered = sorted(self.elements.values(), key=lambda g: -g.lc)
            rows = [self._reducer.row(g.polynomial._terms) for g in ordered]
            self._cached = self._reducer.divisors(rows, [0] * len(rows))
        return self._cached

    def _normal_form(self, f: Polynomial) -> Polynomial:
        (row,) = self._divisors().normal_forms([self._reducer.row(f._terms)], self.budget)
        return self.algebra._polynomial(self._reducer.terms(row))

    def _reduce_tails(self) -> None:
        rows = [self._reducer.row(g.polynomial._terms) for g in self.elements.values()]
        reduced = self._divisors().reduce_tails(rows, self.budget)
        for (i, g), row in zip(list(self.elements.items()), reduced, strict=True):
            if (terms := self._reducer.terms(row)) != g.polynomial._terms:
                self.elements[i] = g._replace(polynomial=self.algebra._polynomial(terms))
                self._cached = None

    def canonical(self) -> list[Polynomial]:
        """Of elements with one leading word, only the least is left once their pair is treated."""
        least: dict[Word, Element] = {}
        for g in sorted(self.elements.values(), key=lambda g: g.lc):
            least.setdefault(g.word, g)
        return [g.polynomial for g in least.values()]

    def is_complete(self, length: int) -> bool:
        """The paper has no test for this, so it is the default algorithm's."""
        return not self._divisors().owes_beyond(length, self.budget)
