"""Quotient algebras."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..algebra import _listed
from ..central import commutation, put_before
from ..constructions import Constructions
from ..errors import InputError
from ..membership import Part
from ..options import make_options
from ..polynomials.abridged import algebra_latex, ideal_latex, listed_text
from ..polynomials.polynomial import Polynomial
from ..spanned import Spanned
from ..support import limits
from ..support.settings import whole_number
from ..syntax.names import make_names
from ..words.orders import Word
from .element import QuotientElement
from .forms import Forms
from .groups import AbelianGroup, graded_groups, whole_group
from .growth import Growth, Growths, gammas
from .ideal import QuotientIdeal
from .means import Means, image
from .series import HilbertSeries, series_of

if TYPE_CHECKING:
    from ..coefficients.rings import Coefficient, Ring
    from ..ideal import Ideal
    from ..words.normal_words import WordGraph


class QuotientAlgebra(Constructions):
    """A free algebra modulo a two-sided ideal. `FreeAlgebra.quotient` makes one.

    >>> from ncgb import FreeAlgebra, QQ
    >>> Q = FreeAlgebra(QQ, "x, y").quotient("x^2 = 1", "y^2", "x*y + y*x")
    >>> x, y = Q.gens()
    >>> (x + y)**2 == 1, Q.dimension(), Q.basis()
    (True, 4, [1, y, x, y*x])

    A question computes as much basis as it needs, within `bound` and `timeout` or else the
    default budget, and raises `Undecided` if that proves no answer. Over ZZ the counts are ranks.
    """

    def __init__(
        self, ideal: Ideal, bound: int | None = None, timeout: float | None = None, **options: Any
    ) -> None:
        self.cover = ideal.algebra
        """The free algebra."""
        self.relations = ideal
        """The ideal of the free algebra that is divided out."""
        self._bound, self._timeout = make_options(bound, timeout, **options)[:2]
        self._options = options
        self._forms = Forms(ideal, self._means)

    @property
    def ring(self) -> Ring:
        return self.cover.ring

    @property
    def variables(self) -> tuple[str, ...]:
        return self.cover.variables

    def __call__(self, value: Any = 0) -> QuotientElement:
        """The class of a text, a number, a polynomial, or an element of a larger quotient."""
        if isinstance(value, QuotientElement) and value.parent() == self:
            return value
        f = self._representative(value)
        basis = self._forms.working_basis([f])
        return QuotientElement(self, basis.reduce(f), basis)

    def gens(self) -> tuple[QuotientElement, ...]:
        return tuple(map(self, self.cover.gens()))

    def gen(self, i: int | str = 0) -> QuotientElement:
        return self(self.cover.gen(i))

    def zero(self) -> QuotientElement:
        return self(0)

    def one(self) -> QuotientElement:
        return self(1)

    def lift(self, value: Any) -> Polynomial:
        """The normal form of an element, in the free algebra."""
        return self(value).lift()

    def ideal(self, *generators: Any) -> QuotientIdeal:
        """The two-sided ideal of these elements or texts, or of one list of them."""
        return QuotientIdeal(self, _listed(generators))

    def quotient(self, *relations: Any) -> QuotientAlgebra:
        """The quotient by further relations, or by an ideal of this algebra or of its cover."""
        ideal = relations[0] if len(relations) == 1 else None
        if isinstance(ideal, QuotientIdeal) and ideal.algebra == self:
            return self._like(ideal.preimage)
        if isinstance(ideal, Spanned):
            return self._like(self.relations._beside(ideal) + self.relations)
        return self._like(self.ideal(*relations).preimage)

    def free_algebra(
        self, variables: str | Iterable[str], central: bool = False
    ) -> QuotientAlgebra:
        """This algebra with new free variables, which commute with it only if it is `central`.

        The new variables come first, and their number in a word is compared first.

        >>> from ncgb import FreeAlgebra, ZZ
        >>> gaussian = FreeAlgebra(ZZ, "i").quotient("i^2 + 1")
        >>> gaussian.free_algebra("x, y", central=True)("(i*x)^2 + y*i")
        -x^2 + i*y
        """
        names = make_names(variables)
        cover = put_before(names, self.cover)
        relations = [cover.convert(f) for f in self.relations.gens()]
        if central:
            relations += commutation(cover.gens()[: len(names)], cover.gens()[len(names) :])
        part = self.relations._part and Part(self.relations._part.bound)
        return self._like(self.relations._like(relations, part, cover))

    def change_ring(self, ring: Ring | str) -> QuotientAlgebra:
        """The same relations over another ring."""
        return self._like(image(self.relations, self.cover.change_ring(ring)))

    def specialize(self, ring: Ring | str | None = None, /, **values: Any) -> QuotientAlgebra:
        """The quotient with `values` for parameters, over `ring` or else that of the other ones.

        >>> from ncgb import FreeAlgebra
        >>> Q = FreeAlgebra("ZZ[q]", "x").quotient("q*x^2 = x")
        >>> Q.dimension(), Q.specialize(q=0).dimension()
        (2, 1)
        """
        return self._like(self.relations.specialize(ring, **values))

    def is_graded(self) -> bool:
        """Whether each relation has words of one length only."""
        return all(f.is_homogeneous() for f in self.relations.gens())

    def is_finite_dimensional(self, bound: int | None = None, timeout: float | None = None) -> bool:
        means = self._means(bound, timeout)
        what = "whether the dimension is finite"
        return not self._growths.greatest(lambda g: 0 if g.is_finite(means, what) else math.inf)

    def dimension(self, bound: int | None = None, timeout: float | None = None) -> int | float:
        """A whole number or `math.inf`. Over Zmod(m), the least number of module generators."""
        means = self._means(bound, timeout)
        return self._growths.greatest(lambda g: g.dimension(means))

    def gk_dimension(self, bound: int | None = None, timeout: float | None = None) -> int | float:
        """The Gelfand–Kirillov dimension: a whole number, or `math.inf` for exponential growth."""
        means = self._means(bound, timeout)
        return self._growths.greatest(lambda g: g.gk_dimension(means))

    def hilbert_function(
        self, length: int, bound: int | None = None, timeout: float | None = None
    ) -> list[int]:
        """The number of normal words of each length from 0 to `length`.

        >>> from ncgb import FreeAlgebra, QQ
        >>> FreeAlgebra(QQ, "a, b").quotient("a*b*a = b*a*b").hilbert_function(6)
        [1, 2, 4, 7, 12, 20, 33]
        """
        length, means = _length(length), self._means(bound, timeout)

        def counts(growth: Growth) -> list[int]:
            growth = growth if growth.ideal._is_graded() else growth.for_counting(means)
            return growth.graph(length, means).counts(length)

        return [max(column) for column in zip(*self._growths.each(counts), strict=True)]

    def hilbert_series(
        self, bound: int | None = None, timeout: float | None = None
    ) -> HilbertSeries:
        """The generating function of `hilbert_function`; it needs a finite basis.

        >>> from ncgb import FreeAlgebra, QQ
        >>> FreeAlgebra(QQ, "x, y").quotient("[x, y]").hilbert_series()
        1/(1 - 2*t + t^2)
        """
        means = self._means(bound, timeout)

        def series(growth: Growth) -> HilbertSeries:
            census = growth.for_counting(means).exact(means, "the Hilbert series")
            return series_of(census.graph, means.check)

        return self._growths.common(series, "the Hilbert series")

    def normal_words(self, length: int | None = None) -> Iterator[Polynomial]:
        """The normal words, lazily and the shortest first: all, or those up to a length.

        >>> from itertools import islice
        >>> from ncgb import FreeAlgebra, QQ
        >>> list(islice(FreeAlgebra(QQ, "x, y").quotient("x*y").normal_words(), 6))
        [1, y, x, y^2, y*x, x^2]
        """
        last = None if length is None else _length(length)
        return map(self._monomial, self._growths.words(last, self._means))

    def basis(
        self, bound: int | None = None, timeout: float | None = None
    ) -> list[QuotientElement]:
        """The normal words of a finite-dimensional quotient, ascending.

        Over ZZ they are a basis of the algebra over QQ; `group` has the torsion.
        """
        words = [*map(self._monomial, self._basis_words(self._means(bound, timeout)))]
        basis = self._forms.working_basis(words)
        return [QuotientElement(self, word, basis) for word in words]

    def groups(
        self, degree: int, bound: int | None = None, timeout: float | None = None
    ) -> list[AbelianGroup]:
        """Over ZZ or Zmod(m), the abelian group of each degree from 0 to `degree`.

        >>> from ncgb import FreeAlgebra, ZZ
        >>> print(*FreeAlgebra(ZZ, "x, y").quotient("2*x", "[x, y]").groups(2), sep="; ")
        Z; Z + Z/2; Z + (Z/2)^2
        """
        return list(graded_groups(self.relations, _length(degree), self._means(bound, timeout)))

    def group(self, bound: int | None = None, timeout: float | None = None) -> AbelianGroup:
        """Over ZZ or Zmod(m), the whole abelian group, which must be finitely generated.

        >>> from ncgb import FreeAlgebra, ZZ
        >>> FreeAlgebra(ZZ, "x").quotient("x^2 = x", "6*x").group()
        AbelianGroup(rank=1, torsion=[6])
        """
        group = whole_group(self.relations, self._means(bound, timeout))
        if group is None:
            hint = "; groups(degree) gives it degree by degree" * self.is_graded()
            raise InputError(f"the abelian group is not finitely generated{hint}")
        return group

    def __contains__(self, value: object) -> bool:
        return isinstance(value, QuotientElement) and value.parent() == self

    def __eq__(self, other: object) -> bool:
        """Whether the free algebra and the relations are written alike; nothing is computed."""
        if not isinstance(other, QuotientAlgebra):
            return NotImplemented
        return self is other or self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __reduce__(self) -> tuple[Any, ...]:
        options = {name: value for name, value in self._options.items() if name != "executor"}
        return QuotientAlgebra, (self.relations, self._bound, self._timeout), {"_options": options}

    def __repr__(self) -> str:
        return f"{self.cover} / ({listed_text(self.relations.gens())}){self.relations._caveat()}"

    def _latex_(self) -> str:
        relations = ideal_latex(self.relations.gens(), self.relations._caveat())
        return rf"{algebra_latex(self.cover)} \big/ {relations}"

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    @cached_property
    def _key(self) -> tuple[Any, ...]:
        # Generators that are only a part do not tell which ideal is meant.
        meant = None if self.relations.complete else id(self.relations)
        return self.cover, frozenset(filter(None, self.relations.gens())), meant

    @cached_property
    def _growths(self) -> Growths:
        return Growths(self.relations)

    def _like(self, ideal: Ideal) -> QuotientAlgebra:
        return QuotientAlgebra(ideal, self._bound, self._timeout, **self._options)

    def _limits(self, bound: int | None, timeout: float | None) -> tuple[int | None, float | None]:
        return (
            self._bound if bound is None else bound,
            self._timeout if timeout is None else timeout,
        )

    def _means(self, bound: int | None = None, timeout: float | None = None) -> Means:
        return Means(*self._limits(bound, timeout), self._options)

    def _monomial(self, word: Word) -> Polynomial:
        return self.cover._polynomial({word: self.ring.one})

    def _representative(self, value: Any) -> Polynomial:
        if not isinstance(value, QuotientElement):
            return self.cover(value)
        source = value.parent()
        if source == self:
            return value._form
        if not image(source.relations, self.cover) <= self.relations:
            raise InputError(f"the relations of {source} do not hold in {self}")
        return self.cover.convert(value._form)

    def _vanishes(self, f: Polynomial) -> bool:
        return self.relations.contains(f, self._bound, self._timeout)

    def _graph(self) -> WordGraph:
        return self._growths.graph(None, self._means())

    def _longest_word(self, means: Means) -> int:
        """Of a quotient whose dimension is known to be finite."""
        what = "the longest word"
        return max(
            self._growths.each(lambda g: g.for_counting(means).exact(means, what).longest or 0)
        )

    def _basis_words(self, means: Means) -> list[Word]:
        dimension = self._growths.greatest(lambda g: g.dimension(means))
        lazily = "normal_words() gives the words one by one"
        if dimension == math.inf:
            raise InputError(f"the dimension is infinite; {lazily}")
        if dimension > limits.MAX_TERMS:
            raise InputError(f"the dimension {dimension:,} is too large for a list; {lazily}")
        return self.cover._sorted(self._growths.words(None, lambda: means))[::-1]

    @cached_property
    def _positions(self) -> dict[Word, int]:
        return {word: i for i, word in enumerate(self._basis_words(self._means()))}

    def _coordinates(self, polynomials: Sequence[Polynomial]) -> list[list[Coefficient]]:
        positions = self._positions
        basis = self._forms.final_basis(polynomials, "a normal form")
        forms = basis.normal_forms(polynomials)
        dependent = self.ring.kind == "Zmod" and any(gamma != 1 for gamma in gammas(basis))
        if dependent or any(word not in positions for f in forms for word in f._terms):
            raise InputError(
                f"the normal words are not a basis over {self.ring}; "
                "change_ring takes the quotient to a field"
            )
        return [[f._terms.get(word, self.ring.zero) for word in positions] for f in forms]


def _length(value: Any) -> int:
    length = whole_number("a length", value, 0)
    limits.check_length(length)
    return length
