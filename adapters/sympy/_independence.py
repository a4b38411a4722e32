"""Which coefficients are certain to satisfy no polynomial equation, alone or together."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef
from sympy.physics.quantum import InnerProduct, Ket, hbar

from ncgb import InputError

from ._names import shown


def is_indeterminate(c: Expr) -> bool:
    """Whether `c` is a name for any of infinitely many values. A complex one's conjugate is too."""
    if isinstance(c, sympy.conjugate):
        return is_indeterminate(c.args[0])
    if isinstance(c, InnerProduct):
        return type(c.ket) is Ket and type(c.bra.dual) is Ket
    is_name = isinstance(c, sympy.Symbol | sympy.Indexed | AppliedUndef)
    return c == hbar or (is_name and not c.is_zero and not (c.is_even and c.is_prime))


def is_constant(c: Expr) -> bool:
    """Whether `c` is a number that is proven transcendental."""
    if isinstance(c, sympy.exp | sympy.log):
        return bool(c.args[0].is_Rational and c.is_algebraic is False)
    return c in (sympy.pi, sympy.E)


def is_free_exponent(u: Expr) -> bool:
    """Whether exp(u) is independent of the symbols, and of exp(v) unless u/v is rational.

    By Ax's theorem that holds for monomials, unless exp(u) only takes roots of unity as values.
    """
    factors = sympy.Mul.make_args(u)
    names = [f for f in factors if not (f.is_Rational or f in (sympy.I, sympy.pi))]
    if sympy.pi in factors and sympy.I in factors and all(f.is_rational for f in names):
        return False
    return all(map(is_indeterminate, names))


def require_independent(parameters: Iterable[Expr]) -> None:
    """Refuse parameters that are each transcendental, but perhaps not together."""
    listed = sorted(parameters, key=sympy.default_sort_key)
    names = [f for c in listed for f in _names_in(c)]
    applied = [c for c in dict.fromkeys(names) if isinstance(c, sympy.Indexed | AppliedUndef)]
    doubtful = [
        *combinations(filter(is_constant, listed), 2),
        *(pair for pair in combinations(applied, 2) if not _differ(*pair)),
    ]
    for a, b in doubtful:
        raise InputError(
            f"the coefficients {shown(a)} and {shown(b)} cannot both stand in relations: they are "
            "not certain to be independent. Write one by the other, or put a symbol in its place"
        )


def is_hidden_zero(c: Expr) -> bool:
    """Whether SymPy can show that `c` is 0. One numerical value rules that out for most."""
    if not c.has(sympy.Add):
        return False
    point = {}
    for i, s in enumerate(sorted(c.free_symbols, key=sympy.default_sort_key)):
        value = 2 * i + 3 + int(bool(s.is_even)) if s.is_integer else sympy.Rational(i + 2, i + 7)
        point[s] = -value if s.is_nonpositive else value
    try:
        if abs(complex(c.xreplace(point).evalf(30))) > 1e-20:
            return False
    except (TypeError, ValueError, AttributeError, OverflowError):
        # It has no value there, as f(t) has none.
        pass
    return bool(sympy.simplify(c) == 0)


def _names_in(c: Expr) -> list[Expr]:
    if isinstance(c, sympy.exp | sympy.conjugate) or c.is_Mul:
        return [name for part in c.args for name in _names_in(part)]
    return [c]


def _differ(a: Expr, b: Expr) -> bool:
    """Whether f(s) and g(t), or two indexed symbols, are values at different places."""
    if a.func != b.func or len(a.args) != len(b.args):
        return True
    if isinstance(a, sympy.Indexed) and a.base != b.base:
        return True
    first = int(isinstance(a, sympy.Indexed))
    for s, t in zip(a.args[first:], b.args[first:], strict=True):
        if not (isinstance(s, Expr) and isinstance(t, Expr)):
            if s != t:
                return True
            continue
        gap = sympy.cancel(s - t)
        is_plain = not gap.atoms(sympy.Function) and all(
            power.exp.is_Integer for power in gap.atoms(sympy.Pow)
        )
        if gap.is_zero is False or (is_plain and gap.free_symbols):
            return True
    return False
