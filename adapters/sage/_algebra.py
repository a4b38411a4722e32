"""Sage's free algebras, of both implementations, as ncgb's, and back."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import Any, NamedTuple

from sage.algebras.free_algebra import FreeAlgebra as SageFreeAlgebra
from sage.algebras.free_algebra import FreeAlgebra_generic
from sage.structure.element import parent as parent_of

from ncgb import FreeAlgebra, InputError, Polynomial
from ncgb.words.orders import Word, make_order

from ._rings import Coefficients

# What Singular makes of a letterplace algebra's term order when Sage asks it for a basis.
_LETTERPLACE_ORDERS = {"degrevlex": "degrightlex", "lex": "elimlex", "invlex": "elimrightlex"}


def is_letterplace(F: Any) -> bool:
    # By name, since that module loads Singular and GAP, which need not be installed.
    return type(F).__name__ == "FreeAlgebra_letterplace"


def is_free_algebra(F: Any) -> bool:
    return isinstance(F, FreeAlgebra_generic) or is_letterplace(F)


class Portable:
    """Pickles as a free algebra. A modular Sage cannot load its own pickle of a letterplace one."""

    def __init__(self, F: Any) -> None:
        self._parent = F

    def __reduce__(self) -> tuple[Any, ...]:
        F = self._parent
        if not is_letterplace(F):
            return _same, (F,)
        has_degrees = F.commutative_ring().ngens() > F.ngens()
        return _letterplace, (F.commutative_ring(), F.generator_degrees() if has_degrees else None)


def _same(F: Any) -> Any:
    return F


def _letterplace(R: Any, degrees: Any) -> Any:
    return SageFreeAlgebra(R, degrees=degrees)


class Ordering(NamedTuple):
    """A monomial order on a free algebra of Sage."""

    name: str
    weights: tuple[tuple[int, ...], ...]
    """Vectors in the order of the algebra's generators."""
    largest_first: tuple[int, ...]


def ordering(F: Any, order: Any = None, weights: Any = None, variables: Any = None) -> Ordering:
    """By default the algebra's own order, so that bases are those that Sage would give."""
    names = F.variable_names()
    ranked = list(range(len(names)))[::-1]
    if is_letterplace(F):
        own = _LETTERPLACE_ORDERS.get(F.term_order_of_block().name(), "deglex")
        ranked = ranked if own == "elimrightlex" else ranked[::-1]
        degrees = F.generator_degrees()[: len(names)]
        if order is None and weights is None and set(degrees) - {1}:
            order, weights = "wlex", degrees
        order = own if order is None else order
    if variables is not None:
        listed = variables.replace(",", " ").split() if isinstance(variables, str) else variables
        listed = [str(x) for x in listed]
        if len(set(listed)) < len(listed) or not set(listed) <= set(names):
            raise InputError(f"variables must list generators of {F}, each at most once")
        first = [names.index(x) for x in listed]
        ranked = first + [i for i in ranked if i not in first]
    checked = make_order("deglex" if order is None else order, len(names), weights)
    return Ordering(checked.name, checked.blocks, tuple(ranked))


class SageAlgebra(FreeAlgebra):
    """A free algebra that remembers the parent it stands for."""

    bridge: Bridge


class Bridge:
    """Takes the elements of one free algebra of Sage to ncgb and back."""

    def __init__(self, F: Any, order: Ordering) -> None:
        self.parent = F
        self.ordering = order
        names = F.variable_names()
        self.coefficients = Coefficients(F.base_ring(), taken=names)
        # This one order of ncgb takes its variables smallest first.
        self._indices = order.largest_first[:: -1 if order.name == "elimrightlex" else 1]
        self._letters = {index: letter for letter, index in enumerate(self._indices)}
        weights = [[vector[i] for i in self._indices] for vector in order.weights]
        variables = [names[i] for i in self._indices]
        self.algebra = SageAlgebra(self.coefficients.ring, variables, order.name, weights)
        self.algebra._set(bridge=self)

    def from_sage(self, value: Any) -> Polynomial:
        """Anything that coerces into the parent. A text goes to ncgb's parser, not to `eval`."""
        F = self.parent
        if isinstance(value, str | Polynomial):
            return self.algebra.convert(value)
        if isinstance(value, bool):
            raise InputError(f"a relation has already become {value}; write lhs - rhs")
        if not F.has_coerce_map_from(P := parent_of(value)):
            if is_free_algebra(P) and P.has_coerce_map_from(F):
                return self._restricted(value)
            try:
                value = F.base_ring()(value) if value in F.base_ring() else None
            except (TypeError, ValueError, ArithmeticError):
                value = None
            if value is None:
                raise NotAnElement(f"expected an element of {F}")
        letter, number = self._letters.__getitem__, self.coefficients.from_sage
        terms = {tuple(map(letter, word)): number(c) for word, c in _terms(F(value)) if c}
        return self.algebra._polynomial(terms)

    def _restricted(self, f: Any) -> Polynomial:
        """An element of a larger algebra, if it lies in this one. Sage's conversion is blind."""
        R, names, terms = self.parent.base_ring(), f.parent().variable_names(), []
        is_larger = f.parent().base_ring().characteristic() == R.characteristic()
        for word, c in _terms(f):
            letters = [names[i] for i in word]
            if not (is_larger and c in R and set(letters) <= set(self.algebra.variables)):
                raise NotAnElement(f"expected an element of {self.parent}")
            terms.append(([*map(self.algebra.index, letters)], self.coefficients.from_sage(R(c))))
        return self.algebra.from_terms(terms)

    def to_sage(self, f: Polynomial, parent: Any = None) -> Any:
        """`parent` may be another free algebra of the same rank and ring, which names them anew."""
        index, number = self._indices.__getitem__, self.coefficients.to_sage
        terms = ((tuple(map(index, word)), number(c)) for word, c in f._terms.items())
        F = self.parent if parent is None else parent
        return _letterplace_element(F, terms) if is_letterplace(F) else _generic_element(F, terms)


class NotAnElement(InputError, TypeError):
    """Sage's coercion expects a TypeError of a conversion that fails."""


@lru_cache(maxsize=64)
def bridge_to(F: Any, order: Ordering) -> Bridge:
    return Bridge(F, order)


def _terms(f: Any) -> Iterator[tuple[Iterable[int], Any]]:
    F = f.parent()
    if not is_letterplace(F):
        for word, c in f.monomial_coefficients(copy=False).items():
            yield [i for i, n in word._element_list for _ in range(n)], c
        return
    # The variable of letter i in place k has the index k·width + i. With degrees there is one
    # letter more, which fills the further places that a heavy letter takes.
    width, n = F.commutative_ring().ngens(), F.ngens()
    for exponents, c in f:
        yield [i % width for i in exponents.nonzero_positions() if i % width < n], c


def _generic_element(F: Any, terms: Iterable[tuple[Word, Any]]) -> Any:
    M = F.monoid()

    def monomial(word: Word) -> Any:
        return M.element_class(M, [(i, len(list(run))) for i, run in groupby(word)], check=False)

    return F._from_dict({monomial(word): c for word, c in terms}, remove_zeros=False)


def _letterplace_element(F: Any, terms: Iterable[tuple[Word, Any]]) -> Any:
    width, degrees = F.commutative_ring().ngens(), F.generator_degrees()
    places = [(0,) * i + (1,) + (0,) * (width - 1 - i) for i in range(width)]
    blocks = [places[i] + places[-1] * (degrees[i] - 1) for i in range(F.ngens())]
    exponents = {tuple(e for i in word for e in blocks[i]): c for word, c in terms}
    if len(set(map(len, exponents))) > 1:
        raise InputError(
            "a letterplace algebra holds only homogeneous elements; "
            "make the FreeAlgebra without implementation='letterplace'"
        )
    return F._from_dict_(exponents, check=False)
