"""Indices of `secondquant` operators that may or may not be equal, split into cases."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

import sympy
from sympy import Expr, KroneckerDelta
from sympy.physics.secondquant import SqOperator

from ncgb import InputError

from ._names import shown

_MAX_CASES = 1_000


class Case(NamedTuple):
    """Some indices are equal, and the others differ."""

    values: dict[Expr, Expr]
    """The substitution that says so."""
    deltas: Expr
    """A product that is 1 where those indices are equal, and else 0."""

    def missing(self, expr: Expr, result: Expr) -> Expr:
        """What the result of the cases before still lacks in this one."""
        if not self.values:
            return expr
        rest = (expr - result).xreplace(self.values)
        if rest.has(sympy.zoo, sympy.nan):
            raise InputError(f"a coefficient has a pole where {shown(self.deltas)} is 1")
        return rest

    def mended(self, result: Expr, rest: Expr) -> Expr:
        return sympy.Add(result, *(self.deltas * term for term in sympy.Add.make_args(rest)))


def _open_indices(exprs: Iterable[Expr]) -> list[Expr]:
    """Those that SymPy cannot tell from another one, the most specific first."""
    indices = {x.state for e in exprs for x in e.atoms(SqOperator)}
    pairs = (pair for pair in combinations(indices, 2) if not KroneckerDelta(*pair).is_number)
    found = {i for pair in pairs for i in pair}
    for i in indices:
        if not (i.is_Symbol or i.is_number) and (i in found or i.free_symbols & found):
            raise InputError(
                f"it is not known which other indices equal {shown(i)}; "
                "put a symbol or a number in its place"
            )
    return sorted(found, key=lambda i: (i.is_Symbol, -len(i.assumptions0), i.sort_key()))


def require_decided(exprs: Iterable[Expr]) -> None:
    if indices := _open_indices(exprs):
        raise InputError(
            f"the relations depend on which of the indices {shown(indices)} are equal; "
            "put numbers in their place, or use reduce, which takes every case"
        )


def cases(exprs: Iterable[Expr]) -> Iterator[Case]:
    """All of them, each before those in which more indices are equal."""
    indices = _open_indices(exprs)
    for blocks in sorted(_partitions(indices), key=len, reverse=True):
        first = {i: block[0] for block in blocks for i in block}
        decided = {
            KroneckerDelta(i, j): sympy.Integer(first[i] == first[j])
            for i, j in combinations(indices, 2)
            if not KroneckerDelta(i, j).is_number
        }
        deltas = sympy.Mul(*(KroneckerDelta(i, j) for i, j in first.items()))
        yield Case({**decided, **first}, deltas)


def _partitions(indices: list[Expr]) -> list[list[list[Expr]]]:
    found: list[list[list[Expr]]] = [[]]
    for i in indices:
        joined = [
            [[*block, i] if block is chosen else block for block in blocks]
            for blocks in found
            for chosen in blocks
            if all(KroneckerDelta(i, j) != 0 for j in chosen)
        ]
        found = [[*blocks, [i]] for blocks in found] + joined
        if len(found) > _MAX_CASES:
            raise InputError(
                f"the indices {shown(indices)} can be equal in over {_MAX_CASES:,} ways; "
                "put numbers in the place of some"
            )
    return found
