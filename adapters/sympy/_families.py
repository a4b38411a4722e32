"""The relations of SymPy's own operators, where merely asking it would mislead.

Many of its rules ignore labels: it says that SigmaX(1) and SigmaY(2) anticommute, and that the
lowering operator of one oscillator fails to commute with the raising operator of another.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, product
from typing import Any

import sympy
from sympy import Expr
from sympy.physics import secondquant
from sympy.physics.quantum import Commutator, InnerProduct, Operator, OuterProduct, qapply, sho1d
from sympy.physics.quantum.boson import BosonOp
from sympy.physics.quantum.cartesian import PxOp, XOp
from sympy.physics.quantum.fermion import FermionOp
from sympy.physics.quantum.gate import Gate
from sympy.physics.quantum.pauli import SigmaOpBase, qsimplify_pauli
from sympy.physics.quantum.spin import J2Op, JminusOp, JplusOp, JxOp, JyOp, SpinOpBase

from ncgb import InputError

from ._formal import Product, bracket
from ._gates import gate_relations, has_matrix
from ._names import is_adjoint, shown

_KINDS = (SigmaOpBase, BosonOp, FermionOp, SpinOpBase, sho1d.SHOOp, XOp | PxOp)


def family_relations(letters: Sequence[Expr]) -> Iterator[Expr]:
    families: list[Callable[[Sequence[Expr]], Iterator[Expr]]] = [
        _pauli,
        _named_modes,
        _indexed_modes,
        _spins,
        _oscillators,
        _position_and_momentum,
        _outer_products,
        gate_relations,
    ]
    for family in families:
        yield from family(letters)


def are_akin(a: Expr, b: Expr) -> bool:
    """Whether `family_relations` has the last word on these two."""
    if isinstance(a, Gate) and has_matrix(a) and has_matrix(b):
        return True
    if not all(type(x).__module__.startswith("sympy.") for x in (a, b)):
        return False
    return any(isinstance(a, kind) and isinstance(b, kind) for kind in (*_KINDS, OuterProduct))


def unpaired(letters: Sequence[Expr]) -> list[Expr]:
    """Operators whose rules in SymPy cannot be used, since their labels do not show a partner."""
    found = []
    xs, ps = _of(XOp, letters), _of(PxOp, letters)
    if len(xs) * len(ps) > 1:
        found += xs + ps
    if not _is_one_oscillator(letters):
        found += _of(sho1d.NumberOp | sho1d.Hamiltonian, letters)
    return found


def _of(kind: Any, letters: Sequence[Expr]) -> list[Expr]:
    return [x for x in letters if isinstance(x, kind)]


def _commutation(a: Expr, b: Expr) -> Expr:
    return bracket(a, b) - Commutator(a, b).doit()


def _pauli(letters: Sequence[Expr]) -> Iterator[Expr]:
    for a, b in product(_of(SigmaOpBase, letters), repeat=2):
        if a.name == b.name:
            yield Product(a, b) - qsimplify_pauli(a * b)
        elif a.compare(b) < 0:
            yield bracket(a, b)


def _one_mode(a: Expr, b: Expr, sign: int) -> Expr:
    return a - b if is_adjoint(a) == is_adjoint(b) else _canonical(a, b, sign) - 1


def _canonical(a: Expr, b: Expr, sign: int) -> Expr:
    return bracket(b, a, sign) if is_adjoint(a) else bracket(a, b, sign)


def _named_modes(letters: Sequence[Expr]) -> Iterator[Expr]:
    """SymPy takes two names for independent modes only when told so, and so nothing is added."""
    for kind, sign in ((BosonOp, -1), (FermionOp, 1)):
        for a, b in combinations(_of(kind, letters), 2):
            # Dagger turns the name into text, so that 1 comes back as Symbol("1").
            if str(a.name) == str(b.name):
                yield _one_mode(a, b, sign)


def _indexed_modes(letters: Sequence[Expr]) -> Iterator[Expr]:
    """Indices that may be equal have been split into cases by now."""
    fermions = _of(secondquant.FermionicOperator, letters)
    yield from (Product(f, f) for f in fermions)
    for a, b in combinations(_of(secondquant.SqOperator, letters), 2):
        sign = 1 if a in fermions and b in fermions else -1
        if (a in fermions) == (b in fermions) and sympy.KroneckerDelta(a.state, b.state) == 1:
            yield _one_mode(a, b, sign)
        else:
            yield bracket(a, b, sign)


def _spins(letters: Sequence[Expr]) -> Iterator[Expr]:
    for x in _of(sympy.adjoint, letters):
        if isinstance(ladder := x.args[0], JplusOp | JminusOp):
            yield x - (JminusOp if isinstance(ladder, JplusOp) else JplusOp)(ladder.name)
    spins = _of(SpinOpBase, letters)
    for name in dict.fromkeys(x.name for x in spins):
        own = [x for x in spins if x.name == name]
        yield from (_commutation(a, b) for a, b in combinations(own, 2))
        ladders, squares = _of(JplusOp | JminusOp, own), _of(J2Op, own)
        if _of(JxOp | JyOp, own) and len(own) - len(squares) > 1:
            yield from (x - x.rewrite("xyz") for x in ladders + squares)
        elif len(ladders) == 2:
            yield from (x - x.rewrite("plusminus") for x in squares)


def _is_one_oscillator(letters: Sequence[Expr]) -> bool:
    kinds = (sho1d.RaisingOp | sho1d.LoweringOp, sho1d.NumberOp, sho1d.Hamiltonian)
    return all(len({x.label for x in _of(kind, letters)}) <= 1 for kind in kinds)


def _oscillators(letters: Sequence[Expr]) -> Iterator[Expr]:
    pairs = product(_of(sho1d.LoweringOp, letters), _of(sho1d.RaisingOp, letters))
    modes = [(a, b) for a, b in pairs if a.label == b.label]
    yield from (_commutation(a, b) for a, b in modes)
    own = _of(sho1d.SHOOp, letters)
    if len(own) < 2 or not _is_one_oscillator(letters):
        return
    numbers = _of(sho1d.NumberOp, own)
    for N in numbers:
        yield from (_commutation(N, x) for x in own if x != N)
        yield from (N - Product(b, a) for a, b in modes)
    for H in _of(sho1d.Hamiltonian, own):
        energy = H.rewrite("N")
        yield H - (energy.replace(sho1d.NumberOp, lambda _: numbers[0]) if numbers else energy)


def _position_and_momentum(letters: Sequence[Expr]) -> Iterator[Expr]:
    pairs = list(product(_of(XOp, letters), _of(PxOp, letters)))
    if len(pairs) == 1:
        yield _commutation(*pairs[0])


def _outer_products(letters: Sequence[Expr]) -> Iterator[Expr]:
    for a, b in product(_of(OuterProduct, letters), _of(Operator, letters)):
        if isinstance(b, OuterProduct):
            yield Product(a, b) - InnerProduct(a.bra, b.ket).doit() * OuterProduct(a.ket, b.bra)
        elif any(qapply(b * ket) != b * ket for ket in (a.ket, a.bra.dual)):
            raise InputError(
                f"{shown(b)} acts on the states in {shown(a)}; apply it with qapply first, "
                "or write both as operators of one kind"
            )
