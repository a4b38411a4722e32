"""The relations that SymPy knows of some operators.

They cannot be left to the user: SymPy turns X**2 - 1 into 0 before it gets here.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import sympy
from sympy import Expr
from sympy.physics.quantum import AntiCommutator, Commutator, Dagger, Operator
from sympy.physics.quantum.density import Density
from sympy.physics.quantum.operator import HermitianOperator, UnitaryOperator

from ncgb import InputError

from ._families import are_akin, family_relations
from ._formal import MatrixLetter, Product, Unit, inverse
from ._gates import has_matrix
from ._letters import parts
from ._names import shown

# These have no rules with each other, so that many of them cost nothing.
_PLAIN = (sympy.Symbol, sympy.Dummy, Operator, HermitianOperator, UnitaryOperator)
_HIGHEST_POWER = 64
_NEW_LETTERS_EACH, _NEW_LETTERS_BESIDES = 4, 40


def known_relations(letters: Sequence[Expr]) -> list[Expr]:
    """Those between the letters, and between the further operators that they lead to."""
    closed = dict.fromkeys(letters)
    asked: dict[tuple[Expr, ...], list[Expr]] = {}
    while True:
        operators = [x for x in closed if not x.is_Pow and not isinstance(x, MatrixLetter | Unit)]
        for x in operators:
            if (x,) not in asked:
                asked[x,] = list(_alone(x))
        for pair in combinations(operators, 2):
            if pair not in asked and not all(type(_bare(x)) in _PLAIN for x in pair):
                asked[pair] = [] if are_akin(*pair) else list(_together(*pair))
        answers = (e for found in asked.values() for e in found)
        relations = [e for e in dict.fromkeys((*family_relations(operators), *answers)) if e != 0]
        new = [x for x in parts(relations)[0] if x not in closed]
        if not new:
            return relations
        closed.update(dict.fromkeys(new))
        if len(closed) > _NEW_LETTERS_EACH * len(letters) + _NEW_LETTERS_BESIDES:
            raise InputError(
                f"the rules of these operators lead to ever more of them, such as {shown(new[0])}; "
                "use plain Operators, and give the relations that you need"
            )


def _bare(x: Expr) -> Expr:
    return x.args[0] if isinstance(x, sympy.adjoint) else x


def _alone(x: Expr) -> Iterator[Expr]:
    """What is known of powers and of the inverse."""
    if has_matrix(x):
        return
    bare = _bare(x)
    if type(bare) not in _PLAIN:
        for n in range(2, _HIGHEST_POWER + 1):
            power = bare**n
            if not (power.is_Pow and power.args == (bare, n)):
                yield Product(*[x] * n) - (power if x is bare else Dagger(power))
                break
    if isinstance(x, Density):
        yield x - x.doit()
    if isinstance(x, Operator):
        inverses = [x.inv()] if type(x)._eval_inverse is not Operator._eval_inverse else []
        inverses = [y for y in inverses if y != inverse(x)]
        if isinstance(x, UnitaryOperator) or getattr(x, "is_unitary", None):
            inverses.append(x if x.is_hermitian else Dagger(x))
        for y in inverses:
            yield from (Product(x, y) - 1, Product(y, x) - 1)


def _together(a: Expr, b: Expr) -> Iterator[Expr]:
    """What is known of products and brackets, also by way of the adjoints."""
    for s, t, value in _evaluated(a, b):
        yield s * Product(a, b) + t * Product(b, a) - value
    if any(isinstance(x, sympy.adjoint) for x in (a, b)):
        c, d = Dagger(a), Dagger(b)
        if all(isinstance(x, Operator) for x in (c, d)) and not are_akin(c, d):
            for s, t, value in _evaluated(c, d):
                yield s * Product(b, a) + t * Product(a, b) - Dagger(value)


def _evaluated(a: Expr, b: Expr) -> Iterator[tuple[int, int, Expr]]:
    """The triples (s, t, value) for which SymPy says that s·ab + t·ba is `value`."""
    ab, ba = a * b, b * a
    if not (ab.is_Mul and ab.args == (a, b)):
        yield 1, 0, ab
    if not (ba.is_Mul and ba.args == (b, a)):
        yield 0, 1, ba
    if isinstance(a, Operator) and isinstance(b, Operator):
        for sign, kind in ((-1, Commutator), (1, AntiCommutator)):
            value = kind(a, b).doit()
            if value != ab + sign * ba:
                yield 1, sign, value
