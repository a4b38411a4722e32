"""Seeded random polynomials over every kind of ring, and damage to texts."""

RINGS = [
    "ZZ",
    "QQ",
    "GF(2)",
    "GF(7)",
    f"GF({2**89 - 1})",
    "Zmod(12)",
    f"Zmod({2**64 - 1})",
    f"Zmod({2**64})",
    "GF(9,a)",
    "QQ(q)",
    "GF(7)(a,b)",
    "QQ[q]/(q^3-1/2)",
    "QQ[i]/(i^2+1)(t)",
    "ZZ[q]",
    "ZZ[q,q^-1]",
]


def coefficient(rng, ring):
    def draw():
        c = ring(rng.choice([1, -1, 2, 3, -4, 6, rng.randrange(-(2**70), 2**70)]))
        for t in ring.gens():
            c = c * t ** rng.randrange(3) + rng.randrange(-1, 2)
        return c

    c, d = draw(), draw()
    if getattr(ring, "laurent", ()):
        return c / ring.gen() ** rng.randrange(4)
    return c / d if ring.is_field and d and rng.random() < 0.5 else c


def polynomial(rng, A, terms=4):
    letters = range(len(A.variables))
    return A.from_terms(
        (rng.choices(letters, k=rng.randrange(4)), coefficient(rng, A.ring))
        for _ in range(rng.randrange(terms + 1))
    )


_DEBRIS = [*"()[]{}<>,;:=+-*/^#\"'\\.\n\t 019xyzq_²⁻₁·−é٣\0\ud800", "**", "//", "null", "[]", "{}"]


def damaged(rng, text):
    """`text` with a few pieces cut, repeated or put in."""
    for _ in range(rng.randint(1, 3)):
        i = rng.randrange(len(text) + 1)
        j = i + rng.choice([0, 1, 1, 2, 5, 20])
        k = rng.randrange(len(text) + 1)
        text = text[:i] + rng.choice(["", rng.choice(_DEBRIS), text[k : k + 6]]) + text[j:]
    return text
