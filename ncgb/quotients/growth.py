"""What a basis, complete or not, proves about the size of a quotient."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from flint import fmpz

from ..algebra import FreeAlgebra
from ..coefficients.ring_parser import fraction_field
from ..coefficients.rings import GF, Ring, Zmod
from ..effort import final_degree, longest_relation, short_length
from ..errors import InputError, Undecided
from ..linalg.smith import Splits, coprime_factors
from ..support.settings import settings
from ..words.normal_words import WordGraph
from ..words.orders import Word
from .bounds import least_gk_dimension
from .means import Means, image, undecided

if TYPE_CHECKING:
    from ..basis import GroebnerBasis
    from ..ideal import Ideal

T = TypeVar("T")

# A stopped run with more letters in its leading words is not searched for a last-minute proof.
_LETTERS_AFTER_TIMEOUT = 100_000


class Census:
    """The normal words of one basis. They include the true ones, and no more if `exact`."""

    def __init__(self, basis: GroebnerBasis) -> None:
        self.basis = basis
        m = basis.algebra.ring.characteristic
        for gamma in gammas(basis) if basis.algebra.ring.kind == "Zmod" else ():
            if (divisor := math.gcd(gamma, m)) > 1:
                raise Splits(divisor, m // divisor)

    @cached_property
    def graph(self) -> WordGraph:
        return WordGraph(len(self.basis.algebra.variables), self.basis.leading_words())

    @cached_property
    def longest(self) -> int | None:
        """A length that no true normal word exceeds, if this basis shows one."""
        basis = self.basis
        if basis.stopped and sum(map(len, basis.leading_words())) > _LETTERS_AFTER_TIMEOUT:
            return None
        return self.graph.longest()

    @property
    def exact(self) -> bool:
        if self.basis.complete:
            return True
        return self.longest is not None and self.longest <= final_degree(self.basis)


class Growth:
    """The counting for one ideal over a field. It keeps the best that it has found."""

    def __init__(self, ideal: Ideal) -> None:
        self.ideal = ideal
        self._exact: Census | None = None
        self._graded: Census | None = None
        self._infinite = False
        self._twin: Growth | None = None
        self._is_by_length = ideal.algebra.order.by_length

    def exact(self, means: Means, what: str) -> Census:
        census = self._census(means)
        if not census.exact:
            raise undecided(what, census.basis)
        return census

    def dimension(self, means: Means) -> int | float:
        if not self._is_by_length and not self._census(means, brief=True).exact:
            return self._under_deglex.dimension(means)
        if self.is_finite(means, "the dimension"):
            return (self._twin or self).exact(means, "the dimension").graph.size()
        return math.inf

    def is_finite(self, means: Means, what: str) -> bool:
        for brief in (True, False):
            if self._infinite:
                return False
            census = self._census(means, brief)
            if census.longest is not None or census.exact:
                return census.longest is not None
            if not self._is_by_length:
                return self._under_deglex.is_finite(means, what)
            if brief and (self._least_growth or self._has_infinite_commutative_image(means)):
                self._infinite = True
            elif brief and (twin := self._finite_twin(means)):
                return twin.is_finite(means, what)
        raise undecided(what, census.basis)

    def graph(self, length: int, means: Means) -> WordGraph:
        """A graph that has the true normal words up to this length."""
        what = f"the set of normal words up to length {length}"
        if self._exact is None and self.ideal._is_graded():
            census = self._graded
            if census is None or length > final_degree(census.basis):
                census = Census(means.basis(self.ideal, length))
            if self._graded is None or census.basis.bound > self._graded.basis.bound:
                self._graded = census
            if census.exact:
                self._exact = census
            elif length <= final_degree(census.basis):
                return census.graph
            elif census.basis.stopped:
                raise undecided(what, census.basis)
        return self.exact(means, what).graph

    def words(self, last: int | None, means: Callable[[], Means]) -> Iterator[Word]:
        """The normal words. A graded basis grows with them, in new time for each length."""
        length = 0
        while self._exact is None and (last is None or length <= last):
            graph = self.graph(length, means())
            yield from (word for word, _ in graph.words_into(range(len(graph.edges)), length))
            length += 1
        if self._exact is not None:
            yield from self._exact.graph.words(length, last)

    def gk_dimension(self, means: Means) -> int | float:
        """Normal words grow as the algebra does only if no reduction lengthens words unboundedly.

        Otherwise they may grow more slowly, and the count is made again under deglex.
        """
        census = self._census(means, brief=True)
        if census.longest is None and not census.exact:
            if self._least_growth == math.inf:
                return math.inf
            if self._is_by_length:
                census = (self._finite_twin(means) or self)._census(means)
        if census.longest is not None:
            return 0
        if census.exact and (census.graph.growth() == math.inf or _keeps_lengths(census.basis)):
            return census.graph.growth()
        if self._is_by_length:
            raise undecided("the Gelfand–Kirillov dimension", census.basis)
        return self._under_deglex.gk_dimension(means)

    def for_counting(self, means: Means) -> Growth:
        """One with as many normal words of each length, and if possible with a finite basis."""
        if self._is_by_length or self.ideal._is_graded():
            census = self._census(means, brief=True)
            if not census.exact and census.longest is None:
                return self._finite_twin(means) or self
        return self

    def _finite_twin(self, means: Means) -> Growth | None:
        """The same under another order that goes by length, if its basis is soon complete."""
        for other in self.ideal._reordered if self._twin is None else ():
            brief = means.at_most(settings.budget / 4)
            if brief.basis(other, short_length(other), brief=True).complete:
                self._twin = Growth(other)
                break
        return self._twin

    @cached_property
    def _least_growth(self) -> int | float:
        return least_gk_dimension(self.ideal) if self.ideal.complete else 0

    @cached_property
    def _under_deglex(self) -> Growth:
        """For what does not depend on the order: this basis is usually the smaller one."""
        algebra = self.ideal.algebra
        return Growth(image(self.ideal, FreeAlgebra(algebra.ring, algebra.variables)))

    def _census(self, means: Means, brief: bool = False) -> Census:
        if self._exact is not None:
            return self._exact
        census = Census(means.basis(self.ideal, brief=brief))
        while not (brief or census.exact or census.basis.stopped or census.longest is None):
            if not self.ideal.complete:
                break
            census = Census(means.beyond_bound(census.basis, census.longest))
        if census.exact:
            self._exact = census
        return census

    def _has_infinite_commutative_image(self, means: Means) -> bool:
        """A proof of infinite dimension that needs no finite basis of the ideal itself."""
        if (abelian := self.ideal._commutative) is None:
            return False
        length = 4 * longest_relation(abelian) + 4
        census = Census(means.basis(abelian, length, brief=True))
        return census.basis.complete and census.longest is None


def _keeps_lengths(basis: GroebnerBasis) -> bool:
    order = basis.algebra.order
    if order.by_length or all(next(filter(any, order.matrix()))):
        return True
    return all(len(f.leading_word()) == f.degree() for f in basis)


def gammas(basis: GroebnerBasis) -> list[int]:
    """The leading coefficients over ZZ or Zmod(m), without converting the elements."""
    return [int(row.gamma) for row in basis._engine().rows]


class Growths:
    """The counting for an ideal over any ring, which is done over one field or several.

    A domain gives its field of fractions, so that the counts are ranks. Zmod(m) gives GF(p) for
    each prime of m; a factor too hard to split serves as a prime until it shows a divisor.
    """

    def __init__(self, ideal: Ideal) -> None:
        self._ideal = ideal
        ring = ideal.algebra.ring
        if ring.kind == "Zmod":
            self._fields = self._modulo(ring.characteristic)
        else:
            self._fields = [self._over(fraction_field(ring))]

    def each(self, question: Callable[[Growth], T]) -> list[T]:
        answers = []
        for growth in self._fields:
            try:
                answers.append(question(growth))
            except Splits as split:
                others = [other for other in self._fields if other is not growth]
                self._fields = others + self._modulo(*split.divisors)
                return self.each(question)
        return answers

    def greatest(self, question: Callable[[Growth], int | float]) -> int | float:
        """Infinity over one field is the answer, whatever is undecided over the others."""
        failures = []

        def attempt(growth: Growth) -> int | float:
            try:
                return question(growth)
            except Undecided as failure:
                failures.append(failure)
                return 0

        greatest = max(self.each(attempt))
        if failures and greatest != math.inf:
            raise failures[0]
        return greatest

    def common(self, question: Callable[[Growth], T], what: str) -> T:
        first, *others = self.each(question)
        if any(other != first for other in others):
            fields = " and ".join(str(growth.ideal.algebra.ring) for growth in self._fields)
            raise InputError(f"{what} over {fields} differ; choose one with change_ring")
        return first

    def graph(self, length: int | None, means: Means) -> WordGraph:
        """The graph of the normal words, all or up to a length, which the fields must share."""

        def graph(growth: Growth) -> WordGraph:
            if length is None:
                return growth.exact(means, "the set of normal words").graph
            return growth.graph(length, means)

        def leading_words(growth: Growth) -> list[Word]:
            return [w for w in graph(growth).leading if length is None or len(w) <= length]

        self.common(leading_words, "the normal words")
        return graph(self._fields[0])

    def words(self, last: int | None, means: Callable[[], Means]) -> Iterator[Word]:
        if len(self._fields) == 1 and self._fields[0].ideal.algebra.ring.is_field:
            return self._fields[0].words(last, means)
        return self.graph(last, means()).words(0, last)

    def _modulo(self, *moduli: int) -> list[Growth]:
        factors = coprime_factors(*moduli)
        return [self._over(GF(n) if fmpz(n).is_probable_prime() else Zmod(n)) for n in factors]

    def _over(self, ring: Ring) -> Growth:
        return Growth(image(self._ideal, self._ideal.algebra.change_ring(ring)))
