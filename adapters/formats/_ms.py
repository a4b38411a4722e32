"""The input of f4ncgb, after msolve: variables from the smallest, characteristic, polynomials."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from flint import fmpz

from ncgb import InputError
from ncgb.support import limits
from ncgb.syntax.layout import blank
from ncgb.syntax.parser import Parser
from ncgb.syntax.tokens import error_at
from ncgb.words.orders import Order

from ._problem import Header, Problem, Written, losses


def load(text: str, header: Header) -> Problem:
    bare = re.sub(r"#.*", blank, text)
    match = re.search(r"(?m)^[^\S\n]*+([0-9]++)[^\S\n]*+[,;]?[^\S\n]*+$", bare)
    if not match or not bare[: match.start()].strip():
        raise InputError(
            "the variables come first, then the characteristic on a line of its own", 2
        )
    lines = bare[: match.start()].replace(",", " ").replace(";", " ").split("\n")
    # Each line of variables is a block, and a later block is eliminated first.
    blocks = [line.split()[::-1] for line in lines[::-1] if line.strip()]
    header.set(
        "variables", [name for block in blocks for name in block], len(bare) - len(bare.lstrip())
    )
    header.set("ring", f"GF({match[1]})" if match[1].strip("0") else "QQ", match.start(1))
    if len(blocks) > 1:
        names = header.get("variables", list)
        limits.check(len(blocks) * len(names), limits.MAX_TERMS, "weights")
        if not all(name[0].isalpha() for name in names):
            raise error_at(text, 0, "the variables come first, then the characteristic")
        header.set("weights", _block_weights([len(block) for block in blocks]))
    A = header.algebra()
    body = re.sub(r"[^\n]+", blank, bare[: match.end()]) + bare[match.end() :]
    parser = Parser(A.ring, A._indices)
    generators = parser.relations(body, lines=False)
    header.notes += parser.notes
    return header.problem(A, generators)


def _block_weights(sizes: list[int]) -> list[list[int]]:
    """The weights that count the letters of each block but the last."""
    ends = [0, *accumulate(sizes)]
    return [[int(a <= i < b) for i in range(ends[-1])] for a, b in pairwise(ends[:-1])]


def _block_sizes(order: Order) -> list[int] | None:
    """The blocks that `order` is made of, if it is such an order."""
    if order.name == "elimlex" and not order.blocks:
        return [1] * order.letters
    sizes = [sum(block) for block in order.blocks]
    sizes.append(order.letters - sum(sizes))
    if (
        order.name == "deglex"
        and min(sizes) > 0
        and _block_weights(sizes) == [*map(list, order.blocks)]
    ):
        return sizes
    return None


def dump(problem: Problem) -> Written:
    A = problem.algebra
    if A.ring._modulus or A.ring.parameters or not A.variables:
        raise InputError(f".ms holds variables over QQ or GF(p), not {A}; choose one with --ring")
    sizes = _block_sizes(A.order)
    notes = losses(problem, ".ms", order=sizes is not None)
    if not A.ring.is_field:
        notes.append(".ms cannot hold the ring ZZ; the characteristic 0 will read as QQ")
    ends = [0, *accumulate(sizes or [len(A.variables)])]
    variables = ",\n".join(",".join(A.variables[a:b][::-1]) for a, b in [*pairwise(ends)][::-1])
    polynomials = ",\n".join(str(f).replace(" ", "") for f in problem.generators)
    notes += _beyond_f4ncgb(A.ring.characteristic, polynomials)
    return f"{variables}\n{fmpz(A.ring.characteristic)}\n{polynomials}\n", notes


def _beyond_f4ncgb(characteristic: int, polynomials: str) -> Iterator[str]:
    """ncgb reads such a file again, but the program that it is meant for does not."""
    if characteristic >> 31:
        yield "f4ncgb cannot read this file: its characteristic must be below 2^31"
    if any(fmpz(n) >> 63 for n in re.findall(r"(?<![\w^])[0-9]{19,}", polynomials)):
        yield (
            "f4ncgb cannot read this file: it holds a numerator or denominator in a C long, "
            "and silently takes another number for one of 2^63 or more"
        )
    if any(int(n) > 1000 for n in re.findall(r"\^([0-9]{4,})", polynomials)):
        yield "f4ncgb cannot read this file: it refuses an exponent over 1,000"
