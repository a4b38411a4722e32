"""Certificates from the native engine, which records how each of its rows was made."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import TYPE_CHECKING, Any

from ..backend import Span, Syzygies
from ..effort import Effort
from ..errors import InputError
from ..native import start
from ..syntax.term_arithmetic import Terms, add_to
from ..words.divisor_automaton import Automaton
from ..words.orders import Word

if TYPE_CHECKING:
    from ..basis import GroebnerBasis
    from ..engine.record import Cofactors, Step
    from ..ideal import Ideal
    from ..options import Options
    from ..polynomials.polynomial import Polynomial


def recording(ideal: Ideal) -> Ideal:
    """The same generators, in a new run that keeps a record."""
    twin = ideal._like(ideal.gens())
    running = twin._enlarged.ideal if twin.algebra.ring.kind == "polynomial" else twin
    running._completion = start(running, record=True)
    return twin


def zeros(basis: GroebnerBasis) -> list[Step]:
    """The steps of a recorded run whose value is zero."""
    record = basis._engine().reducer.record
    return [] if record is None else record.zeros


class Values:
    """What the steps of a record come to with other polynomials in the generators' places.

    Each is worked out once, and passed through `shortened`, so no certificate is ever expanded.
    """

    def __init__(
        self,
        images: Sequence[Polynomial],
        scalar: Callable[[Any], Any],
        shortened: Callable[[Terms], Terms],
        effort: Effort,
    ) -> None:
        self._images = images
        self._scalar = scalar
        self._shortened = shortened
        self._effort = effort
        self._known: dict[Step, Terms] = {}

    def __getitem__(self, last: Step) -> Terms:
        known, needed, todo = self._known, set(), [last]
        while todo:
            if (step := todo.pop()) not in needed and step not in known:
                needed.add(step)
                todo += [earlier for _, _, earlier, _ in step.parts]
        for step in sorted(needed, key=lambda step: step.serial):
            total = {} if step.generator is None else dict(self._images[step.generator]._terms)
            for c, u, earlier, v in step.parts:
                self._effort.check()
                a = self._scalar(c)
                add_to(total, {u + w + v: ab for w, b in known[earlier].items() if (ab := a * b)})
            known[step] = self._shortened(total)
        return known[last]


def divided_by_content(f: Polynomial, g: Polynomial) -> tuple[Terms, Terms, int]:
    """Both over the greatest common divisor of all their coefficients, and that divisor."""
    ring, both = f.algebra.ring, (f._terms, g._terms)
    d = 1 if ring.is_field else math.gcd(*(ring.integer(c) for h in both for c in h.values()))
    if d == 1:
        return *both, d
    first, second = ({w: ring(ring.integer(c) // d) for w, c in h.items()} for h in both)
    return first, second, d


def lift_basis(
    span: Span, options: Options, syzygies: bool
) -> tuple[GroebnerBasis, list[Cofactors], Syzygies | None]:
    if syzygies and (ring := span.ideal.algebra.ring).kind == "polynomial":
        raise InputError(f"over {ring} one run gives no syzygies; ask syzygies() for them")
    effort = Effort(options.bound, math.inf if options.timeout is None else options.timeout)
    # Half of the time is kept for the certificates, which can be far longer than the basis.
    basis = recording(span.ideal).groebner_basis(
        options.bound, options.timeout and options.timeout / 2
    )
    basis.ideal = span.ideal
    with effort.watch() as watch:
        cofactors = [basis._engine().cofactors(i, watch) for i in range(len(basis))]
        if not syzygies:
            return basis, cofactors, None
        found = [step.expand(basis.algebra.ring, watch.check) for step in zeros(basis)]
        apart = _Apart(span, basis, cofactors)
        for syzygy in apart:
            watch.check()
            found.append(syzygy)
    return basis, cofactors, Syzygies(found, basis.bound, basis.complete and not apart.cut_short)


class _Apart:
    """The syzygies f·w·e_g − e_f·w·g of elements that do not overlap, which no run forms."""

    def __init__(self, span: Span, basis: GroebnerBasis, cofactors: list[Cofactors]) -> None:
        self.cut_short = False
        """Whether there are more beyond the bound."""
        self._span = span
        self._basis = basis
        self._ring = basis.algebra.ring
        self._letters = len(basis.algebra.variables) - span.rank
        size = len(span.generators)
        self._cofactors = [{key: c for key, c in one.items() if key[1] < size} for one in cofactors]
        rows = basis._engine().rows
        self._words = [row.word for row in rows]
        monic = [row.word for row in rows if row.gamma == 1]
        self._monic = Automaton(monic, [1] * len(monic))

    def __iter__(self) -> Iterator[Cofactors]:
        one = self._ring.one
        for i, j in product(range(len(self._basis)), repeat=2):
            f, g = self._divided(i, j)
            lengths = [sum(a < self._letters for a in self._words[k]) for k in (i, j)]
            for w in self._fillers(self._basis.bound - sum(lengths)) if f else ():
                yield self._difference({u + w: c for u, c in f.items()}, j, i, w, g)
            if i == j and not self._words[i]:
                for letter in range(self._letters):
                    yield self._difference({(letter,): one}, i, i, (letter,), {(): one})

    def _divided(self, i: int, j: int) -> tuple[Terms, Terms]:
        """Both elements over their common content; nothing if the pair gives no syzygy."""
        span = self._span
        f, g, d = divided_by_content(self._basis[i], self._basis[j])
        marked = [max(self._words[k], default=-1) >= self._letters for k in (i, j)]
        if span.rank:
            # With d = 1 a relation of the algebra is a factor, so the syzygy is zero there.
            allowed = marked[0] != marked[1] and span.side != ("left" if marked[0] else "right")
            if d == 1 or not allowed:
                return {}, {}
        if not self._cofactors[i] and not self._cofactors[j]:
            return {}, {}
        return f, g

    def _fillers(self, length: int) -> Iterator[Word]:
        """The words up to this length; a monic leading word inside would make one redundant."""
        words: list[Word] = [()]
        for _ in range(length + 1):
            yield from words
            longer = ((*w, a) for w in words for a in range(self._letters))
            words = [w for w in longer if self._monic.divisor(w) is None]
        self.cut_short |= bool(words)

    def _difference(self, left: Terms, j: int, i: int, w: Word, right: Terms) -> Cofactors:
        """left·e_j − e_i·w·right, in terms of the generators."""
        total: Cofactors = {}
        for (u, k, v), c in self._cofactors[j].items():
            for word, a in left.items():
                key = (word + u, k, v)
                total[key] = total.get(key, 0) + a * c
        for (u, k, v), c in self._cofactors[i].items():
            for word, a in right.items():
                key = (u, k, v + w + word)
                total[key] = total.get(key, 0) - a * c
        return total
