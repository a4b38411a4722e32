"""Plain linear algebra on sparse rows, for checking spans and kernels without any basis."""

import itertools
from math import lcm

from flint import fmpz_mat

from ncgb import QQ


def integers(ring, row):
    """A row of integers with the same span."""
    if ring != QQ:
        return {key: ring.integer(c) for key, c in row.items()}
    scale = lcm(*(int(QQ(c).q) for c in row.values()))
    return {key: int(c * scale) for key, c in row.items()}


def echelon(ring, rows, columns):
    """A form that depends only on the span of rows of integers, as sparse rows again."""
    rows = [*rows, *({key: ring.characteristic} for key in columns if ring.characteristic)]
    rows = list({frozenset(row.items()): row for row in rows}.values())
    assert set().union(*rows) <= set(columns)
    matrix = fmpz_mat(len(rows), len(columns), [row.get(k, 0) for row in rows for k in columns])
    if ring == QQ:
        matrix, denominator, _ = matrix.rref()
        dense = [[QQ(c) / denominator for c in row] for row in matrix.tolist()]
    else:
        dense = matrix.hnf().tolist()
    sparse = [{k: c for k, c in zip(columns, row, strict=True) if c} for row in dense if any(row)]
    return [integers(QQ, row) for row in sparse]


def kernel(ring, images, modulo=()):
    """The combinations of the keys of `images` whose image lies in the span of `modulo`."""
    rows = [
        {("image", w): c for w, c in image.items()} | {key: ring.one}
        for key, image in images.items()
    ]
    rows += [{("image", w): c for w, c in row.items()} for row in modulo]
    first = sorted(set().union(*rows) - set(images))
    form = echelon(ring, [integers(ring, row) for row in rows], first + list(images))
    return echelon(ring, [row for row in form if row.keys() <= images.keys()], list(images))


def frames(letters, length, side="twosided"):
    """The pairs of words (left, right) that are together no longer than this."""
    for n in range(length + 1):
        cuts = {"twosided": range(n + 1), "left": [n], "right": [0]}[side]
        for word, cut in itertools.product(itertools.product(range(letters), repeat=n), cuts):
            yield word[:cut], word[cut:]


def places(vector):
    """A vector as {(left, i, right): c}."""
    return {(u.leading_word(), i, v.leading_word()): c for c, u, i, v in vector}


def multiples(vector, degrees, bound):
    """Those whose terms have |left| + degrees[i] + |right| within the bound, as rows."""
    row, module = places(vector), vector.module
    length = max((len(u) + degrees[i] + len(v) for u, i, v in row), default=bound + 1)
    for left, right in frames(len(module.algebra.variables), bound - length, module.side):
        yield {(left + u, i, v + right): c for (u, i, v), c in row.items()}


def span(ring, vectors, degrees, bound, columns):
    rows = [integers(ring, row) for v in vectors for row in multiples(v, degrees, bound)]
    return echelon(ring, rows, columns)


def cokernel(rows, words):
    smith = fmpz_mat(len(rows), len(words), [row.get(w, 0) for row in rows for w in words]).snf()
    diagonal = [int(smith[i, i]) for i in range(min(len(rows), len(words))) if smith[i, i]]
    return len(words) - len(diagonal), [d for d in diagonal if d > 1]
