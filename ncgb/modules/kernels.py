"""Syzygies and kernels from the native engine, by eliminating the target's free generators.

Each generator g gets a tag e that counts for its degree, and the members of the span of all g + e
that hold nothing but tags are the syzygies. Under a bound the input is first made homogeneous
with a central letter: no reduction then lowers a length, so none within the bound is missed.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..algebra import FreeAlgebra
from ..backend import Span, Syzygies
from ..effort import Effort
from ..presentation import extended, fresh_names
from ..syntax.term_arithmetic import Terms, add_to
from ..words.orders import Word
from .marked import MarkedIdeal, split

if TYPE_CHECKING:
    from ..basis import GroebnerBasis
    from ..engine.record import Cofactors
    from ..options import Options
    from ..polynomials.polynomial import Polynomial


def syzygies(span: Span, options: Options) -> Syzygies:
    effort = Effort(options.bound, options.timeout)
    if all(f.is_homogeneous() for f in span.ideal.gens()):
        return _Graph(span, effort.bound, homogenise=False).syzygies(effort)
    if effort.bound is None:
        # As it stands the input often has a finite basis where the homogeneous one has none.
        found = _Graph(span, None, homogenise=False).syzygies(effort.at_most(effort.seconds() / 2))
        if found.complete:
            return found
    return _Graph(_settled(span, effort), effort.bound, homogenise=True).syzygies(effort)


def _settled(span: Span, effort: Effort) -> Span:
    """What is divided out, as a basis: a short member of it must not count as a long one."""
    ideal, brief = span.ideal, effort.at_most(effort.seconds() / 4)
    relations = list(brief.last_basis(ideal._like(span.relations)))
    modulo: list[Polynomial] = []
    if span.modulo:
        known = set(relations)
        basis = brief.last_basis(ideal._like([*span.modulo, *relations]))
        modulo = [f for f in basis if f not in known]
    ideal = ideal._like([*span.generators, *modulo, *relations])
    return span._replace(ideal=ideal, divided=len(modulo), related=len(relations))


class _Graph:
    """The letters are the variables, the target's markers, the tags, and the central letter."""

    def __init__(self, span: Span, bound: int | None, homogenise: bool) -> None:
        self._span = span
        self._homogenise = homogenise
        self._variables = n = len(span.ideal.algebra.variables) - span.rank
        # The algebra is the bimodule with one generator that commutes with everything.
        self._tags = n + (span.rank or 1)
        self._degrees = [self._degree(f) for f in span.generators]
        self._central = self._tags + len(self._degrees)
        lengths = [1] * n + [0] * (self._tags - n) + self._degrees
        algebra = self._algebra(lengths, by_length=bound is not None or homogenise)
        self._kept = [i for i, d in enumerate(self._degrees) if bound is None or d <= bound]
        rows = [
            self._row(span.generators[i], True) | {(self._tags + i,): algebra.ring.one}
            for i in self._kept
        ]
        rows += [self._row(f, True) for f in span.modulo]
        rows += [self._row(f, False) for f in span.relations]
        generators = [*map(algebra._polynomial, rows)]
        if not span.rank:
            generators += _commutators(algebra, n, range(n))
        if homogenise:
            others = self._central if span.side == "twosided" else n
            generators += _commutators(algebra, self._central, range(others))
        markers = {letter: lengths[letter] for letter in range(n, self._central)}
        self._ideal = MarkedIdeal(algebra, generators, markers, span.side)

    def syzygies(self, effort: Effort) -> Syzygies:
        basis = effort.last_basis(self._ideal)
        found = [*map(self._cofactors, self._tagged(basis))]
        complete = basis.complete and len(self._kept) == len(self._degrees)
        bound = basis.bound if effort.bound is None or not basis.complete else effort.bound
        if effort.bound is not None:
            short = [one for one in found if max(map(self._length, one), default=0) <= bound]
            found, complete = short, complete and len(short) == len(found)
        # Over ZZ[q] the run counts the letters q too, so its bound vouches for no length of ours.
        is_vouched = complete or basis.algebra.ring.kind != "polynomial"
        return Syzygies(found, bound if is_vouched else 0, complete)

    def _algebra(self, lengths: list[int], by_length: bool) -> FreeAlgebra:
        given, n = self._span.ideal.algebra, self._variables
        blocks = given.order.blocks[self._span.position_first :]
        weights = [block[:n] for block in blocks] if n else None
        plain = FreeAlgebra(given.ring, given.variables[:n], given.order.name, weights)
        padding = [0] * self._homogenise
        first = [[int(n <= letter < self._tags) for letter in range(self._central)] + padding]
        if by_length or plain.order.by_length:
            first.append(lengths + padding)
        return extended(plain, fresh_names(plain, "e", len(first[0]) - n), first)

    def _degree(self, f: Polynomial) -> int:
        return max(f.degree() - bool(self._span.rank), 0)

    def _row(self, f: Polynomial, in_target: bool) -> Terms:
        marker = (self._variables,) if in_target and not self._span.rank else ()
        degree, row = f.degree(), {}
        for word, c in f._terms.items():
            filling = (self._central,) * (degree - len(word)) if self._homogenise else ()
            row[word + filling if self._span.side == "right" else marker + filling + word] = c
        return row

    def _tagged(self, basis: GroebnerBasis) -> Iterable[Polynomial]:
        for i, word in enumerate(basis.leading_words()):
            if any(self._tags <= letter < self._central for letter in word):
                yield basis[i]

    def _cofactors(self, f: Polynomial) -> Cofactors:
        terms = f._terms
        if self._homogenise:
            terms = {}
            for word, c in f._terms.items():
                add_to(terms, {tuple(a for a in word if a != self._central): c})
        return {split(word, self._tags): c for word, c in terms.items()}

    def _length(self, place: tuple[Word, int, Word]) -> int:
        left, i, right = place
        return len(left) + self._degrees[i] + len(right)


def _commutators(algebra: FreeAlgebra, letter: int, others: Sequence[int]) -> list[Polynomial]:
    return [algebra.gen(letter).commutator(algebra.gen(other)) for other in others]
