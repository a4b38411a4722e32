"""The rings without parameters."""

import itertools
import pickle

import pytest

from ncgb import GF, QQ, ZZ, InputError, Zmod, parse_ring


@pytest.mark.parametrize(
    ("ring", "spellings"),
    [
        (ZZ, "ZZ; Z; ℤ; z; integer; Integers; \\mathbb{Z}"),
        (QQ, "Q; ℚ; rationals; RationalField()"),
        (GF(7), "F7; F_7; 𝔽₇; GF 7; gf( 7 ); F_{7}; GF(2^3 - 1)"),
        (Zmod(6), "Z/6; ℤ/6ℤ; Z / 6Z; ZZ/(6); Z mod 6; Integers(6); Zmod(2*3)"),
    ],
)
def test_names_of_rings(ring, spellings):
    assert {parse_ring(name) for name in spellings.split(";")} == {ring}


@pytest.mark.parametrize("name", ["GF(4)", "F1", "Z/0", "Z7", "Z_7", "R", "", "GF(1 1)", "Z/-3", 7])
def test_refused_rings(name):
    with pytest.raises(InputError):
        parse_ring(name)


def test_symmetric_residues():
    for m, n in itertools.product([2, 6, 7, 2**64, 10**5000], [0, 1, -1, 3, 2**63, 2**63 + 1]):
        r = Zmod(m).integer(Zmod(m)(n))
        assert (r - n) % m == 0
        assert -m < 2 * r <= m
    assert parse_ring(str(Zmod(10**5000))) == Zmod(10**5000)


@pytest.mark.parametrize("ring", [GF(7), GF(2**89 - 1), Zmod(12), Zmod(2**64)], ids=str)
def test_a_residue_can_be_pickled(ring):
    residue = pickle.loads(pickle.dumps(ring(-2)))
    assert type(residue) is type(ring.one) and residue + ring(2) == ring.zero
