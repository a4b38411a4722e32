"""The relations between quantum gates, from their matrices."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import combinations, product

import sympy
from sympy import Expr, Matrix, S
from sympy.physics.quantum.gate import CGate, Gate, OneQubitGate, XGate, YGate, ZGate
from sympy.physics.quantum.qft import Fourier

from ncgb import InputError

from ._formal import Product, bracket
from ._names import shown

_PAULI = (XGate, YGate, ZGate)


def gate_relations(letters: Sequence[Expr]) -> Iterator[Expr]:
    """A gate that shares a qubit with another is written in X, Y and Z, which misses nothing."""
    gates = {g: set(qubits(g)) for g in letters if isinstance(g, Gate) and qubits(g)}
    sharing: set[Expr] = set()
    for a, b in combinations(gates, 2):
        if gates[a].isdisjoint(gates[b]):
            yield bracket(a, b)
        elif has_matrix(a) and has_matrix(b):
            sharing |= {a, b}
            if isinstance(a, _PAULI) and isinstance(b, _PAULI):
                yield from (Product(a, b) - _product(a, b), Product(b, a) - _product(b, a))
    for g in filter(has_matrix, gates):
        if isinstance(g, _PAULI):
            yield Product(g, g) - 1
        elif g in sharing or not (own := _minimal_polynomial(g)):
            yield g - _expansion(g)
        else:
            yield own


def gate_weight(x: Expr) -> int:
    """Enough for a gate to be rewritten as its expansion, and not the other way round."""
    if not has_matrix(x) or isinstance(x, _PAULI):
        return 1
    if isinstance(x, Fourier):
        return 1 + sum(map(gate_weight, _factors(x)))
    return 1 + len(qubits(x))


def symbolic_gates(letters: Sequence[Expr]) -> list[Expr]:
    """Those whose matrix SymPy has, but with symbols in it."""
    gates = (g for g in letters if isinstance(g, Gate) and not has_matrix(g))
    return [g for g in gates if _target_matrix(g) is not None]


def qubits(g: Expr) -> tuple[Expr, ...]:
    """Those that the gate acts on; none if that is not known."""
    if isinstance(g, CGate):
        inner = qubits(g.gate)
        return inner and (*g.controls, *inner)
    return tuple(map(S, g.targets)) if isinstance(g, OneQubitGate) or has_matrix(g) else ()


def has_matrix(g: Expr) -> bool:
    if isinstance(g, CGate):
        return has_matrix(g.gate)
    if isinstance(g, Fourier):
        return all(end.is_Integer for end in g.args)
    return isinstance(g, Gate) and _matrix(g) is not None


def _target_matrix(g: Expr) -> Matrix | None:
    try:
        return Matrix(g.get_target_matrix())
    except NotImplementedError:
        return None


def _matrix(g: Expr) -> Matrix | None:
    m = _target_matrix(g)
    if m is None or m.free_symbols:
        return None
    if not _is_unitary(m.as_immutable()):
        raise InputError(f"the matrix of {shown(g)} is not exactly unitary, as a gate's must be")
    return m


@lru_cache(maxsize=64)
def _is_unitary(m: Matrix) -> bool:
    return all(c.expand(complex=True).equals(0) for c in m * m.H - sympy.eye(m.rows))


def _product(a: Expr, b: Expr) -> Expr:
    return _in_pauli_gates(_matrix(a) * _matrix(b), a.targets)  # type: ignore[operator]


def _expansion(g: Expr) -> Expr:
    if isinstance(g, CGate):
        all_set = (S.Half - ZGate(control) / 2 for control in g.controls)
        return 1 + Product(*all_set, _expansion(g.gate) - 1)
    if isinstance(g, Fourier):
        return Product(*map(_expansion, _factors(g)))
    return _in_pauli_gates(_matrix(g), g.targets)


def _factors(g: Expr) -> tuple[Expr, ...]:
    return tuple(sympy.Mul.make_args(g.decompose()))


def _in_pauli_gates(m: Matrix, targets: Sequence[Expr]) -> Expr:
    terms = []
    # The first target is the lowest bit.
    for string in product(*([S.One, *(P(t) for P in _PAULI)] for t in reversed(targets))):
        factors = (sympy.eye(2) if P == 1 else Matrix(P.get_target_matrix()) for P in string)
        c = (reduce(sympy.kronecker_product, factors) * m).trace() / m.rows
        terms.append(c.expand() * Product(*string))
    return sympy.Add(*terms)


def _minimal_polynomial(g: Expr) -> Expr | None:
    """That of a gate, if it can be read off its matrix."""
    target = g
    while isinstance(target, CGate):
        target = target.gate
    m = _matrix(target) if not isinstance(target, Fourier) else None
    if m is None:
        return None
    if target is not g:
        m = sympy.diag(1, m)
    if m.is_diagonal():
        return Product(*(g - value for value in dict.fromkeys(m.diagonal())))
    if m.rows == 2:
        return Product(g, g) - m.trace() * g + m.det()
    return Product(g, g) - 1 if (m * m).expand() == sympy.eye(m.rows) else None
