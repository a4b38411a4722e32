"""Bases over ZZ[q] and ZZ[q,q^-1], by making the parameters central variables over ZZ."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any, cast

from ..engine.record import Cofactors
from ..errors import Interrupted, Undecided
from ..polynomials.algebra import Algebra
from ..polynomials.new_letters import NewLetters, fresh_names
from ..polynomials.polynomial import Polynomial
from ..support.budget import Budget
from ..support.limits import Expansion
from ..syntax.term_arithmetic import Terms
from ..words.orders import Word
from .basis import Basis, Division
from .partial import Part
from .rewriting_system import RewritingSystem

if TYPE_CHECKING:
    from ..coefficients.parameter_rings import Exponents, ParameterRing


class Enlargement(NewLetters):
    """The algebra over ZZ in which each parameter, after its inverse, is a further letter.

    >>> from ncgb import FreeAlgebra
    >>> A = FreeAlgebra("ZZ[q,q^-1]", "x")
    >>> E = Enlargement(A)
    >>> E.algebra, E.up(A("(q - 1/q)*x"))
    (FreeAlgebra(ZZ, 'x, iq, q', weights=[1, 0, 0]), -iq*x + q*x)
    """

    def __init__(self, small: Algebra, side: str = "twosided") -> None:
        self._ring = ring = cast("ParameterRing", small.ring)
        powers: list[tuple[int, int]] = []
        names, spare = [], fresh_names(small, "inverse", len(ring.parameters))
        for i, name in enumerate(ring.parameters):
            if name in ring.laurent:
                taken = f"i{name}" in (*small.variables, *ring.parameters, *spare)
                names.append(spare[i] if taken else f"i{name}")
                powers.append((i, -1))
            names.append(name)
            powers.append((i, 1))
        super().__init__(small.change_ring(ring.base), names, weightless=True)
        self.small = small
        self._powers = dict(zip(self.letters, powers, strict=True))
        """For each new letter, its parameter and its exponent."""
        # The side to which the relations move the parameters, unless a module closes it.
        self._on_right = small.order.from_right if side == "twosided" else side == "right"

    def relations(self, closed: Iterable[int] = ()) -> list[Polynomial]:
        """The new letters commute with all but the `closed` ones, and inverses cancel."""
        letters, closed = self.algebra.gens(), set(closed)
        relations = []
        for k, (parameter, exponent) in self._powers.items():
            for i in range(k):
                if self._powers.get(i) == (parameter, -exponent):
                    relations += [letters[k] * letters[i] - 1, letters[i] * letters[k] - 1]
                elif i not in closed:
                    relations.append(letters[i].commutator(letters[k]))
        return relations

    def up(self, f: Polynomial) -> Polynomial:
        raised, expansion = {}, Expansion()
        for word, scalar in f._terms.items():
            for exponents, c in self._ring.terms(scalar).items():
                expansion.spend(1, len(word) + sum(map(abs, exponents)))
                runs = ((k,) * (exponents[i] * sign) for k, (i, sign) in self._powers.items())
                letters: Word = sum(runs, ())
                longer = word + letters if self._on_right else letters[::-1] + word
                raised[longer] = self._ring.base(c)
        return self.algebra._polynomial(raised)

    def down(self, f: Polynomial) -> Polynomial:
        return self.small._polynomial(self.lowered(f._terms))

    def lowered(self, terms: Mapping[Word, Any]) -> Terms:
        return self._collected((self.old(word), word, c) for word, c in terms.items())

    def lowered_cofactors(self, cofactors: Cofactors, generators: int) -> Cofactors:
        """Those of the user's generators; the other relations hold in the coefficients."""
        return self._collected(
            ((self.old(left), i, self.old(right)), left + right, c)
            for (left, i, right), c in cofactors.items()
            if i < generators
        )

    def _collected(self, terms: Iterable[tuple[Any, Word, Any]]) -> dict[Any, Any]:
        """For each key, the sum of the integers times the parameters in their words."""
        sums: dict[Any, dict[Exponents, Any]] = {}
        for key, word, c in terms:
            powers = [0] * len(self._ring.parameters)
            for k, (i, sign) in self._powers.items():
                powers[i] += sign * word.count(k)
            scalar, exponents = sums.setdefault(key, {}), tuple(powers)
            scalar[exponents] = scalar.get(exponents, 0) + c
        return {key: c for key, scalar in sums.items() if (c := self._ring.from_terms(scalar))}


_enlargement = lru_cache(maxsize=32)(Enlargement)


def enlargement(system: RewritingSystem) -> Enlargement:
    return _enlargement(system.algebra, system.side)


def enlarged(system: RewritingSystem) -> RewritingSystem:
    """The system over ZZ that stands for one over ZZ[q]."""
    letters = enlargement(system)
    relations = letters.relations(() if system.side == "twosided" else system.markers)
    large = system.derive([*map(letters.up, system.generators), *relations], letters.algebra)
    large.remembered(enlarged, lambda: system)
    return large


def as_given(system: RewritingSystem) -> RewritingSystem:
    """The system over ZZ[q] for which this one stands, or else this one."""
    return system.recall(enlarged) or system


def brought_down(system: RewritingSystem, large: RewritingSystem) -> RewritingSystem:
    """Over ZZ[q] again, an ideal that was computed from the enlarged system and contains it."""
    letters, part = enlargement(system), large.part
    test = part and part.test
    down = test and (lambda asked, budget: test([*map(letters.up, asked)], budget))
    generators = dict.fromkeys(filter(None, map(letters.down, large.generators)))
    return system.derive(generators, shortfall=part and Part(part.bound, test=down))


def lowered(system: RewritingSystem, compute: Callable[[], Basis]) -> Basis:
    """A basis of the enlarged system, as one of this. So is that which a stop has reached."""
    try:
        return EnlargedBasis(system, compute())
    except (Interrupted, Undecided) as stop:
        if isinstance(reached := getattr(stop, "basis", None), Basis):
            vars(stop)["basis"] = EnlargedBasis(system, reached)
        raise


class EnlargedBasis(Basis):
    """The basis in the enlarged algebra, shown with the parameters as coefficients."""

    def __init__(self, system: RewritingSystem, inner: Basis) -> None:
        self._inner = inner
        self._map = enlargement(system)
        # Whatever leads with such a word is that relation plus members with smaller words.
        implied = {f.leading_word() for f in inner.system.generators[len(system.generators) :]}
        self._kept = [i for i, word in enumerate(inner.leading_words()) if word not in implied]
        if inner.stopped:
            # Its leading words may still hold others, and only then can an element vanish.
            self._kept = [
                i
                for i, word in enumerate(inner.leading_words())
                if implied.isdisjoint(pairwise(word)) or self._map.down(inner[i])
            ]
        super().__init__(system, [None] * len(self._kept), inner.settled, inner.is_finished, {})
        self.stats, self.raw = inner.stats, inner.raw
        self.backend, self.algorithm, self._was_run = inner.backend, inner.algorithm, inner._was_run

    @property
    def running(self) -> Basis:
        return self._inner

    def size(self) -> int:
        return self._inner.size()

    def normal_forms(self, polynomials: Sequence[Polynomial], budget: Budget) -> list[Polynomial]:
        return self.by(lambda inner, raised: inner.normal_forms(raised, budget), [*polynomials])

    def by(self, divide: Division, polynomials: list[Polynomial]) -> list[Polynomial]:
        return [*map(self._map.down, divide(self._inner, [*map(self._map.up, polynomials)]))]

    def cofactors(self, index: int, budget: Budget) -> Cofactors:
        cofactors = self._inner.cofactors(self._kept[index], budget)
        return self._map.lowered_cofactors(cofactors, len(self.system.generators))

    def divide(self, f: Polynomial, budget: Budget) -> Cofactors:
        cofactors = self._inner.divide(self._map.up(f), budget)
        return self._map.lowered_cofactors(cofactors, len(self.system.generators))

    def _terms(self, index: int) -> Terms:
        return self._map.lowered(self._inner[self._kept[index]]._terms)
