"""Bases over ZZ[q] and ZZ[q,q^-1], by making the parameters central variables over ZZ."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import islice, product
from typing import TYPE_CHECKING, Any, cast

from .algebra import FreeAlgebra
from .basis import GroebnerBasis
from .coefficients.ring_parser import fraction_field
from .coefficients.rings import QQ, ZZ
from .errors import Interrupted, Undecided
from .membership import Attempt, Part, members, part_of
from .polynomials.polynomial import Polynomial
from .presentation import fresh_names
from .support.limits import Expansion
from .syntax.term_arithmetic import Terms
from .words.orders import Word

if TYPE_CHECKING:
    from .backend import Backend
    from .coefficients.parameter_rings import Exponents, ParameterRing
    from .effort import Effort
    from .engine.record import Cofactors
    from .engine.snapshot import Snapshot
    from .ideal import Ideal
    from .options import Options
    from .support.budget import Watch

_POINTS = 16


class Enlargement:
    """The algebra over ZZ in which each parameter, after its inverse, is a further letter.

    >>> A = FreeAlgebra("ZZ[q,q^-1]", "x")
    >>> E = Enlargement(A)
    >>> E.algebra, E.up(A("(q - 1/q)*x"))
    (FreeAlgebra(ZZ, 'x, iq, q', weights=[1, 0, 0]), -iq*x + q*x)
    """

    def __init__(self, small: FreeAlgebra, side: str = "twosided") -> None:
        self.small = small
        self._ring = ring = cast("ParameterRing", small.ring)
        self._first = len(small.variables)
        self._powers: list[tuple[int, int]] = []
        """For each new letter, its parameter and its exponent."""
        names, spare = [], fresh_names(small, "inverse", len(ring.parameters))
        for i, name in enumerate(ring.parameters):
            if name in ring.laurent:
                taken = f"i{name}" in (*small.variables, *ring.parameters, *spare)
                names.append(spare[i] if taken else f"i{name}")
                self._powers.append((i, -1))
            names.append(name)
            self._powers.append((i, 1))
        self.algebra = FreeAlgebra(ring.base, [*small.variables, *names], *self._order(len(names)))
        # The side to which the relations move the parameters, unless a module closes it.
        self._on_right = small.order.from_right if side == "twosided" else side == "right"

    def _order(self, new: int) -> tuple[str, list[tuple[int, ...]] | None]:
        """The user's weights and the number of variables decide before the parameters do."""
        order, n = self.small.order, self._first
        blocks = order.blocks if order.name == "elimlex" else order.matrix()
        padded = [block + (0,) * new for block in blocks]
        if order.name == "wlex":
            padded.append(order.blocks[-1] + (1,) * new)
        if order.last_is_largest:
            padded.append((0,) * n + (1,) * new)
        return order.name, padded or None

    def relations(self, closed: Iterable[int] = ()) -> list[Polynomial]:
        """The new letters commute with all but the `closed` ones, and inverses cancel."""
        letters, closed = self.algebra.gens(), set(closed)
        relations = []
        for k, (parameter, exponent) in enumerate(self._powers, self._first):
            inverse = k - 1 if exponent > 0 and (parameter, -1) in self._powers else None
            for i in range(k):
                if i == inverse:
                    relations += [letters[k] * letters[i] - 1, letters[i] * letters[k] - 1]
                elif i not in closed:
                    relations.append(letters[i].commutator(letters[k]))
        return relations

    def up(self, f: Polynomial) -> Polynomial:
        return self.algebra._polynomial(self.raised(f._terms))

    def down(self, f: Polynomial) -> Polynomial:
        return self.small._polynomial(self.lowered(f._terms))

    def raised(self, terms: Mapping[Word, Any]) -> Terms:
        raised, budget = {}, Expansion()
        for word, scalar in terms.items():
            for exponents, c in self._ring.terms(scalar).items():
                budget.spend(1, len(word) + sum(map(abs, exponents)))
                letters = self._letters(exponents)
                longer = word + letters if self._on_right else letters[::-1] + word
                raised[longer] = self._ring.base(c)
        return raised

    def lowered(self, terms: Mapping[Word, Any]) -> Terms:
        return self._collected((self._without(word), word, c) for word, c in terms.items())

    def lowered_cofactors(self, cofactors: Cofactors, generators: int) -> Cofactors:
        """Those of the user's generators; the other relations hold in the coefficients."""
        return self._collected(
            ((self._without(left), i, self._without(right)), left + right, c)
            for (left, i, right), c in cofactors.items()
            if i < generators
        )

    def _letters(self, exponents: Exponents) -> Word:
        runs = enumerate(self._powers, self._first)
        return sum(((k,) * (exponents[i] * sign) for k, (i, sign) in runs), ())

    def _without(self, word: Word) -> Word:
        return tuple(letter for letter in word if letter < self._first)

    def _collected(self, terms: Iterable[tuple[Any, Word, Any]]) -> dict[Any, Any]:
        """For each key, the sum of the integers times the parameters in their words."""
        sums: dict[Any, dict[Exponents, Any]] = {}
        for key, word, c in terms:
            powers = [0] * len(self._ring.parameters)
            for k, (i, sign) in enumerate(self._powers, self._first):
                powers[i] += sign * word.count(k)
            scalar, exponents = sums.setdefault(key, {}), tuple(powers)
            scalar[exponents] = scalar.get(exponents, 0) + c
        return {key: c for key, scalar in sums.items() if (c := self._ring.from_terms(scalar))}


class Enlarged:
    """An ideal over ZZ[q], as the ideal of the enlarged algebra that stands for it."""

    def __init__(self, ideal: Ideal) -> None:
        setting = ideal._setting()
        self.map = _enlargement(ideal.algebra, setting.side)
        closed = () if setting.side == "twosided" else dict(setting.markers)
        self.relations = self.map.relations(closed)
        self.origin = ideal
        generators = [*map(self.map.up, ideal.gens()), *self.relations]
        self.ideal = ideal._like(generators, None, self.map.algebra)
        self.ideal._origin = ideal

    def basis(self, backend: Backend, options: Options) -> GroebnerBasis:
        try:
            return EnlargedBasis(self.origin, backend.basis(self.ideal, options))
        except Interrupted as interrupt:
            raise Interrupted(EnlargedBasis(self.origin, interrupt.basis)) from None
        except Undecided as error:
            # Singular's timeout also holds what was reached.
            if (reached := getattr(error, "basis", None)) is not None:
                vars(error)["basis"] = EnlargedBasis(self.origin, reached)
            raise

    def meant(self) -> Ideal:
        """The enlarged ideal, marked if the original is known only in part."""
        part = part_of(self.origin)
        return self.ideal if part is None else self.ideal._like(self.ideal.gens(), part)

    def derived(self, compute: Callable[[Ideal], Ideal]) -> Ideal:
        """What `compute` makes of the enlarged ideal, which must contain it, over ZZ[q] again."""
        large = compute(self.meant())
        generators = dict.fromkeys(filter(None, map(self.map.down, large.gens())))

        def test(asked: Sequence[Polynomial], effort: Effort) -> Attempt:
            return members(large, map(self.map.up, asked), effort)

        return self.origin._like(generators, large._part and Part(large._part.bound, test=test))

    def images(self, asked: Sequence[Polynomial]) -> Iterator[tuple[Ideal, list[Polynomial]]]:
        """Images of the ideal and of some polynomials. What is no member there is none here."""
        field = self.origin._image(fraction_field(self.origin.algebra.ring))
        yield field, [*map(field.algebra.convert, asked)]
        for values, ideal in self._specializations:
            yield ideal, [f.specialize(ideal.algebra.ring, **values) for f in asked]

    @cached_property
    def _specializations(self) -> list[tuple[dict[str, int], Ideal]]:
        """The ideal at a few small values of the parameters."""
        ring = cast("ParameterRing", self.origin.algebra.ring)
        found = []
        for point in islice(product((1, -1, 0, 2), repeat=len(ring.parameters)), _POINTS):
            values = dict(zip(ring.parameters, point, strict=True))
            if all(ring.base(values[name]) for name in ring.laurent):
                has_inverses = all(abs(values[name]) == 1 for name in ring.laurent)
                target = ring.base if has_inverses or ring.base != ZZ else QQ
                found.append((values, self.origin.specialize(target, **values)))
        return found


_enlargement = lru_cache(maxsize=32)(Enlargement)


class EnlargedBasis(GroebnerBasis):
    """The basis in the enlarged algebra, shown with the parameters as coefficients."""

    def __init__(self, ideal: Ideal, inner: GroebnerBasis) -> None:
        enlarged = ideal._enlarged
        # Whatever leads with such a word is that relation plus members with smaller words.
        implied = {f.leading_word() for f in enlarged.relations}
        self._kept = [i for i, w in enumerate(inner.leading_words()) if w not in implied]
        if inner.stopped:
            self._kept = [i for i, f in enumerate(inner) if enlarged.map.down(f)]
        self._inner = inner
        super().__init__(
            ideal,
            (),
            bound=inner.bound,
            complete=inner.complete,
            stats=inner.stats,
            backend=inner._backend,
            algorithm=inner._algorithm,
            raw=inner.raw,
        )
        self._elements = [None] * len(self._kept)

    def leading_words(self) -> list[Word]:
        return [f.leading_word() for f in self]

    def normal_forms(self, polynomials: Iterable[Any]) -> list[Polynomial]:
        enlargement = self.ideal._enlarged.map
        forms = self._inner.normal_forms([enlargement.up(self.algebra(f)) for f in polynomials])
        return [*map(enlargement.down, forms)]

    def _engine(self) -> Snapshot:
        if self._snapshot is None:
            view = _View(self._inner._engine(), self.ideal._enlarged, self._kept)
            self._snapshot = cast("Snapshot", view)
        return self._snapshot


class _View:
    """What questions use of a snapshot, with the user's words and coefficients."""

    def __init__(self, snapshot: Snapshot, enlarged: Enlarged, kept: Sequence[int]) -> None:
        self.rows = [snapshot.rows[i] for i in kept]
        self._snapshot = snapshot
        self._map = enlarged.map
        self._generators = len(enlarged.origin.gens())
        self._kept = kept

    def terms(self, index: int) -> Terms:
        return self._map.lowered(self._snapshot.terms(self._kept[index]))

    def texts(self, names: Sequence[str]) -> None:
        """The reducer cannot print these coefficients."""

    def normal_forms(self, polynomials: Sequence[Terms], watch: Watch | None = None) -> list[Terms]:
        forms = self._snapshot.normal_forms([*map(self._map.raised, polynomials)], watch)
        return [*map(self._map.lowered, forms)]

    def cofactors(self, index: int, watch: Watch | None = None) -> Cofactors:
        cofactors = self._snapshot.cofactors(self._kept[index], watch)
        return self._map.lowered_cofactors(cofactors, self._generators)

    def divide(self, terms: Terms, watch: Watch | None = None) -> tuple[Terms, Cofactors]:
        form, cofactors = self._snapshot.divide(self._map.raised(terms), watch)
        return self._map.lowered(form), self._map.lowered_cofactors(cofactors, self._generators)
