"""What a user passes, as expressions of the few kinds that the adapter converts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import sympy
from sympy import Expr
from sympy.physics import secondquant
from sympy.physics.quantum import AntiCommutator, Commutator, Dagger, InnerProduct

from ncgb import InputError, Polynomial

from ._algebra import dictionary_of
from ._formal import Product, Unit, bracket, inverse
from ._letters import variable
from ._matrices import Shape, formal, matrix_shape, require_equal
from ._names import shown

_REWRITTEN = (
    sympy.adjoint,
    InnerProduct,
    secondquant.Dagger,
    secondquant.Commutator,
    secondquant.NO,
)


class Request(NamedTuple):
    """Relations, and what was said of the order."""

    relations: list[Expr]
    wishes: list[tuple[Expr, Expr]]
    """The relations that came as a dict, whose left sides should be rewritten."""
    listed: list[Expr]
    order: str
    weights: dict[Expr, Any] | None

    @classmethod
    def of(cls, relations: Any, variables: Sequence[Any], order: str, weights: Any) -> Request:
        if not isinstance(order, str):
            raise InputError(
                "order is a name such as 'deglex'; list the variables after the relations, "
                "largest first, as in reduce(expr, relations, p, x)"
            )
        flat = variables[0] if len(variables) == 1 and is_list(variables[0]) else variables
        listed = [_listed(x) for x in flat]
        if len(set(listed)) < len(listed):
            raise InputError("a variable is listed twice")
        wishes = (
            [_sides(*pair) for pair in relations.items()] if isinstance(relations, dict) else []
        )
        return cls(expressions(relations), wishes, listed, order, _weights(weights, listed))

    def substituted(self, values: Mapping[Expr, Expr]) -> Request:
        return Request(
            [e.xreplace(values) for e in self.relations],
            [(lhs.xreplace(values), rhs.xreplace(values)) for lhs, rhs in self.wishes],
            list(dict.fromkeys(x.xreplace(values) for x in self.listed)),
            self.order,
            self.weights and {x.xreplace(values): w for x, w in self.weights.items()},
        )


def is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Expr)


def expressions(value: Any) -> list[Expr]:
    if isinstance(value, dict):
        return [lhs - rhs for lhs, rhs in (_sides(*pair) for pair in value.items())]
    return [expression(e) for e in (value if is_list(value) else [value])]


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
        lhs, rhs = _sides(e.lhs, e.rhs)
        return lhs - rhs
    if not isinstance(e, Expr) or isinstance(e, sympy.MatrixBase):
        raise InputError(f"expected a SymPy expression or an Eq, not {shown(repr(value))}")
    if e.is_Matrix:
        return formal(e)
    return e.replace(lambda part: isinstance(part, _REWRITTEN), _rewritten)


def shape_given(value: Any) -> Shape | None:
    """That of a matrix expression, or of an equation with one."""
    sides = value.args if isinstance(value, sympy.Eq) else [value]
    return next((matrix_shape(m) for m in sides if isinstance(m, sympy.MatrixExpr)), None)


def _sides(lhs: Any, rhs: Any) -> tuple[Expr, Expr]:
    """Beside a square matrix, a number stands for that multiple of the identity."""
    a, b = expression(lhs), expression(rhs)
    shapes = [found for side in (lhs, rhs) if (found := shape_given(side))]
    require_equal(shapes, f"{lhs} = {rhs}")
    if shapes and any(e.is_commutative and e != 0 for e in (a, b)):
        require_equal(shapes[0], f"{lhs} = {rhs}")
        one = Unit(shapes[0][0])
        a, b = (e * one if e.is_commutative else e for e in (a, b))
    return a, b


def _rewritten(e: Expr) -> Expr:
    if isinstance(e, InnerProduct):
        return e.doit()
    if isinstance(e, secondquant.Commutator):
        return bracket(*e.args)
    if isinstance(e, secondquant.NO):
        if any(f.is_q_creator and f.is_q_annihilator for f in e.atoms(secondquant.SqOperator)):
            raise InputError(
                f"{shown(e)} depends on where the Fermi level lies; declare its indices with "
                "above_fermi=True or below_fermi=True"
            )
        return e.args[0]
    return _adjoint(e.args[0])


def _adjoint(e: Expr) -> Expr:
    """The two `Dagger`s of SymPy do not know each other's operators."""
    if isinstance(e, secondquant.SqOperator):
        return secondquant.Dagger(e)
    if e.is_commutative or not e.has(secondquant.SqOperator):
        return Dagger(e)
    if e.is_Pow and e.exp.is_Integer:
        return _adjoint(e.base) ** e.exp
    if e.is_Add or e.is_Mul or isinstance(e, Product | Commutator | AntiCommutator):
        return e.func(*map(_adjoint, reversed(e.args)))
    return Dagger(e)


def _listed(value: Any) -> Expr:
    x = expression(value)
    if x.is_commutative:
        raise InputError(
            f"{shown(x)} commutes, so it is a coefficient; "
            "a variable is an Operator, or a Symbol with commutative=False"
        )
    return inverse(x.base) if x.is_Pow and x.exp == -1 else variable(x)


def _weights(weights: Any, listed: list[Expr]) -> dict[Expr, Any] | None:
    if weights is None:
        return None
    if isinstance(weights, Mapping):
        return {_listed(x): w for x, w in weights.items()}
    weights = list(weights)
    if len(weights) != len(listed):
        raise InputError("give one weight for each listed variable, or a dict of weights")
    return dict(zip(listed, weights, strict=True))
