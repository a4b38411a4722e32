"""Expressions that SymPy leaves alone, for relations that it would evaluate to 0."""

from __future__ import annotations

from typing import Any

import sympy
from sympy import Expr


class Product(Expr):  # type: ignore[misc]
    """The product of its arguments, as written."""

    is_commutative = False

    def _sympystr(self, printer: Any) -> str:
        texts = (f"({printer._print(f)})" if f.is_Add else printer._print(f) for f in self.args)
        return "*".join(texts)


class MatrixLetter(Expr):  # type: ignore[misc]
    """A `MatrixSymbol`, with two flags: whether it is transposed, and whether conjugated."""

    is_commutative = False

    def matrix(self) -> Expr:
        symbol, transposed, conjugated = self.args
        if conjugated:
            return symbol.adjoint() if transposed else symbol.conjugate()
        return symbol.T if transposed else symbol

    def _sympystr(self, printer: Any) -> str:
        return str(printer._print(self.matrix()))


class Unit(Expr):  # type: ignore[misc]
    """The identity matrix of a size."""

    is_commutative = False

    def _sympystr(self, printer: Any) -> str:
        return f"Identity({printer._print(self.args[0])})"


def inverse(base: Expr) -> Expr:
    return sympy.Pow(base, -1, evaluate=False)


def bracket(a: Expr, b: Expr, sign: int = -1) -> Expr:
    """The commutator, or with `sign` 1 the anticommutator."""
    return Product(a, b) + sign * Product(b, a)
