"""The free algebra in which some SymPy expressions lie, and the way there and back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef
from sympy.physics.quantum import AntiCommutator, Commutator, Dagger, Operator
from sympy.physics.quantum.operator import IdentityOperator

from ncgb import FreeAlgebra, InputError, Polynomial
from ncgb.support import limits
from ncgb.syntax.term_arithmetic import Terms, add_to, limited_product

from ._coefficients import Coefficients
from ._names import Names, is_adjoint, shown


class Dictionary:
    """What the letters and the coefficients of a free algebra are in SymPy."""

    def __init__(self, algebra: FreeAlgebra, letters: Sequence[Expr], field: Coefficients) -> None:
        self.algebra = algebra
        self.letters = list(letters)
        self.field = field
        self._indices = {letter: i for i, letter in enumerate(letters)}

    def inverse_relations(self) -> list[Polynomial]:
        pairs = [(self.from_sympy(x), self.from_sympy(x.base)) for x in self.letters if x.is_Pow]
        return [relation for a, b in pairs for relation in (a * b - 1, b * a - 1)]

    def from_sympy(
        self, expr: Expr, simplify: Callable[[Polynomial], Polynomial] | None = None
    ) -> Polynomial:
        """`simplify` is applied after each product, so that (x + p)**30 is never expanded."""
        A, budget = self.algebra, limits.Expansion()

        def times(f: Polynomial, g: Polynomial) -> Polynomial:
            allowed = budget if simplify is None else limits.Expansion()
            product = A._polynomial(limited_product(A.ring, f._terms, g._terms, allowed))
            return product if simplify is None else simplify(product)

        def power(f: Polynomial, n: int) -> Polynomial:
            if simplify is None or len(f._terms) < 2:
                return f**n
            limits.check_length(n)
            result = A.one()
            for _ in range(n):
                result = times(result, f)
            return result

        def value(e: Expr) -> Polynomial:
            if isinstance(e, IdentityOperator):
                return A.one()
            if e.is_commutative:
                return A(self.field.from_sympy(e))
            if e.is_Add:
                total: Terms = {}
                for term in e.args:
                    add_to(total, value(term)._terms)
                return A._polynomial(total)
            if e.is_Mul:
                result, *factors = map(value, e.args)
                for factor in factors:
                    result = times(result, factor)
                return result
            if isinstance(e, Commutator | AntiCommutator):
                f, g = map(value, e.args)
                return times(f, g) + times(g, f) * (-1 if isinstance(e, Commutator) else 1)
            if e.is_Pow and e.exp.is_Integer:
                base = value(e.base) if e.exp >= 0 else self._letter(_inverse(e.base))
                return power(base, abs(int(e.exp)))
            return self._letter(_variable(e))

        return value(expr)

    def to_sympy(self, f: Polynomial) -> Expr:
        terms = []
        for word, c in f.terms():
            factors = [self.letters[i] ** len(list(run)) for i, run in groupby(word)]
            terms.append(sympy.Mul(self.field.to_sympy(c), *factors))
        return sympy.Add(*terms)

    def _letter(self, x: Expr) -> Polynomial:
        if x in self._indices:
            return self.algebra.gen(self._indices[x])
        if (x.is_Symbol or type(x) is Operator) and str(x) in self.algebra.variables:
            return self.algebra.gen(str(x))
        raise InputError(f"{shown(x)} is not a variable of {self.algebra}")


class SymPyAlgebra(FreeAlgebra):
    """A free algebra that remembers the expressions it was made for."""

    dictionary: Dictionary


def dictionary_of(algebra: FreeAlgebra) -> Dictionary:
    """For an algebra from elsewhere, variables and parameters are the symbols of their names."""
    if isinstance(algebra, SymPyAlgebra):
        return algebra.dictionary
    letters = [sympy.Symbol(name, commutative=False) for name in algebra.variables]
    return Dictionary(algebra, letters, Coefficients(algebra.ring))


def make_dictionary(
    relations: Sequence[Expr],
    others: Sequence[Expr],
    first: Sequence[Any],
    order: str,
    weights: Any,
) -> Dictionary:
    """The algebra of all these expressions, whose largest variables are `first`."""
    if not isinstance(order, str):
        raise InputError(
            "order is a name such as 'deglex'; list the variables after the relations, "
            "largest first, as in reduce(expr, relations, p, x)"
        )
    listed = [_listed(x) for x in first]
    if len(set(listed)) < len(listed):
        raise InputError("a variable is listed twice")
    found: dict[Expr, None] = {}
    related: dict[Expr, None] = {}
    free: dict[Expr, None] = {}
    for e in relations:
        _scan(e, found, related)
    for e in (*others, *listed):
        _scan(e, found, free)
    letters = _arranged(listed, found)
    # What is inverted stands in the relations of its inverse.
    for x in letters:
        if x.is_Pow:
            _scan(x.base, found, related)

    names = Names()
    variables = [names.add(x) for x in letters]
    field = Coefficients.generated_by(related, free, names)
    algebra = SymPyAlgebra(field.ring, variables, order, _weights(weights, listed, letters))
    algebra._set(dictionary=Dictionary(algebra, letters, field))
    return algebra.dictionary


def expression(value: Any) -> Expr:
    """`value` as an expression; an equation is the difference of its sides."""
    if isinstance(value, Polynomial):
        return dictionary_of(value.algebra).to_sympy(value)
    if value is sympy.true:
        return sympy.S.Zero
    if isinstance(value, bool) or value is sympy.false:
        raise InputError(
            f"a relation has already become {value}; write lhs - rhs, or "
            "Eq(lhs, rhs, evaluate=False), and not lhs == rhs"
        )
    try:
        e = sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        e = None
    if isinstance(e, sympy.Eq):
        return expression(e.lhs) - expression(e.rhs)
    if not isinstance(e, Expr) or e.is_Matrix:
        raise InputError(f"expected a SymPy expression or an Eq, not {shown(repr(value))}")
    return e.replace(lambda part: isinstance(part, sympy.adjoint), lambda d: Dagger(d.args[0]))


def _scan(e: Expr, variables: dict[Expr, None], coefficients: dict[Expr, None]) -> None:
    if isinstance(e, IdentityOperator):
        return
    if e.is_commutative and not _has_variable(e):
        coefficients[e] = None
    elif e.is_Add or e.is_Mul or isinstance(e, Commutator | AntiCommutator):
        for part in e.args:
            _scan(part, variables, coefficients)
    elif e.is_Pow and e.exp.is_Integer:
        _scan(e.base, variables, coefficients)
        if e.exp < 0:
            variables[_inverse(e.base)] = None
    else:
        variables[_variable(e)] = None


def _has_variable(e: Expr) -> bool:
    return bool(e.has(Operator)) or any(not x.is_commutative for x in e.atoms(sympy.Symbol))


def _variable(e: Expr) -> Expr:
    bare = e.args[0] if isinstance(e, sympy.adjoint) else e
    if bare.is_Symbol or (isinstance(bare, Operator) and not any(map(_is_operand, bare.args))):
        return e
    if isinstance(bare, AppliedUndef) and not _has_variable(bare):
        return e
    if e.is_Pow and not _has_variable(e.exp):
        raise InputError(f"in {shown(e)}, a variable's exponent must be a whole number")
    if _has_variable(e):
        raise InputError(
            f"{shown(e)} is a function of a variable, and no polynomial; "
            "put a new variable in its place, with relations of its own"
        )
    raise InputError(f"{shown(e)} is neither a coefficient, a non-commuting Symbol nor an Operator")


def _is_operand(label: Any) -> bool:
    """An operator such as |a><b| is built from more than labels."""
    return isinstance(label, Expr) and label.is_commutative is False


def _inverse(base: Expr) -> Expr:
    return sympy.Pow(base, -1, evaluate=False)


def _listed(value: Any) -> Expr:
    x = expression(value)
    if x.is_commutative:
        raise InputError(
            f"{shown(x)} commutes, so it is a coefficient; "
            "a variable is an Operator, or a Symbol with commutative=False"
        )
    return _inverse(x.base) if x.is_Pow and x.exp == -1 else _variable(x)


def _arranged(listed: list[Expr], found: Iterable[Expr]) -> list[Expr]:
    """The listed variables, then the others by name, adjoints last, so that a·a† is rewritten.

    An inverse comes just before its variable, and that of a longer expression first of all, so
    that it is rewritten where it can be.
    """
    rest = sorted(set(found) - set(listed), key=lambda x: (is_adjoint(x), str(x), sympy.srepr(x)))
    letters = listed + [x for x in rest if not x.is_Pow]
    for x in (x for x in rest if x.is_Pow):
        letters.insert(letters.index(x.base) if x.base in letters else 0, x)
    return letters


def _weights(weights: Any, listed: list[Expr], letters: list[Expr]) -> Any:
    """One for each letter: 1 where none is given, and for an inverse that of its variable."""
    if weights is None:
        return None
    if not isinstance(weights, Mapping):
        weights = list(weights)
        if len(weights) != len(listed):
            raise InputError("give one weight for each listed variable, or a dict of weights")
        weights = dict(zip(listed, weights, strict=True))
    given = {_listed(x): w for x, w in weights.items()}
    return [given.get(x, given.get(x.base, 1) if x.is_Pow else 1) for x in letters]
