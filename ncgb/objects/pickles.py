"""Results in pickles, by kinds whose names stay when a class moves."""

from __future__ import annotations

import copyreg
from collections.abc import Callable
from importlib import import_module
from typing import Any

_KINDS = {
    "basis": "groebner_basis:restored",
    "module basis": "submodule:restored_basis",
    "certificate": "certificate:restored",
    "lifted basis": "certificate:LiftedBasis",
    "counterexample": "two_sided:Counterexample",
    "list": ".support.bounded_list:Bounded",
    "series": ".quotients.hilbert_series:HilbertSeries",
    "group": ".quotients.abelian_group:AbelianGroup",
    "verdict": ".verifier:Verdict",
}


def reduced(kind: str, *data: Any) -> tuple[Any, ...]:
    """What `__reduce__` returns for a result of this kind."""
    from .free_algebra import FreeAlgebra

    return FreeAlgebra._restore, (kind, *data)


def restore(kind: str, *data: Any) -> Any:
    module, name = _KINDS[kind].split(":")
    return getattr(import_module(f".{module}", __package__), name)(*data)


def register(cls: type, kind: str, data: Callable[[Any], Any] = tuple) -> None:
    """For a class of a lower layer, which knows nothing of this."""
    copyreg.pickle(cls, lambda value: reduced(kind, *data(value)))
