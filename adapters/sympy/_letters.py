"""The variables and the coefficients in expressions, and the variables' default order."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef
from sympy.physics.quantum import AntiCommutator, Commutator, Operator, OuterProduct
from sympy.physics.quantum.gate import Gate
from sympy.physics.quantum.operator import IdentityOperator
from sympy.physics.quantum.pauli import SigmaOpBase
from sympy.physics.secondquant import SqOperator

from ncgb import InputError

from ._formal import MatrixLetter, Product, Unit, inverse
from ._gates import qubits
from ._names import is_adjoint, shown


def parts(exprs: Iterable[Expr]) -> tuple[list[Expr], list[Expr]]:
    """The variables and the coefficients, each once."""
    variables: dict[Expr, None] = {}
    coefficients: dict[Expr, None] = {}

    def scan(e: Expr) -> None:
        if isinstance(e, IdentityOperator):
            return
        if e.is_commutative and not _has_variable(e):
            coefficients[e] = None
        elif e.is_Add or e.is_Mul or isinstance(e, Product | Commutator | AntiCommutator):
            for part in e.args:
                scan(part)
        elif e.is_Pow and e.exp.is_Integer:
            scan(e.base)
            if e.exp < 0:
                variables[inverse(e.base)] = None
        elif e not in variables:
            variables[variable(e)] = None

    for e in exprs:
        scan(e)
    return list(variables), list(coefficients)


def variable(e: Expr) -> Expr:
    """`e`, if it can be a variable."""
    bare = e.args[0] if isinstance(e, sympy.adjoint) else e
    if bare.is_Symbol or isinstance(bare, MatrixLetter | Unit | SqOperator | Gate | OuterProduct):
        return e
    if isinstance(bare, Operator) and not any(map(_is_operand, bare.args)):
        return e
    if isinstance(bare, AppliedUndef) and not _has_variable(bare):
        return e
    if e.is_Matrix:
        raise InputError(
            f"the matrix {shown(e)} can stand only in a matrix expression; "
            "write a commutator as A*B - B*A"
        )
    if e.is_Pow and not _has_variable(e.exp):
        raise InputError(f"in {shown(e)}, a variable's exponent must be a whole number")
    if _has_variable(e):
        raise InputError(
            f"{shown(e)} is a function of a variable, and no polynomial; "
            "put a new variable in its place, with relations of its own"
        )
    raise InputError(f"{shown(e)} is neither a coefficient, a non-commuting Symbol nor an Operator")


def arranged(listed: list[Expr], found: Iterable[Expr]) -> list[Expr]:
    """The listed variables, then the others by name, adjoints last, so that a·a† is rewritten.

    An inverse comes just before its variable, and that of a longer expression or of a matrix first
    of all, so that it is rewritten where it can be.
    """
    rest = sorted(set(found) - set(listed), key=_place)
    letters = listed + [x for x in rest if not x.is_Pow]
    for x in (x for x in rest if x.is_Pow):
        is_beside = x.base in letters and (x.base in listed or not x.has(MatrixLetter))
        letters.insert(letters.index(x.base) if is_beside else 0, x)
    return letters


def _place(x: Expr) -> tuple[int, str, str, str]:
    rank, group = int(is_adjoint(x)), str(x)
    if isinstance(x, MatrixLetter):
        rank = -int(any(x.args[1:]))
    elif isinstance(x, Unit):
        rank = 2
    # If the operators of one spin or qubit stood apart, the basis would grow exponentially.
    elif isinstance(x, SigmaOpBase):
        group = f"Sigma({x.name}) {sympy.srepr(x.name)}"
    elif isinstance(x, Gate):
        group = f"Gate{qubits(x)}"
    return rank, group, str(x), sympy.srepr(x)


def _has_variable(e: Expr) -> bool:
    return bool(e.has(Operator, SqOperator)) or any(
        not x.is_commutative for x in e.atoms(sympy.Symbol)
    )


def _is_operand(label: Any) -> bool:
    """An operator may be built from more than labels."""
    return isinstance(label, Expr) and label.is_commutative is False
