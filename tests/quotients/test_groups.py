import random

import pytest

from ncgb import QQ, ZZ, FreeAlgebra, InputError, Undecided, Zmod
from tests.helpers.cases import ideal_of, load_cases
from tests.helpers.lattices import cokernel
from tests.helpers.oracle import lattice, random_polynomial

RINGS = [ZZ, ZZ, ZZ, Zmod(4), Zmod(12), Zmod(27), Zmod(5)]


def test_apel4_has_torsion_at_2_3_and_7():
    A = FreeAlgebra(ZZ, "x, y, z", "degrightlex")
    groups = A.quotient("z*y - y*z + z^2", "z*x + y^2", "y*x - 3*x*y").groups(4)
    assert groups[4] == (9, [2, 1512]) and str(groups[4]) == "Z^9 + Z/2 + Z/1512"


@pytest.mark.parametrize(
    "case", [c for c in load_cases("paper.json") if not c.values[0] or "groups" in c.values[0]]
)
def test_known_groups(case):
    ideal = ideal_of(case)
    groups = ideal.algebra.quotient(ideal).groups(case["bound"])
    assert [group._asdict() for group in groups] == case["groups"]


@pytest.mark.parametrize("seed", range(120))
def test_graded_groups_agree_with_linear_algebra(seed):
    rng = random.Random(seed)
    names, bound = rng.choice([("x,y", 4), ("x,y", 4), ("x,y,z", 3)])
    A = FreeAlgebra(rng.choice(RINGS), names)
    relations = [random_polynomial(rng, A, homogeneous=True) for _ in range(rng.randint(1, 3))]
    words, rows = lattice(A, relations, bound)
    expected = [
        cokernel(
            [row for i, row in rows.items() if len(words[i]) == n],
            [w for w in words if len(w) == n],
        )
        for n in range(bound + 1)
    ]
    B = FreeAlgebra(A.ring, names, rng.choice(["deglex", "degrightlex", "elimlex"]))
    Q = B.quotient([B.convert(f) for f in relations])
    assert Q.groups(bound) == expected
    ranks = [rank if A.ring == ZZ else len(torsion) for rank, torsion in expected]
    assert Q.hilbert_function(bound) == ranks


@pytest.mark.parametrize("seed", range(60))
def test_whole_groups_agree_with_linear_algebra(seed):
    rng = random.Random(seed)
    A = FreeAlgebra(rng.choice(RINGS), "x, y")
    x, y = A.gens()
    relations = [x * y - rng.choice([1, -1, 3]) * y * x, x**2 - rng.randint(0, 4) * x, y**3]
    relations.append(rng.choice([2, 3, 4]) * random_polynomial(rng, A, 2))
    words, rows = lattice(A, relations, 5)
    Q = A.quotient(relations)
    rank, torsion = cokernel(list(rows.values()), words)
    assert Q.group() == (rank, torsion)
    assert Q.dimension() == (rank if A.ring == ZZ else len(torsion))


def test_what_has_no_group_says_so():
    A = FreeAlgebra(ZZ, "x, y")
    with pytest.raises(InputError, match="homogeneous"):
        A.quotient("2*x - 1").groups(2)
    with pytest.raises(InputError, match="not finitely generated"):
        A.quotient("2*x - 1", "y").group()
    with pytest.raises(InputError, match="over ZZ"):
        A.change_ring(QQ).quotient("x").groups(2)
    with pytest.raises(Undecided, match="degree 4"):
        A.quotient("x*y*x - y*x*y").groups(5, bound=3)
