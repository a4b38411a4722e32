"""Free associative algebras, as parents of their polynomials."""

from __future__ import annotations

import operator
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Self

from ..coefficients.ring_parser import parse_ring
from ..coefficients.rings import Ring
from ..errors import InputError, NcgbWarning
from ..support.frozen import Frozen
from ..support.limits import excerpt
from ..support.settings import outside_ncgb
from ..syntax.doubts import COMMUTATOR
from ..syntax.names import make_names
from ..syntax.parser import Parser
from ..syntax.printer import Printer
from ..syntax.term_arithmetic import Terms, add_to
from ..words.orders import Order, Word, make_order
from .polynomial import Polynomial


class Algebra(Frozen):
    """The arithmetic of a `FreeAlgebra`, which adds the ideals, modules and maps."""

    ring: Ring
    variables: tuple[str, ...]
    order: Order
    _indices: dict[str, int]
    _descending: Callable[[Word], tuple[Any, ...]]
    _printer: Printer

    def __init__(
        self,
        ring: Ring | str,
        variables: str | Iterable[str],
        order: Order | str = "deglex",
        weights: Iterable[Any] | None = None,
    ) -> None:
        if hasattr(ring, "free_algebra"):
            raise InputError("a free algebra over a quotient Q is Q.free_algebra(variables)")
        ring, names = parse_ring(ring), make_names(variables)
        for name in ring.parameters:
            if name in names:
                raise InputError(f"{name} is both a variable and a parameter of {ring}")
        if isinstance(order, Order):
            weights = order.weights if weights is None else weights
            order = order.name
        order = make_order(order, len(names), weights)
        self._set(ring=ring, variables=names, order=order, _descending=order.descending())
        self._set(_indices={name: i for i, name in enumerate(names)}, _printer=Printer(ring, names))

    def gens(self) -> tuple[Polynomial, ...]:
        """The variables, as polynomials."""
        return tuple(self._polynomial({(i,): self.ring.one}) for i in range(len(self.variables)))

    def gen(self, i: int | str = 0) -> Polynomial:
        """The variable of this index or name."""
        return self._polynomial({(self.index(i),): self.ring.one})

    def index(self, variable: Polynomial | str | int) -> int:
        """The index of a variable, given as a polynomial, by its name or by that index."""
        key = str(self(variable)) if isinstance(variable, Polynomial) else variable
        if isinstance(key, str):
            if key in self._indices:
                return self._indices[key]
        elif hasattr(key, "__index__") and 0 <= operator.index(key) < len(self.variables):
            return operator.index(key)
        raise InputError(f"{excerpt(key)} is not a variable of {self}")

    def zero(self) -> Polynomial:
        return self._polynomial({})

    def one(self) -> Polynomial:
        return self(1)

    def __call__(self, value: Any = 0) -> Polynomial:
        """A text, a number or a polynomial of this algebra, as a polynomial."""
        if isinstance(value, Polynomial):
            if value.algebra is not self and value.algebra != self:
                raise InputError(
                    f"cannot mix two algebras, {value.algebra} and {self}; "
                    "A.convert(f) takes a polynomial into the algebra A"
                )
            return value
        if isinstance(value, str):
            # Where one polynomial is asked for, [f, g] cannot be meant as a list.
            return self._read(value, several=False, but=COMMUTATOR)[0]
        c = self.ring(value)
        return self._polynomial({(): c} if c else {})

    def convert(self, f: Any) -> Polynomial:
        """A polynomial of another algebra in this one, with variables matched by name.

        >>> from ncgb import FreeAlgebra
        >>> f = FreeAlgebra("ZZ", "x, y")("9*x*y + 7*x")
        >>> FreeAlgebra("GF(7)", "z, y, x").convert(f)
        2*x*y
        """
        if not isinstance(f, Polynomial):
            return self(f)
        names = f.algebra.variables
        terms = {word: image for word, c in f._terms.items() if (image := self.ring(c))}
        if names != self.variables:
            letters = {i: self.index(names[i]) for i in set().union(*terms)}
            terms = {tuple(map(letters.__getitem__, word)): c for word, c in terms.items()}
        return self._polynomial(terms)

    def from_terms(self, terms: Mapping[Word, Any] | Iterable[tuple[Any, Any]]) -> Polynomial:
        """The sum of pairs (word, coefficient), a word being the indices of its letters.

        >>> from ncgb import FreeAlgebra
        >>> FreeAlgebra("ZZ", "x, y").from_terms({(0, 0, 1): 3, (): -1})
        3*x^2*y - 1
        """
        total: Terms = {}
        n = len(self.variables)
        for letters, value in terms.items() if isinstance(terms, Mapping) else terms:
            try:
                word = tuple(map(operator.index, letters))
            except TypeError:
                word = (n,)
            if word and not 0 <= min(word) <= max(word) < n:
                raise InputError(f"a word is a tuple of indices from 0 to {n - 1}")
            if c := self.ring._element(value):
                add_to(total, {word: c})
        return self._polynomial(total)

    def change_ring(self, ring: Ring | str) -> Self:
        """The algebra with the same variables and order over another ring."""
        return self._like(self.variables, self.order, ring=ring)

    def _like(
        self,
        variables: Iterable[str],
        order: Order | str = "deglex",
        weights: Sequence[Any] | None = None,
        ring: Ring | str | None = None,
    ) -> Self:
        """Another algebra of this class, so that users can build on those that they come by."""
        return type(self)(ring or self.ring, variables, order, weights or None)

    def _read(self, text: str, several: bool, but: str | None = None) -> list[Polynomial]:
        parser = Parser(self.ring, self._indices)
        found = parser.relations(text) if several else [parser.polynomial(text)]
        for note in parser.notes:
            if but is None or not note.endswith(but):
                warnings.warn(note, NcgbWarning, stacklevel=outside_ncgb())
        return [*map(self._polynomial, found)]

    def _read_several(self, text: str) -> list[Polynomial]:
        """A text that is one polynomial stays one, even if it has several lines."""
        try:
            return self._read(text, several=False)
        except InputError:
            if found := self._read(text, several=True):
                return found
            raise

    def _header(self) -> dict[str, Any]:
        """The keys by which every JSON file and result describes its algebra."""
        return {
            "ring": str(self.ring),
            "variables": self.variables,
            "order": self.order.name,
            "weights": self.order.weights,
        }

    def _polynomial(self, terms: Terms) -> Polynomial:
        """Wrap `terms`, unchecked and uncopied: they must be non-zero elements of the ring."""
        return Polynomial(self, terms)

    def _sorted(self, words: Iterable[Word]) -> list[Word]:
        """`words`, descending."""
        if self.order.name == "deglex" and not self.order.blocks:
            # Two stable sorts with no key in Python are several times faster than one with.
            return sorted(sorted(words), key=len, reverse=True)
        return sorted(words, key=self._descending)

    def __contains__(self, value: object) -> bool:
        return isinstance(value, Polynomial) and value.algebra == self

    def _key(self) -> tuple[Ring, tuple[str, ...], Order]:
        return self.ring, self.variables, self.order

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Algebra) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        order = "" if self.order.name == "deglex" else f", order={self.order.name!r}"
        weights = f", weights={self.order.weights}" if self.order.blocks else ""
        return f"FreeAlgebra({self.ring}, {', '.join(self.variables)!r}{order}{weights})"
