"""What SymPy knows of its operators enters the ideal. Explicit matrices are the oracle."""

import random
from itertools import product

import pytest
import sympy
from sympy import I, KroneckerDelta, Matrix, S, Symbol, eye, kronecker_product, symbols
from sympy.physics import secondquant as sq
from sympy.physics.paulialgebra import Pauli
from sympy.physics.quantum import (
    AntiCommutator,
    Commutator,
    Dagger,
    HermitianOperator,
    Ket,
    Operator,
    UnitaryOperator,
    gate,
    hbar,
    qapply,
    represent,
    sho1d,
    spin,
)
from sympy.physics.quantum.boson import BosonOp
from sympy.physics.quantum.cartesian import PxOp, XOp
from sympy.physics.quantum.fermion import FermionOp
from sympy.physics.quantum.pauli import SigmaMinus, SigmaPlus, SigmaX, SigmaY, SigmaZ, SigmaZKet
from sympy.physics.quantum.qft import QFT, Rk
from sympy.physics.quantum.qubit import Qubit
from sympy.physics.quantum.state import OrthogonalKet
from sympy.physics.secondquant import B, Bd, F, Fd

from ncgb import InputError, NcgbWarning
from ncgb.adapters.sympy import from_sympy, groebner, reduce, to_sympy

pytestmark = pytest.mark.filterwarnings("error::ncgb.NcgbWarning")

x, y = symbols("x y", commutative=False)
i, j, k = symbols("i j k", integer=True)
X, Y, Z = SigmaX(), SigmaY(), SigmaZ()
LOWER = Matrix([[0, 0], [1, 0]])
SIGMA = {
    SigmaX: LOWER + LOWER.T,
    SigmaY: I * (LOWER - LOWER.T),
    SigmaZ: sympy.diag(1, -1),
    SigmaMinus: LOWER,
    SigmaPlus: LOWER.T,
}


def value(e, matrix, n):
    """`e` as an n × n matrix, given that of each letter."""
    if e.is_commutative:
        return e * eye(n)
    if e.is_Pow:
        return (value(e.base, matrix, n) ** e.exp).expand()
    if e.is_Add:
        return sum((value(term, matrix, n) for term in e.args), sympy.zeros(n))
    if e.is_Mul:
        return sympy.prod(value(factor, matrix, n) for factor in e.args).expand()
    return matrix(e)


def numbers(m):
    return [complex(c) for c in m.xreplace({hbar: S(3)})]


def dimension(exprs):
    relations = from_sympy(exprs)
    A = relations[0].algebra
    assert len(relations) == len(exprs)
    assert A.quotient(A.ideal(relations)).dimension() == A.quotient(relations).dimension()
    return A.quotient(relations).dimension()


def check_words(letters, matrix, n, seed, faithful=True):
    """Normal forms keep the matrix, and are as independent as their matrices."""
    rng = random.Random(seed)
    words = [sympy.Mul(*rng.choices(letters, k=rng.randint(1, 4))) for _ in range(12)]
    forms = reduce(words, [])
    for word, form in zip(words, forms, strict=True):
        assert numbers(value(form, matrix, n)) == pytest.approx(numbers(value(word, matrix, n)))
    if faithful:
        terms = [term for form in forms for term in sympy.Add.make_args(form) if term != 0]
        normal = {sympy.Mul(*term.args_cnc()[1]) for term in terms}
        rows = Matrix([numbers(value(word, matrix, n)) for word in normal])
        assert rows.rank(iszerofunc=lambda c: abs(complex(c)) < 1e-9) == len(normal)


def test_relations_that_sympy_evaluates_are_not_lost():
    assert reduce(X * Z + I * Y, [X**2 - 1, X * Y - I * Z]) == 0
    c = FermionOp("c")
    assert dimension([c**2, Dagger(c) ** 2, c * Dagger(c) + Dagger(c) * c - 1]) == 4
    assert dimension([X * Y - I * Z]) == 4
    assert dimension([x**-1 - x]) == 2
    assert reduce(y, [X * y]) == reduce(y, [gate.H(0) * y]) == 0
    assert reduce(c * y, [y - c]) == 0


@pytest.mark.parametrize("seed", range(6))
def test_pauli_operators_of_two_spins(seed):
    def matrix(s):
        return kronecker_product(*(SIGMA[type(s)] if s.name == n else eye(2) for n in (1, 2)))

    letters = random.Random(seed).sample([kind(n) for kind in SIGMA for n in (1, 2)], 2 + seed)
    check_words(letters, matrix, 4, seed)


def test_pauli_operators_with_different_labels_commute_whatever_sympy_says():
    for a, b in product(SIGMA, repeat=2):
        assert reduce(Commutator(a(1), b(2)), []) == 0
        assert reduce(AntiCommutator(a(1), b(2)), []) != 0
    assert reduce(Commutator(X, BosonOp("a")), []) == 0


def test_a_chain_of_spins_has_only_quadratic_relations():
    letters = [kind(n) for kind in (SigmaX, SigmaY, SigmaZ) for n in range(8)]
    basis = from_sympy(sum(letters)).algebra.ideal().groebner_basis()
    assert {f.degree() for f in basis} == {2}


def test_paulialgebra():
    letters = [Pauli(n) for n in (1, 2, 3)]
    check_words(letters[:2], dict(zip(letters, SIGMA.values(), strict=False)).get, 2, 0)
    assert reduce(x * Pauli(1) * Pauli(2), []) == I * x * Pauli(3)


GATES = [
    *(kind(0) for kind in (gate.X, gate.Y, gate.Z, gate.H, gate.S, gate.T, gate.IdentityGate)),
    gate.H(1),
    gate.Z(1),
    Dagger(gate.T(1)),
    gate.CNOT(0, 1),
    gate.CNOT(1, 0),
    gate.SWAP(0, 1),
    gate.CGate(0, gate.S(1)),
    gate.UGate((0, 1), Matrix(4, 4, lambda r, c: int(r == (c + 1) % 4))),
    QFT(0, 2),
]


def gate_matrix(g):
    g = g.decompose() if isinstance(g, QFT) else g
    images = (qapply(g * Qubit(*bits)) for bits in product((0, 1), repeat=2))
    return Matrix.hstack(*(represent(image, nqubits=2) for image in images))


@pytest.mark.parametrize("seed", range(8))
def test_gates(seed):
    letters = [GATES[seed], GATES[-1 - seed], *random.Random(seed).sample(GATES, seed % 3)]
    check_words(letters, gate_matrix, 4, seed)


def test_identities_of_circuits():
    H, T, CNOT = gate.H, gate.T, gate.CNOT
    assert reduce(H(0) * gate.X(0) * H(0), []) == gate.Z(0)
    assert reduce([T(0) ** 8, gate.SWAP(1, 2) ** 2, H(3)], []) == [1, 1, H(3)]
    assert reduce(T(0) ** 2 - gate.S(0), []) == 0
    assert reduce(CNOT(0, 1) * CNOT(1, 0) * CNOT(0, 1) - gate.SWAP(0, 1), []) == 0
    assert reduce(H(1) * CNOT(0, 1) * H(1) - gate.CPHASE(0, 1), []) == 0
    with pytest.warns(NcgbWarning, match="hold symbols"):
        assert reduce(Commutator(Rk(0, k), H(1)), []) == 0
    with pytest.raises(InputError, match="unitary"):
        reduce(gate.UGate(0, LOWER), [])


@pytest.mark.parametrize("seed", range(6))
def test_spin_operators(seed):
    letters = [spin.Jx, spin.Jy, spin.Jz, spin.Jplus, spin.Jminus, spin.J2]
    matrices = {J: represent(J, basis=spin.Jz, j=1) for J in letters}
    check_words(random.Random(seed).sample(letters, 3), matrices.get, 3, seed, faithful=False)


def test_identities_of_spin():
    Jx, Jy, Jz, J2, up, down = spin.Jx, spin.Jy, spin.Jz, spin.J2, spin.Jplus, spin.Jminus
    assert reduce(Jy * Jx - Jx * Jy, []) == -I * hbar * Jz
    for zero in (Jx**2 + Jy**2 + Jz**2 - J2, up * down - J2 + Jz**2 - hbar * Jz, Dagger(up) - down):
        assert reduce(zero, []) == 0
    assert reduce(Commutator(spin.JxOp("L"), spin.JyOp("S")), []).has(spin.JyOp("S"))


@pytest.mark.parametrize("name", ["a", 1, Symbol("k", real=True)])
def test_named_modes(name):
    a, c = BosonOp(name), FermionOp(name)
    assert reduce(a * Dagger(a), []) == Dagger(a) * a + 1
    assert reduce(c * Dagger(c), []) == 1 - Dagger(c) * c
    assert reduce([Dagger(Dagger(a)) - a, Commutator(a, Dagger(c))], []) == [0, 0]


def test_different_names_are_not_taken_for_independent_modes():
    a, b, c, d = BosonOp("a"), BosonOp("b"), FermionOp("c"), FermionOp("d")
    assert reduce(Commutator(a, Dagger(b)), [a - b]) == 1
    assert 0 not in reduce([Commutator(c, d), AntiCommutator(c, d)], [])
    assert reduce(c * d * c, [AntiCommutator(c, d)]) == 0


def test_relations_that_contradict_the_operators_are_pointed_out():
    a = BosonOp("a")
    with pytest.warns(NcgbWarning, match="1 = 0"):
        assert reduce(a, [Commutator(a, Dagger(a)) - 2]) == 0
    with pytest.warns(NcgbWarning, match="1 = 0"):
        assert groebner([X * Y - Y * X]) == [1]


def test_oscillators_and_position():
    a, b = sho1d.LoweringOp("a"), sho1d.LoweringOp("b")
    N, H = sho1d.NumberOp("n"), sho1d.Hamiltonian("H")
    energy = hbar * sho1d.omega * (Dagger(a) * a + S.Half)
    assert reduce([a * Dagger(a) - N, H - energy, Commutator(N, a) + a], []) == [1, 0, 0]
    assert reduce(Commutator(a, Dagger(b)), [Commutator(a, Dagger(b))]) == 0
    assert reduce(Commutator(XOp(), PxOp()), []) == I * hbar
    with pytest.warns(NcgbWarning, match="labels"):
        assert reduce(Commutator(XOp(1), PxOp(2)) + XOp(2), [Commutator(XOp(1), PxOp(2))]) == XOp(2)


def test_unitary_and_hermitian_operators():
    U, H = UnitaryOperator("U"), HermitianOperator("H")
    assert reduce(y, [U * y]) == 0
    assert reduce(Dagger(U), [U - H, H**2 - 1]) in (U, H)
    assert reduce(Dagger(H, evaluate=False) - H, []) == 0
    assert reduce(y, [H * y]) == y


def test_outer_products():
    up, down = SigmaZKet(0), SigmaZKet(1)
    P, R = up * up.dual, up * down.dual
    assert reduce([(P + R) ** 2, (1 - P) ** 5, (R + Dagger(R)) ** 3], []) == [
        P + R,
        1 - P,
        R + Dagger(R),
    ]
    psi = Ket("psi")
    assert reduce((psi * psi.dual) ** 2, []) == (psi.dual * psi) * (psi * psi.dual)
    with pytest.raises(InputError, match="qapply"):
        reduce(X * P, [])
    with pytest.raises(InputError, match="not certain"):
        reduce(OrthogonalKet(i) * OrthogonalKet(j).dual, [])


class Clock(Operator):
    def _eval_power(self, n):
        return self ** (n % 5) if n.is_Integer and n >= 5 else None

    def _eval_commutator_Hand(self, other):
        return I * other


class Hand(Operator):
    pass


class Witt(Operator):
    def _eval_commutator_Witt(self, other):
        m, n = self.args[0], other.args[0]
        return (m - n) * Witt(m + n)


def test_the_rules_of_a_users_class():
    C, h = Clock("C"), Hand("h")
    assert reduce(C**3 * x, [x - C**2]) == 1
    assert reduce(Dagger(C) ** 7, []) == Dagger(C) ** 2
    # C has five eigenvalues, and h would shift each by i.
    assert reduce([h * C, Dagger(h) * Dagger(C), C], []) == [0, 0, C]
    with pytest.raises(InputError, match="ever more"):
        reduce(Witt(1) * Witt(2), [])


def test_the_algebra_of_operators_keeps_its_rules_out_of_other_results():
    f, g = from_sympy([x - X, y - x**2], X, x, y)
    A = f.algebra
    assert to_sympy([f, g]) == [x - X, y - x**2]
    found = A.ideal(f, g).eliminate(A.gen(0))
    assert to_sympy(found.groebner_basis()) == [y - 1, x**2 - 1]


def fermion_matrix(f):
    mode = [SIGMA[SigmaZ]] * f.state + [LOWER.T if isinstance(f, Fd) else LOWER]
    return kronecker_product(*mode, *[eye(2)] * (2 - f.state))


@pytest.mark.parametrize("seed", range(3))
def test_fermions_with_numbers(seed):
    check_words([F(0), Fd(0), F(1), Fd(2), Fd(1)], fermion_matrix, 8, seed)


@pytest.mark.parametrize("seed", range(5))
def test_fermions_with_symbolic_indices_hold_in_every_case(seed):
    rng = random.Random(seed)
    word = sympy.Mul(*(rng.choice([F, Fd])(rng.choice([i, j, k, 0])) for _ in range(4)))
    result = reduce(word, [])
    for values in product(map(S, range(3)), repeat=3):
        difference = (result - word).xreplace(dict(zip((i, j, k), values, strict=True)))
        assert value(difference, fermion_matrix, 8).is_zero_matrix


def test_indices_are_assumed_neither_equal_nor_distinct():
    delta = KroneckerDelta(i, j)
    assert reduce(B(i) * Bd(j), []) == Bd(j) * B(i) + delta
    assert reduce(B(i) * Bd(i + 1), []) == Bd(i + 1) * B(i)
    assert reduce(B(0) * Bd(0), []) == Bd(0) * B(0) + 1
    assert reduce([delta * (B(i) - B(j)), delta * F(i) * F(j)], []) == [0, 0]
    assert reduce(F(i) * Fd(j) + Fd(j) * F(i), []) == delta
    assert reduce(F(j) * x, [F(i) * x]) == F(j) * x
    assert reduce(delta * F(j) * x, [F(i) * x]) == 0
    above, below = Symbol("a", above_fermi=True), Symbol("b", below_fermi=True)
    assert reduce(F(above) * Fd(below) - sq.NO(F(above) * Fd(below)), []) == 0
    for call in (groebner, from_sympy):
        with pytest.raises(InputError, match="which of the indices"):
            call([B(i) * Bd(j)])
    with pytest.raises(InputError, match="equal 2\\*i"):
        reduce(B(2 * i) * Bd(j), [])
    with pytest.raises(InputError, match="Fermi"):
        reduce(sq.NO(Fd(i) * F(j)), [])


def test_both_daggers_and_commutators():
    for dagger in (Dagger, sq.Dagger):
        assert reduce(dagger(I * F(0) * F(1)) + I * Fd(1) * Fd(0), []) == 0
    assert reduce(sq.Commutator(Bd(0) * B(0), B(0) ** 2), []) == -2 * B(0) ** 2
    assert reduce(Dagger(Commutator(Bd(0) * B(0), B(0))), []) == -Bd(0)
    assert reduce(Commutator(B(0), Fd(0)), []) == 0
