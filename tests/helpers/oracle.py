"""The lattice oracle: a basis up to a length from Hermite forms alone, with no pairs."""

import itertools
import random

from flint import fmpz_mat

from ncgb import GF, QQ, ZZ, FreeAlgebra, Zmod
from tests.helpers import lattices


def words_up_to(algebra, length):
    """All words up to this length under deglex or degrightlex, the largest first."""
    letters = range(len(algebra.variables))
    words = [w for n in range(length, -1, -1) for w in itertools.product(letters, repeat=n)]
    return [w[::-1] for w in words] if algebra.order.name == "degrightlex" else words


def lattice(algebra, generators, bound):
    """The words, and the Hermite rows by pivot column of the least closed module."""
    ring, words = algebra.ring, words_up_to(algebra, bound)
    column = {w: i for i, w in enumerate(words)}
    rows = [{w: ring.integer(c) for w, c in f.terms()} for f in generators]
    rows += [{w: ring.characteristic} for w in words if ring.characteristic]
    hermite = None
    while True:
        matrix = fmpz_mat(len(rows), len(words), [row.get(w, 0) for row in rows for w in words])
        before, hermite = hermite, [row for row in matrix.hnf().tolist() if any(row)]
        rows = [{w: int(c) for w, c in zip(words, row, strict=True) if c} for row in hermite]
        if hermite == before:
            return words, {column[next(iter(row))]: row for row in rows}
        for row in [row for row in rows if len(next(iter(row))) < bound]:
            for x in range(len(algebra.variables)):
                rows.append({(x, *w): c for w, c in row.items()})
                rows.append({(*w, x): c for w, c in row.items()})


def oracle_basis(algebra, generators, bound):
    """The canonical basis over ZZ, Zmod(m) or GF(p); no generator may be longer than `bound`."""
    words, rows = lattice(algebra, generators, bound)
    pivot = {words[i]: row[words[i]] for i, row in rows.items()}
    basis = []
    for i in sorted(rows, reverse=True):
        lead, row = words[i], dict(rows[i])
        if lead and pivot[lead] in (pivot.get(lead[:-1]), pivot.get(lead[1:])):
            continue
        for j in sorted(j for j in rows if j > i):
            gamma = pivot[words[j]]
            q = (row.get(words[j], 0) + (gamma - 1) // 2) // gamma
            for w, c in rows[j].items():
                row[w] = row.get(w, 0) - q * c
        basis.append(algebra.from_terms(row))
    return [f for f in basis if f]


# A member of (xyx - yxy) that no short basis reduces to zero, however the letters are ordered.
NEEDS_LENGTH_7 = (
    "2(xy^3xy - yxy^2x^2) + 5(yx^3yx - xyx^2y^2) + xyx^3y - y^2x^2yx + yxy^3x - x^2y^2xy"
)
# Tseitin's monoid, whose word problem has no algorithm.
TSEITIN = "ac = ca, ad = da, bc = cb, bd = db, eca = ce, edb = de, cca = ccae"

RINGS = [ZZ, ZZ, ZZ, Zmod(4), Zmod(6), Zmod(12), Zmod(27), GF(2), GF(7)]
ALL_RINGS = [*RINGS, QQ, QQ]


def random_polynomial(rng, algebra, length=3, terms=3, size=6, homogeneous=False):
    letters = range(len(algebra.variables))
    top = rng.randint(1, length)
    lengths = [top] + [top if homogeneous else rng.randint(0, top) for _ in range(terms - 1)]
    chosen = lengths[: rng.randint(1, terms)]
    return algebra.from_terms(
        {
            tuple(rng.choices(letters, k=n)): rng.randint(1, size) * rng.choice((1, -1))
            for n in chosen
        }
    )


def random_problem(seed, rings=RINGS, size=6):
    """An algebra, generators and a bound that the oracle can manage."""
    rng = random.Random(seed)
    names, bound = rng.choice([("x", 7), ("x,y", 4), ("x,y", 5), ("x,y", 5), ("x,y,z", 3)])
    algebra = FreeAlgebra(rng.choice(rings), names, order=rng.choice(["deglex", "degrightlex"]))
    homogeneous = rng.random() < 0.25
    count = rng.randint(1, 3)
    generators = [random_polynomial(rng, algebra, 3, 3, size, homogeneous) for _ in range(count)]
    return algebra, generators, bound


TORSION = ["y*x - 3*x*y - z", "z*x - x*z + y", "z*y - y*z - x"]


SATURATED = [*TORSION[1:], "yx + xy", "2yz + x", "2xz - y", "2y^2 - z^2", "4xy + z", "x^2 - y^2"]


SIDES = ["twosided", "left", "right"]


def random_vector(rng, M, length=2):
    A = getattr(M.algebra, "cover", M.algebra)
    frames = list(lattices.frames(len(A.variables), length, M.side))
    vector = M.zero()
    for u, v in rng.choices(frames, k=rng.randint(1, 3)):
        left, right = A.from_terms({u: rng.choice([1, 1, -1, 2, 3, -4, 6])}), A.from_terms({v: 1})
        vector += left * rng.choice(M.gens()) * right
    return vector


ORDERS = [
    ("deglex", None),
    ("degrightlex", None),
    ("elimlex", None),
    ("elimrightlex", None),
    ("wlex", [1, 3, 2]),
    ("deglex", [1, 1, 0]),
    ("degrightlex", [[0, 1, 0], [2, 0, 1]]),
]
