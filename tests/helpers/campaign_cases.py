"""Seeded random presentations for the campaign, and what Singular says of the suitable ones."""

import itertools
import subprocess
from typing import NamedTuple

from ncgb import GF, QQ, ZZ, FreeAlgebra, Zmod, parse_ring
from ncgb.adapters.singular._locate import installed

RINGS = [ZZ] * 7 + [QQ] * 4 + [GF(2), GF(3), GF(7), GF(32003), Zmod(4), Zmod(6), Zmod(12), Zmod(27)]
PARAMETRIC = [*map(parse_ring, ["QQ(q)", "GF(4,q)", "ZZ[q]", "GF(3)[q]", "ZZ[q,q^-1]"])]
# For x < y, the c and d of y*x = c*x*y + d. These have the ordered monomials as a basis.
COMMUTATIONS = [
    ("xy", {"xy": (1, "1")}),
    ("xy", {"xy": (-1, "0")}),
    ("xy", {"xy": (5, "0")}),
    ("xy", {"xy": (-1, "1")}),
    ("xy", {"xy": (1, "x")}),
    ("xy", {"xy": (1, "y^2")}),
    ("xyz", {"xy": (1, "z")}),
    ("xyz", {"xz": (1, "1")}),
    ("xyz", {"xz": (1, "2*y")}),
    ("xyz", {"xy": (-1, "0"), "xz": (5, "0"), "yz": (-1, "0")}),
    ("xyz", {"xy": (1, "-z"), "xz": (1, "2*x"), "yz": (1, "-2*y")}),
    ("xyz", {"xy": (1, "-z"), "xz": (1, "y"), "yz": (1, "-x")}),
]


class Case(NamedTuple):
    algebra: object
    relations: list
    commutation: dict | None = None
    """If the relations include those of a row of `COMMUTATIONS`, or of a commutative ring."""
    side: str | None = None
    """If the questions are on a submodule of a free module over the quotient."""
    rank: int = 1
    module_order: str = "top"
    vectors: tuple = ()

    def build(self, algebra=None):
        """A new object, which knows nothing yet."""
        A = algebra or self.algebra
        ideal = A.ideal([A.convert(f) for f in self.relations])
        if self.side is None:
            return ideal
        module = A.quotient(ideal).free_module(self.rank, self.side, self.module_order)
        return module.submodule([module(v) for v in self.vectors])

    def source(self, algebra=None):
        A = algebra or self.algebra
        text = f"FreeAlgebra('{A.ring}', {[*A.variables]}, '{A.order.name}', {A.order.weights})"
        relations = [*map(str, self.relations)]
        if self.side is None:
            return f"{text}.ideal({relations})"
        module = f"free_module({self.rank}, '{self.side}', '{self.module_order}')"
        return f"{text}.quotient({relations}).{module}.submodule({[*self.vectors]})"


def word(rng, A, length, letters=None):
    letters = range(len(A.variables) if letters is None else letters)
    return A.from_terms({tuple(rng.choices(letters, k=length) if letters else ()): 1})


def polynomial(rng, A, length=3, terms=3, letters=None, graded=False):
    top = rng.randint(1, length)
    lengths = [top] + [top if graded else rng.randint(0, top) for _ in range(rng.randrange(terms))]
    numbers = (1, 1, 1, -1, -1, -1, 2, 2, -2, 3, -3, 4, 6)
    return sum((rng.choice(numbers) * word(rng, A, n, letters) for n in lengths), A.zero())


def listed(rng, ring, names):
    """An algebra with these variables in any listing, under any order."""
    names = rng.sample([*names], len(names))
    order = rng.choice(["deglex"] * 4 + ["degrightlex"] * 3 + ["elimlex", "elimrightlex", "wlex"])
    weights = None
    if order == "wlex" or (order.startswith("deg") and rng.random() < 0.2):
        weights = [rng.randint(order == "wlex", 3) for _ in names]
    return FreeAlgebra(ring, names, order, weights) if names else FreeAlgebra(ring, names)


def _generic(rng, ring, graded=False):
    A = listed(rng, ring, rng.choice(["xy", "xy", "xyz"]))
    count = rng.randint(1, 3)
    leads = (word(rng, A, rng.choice((2, 2, 3))) for _ in range(count))
    return Case(A, [_led(rng, lead, graded) for lead in leads])


def _led(rng, lead, graded):
    n, A = lead.degree(), lead.algebra
    words = [word(rng, A, n if graded else rng.choice((n, n, n - 1, 1, 0))) for _ in range(2)]
    numbers = (1, 1, -1, -1, 2, -2, 3, -3, 4, 6)
    return sum(rng.choice(numbers) * w for w in [lead, *words[: rng.randint(1, 2)]])


def _graded(rng, ring):
    return _generic(rng, ring, graded=True)


def _monoid(rng, ring):
    A = listed(rng, ring, rng.choice(["xy", "xy", "xyz"]))
    pairs = [(rng.randint(2, 4), rng.randint(0, 3)) for _ in range(rng.randint(1, 3))]
    return Case(A, [word(rng, A, m) - word(rng, A, n) for m, n in pairs])


def _group(rng, ring):
    A = listed(rng, ring, rng.choice(["xy", "xy", "xyz"]))
    powers = [x ** rng.randint(2, 4) - 1 for x in A.gens()]
    more = (word(rng, A, rng.randint(2, 3)) ** rng.randint(1, 3) for _ in range(rng.randint(0, 2)))
    return Case(A, powers + [w - word(rng, A, rng.choice((0, 0, 2))) for w in more])


def _with_rules(rng, ring, names, rules, count):
    A, relations = listed(rng, ring, names), []
    for x, y in itertools.combinations(names, 2):
        c, d = rules.get(x + y, (1, "0"))
        relations.append(A(f"{y}*{x} - ({c})*{x}*{y} - ({d})"))
    graded = rng.random() < 0.25
    return Case(A, relations + [polynomial(rng, A, graded=graded) for _ in range(count)], rules)


def _commutative(rng, ring):
    return _with_rules(rng, ring, rng.choice(["xy", "xyz", "xyz", "wxyz"]), {}, rng.randint(0, 3))


def _solvable(rng, ring):
    return _with_rules(rng, ring, *rng.choice(COMMUTATIONS), rng.choice((0, 0, 1, 1, 2)))


def _degenerate(rng, ring):
    """Commutation rules at random, which are seldom associative."""
    names = rng.choice(["xy", "xyz", "xyz", "xyz", "wxyz"])
    tails = ["0"] * 6 + ["1", "2", *names, *(f"2*{x}" for x in names), "x + 1", "z*z - y", "y*y"]
    tails = [t for t in tails if "z" in names or "z" not in t]
    rules = {
        x + y: (rng.choice((1, 1, 1, -1, -1, 2, 5)), rng.choice(tails))
        for x, y in itertools.combinations(names, 2)
    }
    return _with_rules(rng, ring, names, rules, rng.choice((0, 0, 1, 2)))._replace(commutation=None)


def _trivial(rng, ring):
    """Few variables or none, constants and zeros."""
    A = listed(rng, ring, rng.choice(["", "x", "x", "xy", "xyz"]))
    choices = [A(0), A(0), A(1), A(2), A(6), *(polynomial(rng, A, n) for n in (1, 1, 2, 3, 3))]
    return Case(A, rng.choices(choices, k=rng.randint(0, 3)))


def _module(rng, ring):
    case = rng.choice([_commutative, _solvable, _solvable, _degenerate, _generic, _trivial])(
        rng, ring
    )
    A, side = case.algebra, rng.choice(["left", "left", "right", "twosided"])
    rank, vectors = rng.choice((1, 1, 2)), []
    for _ in range(rng.randint(1, 2)):
        terms = []
        for _ in range(rng.randint(1, rank + (side == "twosided"))):
            f, g, e = polynomial(rng, A, 2), word(rng, A, rng.randint(0, 1)), rng.randrange(rank)
            both = rng.choice([f"({f})*e{e}*{g}", f"{g}*e{e}*({f})"])
            terms.append({"left": f"({f})*e{e}", "right": f"e{e}*({f})", "twosided": both}[side])
        vectors.append(" + ".join(terms))
    order = rng.choice(["top", "top", "pot"])
    return case._replace(side=side, rank=rank, module_order=order, vectors=(*vectors,))


def _parametric(rng, _):
    """A parameter goes into some coefficients."""
    ring = rng.choice(PARAMETRIC)
    case = rng.choice([_generic, _graded, _solvable, _degenerate, _module])(rng, ring)
    factors = [1, 1, 1, 1, ring.gen(), ring.gen(), ring.gen() + 1]
    terms = ([(w, c * rng.choice(factors)) for w, c in f.terms()] for f in case.relations)
    return case._replace(relations=[*map(case.algebra.from_terms, terms)], commutation=None)


FAMILIES = {
    "generic": (_generic, 5),
    "graded": (_graded, 2),
    "monoid": (_monoid, 1),
    "group": (_group, 1),
    "commutative": (_commutative, 2),
    "solvable": (_solvable, 2),
    "degenerate": (_degenerate, 3),
    "trivial": (_trivial, 1),
    "module": (_module, 4),
    "parametric": (_parametric, 1),
}


def random_case(rng, family=None):
    family = family or rng.choices([*FAMILIES], [weight for _, weight in FAMILIES.values()])[0]
    return FAMILIES[family][0](rng, rng.choice(RINGS))


def ask_singular(case, elements, length):
    """By `std` in a commutative ring or a G-algebra: memberships, and counts over a field.

    The elements of a left ideal end in its free generator. Empty if Singular cannot say.
    """
    ring, rules, names = case.algebra.ring, case.commutation, sorted(case.algebra.variables)
    is_ideal = case.side is None or (case.side, case.rank) == ("left", 1)
    if rules is None or not is_ideal or (rules and not ring.is_field):
        return {}
    if (binary := next(iter(installed()), None)) is None:
        return {}
    m, n = ring.characteristic, len(names)
    coefficients = m if ring.is_field else f"(integer,{m})" if m else "integer"
    lines = [f"ring r={coefficients},({','.join(names)}),dp;"]
    if rules:
        lines.append(f"matrix C[{n}][{n}]; matrix D[{n}][{n}];")
        for i, j in itertools.combinations(range(n), 2):
            c, d = rules.get(names[i] + names[j], (1, "0"))
            lines.append(f"C[{i + 1},{j + 1}]={c}; D[{i + 1},{j + 1}]={d};")
        lines.append("def R=nc_algebra(C,D); setring R;")
    relations = ",".join(map(str, case.relations))
    lines.append(f"poly e0=1; ideal I={relations}; ideal G={'twostd' if rules else 'std'}(I);")
    if case.side:
        lines.append(f"I=G,{','.join(case.vectors)}; G=std(I);")
    lines += [f"poly f{i}={f}; int(reduce(f{i},G)==0);" for i, f in enumerate(elements)]
    if is_counted := ring.is_field and not case.side:
        lines.append("ideal L=lead(G); def S=basering; setring r;")
        lines.append("ideal M=std(fetch(S,L));" if rules else "ideal M=std(L);")
        lines += ["vdim(M); dim(M);", *(f"size(kbase(M,{k}));" for k in range(length + 1))]
    script = "\n".join([*lines, "quit;"])
    try:
        run = subprocess.run(
            [binary, "-q", "--no-rc"], input=script, capture_output=True, text=True, timeout=10
        )
        numbers = [int(line) for line in run.stdout.splitlines() if not line.startswith("//")]
    except (subprocess.TimeoutExpired, ValueError):
        return {}
    if len(numbers) != len(elements) + is_counted * (length + 3):
        return {}
    found = {"members": [*map(bool, numbers[: len(elements)])]}
    if is_counted:
        size, growth, *counts = numbers[len(elements) :]
        size = float("inf") if size < 0 else size
        found |= {"dimension": size, "gk_dimension": max(growth, 0), "hilbert_function": counts}
    return found
