"""modular.py FILE...: check each basis over ZZ against those over QQ and modulo some primes.

For graded inputs whose basis over ZZ no other system can compute. Each file gives its bound.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator

from ncgb import GF, QQ, ZZ, GroebnerBasis, Ring
from ncgb.adapters.formats import read
from ncgb.words.divisor_automaton import Automaton

FIELDS = (QQ, GF(2), GF(3), GF(5), GF(7), GF(32003))


def faults(integral: GroebnerBasis, field: Ring) -> Iterator[str]:
    ideal = integral.ideal.change_ring(field)
    basis, p = ideal.groebner_basis(integral.bound), field.characteristic
    images = [ideal.algebra.convert(f) for f in integral]
    if any(basis.normal_forms(images)):
        yield "an element does not lie in the ideal"
    words, leads = integral.leading_words(), [int(f.leading_coefficient()) for f in integral]
    divisors = Automaton(words, leads)
    # Over QQ the two bases have the same leading words. Modulo p a new one needs a multiple of p
    # to have been a leading coefficient, at that length or before.
    torsion = [len(word) for word, c in zip(words, leads, strict=True) if p and c % p == 0]
    for word in basis.leading_words():
        if len(word) < min(torsion, default=sys.maxsize) and divisors.divisor(word) is None:
            yield f"no element divides the leading word {word}"


def main(paths: list[str]) -> int:
    status = 0
    for path in paths:
        problem = read(path, ring=ZZ)
        basis = problem.algebra.ideal(problem.generators).groebner_basis(problem.bound)
        if any(basis.normal_forms(problem.generators)):
            print(f"{path}: a generator does not reduce to zero")
            status = 1
        for field in FIELDS:
            fault = next(faults(basis, field), None)
            print(f"{path}: {len(basis)} elements; over {field}: {fault or 'agrees'}", flush=True)
            status |= fault is not None
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
