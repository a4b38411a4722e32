"""Adjoining variables to an algebra, as a block of the order."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .algebra import FreeAlgebra
from .errors import InputError
from .polynomials.polynomial import Polynomial


def put_before(names: Sequence[str], algebra: FreeAlgebra) -> FreeAlgebra:
    """New variables whose number in a word counts first. The old words keep their order."""
    if clash := next((name for name in names if name in algebra.variables), None):
        raise InputError(f"{clash} is already a variable of {algebra}")
    ones, order = (1,) * len(names), algebra.order
    blocks = [ones + (0,) * order.letters, *(ones + block for block in order.blocks)]
    return FreeAlgebra(algebra.ring, (*names, *algebra.variables), order.name, blocks)


def commutation(these: Iterable[Polynomial], those: Sequence[Polynomial]) -> list[Polynomial]:
    return [x.commutator(y) for x in these for y in those]
