"""Names in ncgb for SymPy's objects, whose own may be any text, and need not differ."""

from __future__ import annotations

import re

import sympy
from sympy import Expr
from sympy.physics.secondquant import Creator, Dagger

_LONGEST = 60


class Names:
    """Gives out valid names, each once."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def add(self, atom: Expr) -> str:
        return self.fresh(_spelling(atom))

    def fresh(self, wish: str) -> str:
        name = wish
        while name in self._taken:
            name = f"{wish}_{len(self._taken)}" if name == wish else f"{name}_"
        self._taken.add(name)
        return name


def _spelling(atom: Expr) -> str:
    if atom.is_Pow and atom.exp == -1:
        return f"{_spelling(atom.base)}_inv"
    if is_adjoint(atom):
        bare = Dagger(atom) if isinstance(atom, Creator) else sympy.adjoint(atom)
        return f"{_spelling(bare)}†"
    words = re.findall(r"[A-Za-z0-9α-ωΑ-ΡΣ-Ωħ]+", str(atom))
    text = "_".join(words)[:_LONGEST]
    return text if text[:1].isalpha() else f"v{text}"


def is_adjoint(atom: Expr) -> bool:
    """Whether this is the Dagger of a variable; for bosons and fermions that is a flag."""
    is_flagged = getattr(atom, "is_annihilation", True) is False
    return is_flagged or isinstance(atom, sympy.adjoint | Creator)


def shown(value: object) -> str:
    """An expression, short enough for a message."""
    text = str(value)
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}..."
